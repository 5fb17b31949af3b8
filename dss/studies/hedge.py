"""Two-stage stochastic planning: one plan for periods 1..K, then one for each scenario.

best sum over scenarios s of probability[s] x objective[s]
decision[s, key, t] = decision[first scenario, key, t]     for t <= K
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dss import progress
from dss.algebra.matrix import Constraints, Matrix
from dss.database.runs import store_runs
from dss.database.store import Store
from dss.diagnosis.conflicts import Diagnosis
from dss.errors import DataError, Problem, refuse_errors, shown
from dss.inputs.timing import due_periods
from dss.inputs.values import Array, Inputs
from dss.model.build import Model, build
from dss.model.past import SHARED, Past
from dss.model.solution import clean
from dss.planning.job import Job
from dss.planning.solved import Solved, gap_between
from dss.planning.solving import planner_errors, solve
from dss.search.lexicographic import break_ties
from dss.solver.linear import Best
from dss.solver.options import Clock
from dss.studies.freeze import past_of
from dss.wording import period_span


@dataclass(frozen=True)
class Hedge:
    """The outcome of planning for several scenarios at once.

    Attributes:
        status: As for a run.
        expected_value: The objective's value, averaged by the scenarios' probabilities.
        evpi: The expected value of perfect information: what knowing the scenario beforehand would gain.
        vss: The value of the stochastic solution: the gain over keeping base's plan for the shared periods.
        run_ids: The stored runs, one for each scenario.
    """

    status: str
    expected_value: float | None
    evpi: float | None
    vss: float | None
    run_ids: list[int]


def hedge(store: Store, job: Job, through: int) -> Hedge:
    base = job.inputs("base")
    cases, chances = _scenarios(job, base, through)
    if base.own_rules and len(base.own_rules.variables.rule):
        progress.notice("notice: variables that own rules add are not hedged: each scenario sets them for itself")
    with job.step("build"):
        models = [build(inputs, job.objective(inputs), shared_through=through) for inputs in cases]
        starts = np.cumsum([0, *(len(model.matrix.columns) for model in models)])
        joint = _joined(models, starts, chances, through)
    progress.show(f"solving {len(cases)} scenarios as one")
    with job.step("solve"), planner_errors(models):
        clock = job.search.clock = Clock(job.options.time_limit)
        found = job.search.best(joint)
        values = None if found.values is None else break_ties(job.search, joint, found)
    if values is None:
        if clock.interrupted:
            raise KeyboardInterrupt("interrupted before any plan was found; nothing was stored")
        failed = _failure(job, cases, through, found.status)
        return Hedge(failed.row["status"], None, None, None, store_runs(store, [failed.run(job)]))

    # Each scenario is solved once more with the shared decisions fixed, which gives it duals of its own.
    shared = _shared(models[0], values, through)
    asked = job.options
    job.options = replace(asked, time_limit=0) if clock.interrupted else asked
    plans = [solve(job, inputs, shared, start=values[a:b]) for inputs, a, b in zip(cases, starts, starts[1:])]
    job.options = asked
    expected = _expected(plans, chances)
    if expected is None:
        raise DataError("The solver's numbers cannot be trusted: a scenario has no plan with the shared decisions.")
    status = "optimal" if {found.status, *(plan.row["status"] for plan in plans)} == {"optimal"} else "feasible"
    evpi = vss = None
    if not clock.interrupted and not any(plan.interrupted for plan in plans):
        evpi, vss = _worth(job, base, cases, chances, through, expected, models[0].sense)
    message = f"Hedged: {len(cases)} scenarios share one plan for {period_span(1, through)}."
    if found.status != "optimal":  # each run's own gap takes the shared decisions as given
        gap = gap_between(joint.objective(values), found.bound)
        message += f" Those decisions are not proved to be the best{'' if gap is None else f': the gap is {gap:.2%}'}."
    figures = {"status": status, "expected_value": expected, "evpi": evpi, "vss": vss, "message": message}
    runs = [plan.run(job, probability=float(chance), **figures) for plan, chance in zip(plans, chances)]
    return Hedge(status, expected, evpi, vss, store_runs(store, runs))


def _scenarios(job: Job, base: Inputs, through: int) -> tuple[list[Inputs], Array]:
    scenarios = base["scenarios"]
    weights = scenarios["probability"][:, 0]
    chosen = np.flatnonzero(~np.isnan(weights))
    if not weights[chosen].sum() > 0:
        raise DataError(
            Problem("hedging needs scenarios with a probability above 0", "scenarios", column="probability")
        )
    if through > base.periods:
        raise DataError(f"Periods 1 to {through} cannot be hedged: the plan has only {base.periods}.")
    cases = [job.inputs(scenarios.keys[row][0], warn=False) for row in chosen]
    exists = np.array([inputs.orders_in_scenario() for inputs in cases])
    is_early = np.array([due_periods(inputs)[0][:, 0] < through for inputs in cases])
    cause = f"must be after period {through}, as the order exists in only some of the hedged scenarios"
    refuse_errors(base["orders"].problems("due_period", (exists & is_early).any(axis=0) & ~exists.all(axis=0), cause))
    return cases, weights[chosen] / weights[chosen].sum()


def _joined(models: Sequence[Model], starts: Array, chances: Array, through: int) -> Matrix:
    joint = Matrix.side_by_side([model.matrix.weighted(chance) for model, chance in zip(models, chances)])
    others = zip(models[1:], starts[1:])
    return joint.with_rows(*(_agreement(models[0], *other, name, through) for other in others for name in SHARED))


def _agreement(first: Model, other: Model, start: int, name: str, through: int) -> Constraints:
    """All scenarios have the same rows of each table, so a decision stands in the same place in each."""
    ours, theirs = first.plan.decisions[name][1], other.plan.decisions[name][1]
    period = np.r_[ours.period, theirs.period]
    early = period < through
    places, row = np.unique((np.r_[ours.row, theirs.row] * through + period)[early], return_inverse=True)
    column = np.r_[ours.variable, theirs.variable + start]
    factor = np.r_[ours.factor, -theirs.factor]
    apart = (theirs.constant - ours.constant)[:, :through].ravel()[places]  # a site that cannot close is a constant
    return Constraints.merged(apart, apart, row, column[early], factor[early])


def _shared(first: Model, values: Array, through: int) -> Past:
    decisions = {name: first.plan.decisions[name] for name in SHARED}
    return Past(
        through,
        {n: dict(zip(keys, clean(amount.value(values))[:, :through])) for n, (keys, amount) in decisions.items()},
    )


def _expected(plans: Sequence[Solved], chances: Array) -> float | None:
    values = [plan.row.get("objective_value") for plan in plans]
    return None if None in values else float(chances @ np.array(values))


def _worth(
    job: Job, base: Inputs, cases: list[Inputs], chances: Array, through: int, expected: float, sense: int
) -> tuple[float | None, float | None]:
    def best(inputs: Inputs, past: Past | None = None) -> Solved:
        solved = solve(job, inputs, past, duals=False, diagnosis=False)
        if solved.interrupted:
            raise KeyboardInterrupt
        return solved

    def gain(of: float | None, over: float | None) -> float | None:
        # Neither can truly be below 0, but solves that stop at a gap can make it seem so.
        return None if of is None or over is None else max(0.0, sense * (of - over))

    evpi = vss = None
    try:
        evpi = gain(_expected([best(inputs) for inputs in cases], chances), expected)
        if (kept := best(base)).solution is not None:
            past = past_of(kept.records, through, SHARED)
            vss = gain(expected, _expected([best(inputs, past) for inputs in cases], chances))
    except (DataError, KeyboardInterrupt):
        pass  # base's plan is impossible in some scenario, or the user will not wait; the hedged plan stands
    return evpi, vss


def _failure(job: Job, cases: list[Inputs], through: int, status: str) -> Solved:
    """The run that tells best why there is no hedged plan."""
    if status == "no_plan":
        return Solved.without_plan(build(cases[0], job.objective(cases[0])), Best(status), Diagnosis())
    alone = []
    for inputs in cases:
        alone.append(solve(job, inputs, duals=False))
        if alone[-1].solution is None:
            return alone[-1]
    failed = Solved.without_plan(alone[0].model, Best(status), Diagnosis())
    note = f"Each scenario has a plan of its own, but no decisions for {period_span(1, through)} suit them all."
    past = past_of(alone[0].records, through, SHARED)
    for inputs in cases[1:]:
        try:
            tried = solve(job, inputs, past, duals=False)
        except DataError as error:
            note += f" In {shown(inputs.scenario)}: {error.problems[0]}."
            break
        if tried.row["status"] == "infeasible":
            failed = tried
            note += f" The cells named clash with the best ones for {shown(cases[0].scenario)}."
            break
    failed.row["message"] = note
    return failed
