"""The compiled model: minimise cost . x + offset, within bounds on x and on each row of A x."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from dss.arrays import Index, Mask, Values
from dss.limits import SMALLEST_FACTOR

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def _no_numbers() -> Any:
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
    lower: Values
    upper: Values
    integer: Mask
    follows: Mask  # no decision of its own: as small as the other variables let it be
    period: Index  # from 0; -1 if it belongs to none
    detail: Mask  # a rough plan may do without it: as a whole number it is then divisible, and else left out

    @classmethod
    def continuous(cls, lower: Values, upper: Values) -> Columns:
        no = np.zeros(len(lower), dtype=bool)
        return cls(lower, upper, no, no, np.full(len(lower), -1), no)


@dataclass(frozen=True)
class BigM(Arrays):
    """`quantity` is 0 unless `indicator` is 1. The solver derives the bound that turns this into a row."""

    quantity: Index
    indicator: Index


@dataclass(frozen=True)
class Lots(Arrays):
    """`quantity` equals `size` x `count`, so fixing the whole numbers fixes it too."""

    quantity: Index
    count: Index
    size: Values


@dataclass(frozen=True)
class Carryovers(Arrays):
    """`indicator` <= `kept` + `entered`, and so is the next period's `kept`, which is the next variable. -1 is none."""

    indicator: Index
    kept: Index
    entered: Index


@dataclass(frozen=True)
class Balances(Arrays):
    """The rows that conserve goods: `sign` x such a row reads supplies - uses. They only guide the search."""

    row: Index
    sign: Values
    place: Index  # the same in every period; numbered by the first of its rows
    period: Index
    material: Index

    def shifted(self, rows: int, materials: int) -> Balances:
        return replace(self, row=self.row + rows, place=self.place + rows, material=self.material + materials)


@dataclass(frozen=True)
class Constraints:
    """Rows with their bounds. Entries are sorted by row."""

    lower: Values = field(default_factory=_no_numbers)
    upper: Values = field(default_factory=_no_numbers)
    row: Index = field(default_factory=_no_numbers)
    column: Index = field(default_factory=_no_numbers)
    factor: Values = field(default_factory=_no_numbers)

    def __len__(self) -> int:
        return len(self.lower)

    @classmethod
    def merged(cls, lower: Values, upper: Values, row: Index, column: Index, factor: Values) -> Constraints:
        """From entries in any order. Those in one place are added up, and dropped if they cancel."""
        width = int(column.max(initial=0)) + 1
        places, place = np.unique(row * width + column, return_inverse=True)
        sums = np.bincount(place, factor, len(places)).astype(float)
        kept = np.abs(sums) > 1e-14 * np.bincount(place, np.abs(factor), len(places))
        return cls(lower, upper, places[kept] // width, places[kept] % width, sums[kept])

    @classmethod
    def stacked(cls, parts: Sequence[Constraints]) -> Constraints:
        starts = np.cumsum([0, *map(len, parts)])
        moved = [cls(), *(replace(part, row=part.row + start) for part, start in zip(parts, starts))]
        return cls(*(np.concatenate([getattr(part, f.name) for part in moved]) for f in fields(cls)))

    @classmethod
    def at_most(cls, factors: Values, limit: float) -> Constraints:
        column = np.flatnonzero(np.abs(factors) > SMALLEST_FACTOR)
        return cls(np.array([-np.inf]), np.array([limit]), np.zeros_like(column), column, factors[column])

    def only(self, kept: Mask) -> Constraints:
        own = kept[self.row]
        return Constraints(
            self.lower[kept], self.upper[kept], (kept.cumsum() - 1)[self.row[own]], self.column[own], self.factor[own]
        )

    def sparse(self, variables: int) -> csr_array:
        from scipy.sparse import csr_array

        return csr_array((self.factor, self.column, self.starts()), shape=(len(self), variables), dtype=float)

    @classmethod
    def of_sparse(cls, lower: Values, upper: Values, factors: csr_array) -> Constraints:
        entries = factors.tocsr().sorted_indices().tocoo()
        kept = np.abs(entries.data) > SMALLEST_FACTOR
        return cls(lower, upper, entries.row[kept].astype(int), entries.col[kept].astype(int), entries.data[kept])

    def starts(self) -> Index:
        return np.searchsorted(self.row, np.arange(len(self) + 1))

    def activity(self, values: Values) -> Values:
        return np.bincount(self.row, self.factor * values[self.column], len(self)).astype(float)

    def magnitude(self, values: Values) -> Values:
        return np.bincount(self.row, np.abs(self.factor * values[self.column]), len(self)).astype(float)


@dataclass(frozen=True)
class Matrix:
    columns: Columns
    rows: Constraints
    cost: Values
    offset: float
    tie_cost: Values | None  # decides among plans that tie on `cost`
    big_m: BigM
    lots: Lots
    balances: Balances = field(default_factory=lambda: Balances.joined([]))
    carryovers: Carryovers = field(default_factory=lambda: Carryovers.joined([]))

    @classmethod
    def plain(cls, columns: Columns, rows: Constraints, cost: Values, offset: float = 0.0) -> Matrix:
        return cls(columns, rows, cost, offset, None, BigM.joined([]), Lots.joined([]))

    @property
    def has_integers(self) -> bool:
        return bool(self.columns.integer.any())

    def objective(self, values: Values) -> float:
        return float(self.cost @ values) + self.offset

    def with_rows(self, *more: Constraints) -> Matrix:
        return replace(self, rows=Constraints.stacked([self.rows, *more]))

    def with_columns(self, **arrays: Any) -> Matrix:
        return replace(self, columns=replace(self.columns, **arrays))

    def fixing(self, variables: Index | Mask, values: Values) -> Matrix:
        lower, upper = self.columns.lower.astype(float), self.columns.upper.astype(float)
        lower[variables] = upper[variables] = values
        return self.with_columns(lower=lower, upper=upper)

    def keeping_rows(self, kept: Mask) -> Matrix:
        balances = self.balances[kept[self.balances.row]]
        return replace(
            self, rows=self.rows.only(kept), balances=replace(balances, row=(kept.cumsum() - 1)[balances.row])
        )

    def with_cost(self, cost: Values) -> Matrix:
        return replace(self, cost=cost, offset=0.0, tie_cost=None)

    def without_cost(self) -> Matrix:
        return self.with_cost(np.zeros(len(self.columns)))

    def relaxed(self) -> Matrix:
        return self.with_columns(integer=np.zeros(len(self.columns), dtype=bool))

    def bounds(self) -> tuple[Values, Values]:
        """Of all places: the variables first, then the rows."""
        return np.r_[self.columns.lower, self.rows.lower], np.r_[self.columns.upper, self.rows.upper]
