"""A part of a model: some variables stay free, and all others keep the values that a plan gives them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from dss.algebra.matrix import Constraints, Links, Matrix
from dss.arrays import Index, Mask, Values


@dataclass(frozen=True)
class Part:
    """Its objective is that of the whole plan."""

    matrix: Matrix
    variables: Index
    around: Values

    def completed(self, values: Values) -> Values:
        whole = self.around.copy()
        whole[self.variables] = values
        return whole


class Parts:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self._by_column = matrix.rows.sparse(len(matrix.columns)).tocsc()

    def take(self, free: Mask, values: Values) -> Part:
        matrix, variables = self.matrix, np.flatnonzero(free)
        held, entries = np.where(free, 0.0, values), self._by_column[:, variables].tocsr()
        kept = np.flatnonzero(np.diff(entries.indptr))
        moved = (self._by_column @ held)[kept]
        rows = Constraints.of_sparse(matrix.rows.lower[kept] - moved, matrix.rows.upper[kept] - moved, entries[kept])
        columns, cost = matrix.columns[variables], matrix.cost[variables]
        links = matrix.links[free[matrix.links.quantity] & free[matrix.links.switch]]
        links = Links(np.searchsorted(variables, links.quantity), np.searchsorted(variables, links.switch))
        return Part(replace(Matrix.plain(columns, rows, cost, matrix.objective(held)), links=links), variables, values)


def priced(matrix: Matrix, dropped: Mask, prices: Values) -> Matrix:
    """Some rows are paid for in place of being kept. Whatever the prices, no plan then costs more than before."""
    rows = matrix.rows
    end = np.where(prices > 0, rows.lower, rows.upper)
    prices, end = (np.where(dropped & np.isfinite(end), each, 0.0) for each in (prices, end))
    cost = matrix.cost - np.bincount(rows.column, rows.factor * prices[rows.row], len(matrix.cost))
    return replace(matrix.keeping_rows(~dropped), cost=cost, offset=matrix.offset + float(prices @ end))
