"""A linear program that is solved again and again, with other bounds and costs."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

_MANY_FIXED = 0.03  # of the open variables


class Simplex:
    """A linear program with its solver.

    It goes on from its last basis, unless so many variables have been fixed that presolve is the quicker start.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix.relaxed()
        self._solver: Highs | None = None
        self.work = 0.0

    def solve(self, lower: Values, upper: Values, cost: Values, clock: Clock) -> Outcome:
        before = self._matrix
        self._matrix = replace(before.with_columns(lower=lower, upper=upper), cost=cost)
        newly_fixed = np.count_nonzero((lower == upper) & (before.columns.lower < before.columns.upper))
        if (solver := self._solver) is None or newly_fixed > _MANY_FIXED * np.count_nonzero(lower < upper):
            solver = Highs(self._matrix, is_scaled=True, solver="simplex")
        else:
            moved = np.flatnonzero((lower != before.columns.lower) | (upper != before.columns.upper))
            solver.set_bounds(moved, lower[moved], upper[moved])
            repriced = np.flatnonzero(cost != before.cost)
            solver.set_costs(repriced, cost[repriced])
        self.work -= solver.work
        solved = solver.run(clock)
        self.work += solver.work
        self._solver = None if solved.duals is None else solver
        return Outcome(solved.status) if solved.duals is None else solved
