"""Re-planning while what is already done stays done."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from dss import progress
from dss.database.runs import Reader
from dss.database.snapshot import Row, Snapshot
from dss.errors import DataError, cell_name, shown
from dss.inputs.periods.mapping import DateMap
from dss.inputs.values import Inputs
from dss.model.past import DECISIONS, STATES, Past
from dss.option_names import option
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.planning.stored import StoredRun
from dss.schema import RESULT_TABLES
from dss.studies.differences import differing_cells
from dss.studies.matching import in_periods_of
from dss.wording import period_runs, period_span

_STORED_AS = {
    "setups": ("activities", "setup"),
    "open_sites": ("sites", "is_open"),
    "open_facilities": ("facilities", "is_kept_open"),
}


def past_of(
    read: Reader, through: int, decisions: Iterable[str] = DECISIONS, periods: Mapping[int, int] | None = None
) -> Past:
    """The decisions of periods 1..through, from a run's results. `periods` has today's number for each of its own."""
    past = Past(through, {})
    for name in decisions:
        decided = past.decided[name] = {}
        for key, then, quantity in _done(read, name):
            period = then if periods is None else periods.get(then, 0)
            if 1 <= period <= through:
                decided.setdefault(key, np.zeros(through))[period - 1] = quantity
    return past


def _done(read: Reader, name: str) -> list[tuple[Row, int, float]]:
    """The key, period and quantity of each decision of this kind."""
    if name == "cancellations":
        return [((row["order_id"],), row["due_period"], 1) for row in read("orders") if row["status"] == "cancelled"]
    if name in ("changeovers", "groups"):
        names = ("facility", "from_group", "to_group")[: 2 if name == "groups" else 3]
        made = [row for row in read("changeovers") if name == "changeovers" or row["step"] == 1]
        return [(tuple(map(row.get, names)), row["period"], 1) for row in made]
    table, column = _STORED_AS.get(name, (name, "quantity"))
    key = [each for each in RESULT_TABLES[f"result_{table}"].key if each not in ("run_id", "period")]
    nothing = (None,) if name in STATES else (None, 0)
    return [(tuple(map(row.get, key)), row["period"], row[column]) for row in read(table) if row[column] not in nothing]


def replan(job: Job, inputs: Inputs, earlier: StoredRun, through: int, model_file: Path | None) -> Solved:
    """`through` counts in the periods of the `earlier` run. The stored `frozen_through` counts in today's."""
    earlier.require_plan("freeze")
    periods = _frozen_periods(earlier, job.snapshot, through)
    job.details["frozen_through"] = len(periods)
    if earlier.rules is not None and job.rules is None:
        progress.notice(
            f"warning: Run {earlier.run_id} had the own rules {shown(earlier.rules)}, and this plan has none. "
            f"Give {option('rules')} to keep them."
        )
    past = past_of(earlier.records, len(periods), periods=periods) if periods else None
    solved = solve(job, inputs, past, model_file=model_file)
    notes = [_what_is_frozen(earlier, job.snapshot, periods, through), solved.row.get("message")]
    # A changed recipe or lead time breaks a balance, not a limit, so the diagnosis has no cell to name.
    is_infeasible = solved.row["status"] == "infeasible"
    is_unexplained = is_infeasible and not any(solved.results["result_conflicts"]["suggested_value"])
    if is_unexplained and (changed := _changed_cells(earlier, job.snapshot, inputs, len(periods))):
        notes.append(f"These cells of the past have changed since that run: {'; '.join(changed[:10])}.")
    rough = earlier.inputs.rough_from if is_infeasible else None
    if rough is not None and rough < through:
        notes.append(f"That run planned in the rough from its period {rough + 1} on, without lots and minimum sizes.")
    solved.row["message"] = " ".join(filter(None, notes))
    return solved


def _frozen_periods(earlier: StoredRun, today: Snapshot, through: int) -> dict[int, int]:
    """Today's number for each of the run's first periods that is not past."""
    cannot = f"The decisions of {period_span(1, through)} of run {earlier.run_id} cannot be frozen"
    if through > earlier.periods:
        raise DataError(f"{cannot}: the plan has only {earlier.periods}.")
    old, new = earlier.snapshot.calendar, today.calendar
    if old and new:
        same = DateMap(old, new).unchanged
        wanted = [period for period, (_, end) in enumerate(old.bounds()[:through], 1) if end > new.starts[0]]
        begins_earlier = new.starts[0] < old.starts[0]
    else:
        same = {then: now for now, then in enumerate(earlier.periods_matching(today), 1) if then}
        wanted = list(range(min(same, default=through + 1), through + 1))
        begins_earlier = bool(same) and same[min(same)] > 1
    if wanted and begins_earlier:
        raise DataError(f"{cannot}: the tables begin before that run does, so it decided nothing for period 1.")
    for now, then in enumerate(wanted, 1):
        if same.get(then) != now:
            dates = " ({} until {})".format(*old.spans()[then - 1]) if old else ""
            advice = f" At most {period_span(1, then - 1)} can be frozen." if now > 1 else ""
            raise DataError(f"{cannot}: the tables have no period like its period {then}{dates}.{advice}")
    return {then: now for now, then in enumerate(wanted, 1)}


def _what_is_frozen(earlier: StoredRun, today: Snapshot, periods: dict[int, int], through: int) -> str:
    run = f"run {earlier.run_id}"
    if not periods:
        return f"Nothing is frozen, because the tables begin after {period_span(1, through)} of {run}."
    frozen = "Period 1 is" if len(periods) == 1 else f"Periods 1 to {len(periods)} are"
    if min(periods) == 1:
        return f"{frozen} as in {run}."
    spans = today.calendar.spans()[: len(periods)] if today.calendar else []
    dates = f", from {spans[0][0]} until {spans[-1][1]}" if spans else ""
    return f"{frozen} as in {period_span(min(periods), through)} of {run}{dates}."


def _changed_cells(earlier: StoredRun, today: Snapshot, inputs: Inputs, through: int) -> list[str]:
    return [
        cell_name(cell["table"], cell["key"], cell["column"])
        + (f" in {period_runs(cell['periods'])}" if cell["periods"] else "")
        for cell in differing_cells(in_periods_of(earlier, today), inputs)
        if min(cell["periods"], default=1) <= through and "money" not in cell["unit"] and cell["table"] != "times"
    ]
