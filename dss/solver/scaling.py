"""Scaling by powers of two, so that the answer does not depend on the planner's units.

The solver's tolerances are absolute. The factors here are those that bring all numbers of the model closest to an easy
size, in the least squares of their logarithms (Curtis and Reid), so other units give the same scaled model, nearly.
Whole numbers stay as they are, and so does a model whose numbers are all of an easy size already.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values

_QUANTITY, _COST = 6, 0  # the powers of two that bounds and costs are brought near


@dataclass(frozen=True)
class Scale:
    """A variable is `column` x its scaled value. Rows are multiplied by `row`, and costs by `money`."""

    column: Values
    row: Values
    money: float = 1.0

    @classmethod
    def none(cls, matrix: Matrix) -> Scale:
        return cls(np.ones(len(matrix.columns)), np.ones(len(matrix.rows)))

    @classmethod
    def of(cls, matrix: Matrix) -> Scale:
        easy = _within(np.concatenate(matrix.bounds()), 1e-2, 1e7) and _within(matrix.cost, 1e-4, 1e6)
        return cls.none(matrix) if easy and _within(matrix.rows.factor, 1e-5, 1e6) else _least_squares(matrix)

    def applied(self, matrix: Matrix) -> Matrix:
        if self.money == 1 and (self.column == 1).all() and (self.row == 1).all():
            return matrix
        columns = matrix.columns
        rows = matrix.rows
        lots = matrix.lots
        factor = rows.factor * self.row[rows.row] * self.column[rows.column]
        return replace(
            matrix.with_columns(lower=columns.lower / self.column, upper=columns.upper / self.column),
            rows=replace(rows, lower=rows.lower * self.row, upper=rows.upper * self.row, factor=factor),
            cost=matrix.cost * self.column * self.money,
            offset=matrix.offset * self.money,
            tie_cost=None,
            lots=replace(lots, size=lots.size / self.column[lots.quantity]),
        )

    def duals(self, scaled: Values) -> Values:
        return scaled * np.r_[1 / self.column, self.row] / self.money


def _within(numbers: Values, low: float, high: float) -> bool:
    """All but a few, as one maximum of a billion changes nothing."""
    size = np.abs(numbers[(numbers != 0) & np.isfinite(numbers)])
    return bool(np.count_nonzero((size < low) | (size > high)) <= 0.02 * len(size))


def _least_squares(matrix: Matrix) -> Scale:
    from scipy.sparse import csr_array, vstack
    from scipy.sparse.linalg import lsmr

    columns, rows, count = matrix.columns, matrix.rows, len(matrix.columns)
    money = count + len(rows)  # the unknowns: a power for each variable, each row, and the money
    blocks = []

    def ask(sizes: Values, power: float, weight: float, *terms: tuple[Index, float]) -> None:
        """That these numbers x 2^(sum of sign x unknown) be near 2^power."""
        own = np.flatnonzero((sizes != 0) & np.isfinite(sizes))
        unknown = np.concatenate([np.broadcast_to(which, sizes.shape)[own] for which, _ in terms])
        signs = (
            np.repeat([sign * weight for _, sign in terms], len(own))
            * np.append(~columns.integer, True)[unknown.clip(max=count)]
        )
        entries = signs, (np.tile(np.arange(len(own)), len(terms)), unknown)
        blocks.append((csr_array(entries, shape=(len(own), money + 1)), weight * (power - np.log2(np.abs(sizes[own])))))

    every = np.arange(count)
    each_row = count + np.arange(len(rows))
    is_whole = columns.integer[rows.column]
    ask(rows.factor * ~is_whole, 0, 1, (rows.column, 1), (count + rows.row, 1))
    is_mixed = np.bincount(rows.row, ~is_whole, len(rows)) > 0
    for own, power in ((is_mixed, _QUANTITY), (~is_mixed, 0)):
        ask(rows.factor * (is_whole & own[rows.row]), power, 0.5, (count + rows.row, 1))
    # A maximum may be a mere "plenty", so it counts for less than what must be.
    ask(columns.lower, _QUANTITY, 0.5, (every, -1))
    ask(columns.upper, _QUANTITY, 0.1, (every, -1))
    for ends, weight in ((rows.lower, 0.5), (rows.upper, 0.1)):
        ask(np.where(is_mixed, ends, 0), _QUANTITY, weight, (each_row, 1))
    ask(matrix.cost * ~columns.integer, _COST, 0.03, (every, 1), (np.array(money), 1))
    ask(matrix.cost * columns.integer, _COST + _QUANTITY, 0.03, (np.array(money), 1))

    asked = vstack([block for block, _ in blocks]).tocsr()
    length = np.sqrt(np.bincount(asked.indices, asked.data**2, money + 1)).clip(1e-3)
    asked.data /= length[asked.indices]
    found = lsmr(asked, np.concatenate([wanted for _, wanted in blocks]), atol=1e-6, btol=1e-6, maxiter=500)[0]
    powers = np.exp2((found / length).round().clip(-60, 60))
    return Scale(powers[:count], powers[count:money], float(powers[money]))
