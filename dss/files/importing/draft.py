"""The tables as an import would leave them."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from dss.database.rewriting import Keyed, keyed
from dss.database.snapshot import Row, Snapshot
from dss.errors import Problem, UsageError, refuse_errors, shown
from dss.files.importing.layout.totals import occurs_as_name
from dss.files.importing.options import Options
from dss.files.importing.rows.all_materials import for_all_materials
from dss.files.importing.rows.dependent_rows import AGED, within_count
from dss.files.importing.rows.expiry_dates import to_ages
from dss.files.importing.rows.new_names import new_names
from dss.files.importing.rows.outside_plan import place_in_plan
from dss.files.importing.rows.shift_lines import to_weekdays
from dss.files.importing.rows.sums import add_up, repeated_keys
from dss.files.importing.sources import Sources, unapplied
from dss.files.importing.table_part import Context, TablePart, read_part
from dss.files.parsing.periods import Periods
from dss.files.reading.grid import Grid
from dss.files.spelling import folded
from dss.inputs.cells import key_of
from dss.option_names import option
from dss.progress import show
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Table


class Draft:
    """The tables as they would be, with the parts that they came from and the faults met on the way.

    The files that replace a table do so together, and so do those that replace the same rows of it. Then each step
    that merges has its turn.
    """

    def __init__(self, before: Snapshot, steps: list[Sources], start: datetime | None, buckets: str | None) -> None:
        self.tables: dict[str, Keyed] = {}
        self.parts: dict[str, list[TablePart]] = {}
        self.problems: list[Problem] = []
        whole = [step for step in steps if not step.options.merge and not step.options.within]
        self.replaced = {name for step in whole for name in step.grids}
        self._before = before
        self._steps = steps
        self._times = before
        self._known = [(grid, step.options.known_titles(table)) for step in steps for grid, table in step.each_grid()]
        self._seen: dict[tuple[str, str], set[str]] = {}  # by file and table, the titles that have been dealt with
        misfits = list(unapplied(steps))
        names = [name for name in INPUT_TABLES if any(name in step.grids for step in steps)]
        names.sort(key=lambda name: name == "arcs")  # one may be for all the materials that other tables name
        if start:
            self._lay_calendar(start, buckets)
            names = [name for name in names if name != "settings"]
        for done, name in enumerate(names):
            show(f"reading {name}", done, len(names))
            self._take(name)
            if name in ("settings", "times"):
                self._times = Snapshot({each: self._rows(each).values() for each in ("settings", "times")})
            if name == "times":
                from dss.inputs.periods.imported_times import on_their_dates  # loads numpy

                self._follow(*on_their_dates(before, self._times, self.replaced))
        self._fit_ages()
        self._add_names()
        self.problems[:0] = misfits + [problem for step in steps for problem in step.problems]
        self.unread = {name for step in steps for name in step.unread}

    def snapshot(self) -> Snapshot:
        return Snapshot(self._before.tables | {name: list(rows.values()) for name, rows in self.tables.items()})

    def _rows(self, name: str) -> Keyed:
        return self.tables[name] if name in self.tables else keyed(self._before, name)

    def _follow(self, tables: dict[str, list[Row]], told: list[Problem]) -> None:
        self.tables |= {name: keyed(Snapshot({name: rows}), name) for name, rows in tables.items()}
        self.problems += told

    def _lay_calendar(self, start: datetime, buckets: str | None) -> None:
        """The import's own settings come first, as they may hold the pattern of the periods."""
        from dss.inputs.periods.laying import lay_calendar  # loads numpy

        self._take("settings")
        refuse_errors([problem for step in self._steps if "settings" in step.grids for problem in step.problems])
        parts = self.parts.get("settings", [])
        place = INPUT_TABLES["settings"].names.index("end_date")
        if any("times" in step.grids for step in self._steps) or any(row[place] for part in parts for row in part.rows):
            raise UsageError(
                f"With {option('start')}, which lays the periods, an import can give no times or end_date."
            )
        settings = next(iter(self.snapshot().records("settings")), {})
        old = self._before.replacing(settings=[settings | {"end_date": self._before.setting("end_date")}])
        laid = lay_calendar(old, start, buckets, self.replaced)
        changed = {name: rows for name, rows in laid.snapshot.tables.items() if rows != self._before.tables[name]}
        changed |= {"settings": laid.snapshot.tables["settings"]} if parts else {}
        self._follow(changed, [Problem(cause, severity="notice") for cause in laid.notices])
        self._times = Snapshot({name: laid.snapshot.tables[name] for name in ("settings", "times")})
        for part in parts:
            part.given |= {"end_date", "buckets"} if buckets else {"end_date"}

    def _take(self, name: str) -> None:
        by_scope: dict[frozenset[Any], list[TablePart]] = {frozenset(): []}
        merges = []
        for step in self._steps:
            parts = self._read(step, name)
            if step.options.merge:
                merges.append(parts)
            for part in () if step.options.merge else parts:
                by_scope.setdefault(frozenset(part.scope.items()), []).append(part)
        for parts in filter(None, [*by_scope.values(), *merges]):
            old = self._rows(name)
            if name == "arcs":
                self.problems += for_all_materials(parts, self.snapshot)
            self.problems += [*add_up(parts), *repeated_keys(parts), *_outside_scope(old, parts)]
            self.tables[name] = _combined(old, parts)
            self.parts[name] = parts + self.parts.get(name, [])  # a fault is traced to the last word on its row

    def _read(self, step: Sources, name: str) -> list[TablePart]:
        table = INPUT_TABLES[name]
        calendar = self._times.calendar
        parts = []
        for grid in step.grids.get(name, ()):
            with step.noting(name):
                part = read_part(grid, table, step.options, self._context(grid, name, step.options))
                if any(problem.column in (None, *part.table.key) for problem in part.problems):
                    step.unread.add(name)
                if part.table is not table and name == "calendars":
                    to_weekdays(part)
                elif part.table is not table:
                    to_ages(part, calendar, self.snapshot())
                if calendar:
                    place_in_plan(part, calendar)
                parts.append(part)
                self._seen[grid.origin, name] = set(map(folded, grid.rows[part.header.row]))
                step.problems += part.problems
        return parts

    def _context(self, grid: Grid, name: str, options: Options) -> Context:
        times = self._times
        elsewhere = (titles for other, titles in self._known if other is not grid and other.origin == grid.origin)
        return Context(
            Periods(times.tables["times"], options.periods, times.calendar, options.date_order, options.weeks),
            functools.partial(occurs_as_name, self._before, self._known),
            frozenset(self._seen.get((grid.origin, name), ())).union(*elsewhere)
            if grid.kind != "frame"
            else frozenset(),
        )

    def _fit_ages(self) -> None:
        for name, (owner, _) in AGED.items():
            if owner in self.parts and name not in self.parts and (ages := sorted(self._rows(name).values())):
                kept, told = within_count(name, ages, self.tables[owner])
                self._follow({name: kept} if told else {}, told)

    def _add_names(self) -> None:
        for name, default in DEFAULT_ROWS.items():
            if (default,) not in (rows := self._rows(name)):
                self.tables[name] = rows | {(default,): _blank(INPUT_TABLES[name], default)}
        parts = [part for own in self.parts.values() for part in own if part.options.add_names]
        for name, added, told in new_names(parts, self._rows):
            flags = [0 if column.kind == "flag" else None for column in INPUT_TABLES[name].columns[1:]]
            self.tables[name] = self._rows(name) | {(each,): (each, *flags) for each in added}
            self.problems += told


def _blank(table: Table, *key: Any) -> Row:
    return (*key, *[None] * (len(table.columns) - len(key)))


def _in_scope(part: TablePart, rows: Keyed) -> set[Row]:
    """The keys of the rows that the part replaces."""
    keys = set(rows)
    for name, value in part.scope.items():
        place = part.table.names.index(name)
        equals = (0, None) if part.table[name].kind == "flag" and not value else (value,)
        keys = {key for key in keys if rows[key][place] in equals}
    return keys


def _outside_scope(old: Keyed, parts: list[TablePart]) -> Iterator[Problem]:
    """Lines that are not among the rows that they replace, and rows of the table that they take from elsewhere."""
    if not parts[0].scope:
        return
    table = parts[0].table
    scope = " and ".join(f"{name} {shown(value)}" for name, value in parts[0].scope.items())
    others = old.keys() - _in_scope(parts[0], old)
    for part in parts:
        inside = _in_scope(part, dict(zip(part.keys, part.rows)))
        for number, key in enumerate(part.keys):
            if key not in inside:
                cause = (
                    f"The import replaces only the rows with {scope}, and this is not one of them. "
                    f"Leave such lines out with {option('where')}."
                )
                yield Problem(cause, table.name, key_of(table, key), place=part.place(number))
            elif key in others:
                cause = f"The table had this row already, but not with {scope}. It is replaced too."
                yield Problem(cause, table.name, key_of(table, key), severity="notice", place=part.place(number))


def _combined(old: Keyed, parts: list[TablePart]) -> Keyed:
    table = parts[0].table
    merge = parts[0].options.merge
    gone = set() if merge else _in_scope(parts[0], old)
    rows = {key: row for key, row in old.items() if key not in gone}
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
