"""The passes of a decomposition, fitted to the time: for a linear model, or the quantities of a mixed-integer one."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.bounds.big_m import implied_range
from dss.search.decomposition.augmented_lagrangian import AugmentedLagrangian, Stalled, reduced_costs
from dss.search.decomposition.blocks import Blocks
from dss.search.parameters import DecompositionParameters
from dss.search.structure.subproblem import Subproblems, bound_rows, with_bounds_for_rows
from dss.solver.highs import Outcome
from dss.solver.options import Clock

_TO_FINISH = 4.5  # passes that a plan and a bound take


def outcomes(
    matrix: Matrix,
    blocks: Blocks,
    parameters: DecompositionParameters,
    cores: int,
    clock: Clock,
    duals: Values | None = None,
) -> Iterator[Outcome]:
    """A plan, then a bound with its duals, and so on in turn, until the time is over or a block has no optimum."""
    with contextlib.suppress(Stalled):
        method = _started(matrix, blocks, parameters, cores, clock, duals)
        passes = parameters.first_passes
        while True:
            for number in range(passes):
                began = time.perf_counter()
                method.price_pass(clock)
                seconds = time.perf_counter() - began
                if clock.left < (_TO_FINISH + 1) * seconds:
                    passes = number + 1
                    break
            yield Outcome("stopped", values=method.plan(clock))
            bound, duals = method.bound(clock)
            yield Outcome("stopped", duals=duals, bound=bound)
            if clock.left < (_TO_FINISH + 1) * seconds:
                return
            passes = parameters.passes


def _started(
    matrix: Matrix, blocks: Blocks, parameters: DecompositionParameters, cores: int, clock: Clock, duals: Values | None
) -> AugmentedLagrangian:
    """A product that only the shared limits hold back needs the bounds that follow from those."""
    try:
        method = AugmentedLagrangian(matrix, blocks, parameters, cores)
        method.start(clock, duals)
    except Stalled:
        if clock.is_over:
            raise
        bounded = matrix.with_columns(upper=implied_range(matrix)[1].clip(matrix.columns.lower))
        method = AugmentedLagrangian(bounded, blocks, parameters, cores)
        method.start(clock, duals)
    return method


class ProgramByProduct:
    """A linear program that is solved nearly, again and again. Each solve starts from the last one's prices."""

    def __init__(self, matrix: Matrix, parameters: DecompositionParameters, cores: int, prices: Values | None) -> None:
        self._matrix = matrix.relaxed()
        self._parameters = parameters
        self._cores = cores
        self._prices = prices
        self.work = 0.0

    def solve(self, lower: Values, upper: Values, cost: Values, clock: Clock) -> Outcome:
        whole = replace(self._matrix.with_columns(lower=lower, upper=upper), cost=cost)
        part = Subproblems(whole).take(np.flatnonzero(lower < upper), lower)
        rows = part.rows[~bound_rows(part.matrix)]
        matrix = with_bounds_for_rows(part.matrix)
        if len(matrix.rows) != len(rows):
            return Outcome("infeasible")
        blocks = Blocks.by_product(matrix, self._parameters.block_variables)
        self.work += 1e-5 * len(matrix.columns)
        known = None if self._prices is None else self._prices[rows]
        found = outcomes(matrix, blocks, self._parameters, self._cores, clock, known)
        plan = next(found, Outcome("failed"))
        priced = next(found, Outcome("failed"))
        if plan.values is None:
            return Outcome("failed")
        prices = np.zeros(len(whole.rows)) if self._prices is None else self._prices.copy()
        if priced.duals is not None:
            prices[rows] = priced.duals[len(matrix.columns) :]
        self._prices = prices
        values = part.completed(plan.values)
        return Outcome("stopped", values, np.r_[reduced_costs(whole, prices), prices], -math.inf)
