"""No minimum may lie above its maximum."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from dss.errors import Problem
from dss.inputs.residues import exceeds
from dss.inputs.values import Array, Inputs, Rows

PAIRS = {
    "min_qty": "max_qty",
    "total_min": "total_max",
    "min_capacity": "max_capacity",
    "min_share": "max_share",
    "min_content": "max_content",
}


def check_order(inputs: Inputs, tables: Iterable[str] | None = None) -> list[Problem]:
    """Looks at the values in force, so a `_times` row or a scenario can cause or cure the fault."""
    problems = []
    for name in inputs.tables if tables is None else tables:
        rows = inputs[name]
        for low, high in PAIRS.items():
            if low in rows.numbers:
                problems += _crossed(rows, low, high)
    return problems


def content_ends(compositions: Rows) -> tuple[Array, Array]:
    """The low and high end of each composition; NaN where it has none."""
    content = compositions["content"]
    low, high = compositions["min_content"], compositions["max_content"]
    high = np.where(np.isnan(high), content, high)
    return np.where(np.isnan(low), content, low), np.where(np.isinf(high), np.nan, high)


def _crossed(rows: Rows, low: str, high: str) -> list[Problem]:
    least, most = content_ends(rows) if low == "min_content" else (rows[low], rows[high])

    def cause(row: int, period: int) -> str:
        return f"the minimum {least[row, period]:.15g} is above the maximum {most[row, period]:.15g} ({high})"

    return rows.problems(low, exceeds(least, most), cause)
