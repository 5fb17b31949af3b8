"""The steps of an import: each a source with its own flags. A TOML file lists several."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from dss.errors import UsageError, did_you_mean, shown
from dss.files.importing.options import Options
from dss.files.importing.sources import Source
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.unreadable import CellError
from dss.files.reading.encodings import decoded
from dss.files.reading.grid import refusal
from dss.files.spelling import chosen
from dss.schema import INPUT_TABLES, Table

Pairs = Mapping[str, Any] | Iterable[str] | str

_MOST_BYTES = 1_000_000
_TYPES: dict[str, Any] = dict.fromkeys(("table", "wide", "sheet", "encoding", "decimal", "periods", "date_order"), str)
_TYPES |= dict.fromkeys(("merge", "sum", "totals"), bool) | dict.fromkeys(("rename", "set"), dict | list | str)
_TYPES |= {"blank": str | int | float, "path": str | list}


def steps_of(source: Source, flags: dict[str, Any]) -> list[tuple[Source, Options]]:
    """`flags` hold for every step that does not say otherwise."""
    options = _options(**flags)
    if isinstance(source, Mapping):
        return [(source, options)]
    paths = [Path(each).expanduser() for each in ([source] if isinstance(source, str | os.PathLike) else source)]
    lists = [path for path in paths if path.suffix.lower() == ".toml" and not path.is_dir()]
    others = [path for path in paths if path not in lists]
    own: list[tuple[Source, Options]] = [(others, options)] if others or not lists else []
    return own + [step for path in dict.fromkeys(lists) for step in _listed(path, flags)]


def wide_column(name: str, tables: list[Table]) -> str:
    """The column that --wide names, among those tables that have a row for each period."""
    by_period = [table for table in tables if "period" in table.key and table.name != "times"]
    if not by_period:
        instead = f"; did you mean --table {tables[0].companion}?" if tables[0].companion else ""
        raise UsageError(f"--wide needs a table with a row for each period, which {tables[0].name} is not{instead}")
    columns = {column.name: None for table in by_period for column in table.columns if not column.key}
    return chosen(name, columns, f"a column of values in {tables[0].name if len(tables) == 1 else 'any _times table'}")


def _options(
    table: str | None = None,
    wide: str | None = None,
    blank: float | str | None = None,
    rename: Pairs | None = None,
    set: Pairs | None = None,
    **others: Any,
) -> Options:
    table = None if table is None else chosen(table, INPUT_TABLES, "an input table")
    tables = [INPUT_TABLES[table]] if table else list(INPUT_TABLES.values())

    def column(name: Any) -> str:
        names = {name: None for each in tables for name in each.names}
        return chosen(str(name), names, f"a column of {table or 'any input table'}")

    try:
        empty = Numbers([blank], others.get("decimal"), ",").value(blank) if isinstance(blank, str) else blank
    except CellError as error:
        raise UsageError(f"--blank takes a number: {error}") from None
    renamed = _pairs(rename, "--rename takes TITLE=COLUMN, such as 'Item No=material'", str.rpartition)
    given = _pairs(set, "--set takes COLUMN=VALUE, such as site=Leeds", str.partition)
    return Options(
        table=table,
        wide=None if wide is None else wide_column(wide, tables),
        blank=empty,
        rename={title: "#" if str(name).startswith("#") else column(name) for title, name in renamed.items()},
        set={column(name): value for name, value in given.items()},
        **others,
    )


def _pairs(pairs: Pairs | None, usage: str, split: Any) -> dict[str, Any]:
    if isinstance(pairs, Mapping):
        return dict(pairs)
    found: dict[str, Any] = {}
    for pair in [pairs] if isinstance(pairs, str) else pairs or ():
        name, sign, value = (part.strip() for part in split(str(pair), "="))
        if not (name and sign) or found.setdefault(name, value) != value:
            raise UsageError(f"{usage}, and each only once; not {shown(pair)}")
    return found


def _listed(path: Path, flags: dict[str, Any]) -> list[tuple[Source, Options]]:
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise refusal(path, "is larger than the limit of 1 MB for a list of imports")
        document = tomllib.loads(decoded(path.read_bytes(), str(path), None, "cp1252"))
    except FileNotFoundError:
        raise refusal(path, "there is no such file or folder") from None
    except tomllib.TOMLDecodeError as error:
        raise refusal(path, f"is not valid TOML: {error}; a path with \\ needs single quotes") from None
    entries = document.pop("import", None)
    if not isinstance(entries, list) or not entries or not all(isinstance(entry, dict) for entry in entries):
        raise refusal(path, 'lists no import; begin each with a line [[import]], and then path = "FILE"')
    shared, steps = flags | _flags(document, str(path)), []
    for number, entry in enumerate(entries, 1):
        place = f"{path}, import {number}"
        own = shared | _flags(entry, place)
        if not (named := own.pop("path", None)):
            raise refusal(place, "has no path")
        names = [named] if isinstance(named, str) else named
        files: Source = [path.parent / Path(str(name).replace("\\", "/")).expanduser() for name in names]
        try:
            steps.append((files, _options(**own)))
        except UsageError as error:
            raise refusal(place, str(error)) from None
    return steps


def _flags(entry: dict[str, Any], place: str) -> dict[str, Any]:
    flags = {name.replace("-", "_"): value for name, value in entry.items()}
    for name, value in flags.items():
        if name not in _TYPES:
            raise refusal(place, f"there is no flag {shown(name)}{did_you_mean(name, _TYPES)}")
        if not isinstance(value, _TYPES[name]):
            takes = "true or false" if _TYPES[name] is bool else "text in quotes"
            raise refusal(place, f"{name} takes {takes}, not {shown(value)}")
    return flags
