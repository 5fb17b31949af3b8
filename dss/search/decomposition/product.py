"""One block's linear program, in which the coupling rows are paid for or rationed."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csc_array, csr_array

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.decomposition.prices import Prices
from dss.solver.highs import Outcome
from dss.solver.options import Clock
from dss.solver.stored_program import StoredProgram


class Product:
    """A block: its `variables`, its own `rows`, and the coupling rows that it `shares`, numbered among those.

    It may move its use of a coupling row up or down in steps of rising price. A row that it shares with many others has
    only one step each way, as no product alone moves that price much.
    """

    def __init__(
        self,
        matrix: Matrix,
        variables: Index,
        rows: Index,
        factors: csc_array,
        shares: Index,
        is_stepped: Mask,
        steps: Values,
    ) -> None:
        """`factors` has its own rows, and then those that it shares."""
        self.variables = variables
        self.rows = rows
        self.shares = shares
        self._matrix = matrix
        self._steps = steps
        self._shared = csr_array(factors[len(rows) :])
        self._stepped = np.flatnonzero(is_stepped)
        each_way = np.r_[np.arange(len(shares)), np.tile(self._stepped, len(steps) - 1)]
        count = 2 * len(each_way)
        entries = (
            np.r_[factors.data, np.repeat([-1.0, 1.0], len(each_way))],
            np.r_[factors.indices, len(rows) + np.tile(each_way, 2)],
            np.r_[factors.indptr, factors.indptr[-1] + 1 + np.arange(count)],
        )
        self._program = StoredProgram(csc_array(entries, shape=(factors.shape[0], len(variables) + count)))
        self._moves = count

    def use(self, values: Values) -> Values:
        return self._shared @ values

    def at_prices(self, price: Values, clock: Clock) -> Outcome:
        """With no limit on its use."""
        free = np.full(len(self.shares), np.inf)
        return self._solve(price, -free, free, np.zeros(self._moves), np.zeros(self._moves), clock)

    def at_rising_prices(self, prices: Prices, total: Values, own: Values, clock: Clock) -> Outcome:
        """`total` is all products' use of its rows, and `own` its part of that."""
        price = prices.at(self.shares, total)
        stepped = self._stepped
        widths = self._steps[:, None] * prices.size[self.shares[stepped]]
        middles = widths.cumsum(axis=0) - widths / 2
        widths[-1] = 10 * np.maximum(prices.size[self.shares[stepped]], np.abs(own[stepped]))
        costs = []
        most = []
        for sign in (1, -1):
            rises = sign * (prices.at(self.shares[stepped], total[stepped] + sign * middles) - price[stepped])
            last_cost, last_most = np.zeros((2, len(self.shares)))
            last_cost[stepped] = rises[-1]
            last_most[stepped] = widths[-1]
            costs += [last_cost, rises[:-1].ravel()]
            most += [last_most, widths[:-1].ravel()]
        lower, upper = np.full(len(own), -np.inf), np.full(len(own), np.inf)
        lower[stepped] = upper[stepped] = own[stepped]
        return self._solve(price, lower, upper, np.concatenate(costs), np.concatenate(most), clock)

    def within(self, price: Values, lower: Values, upper: Values, dear: Values, clock: Clock) -> Outcome:
        """Its use stays between `lower` and `upper`, if it can. Each unit outside is `dear`."""
        cost, most = np.zeros((2, self._moves // 2))
        cost[: len(dear)] = dear
        most[: len(dear)] = np.inf
        return self._solve(price, lower, upper, np.tile(cost, 2), np.tile(most, 2), clock)

    def _solve(
        self, price: Values, lower: Values, upper: Values, move_cost: Values, most_moved: Values, clock: Clock
    ) -> Outcome:
        matrix = self._matrix
        variables = self.variables
        cost = np.concatenate([matrix.cost[variables] + price @ self._shared, move_cost])
        bounds = (
            np.concatenate([matrix.columns.lower[variables], np.zeros(self._moves)]),
            np.concatenate([matrix.columns.upper[variables], most_moved]),
        )
        ends = (
            np.concatenate([matrix.rows.lower[self.rows], lower]),
            np.concatenate([matrix.rows.upper[self.rows], upper]),
        )
        solved = self._program.solve(cost, bounds, ends, clock.left)
        if solved.values is None or solved.duals is None:
            return solved
        return Outcome(solved.status, solved.values[: len(variables)], solved.duals[: len(self.rows)])
