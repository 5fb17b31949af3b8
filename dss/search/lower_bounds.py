"""The lower bounds, from the quickest to the strongest."""

from __future__ import annotations

import time

import numpy as np

from dss.search.bounds.relaxation import Relaxation
from dss.search.decomposition.blocks import Blocks
from dss.search.decomposition.lagrangian import integer_blocks, lagrangian_bound
from dss.search.decomposition.program import outcomes
from dss.search.incumbent import Incumbent
from dss.search.problem import Problem
from dss.search.strategy import Strategy
from dss.solver.highs import Outcome
from dss.solver.options import Clock


def _relax(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    began = time.perf_counter()
    upper = problem.big_m.upper
    cores = problem.options.cores - problem.needs_heuristics  # one is busy with the plan
    relaxation = Relaxation(problem.matrix, problem.subtour_rows, upper, incumbent, problem.parameters)
    relaxation.solve(clock, cores, problem.near)
    problem.relaxation_seconds = time.perf_counter() - began if clock.has_limit else relaxation.solver.work
    problem.relaxation, problem.relaxed = relaxation, relaxation.last


def _relax_by_product(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """Two rounds give prices that are good enough to follow."""
    assert problem.blocks
    began = time.perf_counter()
    parameters = problem.parameters.decomposition
    relaxed = Outcome("stopped")
    own = clock.share(problem.parameters.bounds.cut_share * 1.5)
    mip = problem.big_m.with_valid_rows().relaxed()
    prices = np.zeros(len(mip.rows))
    prices[: len(problem.matrix.rows)] = 0.0 if problem.prices is None else problem.prices
    found = outcomes(mip, Blocks(mip, problem.blocks.of_column), parameters, problem.options.cores, own, prices)
    for _, each in zip(range(4), found):
        relaxed.values = relaxed.values if each.values is None else each.values
        if each.bound > relaxed.bound:
            relaxed.bound = each.bound
            relaxed.duals = each.duals
            incumbent.prove(each.bound)
    problem.relaxation_seconds = time.perf_counter() - began
    problem.relaxed = relaxed


def _add_cuts(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    assert problem.relaxation
    problem.relaxation.add_cuts(clock.share(problem.parameters.bounds.cut_share))
    problem.relaxed = problem.relaxation.last


def _add_lagrangian_cuts(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    assert problem.relaxation
    problem.relaxation.add_lagrangian_cuts(clock, problem.relaxation_seconds if clock.has_limit else 0.0)
    problem.relaxation.can_gain = False
    problem.relaxed = problem.relaxation.last


def _keep_integers_by_product(problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    """The products' own answers, put together, may also be a better plan."""
    assert problem.relaxed and problem.relaxed.duals is not None and incumbent.values is not None
    parameters = problem.parameters.bounds
    columns = len(problem.matrix.columns)
    if problem.relaxation:
        mip = problem.relaxation.matrix.with_rows(problem.relaxation.cuts)
        prices = problem.relaxation.prices
    else:
        mip = problem.big_m.with_valid_rows()
        prices = problem.relaxed.duals[columns:]
    blocks = integer_blocks(mip, parameters.largest_block)
    own = clock.share(parameters.lagrangian_share)
    decided = lagrangian_bound(mip, blocks, prices, incumbent, own, parameters.block_nodes)
    if decided is not None and clock.left > 3 * problem.quantities_seconds:
        incumbent.offer_settled(problem.completed(decided, clock))


def _may_relax(problem: Problem, incumbent: Incumbent) -> bool:
    is_by_product = problem.is_decomposed and incumbent.clock.has_limit and incumbent.values is not None
    return problem.relaxed is None and not is_by_product and _has_time_for(3, problem, incumbent)


def _may_relax_by_product(problem: Problem, incumbent: Incumbent) -> bool:
    return problem.relaxed is None and problem.is_decomposed


def _may_cut(problem: Problem, incumbent: Incumbent) -> bool:
    return problem.is_small and problem.relaxation is not None and problem.relaxation.can_gain


def _may_cut_by_material(problem: Problem, incumbent: Incumbent) -> bool:
    can_gain = problem.relaxation is not None and problem.relaxation.can_gain
    return not problem.is_small and can_gain and _has_time_for(1.5, problem, incumbent)


def _may_keep_integers(problem: Problem, incumbent: Incumbent) -> bool:
    has_prices = problem.relaxed is not None and problem.relaxed.duals is not None
    return not problem.is_small and has_prices and incumbent.values is not None and problem.needs_heuristics


def _has_time_for(relaxations: float, problem: Problem, incumbent: Incumbent) -> bool:
    return incumbent.values is None or incumbent.clock.left > relaxations * problem.relaxation_seconds


LINEAR_RELAXATION = Strategy("the linear relaxation", _may_relax, _relax)
FIRST_BOUNDS = [
    LINEAR_RELAXATION,
    Strategy("the relaxation by product", _may_relax_by_product, _relax_by_product),
    Strategy("cuts", _may_cut, _add_cuts),
]
STRONGER_BOUNDS = [
    Strategy("Lagrangian cuts", _may_cut_by_material, _add_lagrangian_cuts),
    Strategy("the Lagrangian bound", _may_keep_integers, _keep_integers_by_product),
]
