"""Which input cell each limit comes from, and what each variable and row is called.

Duals, ranges, conflicts and readable names all come from these records, for every family alike.
"""

from __future__ import annotations

import bisect
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dss.algebra.matrix import Arrays
from dss.arrays import Index, Mask, Values
from dss.database.snapshot import Row
from dss.inputs.values import Rows

LOWER = -1
BOTH = 0
UPPER = 1


@dataclass(frozen=True)
class Limits(Arrays):
    """The bounds of variables and rows that come from input cells.

    Raising a cell by 1 moves a `side` of a variable or row by `scale` (x the variable `times`, if it has one).
    """

    source: Index  # which (table, column)
    row: Index
    period: Index  # 0 for a column that cannot change by period
    on_row: Mask
    index: Index
    side: Index
    scale: Values
    times: Index
    elastic: Mask  # may give way when there is no plan


@dataclass(frozen=True)
class Cell:
    """One input value. `period` counts from 1, and is None for a column that cannot change by period."""

    table: str
    column: str
    key: dict[str, Any]
    period: int | None
    value: float

    @property
    def full_key(self) -> dict[str, Any]:
        return self.key if self.period is None else self.key | {"period": self.period}


class Cells:
    """The distinct cells behind a model's limits. Limit i belongs to cell `of[i]`, and holds at `place[i]`.

    The (table, column) pairs in `given` are quantities rather than limits: they explain a clash, but are no bottleneck.
    """

    def __init__(
        self,
        sources: list[tuple[Rows, str]],
        limits: Limits,
        variables: int,
        periods: int,
        given: Collection[tuple[str, str]],
    ) -> None:
        self.sources = sources
        self.limits = limits
        self.place = limits.index + variables * limits.on_row
        code = (limits.source * (limits.row.max(initial=0) + 1) + limits.row) * periods + limits.period
        _, first, self.of = np.unique(code, return_index=True, return_inverse=True)
        self.source = limits.source[first]
        self.row = limits.row[first]
        self.period = limits.period[first]
        self.value = np.zeros(len(first))
        self.given = np.zeros(len(first), dtype=bool)
        for number, (rows, column) in enumerate(sources):
            own = self.source == number
            self.value[own] = rows[column][self.row[own], self.period[own]]
            self.given[own] = (rows.table.name, column) in given

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, cell: int) -> Cell:
        rows, column = self.sources[self.source[cell]]
        period = int(self.period[cell]) + 1 if rows.table[column].by_period else None
        return Cell(rows.table.name, column, rows.key(self.row[cell]), period, float(self.value[cell]))

    def of_column(self, rows: Rows, column: str) -> Index:
        """The cells that stand in this column."""
        numbers = [n for n, (own, name) in enumerate(self.sources) if own is rows and name == column]
        return np.flatnonzero(np.isin(self.source, numbers))

    def shifts(self, values: Values) -> Values:
        """How far each limit moves per unit of its cell, in this plan."""
        return self.limits.scale * np.append(values, 1.0)[self.limits.times]

    def duals(self, values: Values, place_duals: Values) -> Values:
        """Each cell's effect on the minimised cost. A place's dual is positive where its lower end binds."""
        dual = place_duals[self.place]
        effects = dual * self.shifts(values) * (dual * self.limits.side <= 0)
        return np.bincount(self.of, effects, len(self)).astype(float)


@dataclass(frozen=True)
class Block:
    """Variables or rows that were added together. `limited_by` is the column in which to set a maximum."""

    name: str
    start: int
    keys: list[Row]
    row: Index
    period: Index | None
    limited_by: tuple[Rows, str] | None = None

    def label(self, number: int) -> str:
        at = number - self.start
        period = () if self.period is None else (self.period[at] + 1,)
        return f"{self.name}({','.join(map(str, (*self.keys[self.row[at]], *period)))})"

    def maximum(self, number: int) -> Cell | None:
        """The empty cell that would limit this variable."""
        if self.limited_by is None or self.period is None:
            return None
        (rows, column) = self.limited_by
        at = number - self.start
        key = dict(zip(rows.table.key, self.keys[self.row[at]][-len(rows.table.key) :]))
        period = int(self.period[at]) + 1 if rows.table[column].by_period else None
        return Cell(rows.table.name, column, key, period, np.inf)


def block_of(blocks: Sequence[Block], number: int) -> Block:
    """The block that holds this variable or row."""
    return blocks[bisect.bisect_right(blocks, number, key=lambda block: block.start) - 1]
