"""The method for a mixed-integer program: construct, bound, improve, prove. It can be stopped at any time.

docs/solving.md gives it as pseudocode, with its sources.
"""

from __future__ import annotations

import math
from functools import partial

from dss.algebra.labels import Kind
from dss.search.bounding import Bounding
from dss.search.branch_and_bound import BRIEF_BRANCH_AND_BOUND
from dss.search.construction.heuristics import (
    DIVING,
    FIRST_HEURISTICS,
    GUIDED_HEURISTICS,
    LIST_SCHEDULING,
    OTHER_LOT_SIZES,
    add_ages,
    add_details,
)
from dss.search.improvement.adaptive_search import AdaptiveSearch
from dss.search.incumbent import Incumbent
from dss.search.lower_bounds import FIRST_BOUNDS, LINEAR_RELAXATION
from dss.search.problem import Problem
from dss.search.strategy import Level, Strategy, run_all
from dss.search.structure.coarse_model import coarse_model
from dss.solver.options import Clock

_FINER = 0.1  # the coarse model's gap, as a share of the one asked for


def solve(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    full = Level(problem, incumbent)
    if problem.is_tiny and problem.needs_heuristics:
        run_all([*FIRST_HEURISTICS, *FIRST_BOUNDS, BRIEF_BRANCH_AND_BOUND], problem, incumbent, clock)
    coarse = coarse_level(full)
    with Bounding(full, coarse if _is_quicker_to_bound(coarse, full) else None) as bounding:
        find_first_plan(full, coarse)
        # MRP and rounding make lots that seem good only as long as the ages of goods are left out.
        heuristics = [DIVING] if coarse and _lacks_ages(coarse.problem, problem) else GUIDED_HEURISTICS
        _construct_more_plans(coarse or full, heuristics, bounding)
        if coarse:
            _refine(coarse, full, bounding)
        _improve_and_prove(full, bounding)


def find_big_m(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """For a model file. Where the data gives no big-M, it is the most that a plan as good as a first one can use."""
    if len(problem.big_m.loose):
        run_all([LINEAR_RELAXATION, *FIRST_HEURISTICS, *GUIDED_HEURISTICS], problem, incumbent, clock)
        problem.big_m.tighten(problem.relaxed, incumbent.cost, clock)


def find_first_plan(full: Level, coarse: Level | None) -> None:
    problem, incumbent = full
    if coarse and _lacks_ages(coarse.problem, problem):
        ageless = Incumbent(coarse.incumbent.matrix, coarse.incumbent.gap, full.clock.part())
        run_all(FIRST_HEURISTICS, coarse.problem, ageless, full.clock)
        if ageless.values is not None:
            add_ages(problem, coarse.problem, ageless.values, incumbent, full.clock)
        return
    run_all(FIRST_HEURISTICS, problem, incumbent, full.clock)
    _leave_time_for_duals(problem, full.clock)
    if coarse and incumbent.values is not None:
        coarse.problem.mrp_cost = problem.mrp_cost
        coarse.incumbent.offer(incumbent.values)


def _construct_more_plans(level: Level, heuristics: list[Strategy], bounding: Bounding) -> None:
    """While the relaxation is solved on another core, the best plan so far is improved."""
    problem, incumbent = level
    search = AdaptiveSearch(problem, incumbent)
    run_all([OTHER_LOT_SIZES, LIST_SCHEDULING], problem, incumbent, level.clock)
    bounding.relax(level, meanwhile=partial(search.run, cores=bounding.free_cores))
    run_all(heuristics, problem, incumbent, level.clock)


def _improve_and_prove(full: Level, bounding: Bounding) -> None:
    """The plan is improved while that pays well, then beside the proof, and then until the time is over."""
    problem, incumbent = full
    clock = full.clock
    improve = partial(AdaptiveSearch(problem, incumbent).run, cores=bounding.free_cores)
    _leave_time_for_duals(problem, clock)
    if not bounding.is_concurrent and incumbent.is_within(problem.parameters.bounds.brief_gap):
        run_all([BRIEF_BRANCH_AND_BOUND], problem, incumbent, clock)
    if not bounding.is_concurrent or not problem.is_small:
        improve(clock.share(problem.parameters.improvement.share), patience=_patience(problem))
    bounding.prove(meanwhile=improve)
    if clock.has_limit:
        improve(clock, patience=math.inf if problem.unlimited is None else _patience(problem))


def _refine(coarse: Level, full: Level, bounding: Bounding) -> None:
    """Adds the details to the coarse plan. If they cost less than its gap, it is improved, and they are added again."""
    problem, incumbent = full
    lacks_ages = _lacks_ages(coarse.problem, problem)
    if (plan := coarse.incumbent.values) is not None:
        (add_ages if lacks_ages else add_details)(problem, coarse.problem, plan, incumbent, full.clock)
    if incumbent.values is None:
        run_all([*FIRST_BOUNDS, *GUIDED_HEURISTICS], problem, incumbent, full.clock)
    if plan is None:
        return
    cost_of_details = incumbent.cost - coarse.incumbent.cost
    is_misleading = lacks_ages and cost_of_details > problem.parameters.construction.dear_ages * abs(incumbent.cost)
    if cost_of_details < coarse.incumbent.cost - coarse.incumbent.bound and not is_misleading:
        search = AdaptiveSearch(*coarse)
        bounding.prove_coarsely(
            meanwhile=lambda: search.run(coarse.clock, bounding.free_cores, _patience(coarse.problem))
        )
    if coarse.incumbent.values is not None and (lacks_ages or coarse.incumbent.values is not plan):
        add_details(problem, coarse.problem, coarse.incumbent.values, incumbent, full.clock)


def coarse_level(full: Level) -> Level | None:
    problem, incumbent = full
    is_wanted = problem.needs_heuristics and problem.upper is None and not problem.is_decomposed
    model = coarse_model(problem.full, problem.parameters.sizes) if is_wanted else None
    if model is None:
        return None
    coarse = Problem(model, problem.options, problem.parameters)
    coarse.start = problem.start
    gap = max(incumbent.gap * _FINER, problem.parameters.construction.coarse_gap)
    clock = full.clock.share(problem.parameters.construction.coarse_share)
    return Level(coarse, Incumbent(model, gap, clock, bounds=incumbent))


def _is_quicker_to_bound(coarse: Level | None, full: Level) -> bool:
    """True if the coarse model leaves out the ages of goods, or relaxes trips that would swamp branch and bound."""
    has_trips = bool(full.problem.matrix.columns.of_kind(Kind.TRIP).any())
    return coarse is not None and (has_trips or _lacks_ages(coarse.problem, full.problem))


def _lacks_ages(coarse: Problem, problem: Problem) -> bool:
    return len(coarse.matrix.rows) < len(problem.matrix.rows)


def _patience(problem: Problem) -> float:
    """The seconds for which the neighbourhood search goes on with next to no gain."""
    parameters = problem.parameters.improvement
    of_size = problem.integers / parameters.decisions_a_second
    patience = max(parameters.least_patience, parameters.relaxations * problem.relaxation_seconds, of_size)
    return patience if problem.is_small else parameters.large_patience * patience


def _leave_time_for_duals(problem: Problem, clock: Clock) -> None:
    """Their program is like the one that set the quantities. It may not take most of the time."""
    parameters = problem.parameters.bounds
    searching = clock.overtime().left - parameters.time_for_duals * problem.quantities_seconds
    if not problem.blocks and searching > (1 - parameters.duals_share) * clock.left:
        clock.end_by(searching)
