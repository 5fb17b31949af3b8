"""Moving the plan on: the tables as they stand once the first periods of a run have happened."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from dss.cycle.carry_over import capacity, commitments, goods, notices, selectors
from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.cycle.carry_over.times import move_times
from dss.database.rewriting import Change, TableChange, rewriting
from dss.database.runs import Record, find_run
from dss.database.snapshot import Snapshot, kept_snapshot
from dss.database.store import Store
from dss.errors import DataError, shown
from dss.files.parsing.periods import Periods
from dss.files.parsing.unreadable import Unreadable
from dss.inputs.periods.renumbering import WITH_PERIODS
from dss.progress import notice, show
from dss.schema import INPUT_TABLES
from dss.wording import counted


@dataclass(frozen=True)
class Advance:
    """`cells` were carried over, each with its table, key, column, `before` and `after`. All else was renumbered."""

    run_id: int
    periods: int  # that have dropped off
    new_periods: int
    first_period: str | None  # the date or label of what is now period 1
    dry_run: bool
    tables: dict[str, TableChange]
    cells: list[Record]
    notices: list[str]


def advance(
    store: Store, periods: int | None, to: date | str | None, run_id: int | None, keep_end: bool, dry_run: bool
) -> Advance:
    with rewriting(store, dry_run) as rewrite:
        before, run = rewrite.before, find_run(rewrite.connection, run_id)
        _require_current(rewrite.connection, run, before)
        through = _period_before(to, before) if periods is None else periods
        _require_room(through, run["periods"], keep_end)
        show("reading the plan")
        past = ExecutedPlan(rewrite.connection, run, before, through)
        tables = Draft(before, through, run["periods"] - through * keep_end)
        for step in (move_times, goods.carry, capacity.carry, commitments.carry, selectors.drop_empty, notices.add):
            step(past, tables)
        after, description = tables.snapshot(), f"advance by {counted(through, 'period')} of run {run['run_id']}"
        change = rewrite.write(after, "advance", description, run_id=run["run_id"], periods=through)
        tables.notices += _own_columns(rewrite.connection, change)
    for line in tables.notices:
        notice(f"notice: {line}")
    first = after.column("times", "start_date")[0] or after.column("times", "label")[0]
    new = through * (not keep_end)
    return Advance(run["run_id"], through, new, first, dry_run, change.tables, tables.cells, tables.notices)


def _require_current(connection: Connection, run: Record, today: Snapshot) -> None:
    """A what-if that was tried since the run has no bearing on it."""
    name = f"run {run['run_id']}"
    if run["status"] not in ("optimal", "feasible"):
        raise DataError(f"{name} has no plan to move on from: it is {run['status']}")
    if run["scenario"] != "base":
        raise DataError(f"{name} is of the scenario {shown(run['scenario'])}; name a run of base with --run")
    if run["inputs_hash"] == today.hash:
        return
    if kept_snapshot(connection, run["inputs_hash"]).with_only(["base"]).hash != today.with_only(["base"]).hash:
        raise DataError(
            f"the tables have changed since {name}; `dss optimize` plans them again, "
            f"and `dss restore {run['run_id']}` puts its inputs back"
        )


def _period_before(to: date | str | None, today: Snapshot) -> int:
    (period,) = Periods(today.tables["times"], calendar=today.calendar).read([to]).values()
    if isinstance(period, Unreadable):
        raise DataError(f"--to: {period.cause.replace('give --date-order dmy or mdy', 'write it as 2027-01-04')}")
    if period <= 1:
        raise DataError(f"--to: {to} is in period 1 or before it, so there is nothing to move on from")
    return period - 1


def _require_room(through: int, periods: int, keep_end: bool) -> None:
    if through > periods:
        raise DataError(f"the plan cannot move on by {counted(through, 'period')}: it has only {periods}")
    if through == periods and keep_end:
        raise DataError(f"with --keep-end, no period would be left of the plan's {periods}")


def _own_columns(connection: Connection, change: Change) -> list[str]:
    """Only declared columns are read, so others can neither move nor be logged."""
    found = [
        f"{name}.{column}"
        for name in change.tables
        if name in ("times", *WITH_PERIODS)
        for column in connection.exec_driver_sql(f"SELECT * FROM {name} LIMIT 0").keys()  # noqa: SIM118
        if column not in INPUT_TABLES[name]
    ]
    told = f"your own columns {', '.join(found)} stay with their row's key, and go with a row that is dropped"
    return [f"{told}; neither the new period numbers nor `dss undo` take them along"] if found else []
