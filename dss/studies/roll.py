"""A rolling horizon: plan a window, keep its first periods, move on.

Each window's model runs from period 1 to the window's end, with the kept periods frozen. So stock, shipments under
way, batches in progress and totals carry over with no rules of their own, and the last window is the whole plan.

A window sees only the steps of the scenario that are known as it starts. If one becomes known within the periods that
were kept, and those then leave no plan, they are kept only up to the news.
"""

from __future__ import annotations

from dss import progress
from dss.errors import DataError, refuse_errors
from dss.inputs.checks import broken_rules
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import Inputs, read_values
from dss.option_names import flag
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.studies.freeze import past_of
from dss.wording import counted, period_runs, period_span


def roll(job: Job, inputs: Inputs, window: int, step: int) -> Solved:
    periods = inputs.periods
    news = _news(inputs)
    if window >= periods and not news:
        return solve(job, inputs)
    kept = 0  # the periods that are frozen
    windows = 0
    earlier: Solved | None = None
    unseen: list[int] = []  # news that came within the periods last kept
    replanned: list[int] = []  # news that undid what was kept
    while True:
        last = min(kept + window, periods)
        to_come = [period for period in news if period > kept + 1]
        seen = _known_in(job, inputs, kept + 1) if to_come else inputs
        try:
            with progress.stage(f"periods {min(kept + 1, last)} to {last}", kept, periods):
                past = past_of(earlier.records, kept) if earlier else None
                solved = solve(job, seen.until(last), past, duals=False, diagnosis=not unseen)
        except DataError:
            if not unseen:
                raise
            solved = None
        if unseen and (solved is None or solved.row["status"] == "infeasible"):
            replanned.append(unseen.pop())
            kept = replanned[-1] - 1
            continue
        assert solved
        if solved.solution is None:
            solved.row["message"] = " ".join(filter(None, [_no_plan(kept, last), solved.row["message"]]))
            return solved
        windows += 1
        if last == periods and not to_come:
            break
        if solved.interrupted:
            raise KeyboardInterrupt("The roll was interrupted before its last window, so nothing was stored.")
        earlier = solved
        kept = min(kept + step - kept % step, periods)
        unseen = [period for period in to_come if period <= kept]
    message = f"Rolled in {counted(windows, 'window')} of {counted(window, 'period')}."
    message += " Each saw only its own periods, so optimising all at once may find a better plan."
    if replanned:
        message += f" The news of {period_runs(replanned)} undid what was kept, so it was planned again then."
    solved.row |= {"status": "feasible", "bound": None, "gap": None, "message": message}
    return solved


def _no_plan(kept: int, last: int) -> str:
    told = f"The window of {period_span(kept + 1, last)} has no plan"
    if not kept:
        return f"{told}."
    return f"{told}, given what was kept of {period_span(1, kept)}. A longer {flag('window')} may find one."


def _news(inputs: Inputs) -> list[int]:
    """The periods after the first in which a step of the scenario becomes known."""
    changes = inputs["scenario_changes"]
    known = (changes["known_from"][changes.select({"scenario": name}), 0] for name in inputs.lineage)
    return sorted({int(period) for own in known for period in own if 1 < period <= inputs.periods})


def _known_in(job: Job, inputs: Inputs, period: int) -> Inputs:
    seen, problems = apply_scenario(read_values(job.snapshot), inputs.scenario, period)
    refuse_errors([*problems, *broken_rules(seen)])
    seen.own_rules = inputs.own_rules
    return seen
