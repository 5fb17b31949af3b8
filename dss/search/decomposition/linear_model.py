"""A large linear program: simplex for the optimum, and decomposition by product for a plan and a bound long before."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.decomposition.blocks import worthwhile_blocks
from dss.search.decomposition.program import outcomes
from dss.search.incumbent import Incumbent
from dss.search.parameters import DecompositionParameters
from dss.search.reformulation import Reformulation
from dss.solver.background import finishes, started
from dss.solver.linear import Best, best_linear
from dss.solver.options import Clock, Options


def best_of_large(
    matrix: Matrix,
    options: Options,
    parameters: DecompositionParameters,
    clock: Clock,
    tell: Callable[[float, float], object],
) -> Best | None:
    """None if simplex alone is the way. It runs only if it may end in time, and then has one core."""
    expected = parameters.simplex_seconds * (len(matrix.rows.row) / 1e6) ** parameters.simplex_power
    is_quick = expected < (clock.left / 5 if clock.has_limit else parameters.simplex_seconds)
    if options.solver != "highs" or is_quick:
        return None
    reformulation = Reformulation(matrix)
    if (blocks := worthwhile_blocks(reformulation.matrix, parameters)) is None:
        return None
    may_end = expected < 2 * clock.left
    incumbent = Incumbent(reformulation.matrix, parameters.side_gap if may_end else options.gap, clock.part())
    duals: list[Values] = []
    exact: list[Best] = []

    def decompose(cores: int) -> None:
        for found in outcomes(reformulation.matrix, blocks, parameters, cores, incumbent.clock):
            if found.values is not None:
                incumbent.offer(found.values)
            if found.duals is not None and found.bound > incumbent.bound:
                duals[:] = [found.duals]
                incumbent.prove(found.bound)
            if found.duals is not None and cores == options.cores and may_end and incumbent.values is not None:
                return

    def solve_exactly() -> None:
        exact.append(best_linear(matrix, replace(options, threads=1), clock))

    def work() -> None:
        if may_end and options.cores > 1:
            beside = started(lambda: decompose(options.cores - 1))
            try:
                solve_exactly()
            finally:
                incumbent.clock.end_by()
                beside.result()
        else:
            decompose(options.cores)
            if (may_end or incumbent.values is None) and not clock.is_over:
                solve_exactly()

    finishes(work, clock, lambda: tell(*reformulation.in_money(incumbent)))
    if exact and (exact[0].status not in ("no_plan", "feasible") or incumbent.values is None):
        return exact[0]
    if incumbent.values is None:
        return Best("no_plan", bound=reformulation.in_money(incumbent)[1])
    prices = duals[0][len(matrix.columns) :] if duals else None
    return reformulation.estimate(incumbent, prices, options.gap if clock.has_limit else -np.inf)
