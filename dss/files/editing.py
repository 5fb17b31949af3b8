"""Edits of single rows: held against what the editor saw, checked as an import is, and written in one transaction."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

from sqlalchemy import Connection

from dss.database.postgres import unstorable
from dss.database.rewriting import Change, Keyed, keyed, rewriting
from dss.database.snapshot import Row, Snapshot
from dss.database.store import Store
from dss.dates import from_iso
from dss.errors import ConflictError, Problem, UsageError, did_you_mean, refuse_errors, shown
from dss.files.importing.checks import check_outcome
from dss.files.importing.conversion import Converter
from dss.files.importing.options import Options
from dss.files.parsing.cells import converted, in_range
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.periods import Periods, holds_periods
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid
from dss.files.related_rows import versions
from dss.inputs.periods.imported_times import under_other_dates
from dss.progress import notice
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Column, Table

Record = Mapping[str, Any]


@dataclass(frozen=True)
class Edit:
    """One row. `seen` is its key and its values as they were read; None adds the row. `values` None deletes it.

    Text in `values` is read as a file's cells are. Columns left out of `values` stay, and those left out of `seen`
    may have changed. A missing row of a `_times` table counts as one with no values. Faults have the `place` given.
    With a `version`, from `Database.versions`, a row is deleted only if its values by period are as they were then.
    """

    table: str
    seen: Record | None
    values: Record | None
    place: str | None = None
    version: str | None = None


def save(
    store: Store,
    edits: Sequence[Edit],
    description: str,
    *,
    decimal: str | None = None,
    outdated: Callable[[Snapshot], bool] | None = None,
) -> Change:
    """`outdated` is for edits that a run suggests: it tells whether the tables are no longer those of the run."""
    for edit in edits:
        _require_sound(edit)
    if decimal not in (None, ".", ","):
        raise UsageError("The decimal mark is a point or a comma.")
    with rewriting(store) as rewrite:
        before = rewrite.before
        if outdated and outdated(before):
            raise ConflictError("The tables have changed since that run. Solve again first.")
        if conflicts := [*_conflicts(before, edits), *_conflicts_by_period(rewrite.connection, edits)]:
            raise ConflictError(conflicts)
        draft = _Draft(before, edits, decimal)
        after = Snapshot(before.tables | {name: list(rows.values()) for name, rows in draft.tables.items()})
        found = check_outcome(before, after, {name: [] for name in draft.tables}, draft.problems, set())
        found += _circles(after) if "scenarios" in draft.tables else []
        if not store.is_sqlite:
            found += unstorable(rewrite.connection, {name: after.tables[name] for name in draft.tables})
        refuse_errors(draft.problems + draft.caused(found))
        change = rewrite.write(after, "save", description)
    for line in under_other_dates(before, after):
        notice(f"warning: {line}")
    return change


def _require_sound(edit: Edit) -> None:
    if edit.table not in INPUT_TABLES:
        raise UsageError(f"{shown(edit.table)} is not an input table{did_you_mean(edit.table, INPUT_TABLES) or '.'}")
    table = INPUT_TABLES[edit.table]
    for name, value in [*(edit.seen or {}).items(), *(edit.values or {}).items()]:
        if name not in table:
            raise UsageError(f"{table.name} has no column {shown(name)}{did_you_mean(name, table.names) or '.'}")
        if not isinstance(value, str | int | float | None):
            raise UsageError(f"{table.name} {name}: {shown(value)} is neither text nor a number.")
    if edit.seen is None and edit.values is None:
        raise UsageError("An edit needs the row as it was seen, its new values, or both.")
    for name in table.key if edit.seen is not None else ():
        assert edit.seen is not None
        if name not in edit.seen and not table[name].default:
            raise UsageError(f"The row of {table.name} that was seen needs its {name}.")
        if name in (edit.values or {}):
            raise UsageError(f"The {name} is part of the key of {table.name}. Delete the row, and add another.")


def _key(table: Table, record: Record) -> Row:
    return tuple(record.get(name, table[name].default) for name in table.key)


def _conflicts(before: Snapshot, edits: Sequence[Edit]) -> Iterator[Problem]:
    stored = {name: keyed(before, name) for name in {edit.table for edit in edits}}
    for edit in edits:
        if edit.seen is None:
            continue
        table = INPUT_TABLES[edit.table]
        key = _key(table, edit.seen)
        row = stored[table.name].get(key)
        named = dict(zip(table.key, key))
        if row is None and key and not table.companion_of:
            yield Problem("Someone else has deleted this row meanwhile.", table.name, named, place=edit.place)
            continue
        for name, now in zip_longest(table.names, row or key):
            seen = edit.seen.get(name, now)
            # JavaScript writes a large float as a whole number, with other last digits.
            if seen != now and not (isinstance(seen, int) and abs(seen) < 1e21 and float(seen) == now):
                was, has = ("empty" if each is None else shown(each) for each in (seen, now))
                cause = f"Someone else has changed this from {was} to {has} meanwhile."
                yield Problem(cause, table.name, named, name, place=edit.place)


def _conflicts_by_period(connection: Connection, edits: Sequence[Edit]) -> Iterator[Problem]:
    for table in INPUT_TABLES.values():
        deletions = [edit for edit in edits if edit.table == table.name and edit.values is None and edit.version]
        for edit, now in zip(deletions, versions(connection, table, [edit.seen or {} for edit in deletions])):
            if edit.version != now:
                cause = "Someone else has changed this row's values by period meanwhile, and they would be deleted too."
                yield Problem(cause, table.name, dict(zip(table.key, _key(table, edit.seen or {}))), place=edit.place)


def _circles(snapshot: Snapshot) -> Iterator[Problem]:
    parents = dict(zip(snapshot.column("scenarios", "scenario"), snapshot.column("scenarios", "parent")))
    for scenario in parents:
        line = [scenario]
        while (parent := parents.get(line[-1])) is not None and parent not in line:
            line.append(parent)
        if parent == scenario:
            cause = f"The parents would form a circle: {' builds on '.join(map(shown, [*line, scenario]))}."
            yield Problem(cause, "scenarios", {"scenario": scenario}, "parent")


class _Draft:
    """The edited tables as they would be."""

    def __init__(self, before: Snapshot, edits: Sequence[Edit], decimal: str | None) -> None:
        self.tables: dict[str, Keyed] = {}
        self.problems: list[Problem] = []
        self._before = before
        self._places: dict[tuple[str, Row], str | None] = {}
        texts = (
            cell
            for edit in edits
            for name, cell in (edit.values or {}).items()
            if isinstance(cell, str) and INPUT_TABLES[edit.table][name].numeric
        )
        self._numbers = Numbers(texts, decimal, "\t")
        self._periods = Periods(before.tables["times"], calendar=before.calendar)
        for name, table in INPUT_TABLES.items():
            own = [edit for edit in edits if edit.table == name]
            self._delete(table, [edit for edit in own if edit.values is None])
            for edit in own:
                if edit.values is not None:
                    self._put(table, edit, edit.values)
            if own and name == "times":
                times = Snapshot({each: self._rows(each).values() for each in ("settings", "times")})
                self._periods = Periods(times.tables["times"], calendar=times.calendar)

    def caused(self, found: list[Problem]) -> list[Problem]:
        """The faults, each at its edit. Those that other rows had before do not stand in the way of mending one."""
        placed = [(problem, self._edited(problem)) for problem in found]
        old = set()
        if any(row is None for _, row in placed):
            nothing = Snapshot({})
            old = set(map(str, check_outcome(nothing, self._before, {name: [] for name in self.tables}, [], set())))
        return [
            replace(p, place=row and self._places[row], cause=p.cause.replace("After this import", "After this save"))
            for p, row in placed
            if row or str(p) not in old
        ]

    def _edited(self, problem: Problem) -> tuple[str, Row] | None:
        """A fault of the values in force names the table, where a `_times` row may be the cause."""
        table = INPUT_TABLES[problem.table or ""]
        names = filter(None, [table.companion if "period" in problem.key else None, table.name])
        rows = ((name, _key(INPUT_TABLES[name], problem.key)) for name in names)
        return next((row for row in rows if row in self._places), None)

    def _rows(self, name: str) -> Keyed:
        if name not in self.tables:
            self.tables[name] = keyed(self._before, name)
        return self.tables[name]

    def _delete(self, table: Table, edits: list[Edit]) -> None:
        gone = set()
        for edit in edits:
            key = _key(table, edit.seen or {})
            if not key or key == (DEFAULT_ROWS.get(table.name),):
                cause = "This row is in every database, and cannot be deleted."
                self.problems.append(Problem(cause, table.name, dict(zip(table.key, key)), place=edit.place))
            else:
                self._rows(table.name).pop(key, None)
                gone.add(key)
        if gone and table.companion and self._before.tables[table.companion]:
            by_period = self._rows(table.companion)
            for key in [key for key in by_period if key[:-1] in gone]:
                del by_period[key]

    def _put(self, table: Table, edit: Edit, cells: Record) -> None:
        rows = self._rows(table.name)
        values = {name: self._value(table, table[name], cell) for name, cell in cells.items()}
        key = _key(table, values if edit.seen is None else edit.seen)
        named = {name: each for name, each in zip(table.key, key) if not isinstance(each, Unreadable)}
        faults = {name: value.cause for name, value in values.items() if isinstance(value, Unreadable)}
        faults |= {name: "The cell is empty, but needs a value." for name, each in named.items() if each is None}
        if edit.seen is None and key in rows and key:
            faults[table.key[-1]] = "A row with this key is there already."
        self.problems += [Problem(cause, table.name, named, name, place=edit.place) for name, cause in faults.items()]
        if faults.keys() & set(table.key):
            return
        fresh = (*key, *(0 if c.kind == "flag" else c.default for c in table.columns[len(key) :]))
        values |= dict.fromkeys(faults)
        rows[key] = tuple(values.get(name, kept) for name, kept in zip(table.names, rows.get(key, fresh)))
        self._places[table.name, key] = edit.place
        if table.companion_of and rows[key] == fresh:
            del rows[key]

    def _value(self, table: Table, column: Column, cell: Any) -> Any:
        if is_blank(cell):
            return column.default if column.key else None
        if holds_periods(table, column) and isinstance(cell, str):
            period = self._periods.read([cell])[cell]
            return period if isinstance(period, Unreadable) else int(period)
        if column.is_date and isinstance(cell, str) and not from_iso(cell):
            typed = Converter(Grid(table.name, "frame", [], []), table, {column.name: [cell]}, Options(), self._periods)
            return typed.values(column.name)[0]
        # A name that the tables hold is taken as it is, even with spaces that an import would trim.
        value = converted(column, cell, self._numbers, exact=column.kind == "name" and cell in self._names)
        return in_range(column, {0: value}).get(0, value) if column.numeric else value

    @cached_property
    def _names(self) -> set[str]:
        tables = (rows for name, rows in self._before.tables.items() if not INPUT_TABLES[name].companion_of)
        return {name for rows in tables for row in rows for name in row if isinstance(name, str)}
