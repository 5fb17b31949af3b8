"""Re-planning while what is already done stays done."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from dss import progress
from dss.database.runs import Reader
from dss.database.snapshot import Row
from dss.errors import DataError, cell_name, shown
from dss.inputs.values import Inputs
from dss.model.past import DECISIONS, STATES, Past
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.planning.stored import StoredRun
from dss.schema import RESULT_TABLES
from dss.studies.differences import differing_cells
from dss.wording import period_runs

_STORED_AS = {
    "setups": ("activities", "setup"),
    "open_sites": ("sites", "is_open"),
    "open_facilities": ("facilities", "is_kept_open"),
}


def past_of(read: Reader, through: int, decisions: Iterable[str] = DECISIONS) -> Past:
    """The decisions of periods 1..through, from a run's results."""
    past = Past(through, {})
    for name in decisions:
        decided = past.decided[name] = {}
        for own, period, quantity in _done(read, name):
            if period <= through:
                decided.setdefault(own, np.zeros(through))[period - 1] = quantity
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
    if not earlier.has_plan:
        raise DataError(f"run {earlier.run_id} has no plan to freeze: it is {earlier.status}")
    if through > (periods := min(inputs.periods, earlier.periods)):
        raise DataError(f"periods 1 to {through} cannot be frozen: the plan has only {periods}")
    if earlier.rules is not None and job.rules is None:
        progress.notice(f"warning: run {earlier.run_id} had the own rules {shown(earlier.rules)}; --rules keeps them")
    solved = solve(job, inputs, past_of(earlier.records, through), model_file=model_file)
    frozen = "Period 1 is" if through == 1 else f"Periods 1 to {through} are"
    notes = [f"{frozen} as in run {earlier.run_id}.", solved.row.get("message")]
    if solved.row["status"] == "infeasible" and not any(solved.results["result_conflicts"]["suggested_value"]):
        # A changed recipe or lead time breaks a balance, not a limit, so the diagnosis has no cell to name.
        changed = [
            cell_name(cell["table"], cell["key"], cell["column"])
            + (f" in {period_runs(cell['periods'])}" if cell["periods"] else "")
            for cell in differing_cells(earlier.inputs, inputs)
            if min(cell["periods"], default=1) <= through and "money" not in cell["unit"]
        ]
        if changed:
            notes.append(f"These cells of the past have changed since that run: {'; '.join(changed[:10])}.")
    solved.row["message"] = " ".join(filter(None, notes))
    return solved
