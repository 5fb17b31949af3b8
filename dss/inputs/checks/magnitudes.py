"""Numbers that are too small or too large for the solver."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Mask
from dss.errors import Problem, shown
from dss.inputs.values import Inputs, Rows
from dss.limits import LARGEST_NUMBER, NO_LIMIT, SMALLEST_NUMBER
from dss.schema import Column

_NOT_SOLVED = ("actual", "latitude", "longitude")


def check_magnitudes(inputs: Inputs) -> Iterator[Problem]:
    for rows in inputs.tables.values():
        for column in rows.table.columns if len(rows) and not rows.table.name.startswith("scenario") else ():
            if column.kind == "number" and column.name not in _NOT_SOLVED:
                size = np.abs(rows[column.name])
                yield from _refused(rows, column, (size > 0) & (size < SMALLEST_NUMBER), "small")
                yield from _refused(rows, column, np.isfinite(size) & (size >= LARGEST_NUMBER), "large")


def _refused(rows: Rows, column: Column, where: Mask, too: str) -> list[Problem]:
    advice = f"a number must be 0, or from {SMALLEST_NUMBER:g} to below {LARGEST_NUMBER:g} in size"
    if column.is_maximum:
        advice += f". For no limit, leave it empty or write {NO_LIMIT:g}"
    values = rows[column.name]
    return rows.problems(
        column.name, where, lambda r, t: f"{shown(values[r, t])} is too {too} for the solver; {advice}"
    )
