"""The construction heuristics: those that need only the data, and those that follow the linear relaxation."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from dss.algebra.labels import SEQUENCE, Kind
from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.bounds import big_m
from dss.search.construction.diving import Dive, dear, dived, relax_and_fix, suits_windows
from dss.search.construction.list_scheduling import Job, ListScheduler, priority_lists
from dss.search.construction.mrp import Guide, Mrp
from dss.search.construction.rounding import Rounding
from dss.search.incumbent import Incumbent, noise
from dss.search.problem import Problem
from dss.search.strategy import Strategy
from dss.search.structure.subproblem import Subproblems
from dss.solver.feasibility_check import settled, tidied
from dss.solver.highs import QUICK, Highs
from dss.solver.options import Clock

_PROMISING = 0.3  # of the gap; a plan that is no further behind the best is worth varying


def from_start(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """Keeps the integer decisions that are given, or else as many of them as it can."""
    assert problem.start is not None
    clock = clock.share(problem.parameters.construction.start_share)
    if problem.needs_heuristics and incumbent.offer_settled(problem.completed(problem.start, clock)):
        return
    _dive_from(problem, problem.mip(), problem.start, incumbent, clock)


def by_mrp(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    mrp = Mrp(problem.network, problem.limits, Guide())
    own = _budget(problem, incumbent, clock, problem.parameters.construction.mrp_share)
    problem.mrp_cost = _complete_and_offer(problem, mrp.decisions(problem.lot_factor, own), incumbent, own)


def by_other_lot_sizes(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """With the sites and lanes that the first plan has come to."""
    mrp = Mrp(problem.network, problem.limits, Guide(design=incumbent.values))
    _vary_lot_factor(problem, mrp, incumbent.cost, incumbent, clock)


def by_guided_mrp(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """The relaxation says what is worth selling, where it comes from, and what the limits cost."""
    assert problem.relaxed is not None and problem.relaxed.duals is not None
    matrix = problem.matrix
    prices = problem.relaxed.duals[len(matrix.columns) :][: len(matrix.rows)].copy()
    prices[(prices > 0) | (matrix.rows.lower == matrix.rows.upper)] = 0
    priced_cost = matrix.cost - prices @ matrix.rows.sparse(len(matrix.columns))
    mrp = Mrp(problem.network, problem.limits, Guide(problem.relaxed.values, priced_cost))
    own = _budget(problem, incumbent, clock, problem.parameters.construction.guided_share)
    cost = _complete_and_offer(problem, mrp.decisions(problem.lot_factor, own), incumbent, own)
    if cost <= incumbent.cost + _PROMISING * (incumbent.cost - incumbent.bound):
        _vary_lot_factor(problem, mrp, cost, incumbent, clock)


def by_list_scheduling(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """With jobs of several sizes, by margin and by due date. In the best list, jobs are then moved at random."""
    parameters = problem.parameters.construction
    clock = _budget(problem, incumbent, clock, parameters.list_share)
    scheduler = ListScheduler(problem.network, problem.limits)

    def cost_of(jobs: list[Job]) -> float:
        return (
            math.inf
            if clock.is_over
            else _complete_and_offer(problem, scheduler.decisions(jobs, clock), incumbent, clock)
        )

    least = incumbent.cost
    best: list[Job] = []
    for batches in parameters.job_batches:
        for listed in priority_lists(scheduler.jobs(batches)):
            if (cost := cost_of(listed)) < least:
                least = cost
                best = listed
        if not best:  # the vessels are not what holds this plan back
            return
    random = np.random.default_rng(0)
    for _ in range(min(parameters.list_moves, len(best) ** 2)):
        moved = list(best)
        moved.insert(random.integers(len(best)), moved.pop(random.integers(len(best))))
        if (cost := cost_of(moved)) <= least:
            least = cost
            best = moved


def by_doing_little(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """With no setups, orders or trips but those that cannot be avoided. It is a poor plan, but can be improved."""
    columns = problem.matrix.columns
    is_idle = columns.integer & columns.follows & ~columns.of_kind(Kind.DESIGN, Kind.LOADS)
    incumbent.offer_settled(problem.completed(np.where(is_idle, columns.lower, np.nan), clock))


def by_rounding(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """Rounds the relaxation's setups all at once. Purchases follow from what is then made."""
    assert problem.relaxed is not None and problem.relaxed.values is not None
    matrix, decided = problem.matrix, np.full(len(problem.matrix.columns), np.nan)
    pairs = matrix.big_m
    rounding = Rounding(matrix)
    is_made = ~matrix.columns.of_kind(Kind.PURCHASE)[pairs.quantity]
    chosen = np.unique(pairs.indicator[is_made] if is_made.any() else pairs.indicator)
    values = rounding.in_batches(problem.relaxed.values)
    decided[chosen] = rounding.rounded(values, rounding.wishes(values), chosen, matrix.columns.lower * 1.0)[0]
    own = _budget(problem, incumbent, clock, problem.parameters.construction.rounding_share)
    incumbent.offer_settled(problem.completed(decided, own))


def by_diving(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """Period by period: in a large model by relax-and-fix, in windows."""
    relaxation = problem.relaxation
    mip = problem.mip()
    parameters = problem.parameters
    assert relaxation and relaxation.first.values is not None and relaxation.first.duals is not None
    clock = _budget(problem, incumbent, clock, parameters.construction.diving_share)
    flows = relaxation.first.values
    if suits_windows(mip, parameters.sizes):
        # The two models share the rules, which come first. Big-M rows lie within a period or two, and need no price.
        rules = len(problem.matrix.rows)
        prices = np.r_[relaxation.first.duals[len(flows) :][:rules], np.zeros(len(mip.rows) - rules)]
        for short in (True, False) if len(mip.carryovers) else (False,):  # changeovers make long windows slow
            values = relax_and_fix(_with_design(mip, flows) if short else mip, flows, prices, clock, short=short)
            if _offer(incumbent, values, clock) and values is not None:
                incumbent.offer_decisions(values, clock)  # each window saw only so far
                return
    dive = Dive(mip.with_rows(relaxation.cuts), clock, relaxation.solver)
    _offer(incumbent, dive.plan(parameters.construction.most_backtracks), clock)


def by_branching(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """Branch and bound until its first plan."""
    generous = big_m.generous_bound(problem.matrix) if len(problem.big_m.loose) else 0.0
    mip = problem.mip(least=generous)
    mip = mip.with_rows(problem.relaxation.cuts) if problem.relaxation else mip
    tolerance = big_m.finest_tolerance(generous) if generous else None
    found = Highs(mip, is_scaled=True, mip_max_improving_sols=1, mip_feasibility_tolerance=tolerance).run(clock)
    if found.status.startswith("unbounded"):
        found = Highs(mip.without_cost(), is_scaled=True, **QUICK).run(clock)
    if found.values is not None:
        incumbent.offer_decisions(found.values, clock)


def add_details(problem: Problem, coarse: Problem, values: Values, incumbent: Incumbent, clock: Clock) -> None:
    """Completes a plan of the coarse model. Trips share the goods, so the fullest of them are decided first."""
    decided = np.where(coarse.matrix.columns.integer, values, np.nan)
    share = problem.parameters.construction.details_share
    if problem.matrix.columns.of_kind(Kind.TRIP).any():
        held = problem.mip(values).fixing(coarse.matrix.columns.integer, values[coarse.matrix.columns.integer].round())
        if _offer(incumbent, Dive(held, clock.share(share)).fullest_first(), clock):
            return
    if incumbent.offer_settled(problem.completed(decided, clock.share(share))):
        return
    if incumbent.values is None or not problem.blocks:  # a dive into so hard a program is a last resort
        _dive_from(problem, problem.mip(values), decided, incumbent, _budget(problem, incumbent, clock, share))


def add_ages(problem: Problem, coarse: Problem, values: Values, incumbent: Incumbent, clock: Clock) -> None:
    """As `add_details`, but the purchases and runs stay as they are, which is far quicker."""
    columns = problem.matrix.columns
    is_held = coarse.matrix.columns.integer | (columns.of_kind(Kind.PURCHASE, Kind.RUN) & ~columns.integer)
    is_held[problem.matrix.lots.quantity] = False
    is_held |= columns.of_kind(*SEQUENCE) | (columns.lower == columns.upper)
    part = Subproblems(problem.mip(values)).take(np.flatnonzero(~is_held), values)
    details = dived(part.matrix, clock.share(problem.parameters.construction.details_share))
    if details is None or not incumbent.offer(part.completed(details)):
        add_details(problem, coarse, values, incumbent, clock)


def _vary_lot_factor(problem: Problem, mrp: Mrp, least: float, incumbent: Incumbent, clock: Clock) -> None:
    """Larger lots or else smaller ones, for as long as they cost less than the `least` so far."""
    parameters = problem.parameters.construction
    first = problem.lot_factor
    clock = clock.share(parameters.mrp_share)
    for step in (parameters.lot_step, 1 / parameters.lot_step):
        for steps in range(1, parameters.most_lot_steps + 1):
            if problem.quantities_seconds > (clock.left if clock.has_limit else parameters.quick_seconds):
                return
            cost = _complete_and_offer(problem, mrp.decisions(first * step**steps, clock), incumbent, clock)
            if cost > least + noise(least):
                break
            if cost < least - noise(least):
                least = cost
                problem.lot_factor = first * step**steps
        if problem.lot_factor != first:
            return


def _complete_and_offer(problem: Problem, decided: Values, incumbent: Incumbent, clock: Clock) -> float:
    """Completes these decisions to a plan and offers it. Gives its cost, or infinity if there is none."""
    values = problem.completed(decided, clock)
    if values is None:
        return math.inf
    values = settled(problem.matrix, tidied(problem.matrix, values))
    return problem.matrix.objective(values) if incumbent.offer(values) else math.inf


def _dive_from(problem: Problem, mip: Matrix, start: Values, incumbent: Incumbent, clock: Clock) -> None:
    columns = mip.columns
    parameters = problem.parameters
    known = columns.integer & ~np.isnan(start)
    given = np.where(known, start.round(), 0).clip(np.ceil(columns.lower - 1e-9), np.floor(columns.upper + 1e-9))
    held = mip.fixing(known, given[known])
    if _offer(incumbent, Dive(held, clock).quick_plan(parameters.sizes), clock):
        return
    # Each may now fall short of its value, at a high price. The few that do are decided anew.
    price = dear(incumbent.bound, known.sum())
    dive = Dive(replace(held.with_columns(lower=columns.lower), cost=mip.cost - price * known / given.clip(1)), clock)
    dive.round_down(known)
    _offer(incumbent, dive.quick_plan(parameters.sizes, parameters.construction.most_backtracks), clock)


def _with_design(mip: Matrix, relaxed: Values) -> Matrix:
    """Sites and lanes are rounded at once, as no window sees what they are worth."""
    columns = mip.columns
    rounding = Rounding(mip)
    chosen = np.intersect1d(np.flatnonzero(columns.of_kind(Kind.DESIGN)), mip.big_m.indicator)
    rounded, _ = rounding.rounded(relaxed, rounding.wishes(relaxed), chosen, columns.lower * 1.0)
    return mip.fixing(chosen, rounded.clip(columns.lower[chosen], columns.upper[chosen]))


def _budget(problem: Problem, incumbent: Incumbent, clock: Clock, share: float) -> Clock:
    """A first plan may take nearly all the time."""
    return clock.share(problem.parameters.construction.first_plan_share if incumbent.values is None else share)


def _offer(incumbent: Incumbent, values: Values | None, clock: Clock) -> bool:
    if values is not None and not incumbent.offer(values):
        incumbent.offer_decisions(values, clock)
    return values is not None and incumbent.values is not None


def _is_start_better(problem: Problem, incumbent: Incumbent) -> bool:
    is_better = problem.mrp_cost is None or incumbent.cost < problem.mrp_cost - noise(incumbent.cost)
    return problem.start is not None and incumbent.values is not None and is_better


def _lacks_a_plan(problem: Problem, incumbent: Incumbent) -> bool:
    return incumbent.values is None and problem.needs_heuristics


def _may_follow_relaxation(problem: Problem, incumbent: Incumbent) -> bool:
    """After a start, a plan of our own is tried only if it is cheap."""
    relaxed = problem.relaxed
    is_solved = relaxed is not None and relaxed.duals is not None and relaxed.values is not None
    is_started = _is_start_better(problem, incumbent) and problem.relaxation_seconds > 1
    is_wanted = problem.needs_heuristics or (incumbent.values is None and len(problem.big_m.loose) > 0)
    return (
        is_solved and is_wanted and not is_started and not incumbent.is_within(problem.parameters.construction.good_gap)
    )


def _may_round(problem: Problem, incumbent: Incumbent) -> bool:
    is_far = problem.is_small or not incumbent.is_within(problem.parameters.construction.diving_gap)
    return _may_follow_relaxation(problem, incumbent) and problem.relaxation is not None and is_far


def _may_vary_first_plan(problem: Problem, incumbent: Incumbent) -> bool:
    return problem.needs_heuristics and incumbent.values is not None and not _is_start_better(problem, incumbent)


def _may_schedule(problem: Problem, incumbent: Incumbent) -> bool:
    has_batches = bool(problem.matrix.columns.of_kind(Kind.BATCH).any())
    return has_batches and _may_vary_first_plan(problem, incumbent)


def _may_branch(problem: Problem, incumbent: Incumbent) -> bool:
    is_infeasible = problem.relaxed is not None and problem.relaxed.status == "infeasible"
    return incumbent.values is None and not is_infeasible and (problem.needs_heuristics or len(problem.big_m.loose) > 0)


FIRST_HEURISTICS = [
    Strategy("the start", lambda problem, best: problem.start is not None and best.values is None, from_start),
    Strategy("MRP", lambda problem, _: problem.needs_heuristics and problem.mrp_cost is None, by_mrp),
    Strategy("doing little", _lacks_a_plan, by_doing_little),
]
OTHER_LOT_SIZES = Strategy("other lot sizes", _may_vary_first_plan, by_other_lot_sizes)
LIST_SCHEDULING = Strategy("list scheduling", _may_schedule, by_list_scheduling)
DIVING = Strategy("diving", _may_round, by_diving)
GUIDED_HEURISTICS = [
    Strategy(
        "guided MRP",
        lambda problem, best: _may_follow_relaxation(problem, best) and problem.needs_heuristics,
        by_guided_mrp,
    ),
    Strategy("rounding", _may_round, by_rounding),
    DIVING,
    Strategy("branching to a first plan", _may_branch, by_branching),
]
