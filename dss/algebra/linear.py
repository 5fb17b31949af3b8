"""Linear expressions for all rows of a table and all periods at once.

One array operation does what an expression object per row and period would, which keeps building a model
a small part of solving it.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dss.inputs.values import Array

_NO_TERMS = np.zeros(0, dtype=int)


class Linear:
    """At each (row, period): a constant, plus the sum of factor x variable over the terms that stand there."""

    __array_ufunc__ = None  # makes `array * linear` ours to answer

    def __init__(
        self,
        constant: Array,
        row: Array = _NO_TERMS,
        period: Array = _NO_TERMS,
        variable: Array = _NO_TERMS,
        factor: Array = _NO_TERMS,
    ) -> None:
        self.constant, self.row, self.period, self.variable, self.factor = constant, row, period, variable, factor

    @property
    def shape(self) -> tuple[int, ...]:
        return self.constant.shape

    def __add__(self, other: Linear | Array | float) -> Linear:
        return total([self, other if isinstance(other, Linear) else Linear(np.broadcast_to(other, self.shape))])

    def __sub__(self, other: Linear | Array | float) -> Linear:
        return self + other * -1.0

    def __mul__(self, by: Array | float) -> Linear:
        by = np.broadcast_to(by, self.shape)
        factor = self.factor * by[self.row, self.period]
        constant = self.constant * np.where(self.constant != 0, by, 0.0)
        return Linear(constant, self.row, self.period, self.variable, factor)._keeping(factor != 0)

    def into(self, target: Array, rows: int) -> Linear:
        """Adds each row into row `target[row]` of a new table; -1 leaves it out."""
        constant = np.zeros((rows, self.shape[1]))
        if self.constant.any():
            np.add.at(constant, target[target >= 0], self.constant[target >= 0])
        row = target[self.row]
        return Linear(constant, row, self.period, self.variable, self.factor)._keeping(row >= 0)

    def take(self, source: Array) -> Linear:
        """A new table whose row i is row `source[i]` of this one."""
        order = np.argsort(self.row, kind="stable")
        counts = np.bincount(self.row, minlength=self.shape[0])
        row, nth = spread(counts[source])
        term = order[(np.cumsum(counts) - counts)[source][row] + nth]
        return Linear(self.constant[source], row, self.period[term], self.variable[term], self.factor[term])

    def moved(self, to_period: Array) -> Linear:
        """Adds what stands in each period into `to_period`; what falls outside the plan is left out."""
        to_period = np.broadcast_to(to_period, self.shape).astype(int)
        inside = (to_period >= 0) & (to_period < self.shape[1])
        constant = np.zeros(self.shape)
        row, period = np.nonzero(inside & (self.constant != 0))
        np.add.at(constant, (row, to_period[row, period]), self.constant[row, period])
        here = self.row, self.period
        return Linear(constant, self.row, to_period[here], self.variable, self.factor)._keeping(inside[here])

    def later(self, by: Array | int) -> Linear:
        return self.moved(np.arange(self.shape[1]) + by)

    def during(self, length: Array, step: int = 1) -> Linear:
        """Counts what stands in period t in each of the `length` periods from t on (with step -1: up to t)."""
        periods = self.shape[1]
        room = periods - np.arange(periods) if step > 0 else np.arange(periods) + 1
        length = np.clip(np.broadcast_to(length, self.shape), 0, room).astype(int)
        constant = np.zeros(self.shape)
        row, period = np.nonzero(self.constant)
        each, nth = spread(length[row, period])
        np.add.at(constant, (row[each], period[each] + step * nth), self.constant[row, period][each])
        term, nth = spread(length[self.row, self.period])
        return Linear(constant, self.row[term], self.period[term] + step * nth, self.variable[term], self.factor[term])

    def over_periods(self) -> Linear:
        constant = self.constant.sum(axis=1, keepdims=True)
        return Linear(constant, self.row, np.zeros_like(self.period), self.variable, self.factor)

    def over_rows(self) -> Linear:
        constant = self.constant.sum(axis=0, keepdims=True)
        return Linear(constant, np.zeros_like(self.row), self.period, self.variable, self.factor)

    def has_terms(self) -> Array:
        found = np.zeros(self.shape, dtype=bool)
        found[self.row, self.period] = True
        return found

    def value(self, values: Array) -> Array:
        place = self.row * self.shape[1] + self.period
        sums = np.bincount(place, self.factor * values[self.variable], minlength=self.constant.size)
        return self.constant + sums.reshape(self.shape)

    def _keeping(self, kept: Array) -> Linear:
        if kept.all():
            return self
        return Linear(self.constant, self.row[kept], self.period[kept], self.variable[kept], self.factor[kept])


class Variables(Linear):
    """At most one variable at each (row, period). `index` holds its number, or -1."""

    def __init__(self, index: Array) -> None:
        self.index, self.exists = index, index >= 0
        row, period = np.nonzero(self.exists)
        super().__init__(np.zeros(index.shape), row, period, index[row, period], np.ones(len(row)))

    def take(self, source: Array) -> Variables:
        return Variables(self.index[source])

    def only(self, where: Array) -> Variables:
        return Variables(np.where(where, self.index, -1))

    def otherwise(self, other: Variables) -> Variables:
        return Variables(np.where(self.exists, self.index, other.index))


def total(parts: Sequence[Linear]) -> Linear:
    constant = sum((part.constant for part in parts[1:]), parts[0].constant)
    terms = zip(*((part.row, part.period, part.variable, part.factor) for part in parts))
    return Linear(constant, *(np.concatenate(each) for each in terms))


def spread(counts: Array) -> tuple[Array, Array]:
    """The pairs (i, n) with n < counts[i], as two arrays."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
