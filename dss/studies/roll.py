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
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.studies.freeze import past_of
from dss.wording import period_runs, period_span


def roll(job: Job, inputs: Inputs, window: int, step: int) -> Solved:
    periods, news = inputs.periods, _news(inputs)
    if window >= periods and not news:
        return solve(job, inputs)
    kept, windows, early = 0, 0, []
    earlier: Solved | None = None
    unseen: list[int] = []  # news that came within the periods last kept
    while True:
        last, to_come = min(kept + window, periods), [period for period in news if period > kept + 1]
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
            early.append(unseen.pop())
            kept = early[-1] - 1
            continue
        assert solved
        if solved.solution is None:
            where = f"The window of {period_span(kept + 1, last)} has no plan"
            after = f", given what was kept of {period_span(1, kept)}; a longer --window may find one." if kept else "."
            solved.row["message"] = " ".join(filter(None, [where + after, solved.row["message"]]))
            return solved
        windows += 1
        if last == periods and not to_come:
            break
        if solved.interrupted:
            raise KeyboardInterrupt("interrupted before the last window; nothing was stored")
        earlier, kept = solved, min(kept + step - kept % step, periods)
        unseen = [period for period in to_come if period <= kept]
    # Each window was best only as far as it could see.
    message = f"Rolled in {windows} windows of {window} periods; `dss optimize` may find a better plan."
    if early:
        message += f" The news of {period_runs(early)} undid what was kept, so it was planned again then."
    solved.row |= {"status": "feasible", "bound": None, "gap": None, "message": message}
    return solved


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
