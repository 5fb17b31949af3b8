"""Linear expressions for all rows of a table and all periods at once.

One array operation does what an expression object per row and period would, which keeps building a model
a small part of solving it. They add, subtract, multiply by numbers and compare as algebra does:

    stock.later(1) + made - 2 * used == stock
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

import numpy as np

from dss.algebra.cells import BOTH, LOWER, UPPER, Block, block_of
from dss.arrays import Index, Mask, Numbers, Values, Where
from dss.arrays import spread as spread

Right = TypeVar("Right", covariant=True)
Other = TypeVar("Other")

_MOST_SHOWN = 6  # places of an expression, and terms of a place


class Linear:
    """At each (row, period): a constant, plus the sum of factor x variable over the terms that stand there.

    Start from `Variables` or `constant`. `blocks` know what the variables are called.
    """

    __array_ufunc__ = None  # makes `array * linear` ours to answer

    constant: Values
    row: Index
    period: Index
    variable: Index
    factor: Values
    blocks: Sequence[Block]

    @property
    def shape(self) -> tuple[int, ...]:
        """Rows, and periods."""
        return self.constant.shape

    def __add__(self, other: Linear | Numbers) -> Linear:
        return total([self, other if isinstance(other, Linear) else constant(np.broadcast_to(other, self.shape))])

    def __sub__(self, other: Linear | Numbers) -> Linear:
        return self + other * -1.0

    def __rsub__(self, other: Numbers) -> Linear:
        return -self + other

    def __neg__(self) -> Linear:
        return self * -1.0

    def __mul__(self, by: Numbers) -> Linear:
        """`by` may be NaN or infinite wherever nothing stands."""
        by = np.broadcast_to(by, self.shape)
        factor = self.factor * by[self.row, self.period]
        scaled = self.constant * np.where(self.constant != 0, by, 0.0)
        return _Sum(scaled, self.row, self.period, self.variable, factor, self.blocks).keeping(factor != 0)

    def __truediv__(self, by: Values | float) -> Linear:
        return self * (1 / by)

    __radd__ = __add__
    __rmul__ = __mul__

    def __le__(self, other: Other) -> Comparison[Other]:
        return Comparison(self, UPPER, other)

    def __ge__(self, other: Other) -> Comparison[Other]:
        return Comparison(self, LOWER, other)

    def __eq__(self, other: Other) -> Comparison[Other]:  # type: ignore[override]
        return Comparison(self, BOTH, other)

    def __repr__(self) -> str:
        places = np.argwhere(self.has_terms() | (self.constant != 0))
        lines = [f"[{row}, {period}] {self._text(row, period)}" for row, period in places[:_MOST_SHOWN]]
        lines += [f"and {len(places) - _MOST_SHOWN:,} more"] * (len(places) > _MOST_SHOWN)
        return "\n  ".join([f"Linear({self.shape[0]} rows x {self.shape[1]} periods)", *lines])

    def into(self, target: Index, rows: int) -> Linear:
        """Adds each row into row `target[row]` of a new table of `rows` rows; -1 leaves it out."""
        summed = np.zeros((rows, self.shape[1]))
        if self.constant.any():
            np.add.at(summed, target[target >= 0], self.constant[target >= 0])
        row = target[self.row]
        return self._placed(summed, row, self.period).keeping(row >= 0)

    def take(self, source: Index) -> Linear:
        """A new table whose row i is row `source[i]` of this one."""
        order = np.argsort(self.row, kind="stable")
        counts = np.bincount(self.row, minlength=self.shape[0])
        row, nth = spread(counts[source])
        term = order[(np.cumsum(counts) - counts)[source][row] + nth]
        return self._placed(self.constant[source], row, self.period[term], term)

    def moved(self, to_period: Numbers) -> Linear:
        """Adds what stands in each period into `to_period`; what falls outside the plan is left out."""
        to = np.broadcast_to(to_period, self.shape).astype(int)
        inside = (to >= 0) & (to < self.shape[1])
        summed = np.zeros(self.shape)
        row, period = np.nonzero(inside & (self.constant != 0))
        np.add.at(summed, (row, to[row, period]), self.constant[row, period])
        here = self.row, self.period
        return self._placed(summed, self.row, to[here]).keeping(inside[here])

    def later(self, by: Numbers) -> Linear:
        """What stands in t then stands in t + `by`. So `stock.later(1)` is the stock of the period before."""
        return self.moved(np.arange(self.shape[1]) + by)

    def during(self, length: Numbers, step: int = 1) -> Linear:
        """Counts what stands in period t in each of the `length` periods from t on (with step -1: up to t)."""
        periods = self.shape[1]
        room = periods - np.arange(periods) if step > 0 else np.arange(periods) + 1
        lasts = np.clip(np.broadcast_to(length, self.shape), 0, room).astype(int)
        summed = np.zeros(self.shape)
        row, period = np.nonzero(self.constant)
        each, nth = spread(lasts[row, period])
        np.add.at(summed, (row[each], period[each] + step * nth), self.constant[row, period][each])
        term, nth = spread(lasts[self.row, self.period])
        return self._placed(summed, self.row[term], self.period[term] + step * nth, term)

    def over_periods(self) -> Linear:
        """The sum over all periods, as rows x 1."""
        return self._placed(self.constant.sum(axis=1, keepdims=True), self.row, np.zeros_like(self.period))

    def over_rows(self) -> Linear:
        """The sum over all rows, as 1 x periods."""
        return self._placed(self.constant.sum(axis=0, keepdims=True), np.zeros_like(self.row), self.period)

    def has_terms(self) -> Mask:
        """Where any variable stands."""
        found = np.zeros(self.shape, dtype=bool)
        found[self.row, self.period] = True
        return found

    def value(self, values: Values) -> Values:
        """What it comes to, given the values of all the model's variables."""
        place = self.row * self.shape[1] + self.period
        sums = np.bincount(place, self.factor * values[self.variable], minlength=self.constant.size)
        return self.constant + sums.reshape(self.shape)

    def _placed(self, fixed: Values, row: Index, period: Index, term: Index | slice = slice(None)) -> _Sum:
        return _Sum(fixed, row, period, self.variable[term], self.factor[term], self.blocks)

    def _text(self, row: int, period: int) -> str:
        terms = np.flatnonzero((self.row == row) & (self.period == period))
        parts = []
        for factor, variable in islice(zip(self.factor[terms], self.variable[terms]), _MOST_SHOWN):
            name = block_of(self.blocks, variable).label(variable) if self.blocks else f"x{variable}"
            parts.append(f"{'-' if factor < 0 else '+'} {f'{abs(factor):g} ' * bool(abs(factor) != 1)}{name}")
        parts += ["+ ..."] * (len(terms) > _MOST_SHOWN)
        if fixed := self.constant[row, period]:
            parts.append(f"{'-' if fixed < 0 else '+'} {abs(fixed):g}")
        return " ".join(parts).removeprefix("+ ")


# A sibling of `Variables` rather than its parent: Python would turn `parent == child` round, and so the dual's sign.
@dataclass(eq=False, repr=False)
class _Sum(Linear):
    constant: Values
    row: Index
    period: Index
    variable: Index
    factor: Values
    blocks: Sequence[Block]

    def keeping(self, kept: Mask) -> Linear:
        return self if kept.all() else self._placed(self.constant, self.row[kept], self.period[kept], kept.nonzero()[0])


class Variables(Linear):
    """At most one variable at each (row, period): where `exists`, `index` holds its number, and elsewhere -1."""

    def __init__(self, index: Index, blocks: Sequence[Block] = ()) -> None:
        self.index, self.exists, self.blocks = index, index >= 0, blocks
        self.row, self.period = np.nonzero(self.exists)
        self.variable, self.factor = index[self.row, self.period], np.ones(len(self.row))
        self.constant = np.zeros(index.shape)

    def take(self, source: Index) -> Variables:
        """A new table whose row i is row `source[i]` of this one."""
        return Variables(self.index[source], self.blocks)

    def only(self, where: Where) -> Variables:
        """These variables where `where` holds, and none elsewhere."""
        return Variables(np.where(where, self.index, -1), self.blocks)

    def otherwise(self, other: Variables) -> Variables:
        """These variables, and those of `other` wherever there is none."""
        return Variables(np.where(self.exists, self.index, other.index), self.blocks or other.blocks)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Generic[Right]):
    """`left` is at most (UPPER), at least (LOWER) or exactly (BOTH) `right`. Its dual is that of raising `right`."""

    left: Linear
    side: int
    right: Right

    def __bool__(self) -> bool:
        raise TypeError("a comparison of expressions is a rule, not a truth; write a <= x <= b as two rules")

    def __repr__(self) -> str:
        return f"{self.left!r}\n{ {UPPER: '<=', LOWER: '>=', BOTH: '=='}[self.side] } {self.right!r}"


def constant(values: Values | Mask | Index) -> Linear:
    """An expression with no variables, from an array of rows x periods."""
    none = np.zeros(0, dtype=int)
    return _Sum(np.asarray(values, dtype=float), none, none, none, np.zeros(0), ())


def from_terms(
    shape: tuple[int, int], row: Index, period: Index, variable: Index, factor: Values, blocks: Sequence[Block]
) -> Linear:
    """An expression with these terms, for a rule that follows no table."""
    return _Sum(np.zeros(shape), row, period, variable, factor, blocks)


def total(parts: Sequence[Linear]) -> Linear:
    """The sum of one or more expressions of one shape."""
    fixed = sum((part.constant for part in parts[1:]), parts[0].constant)
    terms = zip(*((part.row, part.period, part.variable, part.factor) for part in parts))
    row, period, variable, factor = map(np.concatenate, terms)
    return _Sum(fixed, row, period, variable, factor, next((part.blocks for part in parts if part.blocks), ()))
