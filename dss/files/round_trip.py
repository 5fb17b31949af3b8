"""A workbook that is downloaded, edited and uploaded again, while others may be changing the same tables.

The workbook's custom properties hold a digest of each table that it was made from. Excel and LibreOffice keep these,
so an upload can tell which tables have changed since.
"""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from dss.database.rewriting.differences import Difference, TableChange, differences, keyed
from dss.database.runs import Record
from dss.database.snapshot import Row, Snapshot, read_snapshot
from dss.database.store import Store
from dss.errors import ConflictError, UsageError, shown
from dss.files.exporting.pages import Inherited, input_page, widened
from dss.files.importing import load
from dss.schema import INPUT_TABLES, Table

_PREFIX = "dss "  # of a property's name; then comes a table, or _WIDE
_WIDE = "by period"  # its value is "table.column"
_PROPERTY_FILES = ("docProps/custom.xml", "meta.xml")  # in .xlsx, and in .ods
_MOST_PROPERTY_BYTES = 200_000
_MOST_CELLS = 300


@dataclass
class Upload:
    """What an upload changes, or would change.

    Attributes:
        tables: For each table that it changes, the numbers of rows.
        cells: The first of the rows that it deletes and the cells that it overwrites, with `table`, `key`, `column`,
            `before` and `after`. The column of a deleted row is None.
        count: The number of all such rows and cells.
        outdated: The tables that have changed since the workbook was downloaded, where the upload may undo that.
        version: Stands for the tables before the upload.
    """

    tables: dict[str, TableChange] = field(default_factory=dict)
    cells: list[Record] = field(default_factory=list)
    count: int = 0
    outdated: list[str] = field(default_factory=list)
    version: str = ""


def download(store: Store, path: Path, table: Table | None, wide: str | None) -> None:
    from dss.files.exporting.workbook import write_workbook

    if wide and not (table and table.companion_of and wide in table and not table[wide].key):
        raise UsageError(f"{shown(wide)} is not a column of values in a table with a row for each period.")
    tables = [table] if table else list(INPUT_TABLES.values())
    stamped = {"times", *(each.name for each in tables), *([table.companion_of or ""] if table and wide else [])}
    with store.reading() as connection:
        snapshot = read_snapshot(connection, {*stamped, "settings"})
    properties = {_PREFIX + name: _digest(snapshot, name) for name in sorted(stamped)}
    if table and wide:
        properties[_PREFIX + _WIDE] = f"{table.name}.{wide}"
        snapshot = _with_inherited(snapshot, table, wide)
        pages = [widened(input_page(table, snapshot, for_wide=True), wide, snapshot)]
    else:
        pages = [input_page(each, snapshot) for each in tables]
    write_workbook(path, str(snapshot.setting("title") or "Planning data"), pages, properties)


def upload(
    store: Store, paths: Sequence[Path], options: Mapping[str, Any], dry_run: bool, version: str | None
) -> Upload:
    stamps = [_properties(path) for path in paths]
    options = dict(options)
    if len(layouts := {stamp.get(_WIDE) for stamp in stamps}) == 1 and (layout := layouts.pop()):
        options = {"wide": layout.partition(".")[2]} | options
    wide = options.get("wide")
    if any(table.companion_of and wide in table for table in INPUT_TABLES.values() if wide):
        options["merge"] = True  # replacing the table would erase its other columns
    result = Upload()

    def review(before: Snapshot, after: Snapshot) -> Snapshot:
        if version not in (None, before.hash):
            raise ConflictError("The tables have changed since the preview. Upload again to see what would change now.")
        if wide and any(_WIDE in stamp for stamp in stamps):
            after = _without_inherited(before, after, wide)
        found = differences(before, after)
        lost = sorted((cell for each in found.values() for cell in _lost(each)), key=lambda cell: bool(cell["column"]))
        result.tables = {name: each.counts for name, each in found.items()}
        result.cells = lost[:_MOST_CELLS]
        result.count = len(lost)
        result.outdated = [] if before.is_empty else _outdated(before, list(found), stamps)
        result.version = before.hash
        return after

    load(store, paths, dry_run=dry_run, review=review, **options)
    return result


def _digest(snapshot: Snapshot, name: str) -> str:
    return Snapshot({name: snapshot.tables[name]}).hash[:16]


def _properties(path: Path) -> dict[str, str]:
    try:
        with zipfile.ZipFile(path) as archive:
            member = next(name for name in _PROPERTY_FILES if name in archive.namelist())
            with archive.open(member) as stream:
                root = ElementTree.fromstring(stream.read(_MOST_PROPERTY_BYTES))
    except (StopIteration, OSError, RuntimeError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError):
        return {}  # another kind of file, or one whose fault the import will name
    return {
        name.removeprefix(_PREFIX): "".join(element.itertext()).strip()
        for element in root.iter()
        for attribute, name in element.items()
        if attribute.rpartition("}")[2] == "name" and name.startswith(_PREFIX)
    }


def _outdated(today: Snapshot, changed: list[str], stamps: list[dict[str, str]]) -> list[str]:
    """Besides the changed tables, those that give their cells a meaning: the periods, and the source of grey values."""
    found = set()
    for stamp in stamps:
        own = [name for name in changed if name in stamp]
        context = ["times", *(INPUT_TABLES[name].companion_of or "" for name in own if _WIDE in stamp)] if own else []
        found |= {name for name in (*own, *context) if name in stamp and stamp[name] != _digest(today, name)}
    return sorted(found)


def _lost(difference: Difference) -> Iterator[Record]:
    table = difference.table
    for key in (*difference.removed, *difference.changed):
        row = {"table": table.name, "key": dict(zip(table.key, key))}
        if key not in difference.new:
            yield row | {"column": None, "before": None, "after": None}
            continue
        for name, before, after in zip(table.names, difference.old[key], difference.new[key]):
            if before != after:
                yield row | {"column": name, "before": before, "after": after}


def _own_values(snapshot: Snapshot, companion: Table, column: str) -> dict[Row, Any]:
    name = companion.companion_of or ""
    return dict(zip(keyed(snapshot, name), snapshot.column(name, column)))


def _with_inherited(snapshot: Snapshot, companion: Table, column: str) -> Snapshot:
    """With a row for each key and period, which has its row's own value where the period has none."""
    stored = dict(zip(keyed(snapshot, companion.name), snapshot.column(companion.name, column)))
    periods = snapshot.column("times", "period")
    for key, own in _own_values(snapshot, companion, column).items():
        inherited = Inherited(own) if isinstance(own, int | float) else own
        for period in periods:
            if stored.get((*key, period)) is None:
                stored[*key, period] = inherited
    rows = [dict(zip(companion.key, key)) | {column: value} for key, value in stored.items()]
    return snapshot.replacing(**{companion.name: rows})


def _without_inherited(before: Snapshot, after: Snapshot, column: str) -> Snapshot:
    """A grey value that comes back unchanged is not stored, so that the period goes on following its row."""
    tables = {}
    for name, difference in differences(before, after).items():
        table = difference.table
        if not table.companion_of or column not in table:
            continue
        own = _own_values(before, table, column)
        place = table.names.index(column)
        rows = dict(difference.new)
        for key in (*difference.added, *difference.changed):
            old = difference.old.get(key)
            if rows[key][place] == own.get(key[:-1]) and (old is None or old[place] is None):
                rows[key] = old or ()
        tables[name] = list(filter(None, rows.values()))
    return Snapshot(after.tables | tables)
