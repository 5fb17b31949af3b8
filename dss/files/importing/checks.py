"""Checks of the tables as an import would leave them, with each fault traced to its file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from dss.database.snapshot import Row, Snapshot
from dss.errors import Problem
from dss.files.importing.table_part import TablePart
from dss.inputs.cells import check_cells
from dss.limits import MAX_PERIODS, MAX_ROWS
from dss.schema import INPUT_TABLES, Table

_CELLS_AT_ONCE = 500_000  # rows x periods; far below the limit on a model's size, which is not an import's concern

Parts = Mapping[str, list[TablePart]]


def check_outcome(
    before: Snapshot, after: Snapshot, parts: Parts, told: list[Problem], unread: set[str]
) -> list[Problem]:
    """Leaves out what follows from the faults already `told`, and what was wrong in other tables before."""
    too_long = [name for name in parts if len(after.tables[name]) > MAX_ROWS]
    if too_long:
        return [Problem(f"The table would have more rows than the limit of {MAX_ROWS:,}.", name) for name in too_long]
    referring = [
        name
        for name, table in INPUT_TABLES.items()
        if name not in parts and any(reference.table in parts for reference in table.references)
    ]
    own = check_cells(after, parts)
    others = check_cells(after, referring)
    old = {_cell(problem) for problem in check_cells(before, referring)} if others else set()
    found = own + [
        replace(problem, cause=f"After this import, {_continued(problem.cause)}")
        for problem in others
        if _cell(problem) not in old
    ]
    known = {_cell(problem) for problem in told}
    found = [problem for problem in found if _cell(problem) not in known and not _follows(problem, unread)]
    for table in INPUT_TABLES.values():
        if table.companion_of is None and {table.name, table.companion} & set(parts):
            crossed = [] if unread & {table.name, table.companion} else _crossed(after, table, told + own + others)
            if crossed and table.name not in parts:
                old = {_row(problem, table) for problem in _crossed(before, table, check_cells(before, _pair(table)))}
                crossed = [p for p in crossed if _row(p, table) not in old or _place(p, parts)]
            found += crossed
    return traced(found, parts)


def traced(problems: Iterable[Problem], parts: Parts) -> list[Problem]:
    return [replace(problem, place=_place(problem, parts)) for problem in problems]


def _continued(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def _cell(problem: Problem) -> tuple[Any, ...]:
    return problem.table, tuple(problem.key.values()), problem.column


def _row(problem: Problem, table: Table) -> Row:
    return tuple(problem.key.get(name) for name in table.key)


def _pair(table: Table) -> list[str]:
    return [table.name, *filter(None, [table.companion])]


def _follows(problem: Problem, unread: set[str]) -> bool:
    """A name seems unknown when the file that lists it could not be read."""
    references = INPUT_TABLES[problem.table or ""].references
    return any(reference.table in unread and problem.column in reference.columns for reference in references)


def _place(problem: Problem, parts: Parts) -> str | None:
    table = INPUT_TABLES[problem.table or ""]
    # A fault of the values in force names the table; where it names a period too, a `_times` row may be the cause.
    for name in reversed(_pair(table)) if "period" in problem.key else [table.name]:
        key = _row(problem, INPUT_TABLES[name])
        for part in parts.get(name, ()):
            if key in part.position:
                return part.place(part.position[key], problem.column)
    return None


def _crossed(snapshot: Snapshot, table: Table, faults: list[Problem]) -> list[Problem]:
    """Minimums above their maximums, among the rows that have a minimum and no other fault."""
    problems: list[Problem] = []
    for piece in _pieces(snapshot, table, {_row(fault, table) for fault in faults if fault.table in _pair(table)}):
        from dss.inputs.checks.min_max import check_min_max  # numpy is slow to load, and often not needed
        from dss.inputs.values import read_values

        problems += check_min_max(read_values(piece), [table.name])
    return problems


def _pieces(snapshot: Snapshot, table: Table, faulty: set[Row]) -> Iterator[Snapshot]:
    width = len(table.key)
    periods = min(max(len(snapshot.tables["times"]), 1), MAX_PERIODS)
    with_minimum: set[Row] = set()
    for name in _pair(table):
        for place, column in enumerate(INPUT_TABLES[name].names):
            if "min" in column.split("_") or column == "content":
                with_minimum.update(row[:width] for row in snapshot.tables[name] if row[place] is not None)
    with_minimum -= faulty
    if table.companion and snapshot.setting("rates_per") and any(column.is_rate for column in table.columns):
        # A rate and a value for one period compare only once expanded, which `dss check` does.
        with_minimum -= {row[:width] for row in snapshot.tables[table.companion]}
    rows = [row for row in snapshot.tables[table.name] if row[:width] in with_minimum]
    by_period: dict[Row, list[Row]] = {}
    for row in snapshot.tables[table.companion] if rows and table.companion else ():
        if row[:width] in with_minimum and row[width] in range(1, periods + 1):
            by_period.setdefault(row[:width], []).append(row)
    times = [(period, None, None, None) for period in range(1, periods + 1)]
    step = _CELLS_AT_ONCE // periods
    for start in range(0, len(rows), step):
        piece = rows[start : start + step]
        companions = [each for row in piece for each in by_period.get(row[:width], ())]
        yield Snapshot({"times": times, **dict(zip(_pair(table), (piece, companions)))})
