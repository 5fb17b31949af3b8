"""The compiled model: minimise cost . x + offset, within bounds on x and on each row of A x."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from dss.algebra.labels import NONE, Kind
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
    """The variables, with their bounds and labels."""

    lower: Values
    upper: Values
    integer: Mask
    follows: Mask  # no decision of its own: as small as the other variables let it be
    period: Index  # from 0; -1 if it belongs to none
    detail: Mask  # a coarse model may do without it: an integer variable is then relaxed, and any other left out
    kind: Index
    material: Index
    site: Index
    facility: Index
    series: Index  # the same for the variables that differ only in their period

    @classmethod
    def continuous(cls, lower: Values, upper: Values) -> Columns:
        no = np.zeros(len(lower), dtype=bool)
        none = np.full(len(lower), NONE)
        return cls(lower, upper, no, no, none, no, np.full(len(lower), Kind.OTHER), none, none, none, none)

    def of_kind(self, *kinds: Kind) -> Mask:
        return np.isin(self.kind, kinds, kind="table")


@dataclass(frozen=True)
class BigM(Arrays):
    """Big-M constraints: `quantity` is 0 unless `indicator` is 1. The search derives the M that makes each a row."""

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
    """The variables of a setup group in a period; -1 is none.

    `indicator` <= `kept` + `entered`, and so is the next period's `kept`, which is the next variable.
    """

    indicator: Index
    kept: Index
    entered: Index
    position: Index


@dataclass(frozen=True)
class Changeovers(Arrays):
    """`change` is 1 for a change between two groups, each of which is given by its `kept` in that period."""

    change: Index
    before: Index
    after: Index


@dataclass(frozen=True)
class Balances(Arrays):
    """The rows that conserve goods: `sign` x such a row reads supplies - uses. They only guide the search."""

    row: Index
    sign: Values
    place: Index  # the same in every period; numbered by the first of its rows
    period: Index
    material: Index
    shelf_life: Values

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
    """A linear or mixed-integer program, with what the model knows of its structure."""

    columns: Columns
    rows: Constraints
    cost: Values
    offset: float
    tie_cost: Values | None  # decides among plans that tie on `cost`
    big_m: BigM
    lots: Lots
    balances: Balances = field(default_factory=lambda: Balances.joined([]))
    carryovers: Carryovers = field(default_factory=lambda: Carryovers.joined([]))
    changeovers: Changeovers = field(default_factory=lambda: Changeovers.joined([]))
    subtour_rows: Index = field(default_factory=_no_numbers)  # many and seldom binding, so a relaxation may lack them

    @classmethod
    def plain(cls, columns: Columns, rows: Constraints, cost: Values, offset: float = 0.0) -> Matrix:
        return cls(columns, rows, cost, offset, None, BigM.joined([]), Lots.joined([]))

    @classmethod
    def side_by_side(cls, parts: Sequence[Matrix]) -> Matrix:
        """Independent programs as one, whose cost is their sum. No two share a material, facility or series."""
        shifted: list[Matrix] = []
        for part in parts:
            shifted.append(part._after(shifted))
        ties = [part.cost if part.tie_cost is None else part.tie_cost for part in parts]
        return cls(
            Columns.joined([part.columns for part in shifted]),
            Constraints.stacked([part.rows for part in shifted]),
            np.concatenate([part.cost for part in parts]),
            sum(part.offset for part in parts),
            np.concatenate(ties) if any(part.tie_cost is not None for part in parts) else None,
            BigM.joined([part.big_m for part in shifted]),
            Lots.joined([part.lots for part in shifted]),
            Balances.joined([part.balances for part in shifted]),
            Carryovers.joined([part.carryovers for part in shifted]),
            Changeovers.joined([part.changeovers for part in shifted]),
            np.concatenate([part.subtour_rows for part in shifted]),
        )

    def _after(self, others: Sequence[Matrix]) -> Matrix:
        """Numbered on from the variables, rows and labels of the others."""
        columns = sum(len(other.columns) for other in others)
        rows = sum(len(other.rows) for other in others)

        def moved(numbers: Index, by: int) -> Index:
            return np.where(numbers < 0, numbers, numbers + by)

        def count(label: str) -> int:
            return max((int(getattr(other.columns, label).max(initial=-1)) + 1 for other in others), default=0)

        materials = max([count("material"), *(int(other.balances.material.max(initial=-1)) + 1 for other in others)])
        counts = {"material": materials, "facility": count("facility"), "series": count("series")}
        return replace(
            self.with_columns(**{label: moved(getattr(self.columns, label), by) for label, by in counts.items()}),
            rows=replace(self.rows, column=self.rows.column + columns),
            big_m=BigM(self.big_m.quantity + columns, self.big_m.indicator + columns),
            lots=Lots(self.lots.quantity + columns, self.lots.count + columns, self.lots.size),
            balances=self.balances.shifted(rows, materials),
            carryovers=Carryovers(*(moved(each, columns) for each in vars(self.carryovers).values())),
            changeovers=Changeovers(*(each + columns for each in vars(self.changeovers).values())),
            subtour_rows=self.subtour_rows + rows,
        )

    def weighted(self, weight: float) -> Matrix:
        ties = None if self.tie_cost is None else self.tie_cost * weight
        return replace(self, cost=self.cost * weight, offset=self.offset * weight, tie_cost=ties)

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
        number = kept.cumsum() - 1
        balances = self.balances[kept[self.balances.row]]
        return replace(
            self,
            rows=self.rows.only(kept),
            balances=replace(balances, row=number[balances.row]),
            subtour_rows=number[self.subtour_rows[kept[self.subtour_rows]]],
        )

    def without_subtour_rows(self) -> Matrix:
        kept = np.ones(len(self.rows), dtype=bool)
        kept[self.subtour_rows] = False
        return self.keeping_rows(kept) if len(self.subtour_rows) else self

    def with_cost(self, cost: Values) -> Matrix:
        return replace(self, cost=cost, offset=0.0, tie_cost=None)

    def without_cost(self) -> Matrix:
        return self.with_cost(np.zeros(len(self.columns)))

    def relaxed(self) -> Matrix:
        return self.with_columns(integer=np.zeros(len(self.columns), dtype=bool))

    def bounds(self) -> tuple[Values, Values]:
        """Of all places: the variables first, then the rows."""
        return np.r_[self.columns.lower, self.rows.lower], np.r_[self.columns.upper, self.rows.upper]
