"""Branch and bound from the best plan, which alone needs a valid bound for every big-M constraint."""

from __future__ import annotations

from typing import Any

import numpy as np

from dss.algebra.matrix import Constraints
from dss.arrays import Values
from dss.search.bounds import big_m
from dss.search.incumbent import Incumbent
from dss.search.problem import Problem
from dss.search.strategy import Strategy
from dss.solver.feasibility_check import Untrustworthy, first_violation, tidied
from dss.solver.highs import CAREFUL, QUICK, Callbacks, Highs
from dss.solver.linear import status_of
from dss.solver.options import Clock, Options

Settings = dict[str, Any]

CAREFULLY: Settings = {}
AT_LARGE: Settings = QUICK | {"mip_allow_restart": True}  # the steps that this leaves out do not look at the clock
AT_THE_ROOT: Settings = QUICK | {"mip_max_nodes": 1}
# HiGHS's own searches for plans take most of its time, and find little once there is a good one.
WITHOUT_HEURISTICS: Settings = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{each}": False for each in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}
BRISKLY: Settings = WITHOUT_HEURISTICS | QUICK | {"mip_allow_cut_separation_at_nodes": False}


def _to_the_end(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    is_near = incumbent.is_within(problem.parameters.bounds.near_gap)
    if not problem.needs_heuristics or incumbent.values is None:
        settings = CAREFULLY
    elif problem.is_small:
        has_help = clock.has_limit and problem.options.cores > 1
        settings = WITHOUT_HEURISTICS if is_near or has_help else CAREFULLY
    else:
        settings = BRISKLY if is_near else AT_LARGE
    _branch(problem, incumbent, settings)


def _branch(problem: Problem, incumbent: Incumbent, settings: Settings) -> None:
    """Where a big-M is missing there is no proof, and the problem says which."""
    values = problem.big_m
    relaxation = problem.relaxation
    values.tighten(problem.relaxed, incumbent.cost, incumbent.clock)
    cuts = [relaxation.cuts_for(problem.options.solver)] if relaxation else []
    problem.unlimited = None
    try:
        prove(incumbent, values.upper, Constraints.stacked([*cuts, values.implied]), problem.options, settings)
    except big_m.NoBound as fault:
        problem.unlimited = None if incumbent.clock.is_over else fault.variables


def _has_time(problem: Problem, incumbent: Incumbent) -> bool:
    needed = problem.parameters.bounds.branching_needs * problem.relaxation_seconds
    return incumbent.values is None or problem.is_small or incumbent.clock.left > needed


def _briefly(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    _branch(problem, incumbent, BRISKLY | {"mip_max_nodes": problem.parameters.bounds.brief_nodes})


def _is_prepared(problem: Problem, incumbent: Incumbent) -> bool:
    return incumbent.values is not None and problem.relaxation is not None and _has_time(problem, incumbent)


BRANCH_AND_BOUND = Strategy("branch and bound", _has_time, _to_the_end)
ROOT_NODE = Strategy("the root node", _has_time, lambda problem, best, _: _branch(problem, best, AT_THE_ROOT))
BRIEF_BRANCH_AND_BOUND = Strategy("a brief branch and bound", _is_prepared, _briefly)


def prove(incumbent: Incumbent, upper: Values, cuts: Constraints, options: Options, settings: Settings) -> None:
    matrix = incumbent.matrix
    clock = incumbent.clock
    for careful in (False, True):
        if clock.is_over:
            return None
        searched = big_m.with_big_m_rows(matrix, upper).with_rows(cuts)
        if options.solver == "highs":
            solver = Highs(
                searched, is_scaled=True, mip_rel_gap=float(incumbent.gap), **settings | (CAREFUL if careful else {})
            )
            outcome = solver.run(clock, incumbent.values, _callbacks(incumbent))
        else:
            from dss.solver.others import solve_with

            outcome = solve_with(searched, options, clock)
        status = status_of(searched, outcome, clock, careful)
        if status == "unbounded" or (status == "infeasible" and incumbent.values is None):
            return incumbent.conclude(status)
        if outcome.values is not None and not incumbent.offer(outcome.values):
            incumbent.offer_decisions(outcome.values, clock.overtime())
        if status in ("optimal", "stopped"):
            incumbent.prove(outcome.bound)
        if status == "stopped" or clock.is_over:
            return None
        # The plan fell short once rounded: some quantity has slipped through an indicator that was almost 0.
        if incumbent.values is not None and len(matrix.big_m):
            upper = big_m.tightened(matrix, upper, np.unique(matrix.big_m.quantity), incumbent.cost, clock)
    if incumbent.values is None:
        raise Untrustworthy(None if outcome.values is None else first_violation(matrix, tidied(matrix, outcome.values)))
    return None


def _callbacks(incumbent: Incumbent) -> Callbacks:
    handed = [incumbent.cost]

    def better(than: float) -> Values | None:
        """Each plan is handed over once."""
        if incumbent.cost >= min(than, handed[0]) - 1e-9 * abs(incumbent.cost):
            return None
        handed[0] = incumbent.cost
        return incumbent.values

    return Callbacks(incumbent.offer, incumbent.prove, better)
