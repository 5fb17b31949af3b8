"""Moving the plan on: the tables as they stand once the first periods of a run have happened."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from dss.cycle.carry_over import capacity, commitments, demand, goods, notices
from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.cycle.carry_over.times import lay_pattern, next_periods, write_times
from dss.cycle.own_columns import own_column_notices
from dss.database.rewriting import TableChange, rewriting
from dss.database.runs import Record, find_run
from dss.database.snapshot import Snapshot
from dss.database.store import Store
from dss.errors import DataError, shown
from dss.files.parsing.periods import Periods
from dss.files.parsing.unreadable import Unreadable
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.new_periods import NewPeriods
from dss.inputs.periods.notices import dropped_ranges, horizon_notices, recut_notices
from dss.inputs.periods.scenario_steps import follow
from dss.option_names import command, option
from dss.planning.staleness import TablesToday
from dss.progress import notice, show
from dss.wording import counted


@dataclass(frozen=True)
class Advance:
    """What moving the tables on has changed.

    Attributes:
        run_id: The run that was followed.
        periods: The number of periods that have dropped off.
        new_periods: The number that have come on at the end.
        first_period: The date or label of what is now period 1.
        dry_run: True if nothing was written.
        tables: The rows added, changed and removed in each table.
        cells: What was carried over, each with its table, key, column, `before` and `after`. All else was renumbered.
        notices: What the planner should know, in sentences.
    """

    run_id: int
    periods: int
    new_periods: int
    first_period: str | None
    dry_run: bool
    tables: dict[str, TableChange]
    cells: list[Record]
    notices: list[str]


def advance(
    store: Store,
    periods: int | None,
    to: date | str | None,
    run_id: int | None,
    *,
    keep_end: bool,
    hold_last: bool,
    dry_run: bool,
) -> Advance:
    with rewriting(store, dry_run) as rewrite:
        before = rewrite.before
        run = find_run(rewrite.connection, run_id)
        _require_current(rewrite.connection, run, before)
        through = _period_before(to, before) if periods is None else periods
        _require_room(through, run["periods"], keep_end)
        show("reading the plan")
        draft = _moved_on(ExecutedPlan(rewrite.connection, run, before, through), keep_end, hold_last)
        after = draft.snapshot()
        description = f"advance by {counted(through, 'period')} of run {run['run_id']}"
        change = rewrite.write(after, "advance", description, run_id=run["run_id"], periods=through)
        told = [*draft.notices, *own_column_notices(rewrite.connection, change)]
    for line in told:
        notice(f"notice: {line}")
    first = after.column("times", "start_date")[0] or after.column("times", "label")[0]
    new = max(len(after.tables["times"]) - (run["periods"] - through), 0)
    return Advance(run["run_id"], through, new, first, dry_run, change.tables, draft.cells, told)


def _moved_on(past: ExecutedPlan, keep_end: bool, hold_last: bool) -> Draft:
    before = past.snapshot
    mapping, pattern = next_periods(before, past.through, keep_end)
    draft = Draft(before, mapping)
    write_times(past, draft)
    goods.carry(past, draft)
    capacity.carry(past, draft)
    commitments.carry(past, draft)
    followed = follow(before, draft.snapshot(), mapping, draft.receipts)
    draft.replace(followed.tables)
    draft.notices += [*dropped_ranges(draft.renumbered), *followed.notices]
    if isinstance(mapping, DateMap):
        draft.notices += recut_notices(before, mapping, draft.renumbered)
    notices.add(past, draft)
    demand.compare(past, draft)
    new_periods = NewPeriods(before, draft.snapshot(), mapping)
    draft.notices += new_periods.notices(hold_last)
    for table, key, column, value in new_periods.held_cells() if hold_last else ():
        draft.set(table, key, **{column: value})
    if pattern and before.calendar:
        lay_pattern(pattern, draft)
        mapping = DateMap(before.calendar, pattern)
    draft.notices += horizon_notices(before, mapping)
    return draft


def _require_current(connection: Connection, run: Record, today: Snapshot) -> None:
    """A what-if that was tried since the run has no bearing on it."""
    number = run["run_id"]
    if run["status"] not in ("optimal", "feasible"):
        raise DataError(f"Run {number} has no plan to move on from: its status is {run['status']}.")
    if run["scenario"] != "base":
        raise DataError(
            f"Run {number} is of the scenario {shown(run['scenario'])}, and only a plan of base can be followed. "
            f"Name one with {option('run')}."
        )
    if TablesToday(today).differ_for(connection, run):
        raise DataError(
            f"The tables have changed since run {number}, so its plan no longer fits them. Plan them again with "
            f"{command('optimize')}, or put that run's inputs back with {command('restore')}."
        )


def _period_before(to: date | str | None, today: Snapshot) -> int:
    (period,) = Periods(today.tables["times"], calendar=today.calendar).read([to]).values()
    if isinstance(period, Unreadable):
        # How a file's dates are ordered is a flag of the import alone.
        cause = re.sub(r"[;.] [Gg]ive .*", "", period.cause).rstrip(".")
        raise DataError(f"The date in {option('to')} cannot be read: {cause}. Write it as 2027-01-04.")
    if period <= 1:
        raise DataError(f"{to} is in period 1 or before it, so there is nothing to move on from.")
    return period - 1


def _require_room(through: int, periods: int, keep_end: bool) -> None:
    if through > periods:
        raise DataError(f"The plan cannot move on by {counted(through, 'period')}: it has only {periods}.")
    if through == periods and keep_end:
        raise DataError(f"With {option('keep_end')}, no period would be left of the plan's {periods}.")
