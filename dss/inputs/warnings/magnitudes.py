"""Numbers of one kind that differ so much that the solver's precision cannot cover both."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dss.errors import Problem, cell_name, shown
from dss.inputs.values import Inputs, Rows
from dss.schema import Column

_WIDEST_SPREAD = 1e8
_OF_ANY_SIZE = (
    "actual",
    "interest_rate",
    "latitude",
    "longitude",
    "gap",
    "time_limit",
    "initial_cost",
    "unit_cost",
    "cost_share",
)


class _Number(NamedTuple):
    """The size of one cell's value."""

    size: float
    rows: Rows
    row: int
    column: str


def far_apart(inputs: Inputs) -> Iterator[Problem]:
    extremes: dict[str, list[_Number]] = defaultdict(list)
    for rows in inputs.tables.values():
        for column in rows.table.columns:
            is_solved = column.name not in _OF_ANY_SIZE and not column.is_master_data
            if column.kind == "number" and column.unit and is_solved and len(rows):
                extremes[_kind(column)] += _smallest_and_largest(rows, column.name)
    for numbers in filter(None, extremes.values()):
        small, large = (pick(numbers, key=lambda number: number.size) for pick in (min, max))
        if large.size > small.size * _WIDEST_SPREAD:
            other = cell_name(small.rows.table.name, small.rows.key(small.row), small.column)
            pair = f"{shown(large.size)} and the {shown(small.size)} of {other}"
            cause = f"{pair} are of wildly different size; check the units"
            yield Problem(cause, large.rows.table.name, large.rows.key(large.row), large.column, "warning")


def _kind(column: Column) -> str:
    if "money" in column.unit:
        return "money"
    return "amount" if column.unit in ("units", "space", "capacity") else "ratio"


def _smallest_and_largest(rows: Rows, column: str) -> list[_Number]:
    size = np.abs(rows[column])
    real = np.flatnonzero(np.isfinite(size) & (size > 0))
    ends = real[[size.flat[real].argmin(), size.flat[real].argmax()]] if len(real) else ()
    return [_Number(float(size.flat[at]), rows, at // size.shape[1], column) for at in ends]
