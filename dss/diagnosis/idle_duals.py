"""Duals where nothing flows.

Where none of a material is made or used, any dual between its worth and its cost is optimal, and the solver picks one
at will. A small program over the idle rows alone, with all other duals as they are, prices a first unit.
"""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Columns, Constraints, Matrix
from dss.inputs.values import Array
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock


class IdleRows:
    """The rows in which every term is 0, and the directions in which their variables could leave 0."""

    def __init__(self, program: Matrix, values: Array, duals: Array, clock: Clock) -> None:
        rows = program.rows
        count = len(values)
        self._clock = clock
        is_idle = (rows.magnitude(values) == 0) & ((rows.lower == 0) | (rows.upper == 0))
        kept = is_idle[rows.row]
        self._rows = np.flatnonzero(is_idle)
        self._variables, column = np.unique(rows.column[kept], return_inverse=True)
        self._open = program.columns.upper[self._variables] > 0
        reduced = duals[self._variables]
        paid = np.bincount(column, (rows.factor * duals[count + rows.row])[kept], len(reduced))
        self._cost = np.where(self._open, reduced.clip(0), reduced) + paid
        lower, upper = np.where(rows.lower == 0, 0, -np.inf)[is_idle], np.where(rows.upper == 0, 0, np.inf)[is_idle]
        self._cone = Constraints(lower, upper, np.searchsorted(self._rows, rows.row[kept]), column, rows.factor[kept])

    def first_units(self, variables: Array) -> tuple[Array, Array]:
        """Those of the variables that stand in an idle row, and what a first unit of each costs; NaN if impossible."""
        variables, _, own = np.intersect1d(variables, self._variables, return_indices=True)
        return variables, self._price(self._cone, self._cost, self._open, own)

    def free_units(self, rows: Array) -> tuple[Array, Array]:
        """Those of the balances that are idle, and the cost of being given a unit; NaN if it has nowhere to go."""
        rows, _, own = np.intersect1d(rows, self._rows, return_indices=True)
        cone = self._cone
        gifts = len(self._cost) + np.arange(len(rows))
        entries = np.r_[cone.row, own], np.r_[cone.column, gifts], np.r_[cone.factor, -np.ones(len(rows))]
        cone = Constraints.merged(cone.lower, cone.upper, *entries)
        none = np.zeros(len(rows), dtype=bool)
        return rows, self._price(cone, np.r_[self._cost, none], np.r_[self._open, none], gifts)

    def _price(self, cone: Constraints, cost: Array, is_open: Array, tried: Array) -> Array:
        prices = np.full(len(tried), np.nan)
        if not len(tried):
            return prices
        lower, upper = np.zeros(len(cost)), np.where(is_open, np.inf, 0.0)
        # First, which are possible at all: each gets a twin between 0 and 1, and the twins' sum is maximised.
        twin = np.full(len(cost), -1)
        twin[tried] = len(cost) + np.arange(len(tried))
        own = twin[cone.column] >= 0
        entries = np.r_[cone.row, cone.row[own]], np.r_[cone.column, twin[cone.column[own]]]
        twinned = Constraints.merged(cone.lower, cone.upper, *entries, np.r_[cone.factor, cone.factor[own]])
        ones = np.ones(len(tried))
        columns = Columns.continuous(np.r_[lower, 0 * ones], np.r_[upper, ones])
        reach = self._solve(columns, twinned, np.r_[lower, -ones]).values
        if reach is None:
            return prices
        lower[tried] = reach[len(cost) :].clip(0, 1)
        duals = self._solve(Columns.continuous(lower, np.maximum(upper, lower)), cone, cost).duals
        return prices if duals is None else np.where(lower[tried] > 0.5, duals[tried], np.nan)

    def _solve(self, columns: Columns, rows: Constraints, cost: Array) -> Outcome:
        matrix = Matrix.plain(columns, rows, cost)
        return Highs(matrix, solver="simplex").run(self._clock)
