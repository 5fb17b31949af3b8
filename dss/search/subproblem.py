"""A part of a model: some variables stay free, and all others keep the values that a plan gives them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from dss.algebra.matrix import BigM, Columns, Constraints, Lots, Matrix
from dss.arrays import Index, Mask, Values


@dataclass(frozen=True)
class Subproblem:
    """Its objective is that of the whole plan."""

    matrix: Matrix
    variables: Index
    rows: Index
    around: Values

    def completed(self, values: Values) -> Values:
        whole = self.around.copy()
        whole[self.variables] = values
        return whole


class Subproblems:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self._by_column = matrix.rows.sparse(len(matrix.columns)).tocsc()

    def take(self, free: Mask, values: Values) -> Subproblem:
        matrix, variables = self.matrix, np.flatnonzero(free)
        held, entries = np.where(free, 0.0, values), self._by_column[:, variables].tocsr()
        kept = np.flatnonzero(np.diff(entries.indptr))
        moved = (self._by_column @ held)[kept]
        rows = Constraints.of_sparse(matrix.rows.lower[kept] - moved, matrix.rows.upper[kept] - moved, entries[kept])
        columns, cost = matrix.columns[variables], matrix.cost[variables]
        place, row = np.where(free, free.cumsum() - 1, -1), np.full(len(matrix.rows), -1)
        row[kept] = np.arange(len(kept))
        big_m = BigM(place[matrix.big_m.quantity], place[matrix.big_m.indicator])
        lots = Lots(place[matrix.lots.quantity], place[matrix.lots.count], matrix.lots.size)
        balances = replace(matrix.balances, row=row[matrix.balances.row])
        big_m, lots = (
            big_m[(big_m.quantity >= 0) & (big_m.indicator >= 0)],
            lots[(lots.quantity >= 0) & (lots.count >= 0)],
        )
        part = Matrix(columns, rows, cost, matrix.objective(held), None, big_m, lots, balances[balances.row >= 0])
        return Subproblem(part, variables, kept, values)


def with_bounds_for_rows(matrix: Matrix) -> Matrix:
    """Rows with one open variable become its bounds. Presolve does that too, but not for a second solve."""
    rows, lower, upper = matrix.rows, matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
    is_open = (lower < upper)[rows.column]
    is_bound = np.bincount(rows.row, is_open, len(rows)) == 1
    is_bound[matrix.balances.row] = False
    fixed, own = rows.activity(np.where(lower < upper, 0, lower)), is_open & is_bound[rows.row]
    ends = [(end - fixed)[rows.row[own]] / rows.factor[own] for end in (rows.lower, rows.upper)]
    np.maximum.at(lower, rows.column[own], np.minimum(*ends))
    np.minimum.at(upper, rows.column[own], np.maximum(*ends))
    whole = matrix.columns.integer
    lower[whole], upper[whole] = np.ceil(lower[whole] - 1e-6), np.floor(upper[whole] + 1e-6)
    if (lower > upper + 1e-9).any():  # for the solver to judge
        return matrix
    return matrix.keeping_rows(~is_bound).with_columns(lower=np.minimum(lower, upper), upper=upper)


def priced(matrix: Matrix, dropped: Mask, prices: Values) -> Matrix:
    """Some rows are paid for in place of being kept. Whatever the prices, no plan then costs more than before."""
    rows = matrix.rows
    end = np.where(prices > 0, rows.lower, rows.upper)
    prices, end = (np.where(dropped & np.isfinite(end), each, 0.0) for each in (prices, end))
    cost = matrix.cost - np.bincount(rows.column, rows.factor * prices[rows.row], len(matrix.cost))
    return replace(matrix.keeping_rows(~dropped), cost=cost, offset=matrix.offset + float(prices @ end))


def yielding(matrix: Matrix, soft: Index, prices: Values) -> Matrix:
    """The rows `soft` may be missed, for a little more than their prices. At just those, any miss would do as well."""
    rows, count, sign = matrix.rows, 2 * len(soft), np.repeat([1.0, -1.0], len(soft))
    misses, price = len(matrix.columns) + np.arange(count), np.tile(prices[soft], 2)
    entries = np.r_[rows.row, soft, soft], np.r_[rows.column, misses], np.r_[rows.factor, sign]
    return replace(
        matrix,
        columns=Columns.joined([matrix.columns, Columns.continuous(np.zeros(count), np.full(count, np.inf))]),
        rows=Constraints.merged(rows.lower, rows.upper, *entries),
        cost=np.r_[matrix.cost, sign * price + 0.1 * np.abs(price) + 1e-4],
    )
