"""A rolling horizon: plan a window, keep its first periods, move on.

Each window's model runs from period 1 to the window's end, with the kept periods frozen. So stock, shipments under
way, batches in progress and totals carry over with no rules of their own, and the last window is the whole plan.
"""

from __future__ import annotations

from dss import progress
from dss.inputs.values import Inputs
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.studies.freeze import past_of


def roll(job: Job, inputs: Inputs, window: int, step: int) -> Solved:
    if window >= inputs.periods:
        return solve(job, inputs)
    starts, past = range(0, inputs.periods - window + step, step), None
    for number, kept in enumerate(starts):
        last = min(kept + window, inputs.periods)
        with progress.stage(f"periods {kept + 1} to {last}", number, len(starts)):
            solved = solve(job, inputs.until(last), past, duals=False)
        if solved.solution is None:
            where = f"The window of periods {kept + 1} to {last} has no plan"
            after = f", given what was kept of periods 1 to {kept}; a longer --window may find one." if kept else "."
            solved.row["message"] = " ".join(filter(None, [where + after, solved.row["message"]]))
            return solved
        if last < inputs.periods:
            if solved.interrupted:
                raise KeyboardInterrupt("interrupted before the last window; nothing was stored")
            past = past_of(solved.records, kept + step)
    # Each window was best only as far as it could see.
    message = f"Rolled in {len(starts)} windows of {window} periods; `dss optimize` may find a better plan."
    solved.row |= {"status": "feasible", "bound": None, "gap": None, "message": message}
    return solved
