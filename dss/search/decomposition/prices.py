"""The prices of the coupling rows, as in an augmented Lagrangian: a price rises with its row's overload.

    price(use) = max(0, multiplier + penalty x (use - upper limit)) + min(0, multiplier + penalty x (use - lower limit))

A row that can be eased at a cost, such as by overtime, keeps that cost as its price for as long as the easing lasts. A
row with other variables of the master, such as an ingredient's balance, takes its multiplier from the master's duals.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array, hstack, vstack

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.decomposition.blocks import MASTER, Blocks
from dss.search.parameters import DecompositionParameters
from dss.solver.options import Clock
from dss.solver.stored_program import StoredProgram

_MASTER_STEPS = np.array([0.03, 0.17, 1.0])  # shares of a row's size


class Prices:
    """The prices of the coupling rows. `use` is what the products take of each, and a price is paid for each unit."""

    def __init__(self, matrix: Matrix, blocks: Blocks, factors: csr_array, parameters: DecompositionParameters) -> None:
        self._parameters = parameters
        rows = matrix.rows
        shared = factors[blocks.coupling]
        self.of_products = (shared * (blocks.of_column != MASTER)).tocsr()
        self.of_products.eliminate_zeros()
        self.lower, self.upper = rows.lower[blocks.coupling], rows.upper[blocks.coupling]
        self._easing = _Easing(matrix, blocks, shared)
        self._master = _Master(matrix, blocks, factors, self._easing.variables)
        self.in_master = self._master.has_row
        self.is_scarce = np.zeros(len(self.lower), dtype=bool)  # the master has fallen short of it
        self.multiplier: Values = np.zeros(len(self.lower))
        self.size: Values = np.ones(len(self.lower))
        self._last_overload: Values = np.zeros(len(self.lower))
        self._growth: Values = np.ones(len(self.lower))

        # At first, an overload of 100% doubles what the products pay themselves for a unit of the row.
        own_cost = abs(self.of_products.sign()) @ np.abs(matrix.cost) / abs(self.of_products).sum(axis=1).clip(1e-12)
        self._own_cost = np.where(own_cost > 0, own_cost, np.median(own_cost[own_cost > 0]) if own_cost.any() else 1.0)
        self.dear = 1e3 * np.maximum(self._own_cost, np.abs(matrix.cost).max(initial=1.0))

    def measure(self, values: Values) -> None:
        """Takes each row's size from its limits, or else from these values."""
        limit = np.maximum(*(np.where(np.isfinite(end), np.abs(end), 0) for end in (self.lower, self.upper)))
        gross = abs(self.of_products) @ np.abs(values)
        size = np.where(self.in_master | (limit == 0), np.maximum(limit, gross), limit)
        self.size = np.where(size > 1e-9, size, np.median(size[size > 1e-9]) if (size > 1e-9).any() else 1.0)

    @property
    def penalty(self) -> Values:
        return self._growth * self._own_cost / self.size

    def at(self, rows: Index, use: Values) -> Values:
        """The price of these rows at this use. `use` may have several lines."""
        multiplier = self.multiplier[rows]
        penalty = self._growth[rows] * self._own_cost[rows] / self.size[rows]
        over = multiplier + penalty * (use - self.upper[rows])
        over = np.clip(self._easing.cost[rows], over - penalty * self._easing.most[rows], over)
        plain = over.clip(0) + (multiplier + penalty * (use - self.lower[rows])).clip(max=0)
        return np.where(self.in_master[rows], multiplier, plain)

    def update(self, use: Values, clock: Clock, only_master: bool = False) -> Values | None:
        """New multipliers. Gives the duals of the master's own rows; None if it could not be solved."""
        self.size = np.where(self.in_master, np.maximum(self.size, np.abs(use)), self.size)
        solved = self._master.solve(use, self.multiplier, self.penalty * self.size, self.size, self.dear, clock)
        if solved is None:
            return None
        before = self.multiplier
        multiplier = self.at(np.arange(len(use)), use)
        multiplier[self.in_master] = solved.prices
        if only_master:
            self.multiplier = multiplier * self.in_master
            return solved.duals
        self.is_scarce[self.in_master] |= solved.overload > 1e-6 * self.size[self.in_master]
        overload = (multiplier - before) / (self.penalty * self.size)
        self.multiplier = multiplier

        # A price that keeps moving one way takes longer steps, and one that swings takes shorter ones.
        lasts = np.minimum(np.abs(overload), np.abs(self._last_overload)) > self._parameters.lasting_overload
        self._growth *= self._parameters.growth ** (np.sign(overload * self._last_overload) * (lasts & ~self.in_master))
        self._growth = self._growth.clip(1.0)
        self._last_overload = overload
        return solved.duals

    def completed(self, values: Values, use: Values, clock: Clock) -> Values | None:
        """Fills in the master's variables. Gives each row's overload that is then left; below 0, what is lacking."""
        solved = self._master.solve(use, 0 * self.size, 0 * self.size, 0 * self.size, self.dear, clock)
        if solved is None:
            return None
        values[self._master.variables] = solved.values
        eased = (use - self.upper).clip(0, self._easing.most)
        values[self._easing.variables] = eased[self._easing.rows] / self._easing.factor
        overload = (use - eased - self.upper).clip(0) + (use - self.lower).clip(max=0)
        overload[self.in_master] = solved.overload
        return overload

    @property
    def eased_upper(self) -> Values:
        """The limit with its easing, where that pays at today's prices."""
        pays = self.multiplier >= self._easing.cost * (1 - 1e-9)
        eased = np.where(pays, self._easing.most, 0.0)
        return self.upper + eased


class _Easing:
    """The master's variables that do nothing but ease one upper limit, at a cost. At most one is taken for each row."""

    def __init__(self, matrix: Matrix, blocks: Blocks, shared: csr_array) -> None:
        columns = matrix.columns
        entries = shared.tocoo()
        in_master = blocks.of_column[entries.col] == MASTER
        is_alone = np.bincount(entries.row, in_master, shared.shape[0]) == 1
        is_single = np.bincount(matrix.rows.column, minlength=len(columns)) == 1
        own = in_master & is_alone[entries.row] & is_single[entries.col] & (entries.data < 0)
        own &= (columns.lower[entries.col] == 0) & (matrix.cost[entries.col] >= 0)
        own &= np.isinf(matrix.rows.lower[blocks.coupling])[entries.row]
        self.rows = entries.row[own]
        self.variables = entries.col[own]
        self.factor = -entries.data[own]
        self.cost, self.most = np.zeros((2, shared.shape[0]))
        self.cost[self.rows] = matrix.cost[self.variables] / self.factor
        self.most[self.rows] = columns.upper[self.variables] * self.factor


class _Solved(NamedTuple):
    """The master's values, the duals of its own rows, and the price and overload of its coupling rows."""

    values: Values
    duals: Values
    prices: Values
    overload: Values


class _Master:
    """The master's program. Each of its coupling rows may be missed either way, in steps of rising price."""

    def __init__(self, matrix: Matrix, blocks: Blocks, factors: csr_array, easing: Index) -> None:
        self.variables = np.setdiff1d(blocks.columns[MASTER], easing)
        shared = factors[blocks.coupling][:, self.variables]
        self.has_row: Mask = np.diff(shared.indptr) > 0
        self._own = blocks.rows[MASTER]
        self._rows = np.r_[self._own, blocks.coupling[self.has_row]]
        self._matrix, count = matrix, int(self.has_row.sum())
        self._sides = np.repeat([-1.0, 1.0], len(_MASTER_STEPS) + 1)[:, None]
        misses = hstack([side * eye_array(count) for side in self._sides[:, 0]])
        misses = vstack([csr_array((len(self._own), misses.shape[1])), misses])
        self._program = StoredProgram(csc_array(hstack([factors[self._rows][:, self.variables], misses])))

    def solve(
        self, use: Values, multiplier: Values, slope: Values, size: Values, dear: Values, clock: Clock
    ) -> _Solved | None:
        """`slope` is the rise in a row's price at an overload of its `size`. Beyond the steps, a miss is `dear`."""
        matrix = self._matrix
        own = self.has_row
        count = len(self.variables)
        if not count:
            return _Solved(np.zeros(0), np.zeros(len(self._own)), np.zeros(0), np.zeros(0))
        middles = (_MASTER_STEPS.cumsum() - _MASTER_STEPS / 2)[:, None]
        rises = np.tile(np.vstack([middles * slope[own], dear[own]]), (2, 1))
        widths = np.tile(np.vstack([_MASTER_STEPS[:, None] * size[own], np.full(own.sum(), np.inf)]), (2, 1))
        cost = np.r_[matrix.cost[self.variables], (rises - self._sides * multiplier[own]).ravel()]
        lower = np.r_[matrix.columns.lower[self.variables], np.zeros(widths.size)]
        upper = np.r_[matrix.columns.upper[self.variables], widths.ravel()]
        taken = np.r_[np.zeros(len(self._own)), use[own]]
        ends = matrix.rows.lower[self._rows] - taken, matrix.rows.upper[self._rows] - taken
        solved = self._program.solve(cost, (lower, upper), ends, clock.left)
        if solved.values is None or solved.duals is None:
            return None
        overload = -(solved.values[count:].reshape(widths.shape) * self._sides).sum(axis=0)
        return _Solved(solved.values[:count], solved.duals[: len(self._own)], -solved.duals[len(self._own) :], overload)
