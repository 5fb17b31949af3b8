"""An import: work out the tables as they would be, check them, and write the difference in one transaction."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from dss.database.postgres import unstorable
from dss.database.rewriting import Keyed, TableChange, collector_paused, keyed, rewriting
from dss.database.snapshot import Row, Snapshot
from dss.database.store import Store
from dss.errors import Problem, refuse_errors
from dss.files.importing.checks import check_outcome, traced
from dss.files.importing.data_rows import occurs_as_name
from dss.files.importing.dependent_rows import AGED, within_count
from dss.files.importing.outside_plan import place_in_plan
from dss.files.importing.sources import Source, Sources
from dss.files.importing.steps import steps_of
from dss.files.importing.sums import add_up, has_quantities
from dss.files.importing.table_part import Part, read_part
from dss.files.importing.warnings import cautions
from dss.files.parsing.periods import Periods
from dss.inputs.periods.imported_times import on_their_dates
from dss.progress import notice, show
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Table


@dataclass(frozen=True)
class ImportResult:
    """What an import did to each table that it was given."""

    tables: dict[str, TableChange]


@collector_paused()
def load(
    store: Store,
    source: Source,
    *,
    dry_run: bool = False,
    review: Callable[[Snapshot, Snapshot], Snapshot] | None = None,
    **flags: Any,
) -> ImportResult:
    """Replaces the tables given, or with `merge` updates them by key. Raises DataError with every fault.

    The flags are those of `dss import`: the fields of `Options`. `review` gets the tables before and after, and gives
    those to write.
    """
    steps = [Sources(own, options) for own, options in steps_of(source, flags)]
    with rewriting(store, dry_run) as rewrite:
        before = rewrite.before
        draft = _Draft(before, steps)
        show("checking")
        after, parts, problems = draft.snapshot(), draft.parts, draft.problems
        problems += check_outcome(before, after, parts, problems, draft.unread)
        if not store.is_sqlite:
            problems += traced(unstorable(rewrite.connection, {name: after.tables[name] for name in parts}), parts)
        # In a wide layout, one cell's fault would be told again for each period.
        refuse_errors({(p.place or str(p), p.table, p.column, p.cause): p for p in problems}.values())
        after = review(before, after) if review else after
        named = ", ".join(parts) if len(parts) <= 5 else f"{len(parts)} tables"
        changed = rewrite.write(after, "import", f"import of {named}").tables
    for message in (*(f"{p.severity}: {p}" for p in problems), *cautions(before, after, parts, draft.replaced)):
        notice(message)
    return ImportResult({n: changed.get(n, TableChange(0, 0, 0, len(rows))) for n, rows in draft.tables.items()})


class _Draft:
    """The tables as they would be. The files that replace a table do so together; then each step merges its own."""

    def __init__(self, before: Snapshot, steps: list[Sources]) -> None:
        self._before, self._steps = before, steps
        self.replaced = {name for step in steps if not step.options.merge for name in step.grids}
        self.parts: dict[str, list[Part]] = {}
        self.tables: dict[str, Keyed] = {}
        self.problems: list[Problem] = []
        names = [name for name in INPUT_TABLES if any(name in step.grids for step in steps)]
        self._times = before
        for done, name in enumerate(names):
            show(f"reading {name}", done, len(names))
            self._take(name)
            if name in ("settings", "times"):
                self._times = Snapshot({each: self._rows(each).values() for each in ("settings", "times")})
            if name == "times":
                self._follow(*on_their_dates(before, self._times, self.replaced))
        for name, (owner, _) in AGED.items():
            if owner in self.parts and name not in self.parts and (ages := sorted(self._rows(name).values())):
                kept, told = within_count(name, ages, self.tables[owner])
                self._follow({name: kept} if told else {}, told)
        for name, default in DEFAULT_ROWS.items():
            if (default,) not in (rows := self._rows(name)):
                self.tables[name] = rows | {(default,): _blank(INPUT_TABLES[name], default)}
        self.problems[:0] = [problem for step in steps for problem in step.problems]
        self.unread = {name for step in steps for name in step.unread}

    def snapshot(self) -> Snapshot:
        return Snapshot(self._before.tables | {name: list(rows.values()) for name, rows in self.tables.items()})

    def _rows(self, name: str) -> Keyed:
        return self.tables[name] if name in self.tables else keyed(self._before, name)

    def _follow(self, tables: dict[str, list[Row]], told: list[Problem]) -> None:
        self.tables |= {name: keyed(Snapshot({name: rows}), name) for name, rows in tables.items()}
        self.problems += told

    def _take(self, name: str) -> None:
        read = [(step.options.merge, self._read(step, name)) for step in self._steps]
        replacing = [part for merge, parts in read if not merge for part in parts]
        for merge, parts in [(False, replacing), *(each for each in read if each[0])]:
            if parts:
                self.problems += [*add_up(parts), *_repeated_keys(parts)]
                self.tables[name] = _combined(self._rows(name), parts, merge)
                self.parts[name] = parts + self.parts.get(name, [])  # a fault is traced to the last word on its row

    def _read(self, step: Sources, name: str) -> list[Part]:
        options, calendar, parts = step.options, self._times.calendar, []
        grids = {each: [grid for own in self._steps for grid in own.grids.get(each, ())] for each in INPUT_TABLES}
        is_name = functools.partial(occurs_as_name, self._before, grids)
        for grid in step.grids.get(name, ()):
            with step.noting(name):
                periods = Periods(self._times.tables["times"], options.periods, calendar, options.date_order)
                part = read_part(grid, INPUT_TABLES[name], options, periods, is_name)
                if calendar:
                    place_in_plan(part, calendar)
                parts.append(part)
                step.problems += part.problems
                if any(problem.column in (None, *part.table.key) for problem in part.problems):
                    step.unread.add(name)
        return parts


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
                place = part.place(
                    number, None if part.dates else next((n for n in table.key if n in part.given), None)
                )
                advice = "; --sum adds up such lines" if key and not part.options.sum and has_quantities(table) else ""
                yield Problem(
                    f"{cause} {other.place(earlier)}{advice}", table.name, dict(zip(table.key, key)), place=place
                )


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
