"""The method for a mixed-integer program: construct, bound, improve, prove. It can be stopped at any time.

docs/solving.md gives it as pseudocode, with its sources.
"""

from __future__ import annotations

import math

from dss.algebra.labels import Kind
from dss.search.bounding import Bounding
from dss.search.branch_and_bound import BRIEF_BRANCH_AND_BOUND
from dss.search.coarse_model import coarse_model
from dss.search.construction.heuristics import (
    FIRST_HEURISTICS,
    GUIDED_HEURISTICS,
    OTHER_LOT_SIZES,
    add_ages,
    add_details,
)
from dss.search.improvement.adaptive_search import AdaptiveSearch
from dss.search.incumbent import Incumbent
from dss.search.lower_bounds import FIRST_BOUNDS, LINEAR_RELAXATION
from dss.search.problem import Problem
from dss.search.strategy import Level, run_all
from dss.solver.options import Clock


def solve(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    whole = Level(problem, incumbent)
    coarse = _coarse_level(whole)
    first = coarse or whole
    with Bounding(whole, coarse if coarse and _is_quicker_to_bound(coarse.problem, problem) else None) as bounding:
        _find_first_plan(whole, coarse)
        search = AdaptiveSearch(*first)
        run_all([OTHER_LOT_SIZES], *first, first.clock)
        bounding.relax(first, meanwhile=lambda until: search.run(until, bounding.free_cores))
        run_all(GUIDED_HEURISTICS, *first, first.clock)
        if coarse:
            _refine(coarse, whole, search, bounding)
            search = AdaptiveSearch(*whole)
        _leave_time_for_duals(problem, clock)
        if not bounding.is_concurrent:
            run_all([BRIEF_BRANCH_AND_BOUND], *whole, clock)
        if not bounding.is_concurrent or not problem.is_small:
            search.run(clock.share(problem.parameters.improvement.share), bounding.free_cores, _patience(problem))
        bounding.prove(meanwhile=lambda until: search.run(until, bounding.free_cores))
        if clock.has_limit:
            search.run(clock, bounding.free_cores, math.inf if problem.unlimited is None else _patience(problem))


def find_big_m(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """For a model file. Where the data gives no big-M, it is the most that a plan as good as a first one can use."""
    if len(problem.big_m.loose):
        run_all([LINEAR_RELAXATION, *FIRST_HEURISTICS, *GUIDED_HEURISTICS], problem, incumbent, clock)
        problem.big_m.tighten(problem.relaxed, incumbent.cost, clock)


def _find_first_plan(whole: Level, coarse: Level | None) -> None:
    problem, incumbent = whole
    if coarse and _lacks_rules(coarse.problem, problem):
        run_all(FIRST_HEURISTICS, *coarse, whole.clock)
        if coarse.incumbent.values is not None:
            add_ages(problem, coarse.problem, coarse.incumbent.values, incumbent, whole.clock)
        return
    run_all(FIRST_HEURISTICS, problem, incumbent, whole.clock)
    _leave_time_for_duals(problem, whole.clock)
    if coarse and incumbent.values is not None:
        coarse.incumbent.offer(incumbent.values)


def _refine(coarse: Level, whole: Level, search: AdaptiveSearch, bounding: Bounding) -> None:
    """Adds the details to the coarse plan. If they cost less than its gap, it is improved, and they are added again."""
    problem, incumbent = whole
    lacks_rules = _lacks_rules(coarse.problem, problem)
    if (plan := coarse.incumbent.values) is not None:
        (add_ages if lacks_rules else add_details)(problem, coarse.problem, plan, incumbent, whole.clock)
    if incumbent.values is None:
        run_all([*FIRST_BOUNDS, *GUIDED_HEURISTICS], problem, incumbent, whole.clock)
    if plan is None:
        return
    if incumbent.cost - coarse.incumbent.cost < coarse.incumbent.cost - coarse.incumbent.bound:
        clock = coarse.clock
        bounding.prove_coarsely(meanwhile=lambda: search.run(clock, bounding.free_cores, _patience(coarse.problem)))
    if coarse.incumbent.values is not None and (lacks_rules or coarse.incumbent.values is not plan):
        add_details(problem, coarse.problem, coarse.incumbent.values, incumbent, whole.clock)


def _coarse_level(whole: Level) -> Level | None:
    problem, incumbent = whole
    is_wanted = problem.needs_heuristics and problem.upper is None and not problem.is_decomposed
    model = coarse_model(problem.whole, problem.parameters.sizes) if is_wanted else None
    if model is None:
        return None
    coarse = Problem(model, problem.options, problem.parameters)
    coarse.start = problem.start
    gap = max(incumbent.gap / 10, problem.parameters.construction.coarse_gap)
    clock = whole.clock.share(problem.parameters.construction.coarse_share)
    return Level(coarse, Incumbent(model, gap, clock, bounds=incumbent))


def _is_quicker_to_bound(coarse: Problem, problem: Problem) -> bool:
    """It lacks whole rules, or the trips that would swamp branch and bound."""
    return _lacks_rules(coarse, problem) or bool(problem.matrix.columns.of_kind(Kind.TRIP).any())


def _lacks_rules(coarse: Problem, problem: Problem) -> bool:
    return len(coarse.matrix.rows) < len(problem.matrix.rows)


def _patience(problem: Problem) -> float:
    """The seconds for which the neighbourhood search goes on with next to no gain."""
    patience = max(
        0.1, 2 * problem.relaxation_seconds, problem.integers / problem.parameters.improvement.decisions_a_second
    )
    return patience if problem.is_small else 2 * patience


def _leave_time_for_duals(problem: Problem, clock: Clock) -> None:
    """Their program is like the one that set the quantities. It may not take most of the time."""
    searching = clock.overtime().left - 2 * problem.quantities_seconds
    if not problem.blocks and searching > 0.7 * clock.left:
        clock.end_by(searching)
