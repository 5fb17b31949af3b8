"""An import: work out the tables as they would be, check them, and write the difference in one transaction."""

from __future__ import annotations

import functools
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from dss.database.postgres import unstorable
from dss.database.rewriting import Keyed, TableChange, keyed, rewriting
from dss.database.snapshot import Row, Snapshot
from dss.database.store import Store
from dss.errors import Problem, UsageError, refuse_errors
from dss.files.body import occurs_as_name
from dss.files.cautions import cautions
from dss.files.grid import CellError, Options
from dss.files.numbers import Numbers
from dss.files.outcome import check_outcome, traced
from dss.files.parts import Part, read_part
from dss.files.periods import Periods
from dss.files.sources import Source, Sources
from dss.files.spelling import chosen
from dss.progress import notice, show
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Table


@dataclass(frozen=True)
class ImportResult:
    """What an import did to each table that it was given."""

    tables: dict[str, TableChange]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching millions of them for some takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def load(
    store: Store,
    source: Source,
    *,
    table: str | None = None,
    merge: bool = False,
    wide: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    periods: str | None = None,
    totals: bool | None = None,
    blank: float | str | None = None,
) -> ImportResult:
    """Replaces the tables given, or with `merge` updates them by key. Raises DataError with every fault."""
    table = None if table is None else chosen(table, INPUT_TABLES, "an input table")
    if wide is not None:
        wide = wide_column(wide, [INPUT_TABLES[table]] if table else list(INPUT_TABLES.values()))
    options = Options(table, wide, sheet, encoding, decimal, periods, totals, _blank_value(blank, decimal))
    sources = Sources(source, options)
    with rewriting(store) as rewrite:
        connection, before = rewrite.connection, rewrite.before
        parts, tables = _would_be(before, sources, options, merge)
        show("checking")
        after = Snapshot(before.tables | {name: list(rows.values()) for name, rows in tables.items()})
        problems = sources.problems + check_outcome(before, after, parts, sources.problems, sources.unread)
        if not store.is_sqlite:
            problems += traced(unstorable(connection, {name: after.tables[name] for name in parts}), parts)
        # In a wide layout, one cell's fault would be told again for each period.
        refuse_errors({(p.place or str(p), p.table, p.column, p.cause): p for p in problems}.values())
        changed = rewrite.write(after, "import", f"import of {', '.join(parts)}").tables
    changes = {name: changed.get(name, TableChange(0, 0, 0, len(rows))) for name, rows in tables.items()}
    for message in cautions(before, after, parts, merge):
        notice(message)
    return ImportResult(changes)


def wide_column(name: str, tables: list[Table]) -> str:
    """The column that --wide names, among those tables that have a row for each period."""
    by_period = [table for table in tables if "period" in table.key and table.name != "times"]
    if not by_period:
        instead = f"; did you mean --table {tables[0].companion}?" if tables[0].companion else ""
        raise UsageError(f"--wide needs a table with a row for each period, which {tables[0].name} is not{instead}")
    columns = {column.name: None for table in by_period for column in table.columns if not column.key}
    return chosen(name, columns, f"a column of values in {tables[0].name if len(tables) == 1 else 'any _times table'}")


def _blank_value(blank: float | str | None, decimal: str | None) -> float | None:
    try:
        return Numbers([blank], decimal, ",").value(blank) if isinstance(blank, str) else blank
    except CellError as error:
        raise UsageError(f"--blank takes a number: {error}") from None


def _would_be(
    before: Snapshot, sources: Sources, options: Options, merge: bool
) -> tuple[dict[str, list[Part]], dict[str, Keyed]]:
    is_name = functools.partial(occurs_as_name, before, sources.grids)
    parts: dict[str, list[Part]] = {}
    tables: dict[str, Keyed] = {}
    periods = Periods(before.tables["times"], options.periods)
    for done, name in enumerate(name for name in INPUT_TABLES if name in sources.grids):
        show(f"reading {name}", done, len(sources.grids))
        for grid in sources.grids[name]:
            with sources.noting(name):
                part = read_part(grid, INPUT_TABLES[name], options, periods, is_name)
                parts.setdefault(name, []).append(part)
                sources.problems += part.problems
                if any(problem.column in (None, *part.table.key) for problem in part.problems):
                    sources.unread.add(name)
        if name in parts:
            sources.problems += _repeated_keys(parts[name])
            tables[name] = _combined(keyed(before, name), parts[name], merge)
            if name == "times":
                periods = Periods(tables[name].values(), options.periods)
    for name, default in DEFAULT_ROWS.items():
        if name not in tables and (default,) not in (rows := keyed(before, name)):
            tables[name] = rows | {(default,): _blank(INPUT_TABLES[name], default)}
    return parts, tables


def _blank(table: Table, *key: Any) -> Row:
    return (*key, *[None] * (len(table.columns) - len(key)))


def _repeated_keys(parts: list[Part]) -> Iterator[Problem]:
    if len(set().union(*(part.keys for part in parts))) == sum(len(part.keys) for part in parts):
        return
    first: dict[Row, tuple[Part, int]] = {}
    table = parts[0].table
    for part in parts:
        for number, key in enumerate(part.keys):
            other, earlier = first.setdefault(key, (part, number))
            if (other is not part or earlier != number) and (None not in key):
                cause = "a duplicate key; it is also at" if key else "takes only one row, and has one at"
                place = part.place(number, next((name for name in table.key if name in part.given), None))
                yield Problem(f"{cause} {other.place(earlier)}", table.name, dict(zip(table.key, key)), place=place)


def _combined(old: Keyed, parts: list[Part], merge: bool) -> Keyed:
    table = parts[0].table
    rows = dict(old) if merge else {}
    for part in parts:
        new = dict(zip(part.keys, part.rows))
        given = [name in part.given for name in table.names]
        for key in new.keys() & old.keys() if merge else ():
            new[key] = tuple(value if is_given else kept for value, kept, is_given in zip(new[key], old[key], given))
        rows |= new
        if part.wide:  # an empty cell makes no row, and removes one that then says nothing
            place = table.names.index(part.wide)
            for key, row in new.items():
                if row[place] is None and (table[part.wide].required or row == _blank(table, *key)):
                    del rows[key]
    if table.name in DEFAULT_ROWS or not table.key:
        key = (DEFAULT_ROWS[table.name],) if table.key else ()
        rows.setdefault(key, old[key] if key and key in old else _blank(table, *key))
    return rows
