"""A part of a model: some variables stay free, and all others keep the values that a plan gives them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csc_array, csr_array

from dss.algebra.matrix import BigM, Columns, Constraints, Lots, Matrix
from dss.arrays import Index, Mask, Values


@dataclass(frozen=True)
class Subproblem:
    """Some `variables` and their `rows`, with all others as in the plan `around`. Its cost is the whole plan's."""

    matrix: Matrix
    variables: Index
    rows: Index
    around: Values

    def completed(self, values: Values) -> Values:
        whole = self.around.copy()
        whole[self.variables] = values
        return whole


class Subproblems:
    """The subproblems of one matrix. Taking one costs about as much as it is large."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.by_row = matrix.rows.sparse(len(matrix.columns))
        self.by_column = self.by_row.tocsc()
        self._balance = np.full(len(matrix.rows), -1)
        self._balance[matrix.balances.row] = np.arange(len(matrix.balances))

    def entries(self, variables: Index) -> tuple[Index, csr_array]:
        """The rows that these variables stand in, and their factors there."""
        own = self.by_column[:, variables]
        rows, row = np.unique(own.indices, return_inverse=True)
        return rows, csc_array((own.data, row, own.indptr), shape=(len(rows), len(variables))).tocsr()

    def take(self, variables: Index, values: Values) -> Subproblem:
        """`variables` rise."""
        matrix = self.matrix
        kept, entries = self.entries(variables)
        held = values.copy()
        held[variables] = 0
        moved = self.by_row[kept] @ held
        rows = Constraints.of_sparse(matrix.rows.lower[kept] - moved, matrix.rows.upper[kept] - moved, entries)
        place = np.full(len(values), -1, dtype=np.int32)
        place[variables] = np.arange(len(variables))
        big_m = BigM(place[matrix.big_m.quantity], place[matrix.big_m.indicator])
        big_m = big_m[(big_m.quantity >= 0) & (big_m.indicator >= 0)]
        lots = Lots(place[matrix.lots.quantity], place[matrix.lots.count], matrix.lots.size)
        lots = lots[(lots.quantity >= 0) & (lots.count >= 0)]
        balance = self._balance[kept]
        balances = replace(matrix.balances[balance[balance >= 0]], row=np.flatnonzero(balance >= 0))
        columns = matrix.columns[variables]
        cost = matrix.cost[variables]
        part = Matrix(columns, rows, cost, matrix.objective(held), None, big_m, lots, balances)
        return Subproblem(part, variables, kept, values)


def bound_rows(matrix: Matrix) -> Mask:
    """The rows with one open variable, balances aside."""
    is_open = matrix.columns.lower < matrix.columns.upper
    is_bound = np.bincount(matrix.rows.row, is_open[matrix.rows.column], len(matrix.rows)) == 1
    is_bound[matrix.balances.row] = False
    return is_bound


def with_bounds_for_rows(matrix: Matrix) -> Matrix:
    """Rows with one open variable become its bounds. Presolve does that too, but not for a second solve."""
    rows = matrix.rows
    lower = matrix.columns.lower.astype(float)
    upper = matrix.columns.upper.astype(float)
    is_open = (lower < upper)[rows.column]
    is_bound = bound_rows(matrix)
    fixed = rows.activity(np.where(lower < upper, 0, lower))
    own = is_open & is_bound[rows.row]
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
    rows = matrix.rows
    count = 2 * len(soft)
    sign = np.repeat([1.0, -1.0], len(soft))
    misses = len(matrix.columns) + np.arange(count)
    price = np.tile(prices[soft], 2)
    entries = np.r_[rows.row, soft, soft], np.r_[rows.column, misses], np.r_[rows.factor, sign]
    return replace(
        matrix,
        columns=Columns.joined([matrix.columns, Columns.continuous(np.zeros(count), np.full(count, np.inf))]),
        rows=Constraints.merged(rows.lower, rows.upper, *entries),
        cost=np.r_[matrix.cost, sign * price + 0.1 * np.abs(price) + 1e-4],
    )
