"""The same model in fewer rows, for simplex. HiGHS's own presolve is lost as soon as a solve starts from a basis.

Variables keep their numbers, and two kinds of row go:

twins     a x + b z = r, such as a stock with one storage area:  z = (r - a x) / b
floors    a x + b f >= r, such as a stock and its shortfall:     x = r / a + surplus - f b / a

The surplus takes the place of x. So the stock above a safety stock, which alone can cover a missing setup, has a name.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Mask, Values


@dataclass(frozen=True)
class _Pairs:
    """Rows of two variables, each with its factor."""

    row: Index
    x: Index
    a: Values
    z: Index
    b: Values


@dataclass(frozen=True)
class _Step:
    """The values before it are `terms` x the values after it + `shift`."""

    before: Matrix
    pairs: _Pairs
    terms: csr_array
    shift: Values


class Reduced:
    """A model in fewer rows, with the way back to its values and duals."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self._steps: list[_Step] = []
        self._merge_twins()
        self._split_at_floors()

    def restored(self, values: Values) -> Values:
        """The values of the model that was given."""
        for step in reversed(self._steps):
            values = step.terms @ values + step.shift
        return values

    def restored_duals(self, values: Values, duals: Values) -> Values:
        """Of the variables and then the rows, given the values of the reduced model."""
        prices = duals[len(values) :]
        for step in reversed(self._steps):
            matrix = step.before
            pairs = step.pairs
            values = step.terms @ values + step.shift
            rows = matrix.rows
            lower = matrix.columns.lower[pairs.x]
            upper = matrix.columns.upper[pairs.x]
            prices = np.insert(prices, pairs.row - np.arange(len(pairs.row)), 0.0)
            reduced = _reduced_costs(matrix, prices)
            of_x, of_z = reduced[pairs.x] / pairs.a, reduced[pairs.z] / pairs.b
            # Of twins, the one that stands at its own bound takes what the two are worth together.
            end = np.where((of_x - of_z) * pairs.a > 0, lower, upper)
            of_twins = np.where(np.isclose(values[pairs.x], end, rtol=1e-9, atol=0), of_z, of_x)
            prices[pairs.row] = np.where(np.isinf(rows.upper[pairs.row]), of_x.clip(0, of_z), of_twins)
        return np.r_[_reduced_costs(self._steps[0].before, prices), prices]

    def _merge_twins(self) -> None:
        rows, columns = self.matrix.rows, self.matrix.columns
        in_balance = np.zeros(len(columns), dtype=bool)
        in_balance[rows.column[np.isin(rows.row, self.matrix.balances.row)]] = True
        pairs = self._pairs(rows.lower == rows.upper, ~in_balance)
        start = rows.lower[pairs.row] / pairs.b
        slope = -pairs.a / pairs.b
        ends = [(end[pairs.z] - start) / slope for end in (columns.lower, columns.upper)]
        lower, upper = columns.lower.astype(float), columns.upper.astype(float)
        lower[pairs.x] = np.maximum(lower[pairs.x], np.minimum(*ends))
        upper[pairs.x] = np.minimum(upper[pairs.x], np.maximum(*ends))
        lower[pairs.z] = upper[pairs.z] = 0
        self._substitute(pairs, pairs.z, 0.0, pairs.x, slope, start, lower, upper)

    def _split_at_floors(self) -> None:
        rows, columns = self.matrix.rows, self.matrix.columns
        is_slack = (np.bincount(rows.column, minlength=len(columns)) == 1) & (self.matrix.cost >= 0)
        is_slack &= (columns.lower == 0) & np.isinf(columns.upper)
        rises = np.bincount(rows.row, rows.factor < 0, len(rows)) == 0
        pairs = self._pairs(rises & np.isfinite(rows.lower) & np.isinf(rows.upper), is_slack)
        floor = rows.lower[pairs.row] / pairs.a
        fits = (columns.lower[pairs.x] <= floor) & (floor <= columns.upper[pairs.x])
        pairs = _Pairs(*(each[fits] for each in vars(pairs).values()))
        floor = floor[fits]
        lower, upper = columns.lower.astype(float), columns.upper.astype(float)
        upper[pairs.z] = (floor - lower[pairs.x]) * pairs.a / pairs.b
        lower[pairs.x], upper[pairs.x] = 0, upper[pairs.x] - floor
        self._substitute(pairs, pairs.x, 1.0, pairs.z, -pairs.b / pairs.a, floor, lower, upper)

    def _pairs(self, among: Mask, may_be_z: Mask) -> _Pairs:
        """No variable is in two of them, and none has to do with whole numbers."""
        matrix, rows = self.matrix, self.matrix.rows
        is_plain = ~matrix.columns.integer
        starts = rows.starts()
        is_plain[matrix.big_m.quantity] = is_plain[matrix.lots.quantity] = False
        among = among & (np.diff(starts) == 2)
        among[matrix.balances.row] = False
        row = np.flatnonzero(among)
        is_last = may_be_z[rows.column[starts[row] + 1]]
        at_x, at_z = starts[row] + ~is_last, starts[row] + is_last
        x = rows.column[at_x]
        z = rows.column[at_z]
        ratio = np.abs(rows.factor[at_x] / rows.factor[at_z])
        kept = np.flatnonzero(is_plain[x] & is_plain[z] & may_be_z[z] & (ratio > 1e-3) & (ratio < 1e3))
        uses = np.bincount(np.r_[x[kept], z[kept]], minlength=len(is_plain))
        kept = kept[(uses[x[kept]] == 1) & (uses[z[kept]] == 1)]
        return _Pairs(row[kept], x[kept], rows.factor[at_x][kept], z[kept], rows.factor[at_z][kept])

    def _substitute(
        self,
        pairs: _Pairs,
        old: Index,
        itself: float,
        other: Index,
        slope: Values,
        start: Values,
        lower: Values,
        upper: Values,
    ) -> None:
        """Puts `itself` x old + `slope` x other + `start` for each old variable, and drops the pairs' rows."""
        matrix = self.matrix
        count = len(lower)
        every = np.arange(count)
        diagonal = np.ones(count)
        shift = np.zeros(count)
        diagonal[old] = itself
        shift[old] = start
        terms = csr_array((np.r_[diagonal, slope], (np.r_[every, old], np.r_[every, other])), shape=(count, count))
        kept = np.ones(len(matrix.rows), dtype=bool)
        kept[pairs.row] = False
        fewer = matrix.keeping_rows(kept).with_columns(lower=lower, upper=upper)
        rows = fewer.rows
        moved = rows.activity(shift)
        self.matrix = replace(
            fewer,
            rows=Constraints.of_sparse(rows.lower - moved, rows.upper - moved, rows.sparse(count) @ terms),
            cost=matrix.cost @ terms,
            offset=matrix.objective(shift),
            tie_cost=None,
        )
        self._steps.append(_Step(matrix, pairs, terms, shift))


def _reduced_costs(matrix: Matrix, prices: Values) -> Values:
    rows = matrix.rows
    count = len(matrix.columns)
    paid = rows.factor * prices[rows.row]
    reduced = matrix.cost - np.bincount(rows.column, paid, count)
    return np.where(np.abs(reduced) > 1e-11 * np.bincount(rows.column, np.abs(paid), count), reduced, 0.0)
