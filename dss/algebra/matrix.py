"""The compiled model: minimise cost . x + offset, within bounds on x and on each row of A x."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from dss.inputs.values import Array
from dss.limits import SMALLEST_FACTOR


def _no_numbers() -> Array:
    return np.zeros(0, dtype=int)


@dataclass(frozen=True)
class Arrays:
    """A record of arrays of one length."""

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, f.name) for part in parts] or [_no_numbers()]) for f in fields(cls)))

    def __getitem__(self, which: Any) -> Self:
        return type(self)(*(getattr(self, f.name)[which] for f in fields(self)))

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))


@dataclass(frozen=True)
class Columns(Arrays):
    lower: Array
    upper: Array
    integer: Array
    follows: Array  # no decision of its own: as small as the other variables let it be
    stage: Array  # when a first plan decides it: see search/stages.py

    @classmethod
    def continuous(cls, lower: Array, upper: Array) -> Columns:
        no = np.zeros(len(lower), dtype=bool)
        return cls(lower, upper, no, no, no.astype(int))


@dataclass(frozen=True)
class Links(Arrays):
    """`quantity` is 0 unless `switch` is 1. The solver derives the bound that turns this into a row."""

    quantity: Array
    switch: Array


@dataclass(frozen=True)
class Lots(Arrays):
    """`quantity` equals `size` x `count`, so fixing the whole numbers fixes it too."""

    quantity: Array
    count: Array
    size: Array


@dataclass(frozen=True)
class Need:
    """By each period, the supplies so far add up to at least `amount`. A supply's `switch` is -1 if it has none."""

    amount: Array
    period: Array
    variable: Array
    factor: Array
    switch: Array

    def shifted(self, by: int) -> Need:
        return replace(self, variable=self.variable + by, switch=_shifted(self.switch, by))


@dataclass(frozen=True)
class Feed:
    """A stock whose every supply hangs on a switch, and the activities that draw on it. -1 is no variable."""

    stock: Array  # by period
    floor: float
    period: Array  # by supply
    switch: Array
    per_unit: Array  # by activity
    run: Array  # by activity and period
    setup: Array
    least: Array  # what must have been run by then

    def shifted(self, by: int) -> Feed:
        stock, switch, run, setup = (_shifted(each, by) for each in (self.stock, self.switch, self.run, self.setup))
        return replace(self, stock=stock, switch=switch, run=run, setup=setup)


def _shifted(variables: Array, by: int) -> Array:
    return np.where(variables < 0, -1, variables + by)


@dataclass(frozen=True)
class Constraints:
    """Rows with their bounds. Entries are sorted by row."""

    lower: Array = field(default_factory=_no_numbers)
    upper: Array = field(default_factory=_no_numbers)
    row: Array = field(default_factory=_no_numbers)
    column: Array = field(default_factory=_no_numbers)
    factor: Array = field(default_factory=_no_numbers)

    def __len__(self) -> int:
        return len(self.lower)

    @classmethod
    def merged(cls, lower: Array, upper: Array, row: Array, column: Array, factor: Array) -> Constraints:
        """From entries in any order. Those in one place are added up, and dropped if they cancel."""
        width = int(column.max(initial=0)) + 1
        places, place = np.unique(row * width + column, return_inverse=True)
        sums = np.bincount(place, factor, len(places))
        kept = np.abs(sums) > 1e-14 * np.bincount(place, np.abs(factor), len(places))
        return cls(lower, upper, places[kept] // width, places[kept] % width, sums[kept])

    @classmethod
    def stacked(cls, parts: Sequence[Constraints]) -> Constraints:
        starts = np.cumsum([0, *map(len, parts)])
        moved = [cls(), *(replace(part, row=part.row + start) for part, start in zip(parts, starts))]
        return cls(*(np.concatenate([getattr(part, f.name) for part in moved]) for f in fields(cls)))

    @classmethod
    def at_most(cls, factors: Array, limit: float) -> Constraints:
        column = np.flatnonzero(np.abs(factors) > SMALLEST_FACTOR)
        return cls(np.array([-np.inf]), np.array([limit]), np.zeros_like(column), column, factors[column])

    def only(self, kept: Array) -> Constraints:
        own = kept[self.row]
        return Constraints(
            self.lower[kept], self.upper[kept], (kept.cumsum() - 1)[self.row[own]], self.column[own], self.factor[own]
        )

    def starts(self) -> Array:
        return np.searchsorted(self.row, np.arange(len(self) + 1))

    def activity(self, values: Array) -> Array:
        return np.bincount(self.row, self.factor * values[self.column], len(self)).astype(float)

    def magnitude(self, values: Array) -> Array:
        return np.bincount(self.row, np.abs(self.factor * values[self.column]), len(self))


@dataclass(frozen=True)
class Matrix:
    columns: Columns
    rows: Constraints
    cost: Array
    offset: float
    tie_cost: Array | None  # decides among plans that tie on `cost`
    links: Links
    lots: Lots
    needs: tuple[Need | Feed, ...] = ()  # these follow from the rows; they only speed up the search

    @property
    def has_integers(self) -> bool:
        return bool(self.columns.integer.any())

    def objective(self, values: Array) -> float:
        return float(self.cost @ values) + self.offset

    def with_rows(self, *more: Constraints) -> Matrix:
        return replace(self, rows=Constraints.stacked([self.rows, *more]))

    def with_columns(self, **arrays: Array) -> Matrix:
        return replace(self, columns=replace(self.columns, **arrays))

    def with_cost(self, cost: Array) -> Matrix:
        return replace(self, cost=cost, offset=0.0, tie_cost=None)

    def without_cost(self) -> Matrix:
        return self.with_cost(np.zeros(len(self.columns)))

    def relaxed(self) -> Matrix:
        return self.with_columns(integer=np.zeros(len(self.columns), dtype=bool))

    def bounds(self) -> tuple[Array, Array]:
        """Of all places: the variables first, then the rows."""
        return np.r_[self.columns.lower, self.rows.lower], np.r_[self.columns.upper, self.rows.upper]
