"""No minimum may lie above its maximum."""

from __future__ import annotations

from collections.abc import Iterable

from dss.errors import Problem
from dss.inputs.blends import content_ends
from dss.inputs.residues import exceeds
from dss.inputs.values import Inputs, Rows

PAIRS = {
    "min_qty": "max_qty",
    "total_min": "total_max",
    "min_capacity": "max_capacity",
    "min_share": "max_share",
    "min_content": "max_content",
}


def check_min_max(inputs: Inputs, tables: Iterable[str] | None = None) -> list[Problem]:
    """Looks at the values in force, so a `_times` row or a scenario can cause or cure the fault."""
    problems = []
    for name in inputs.tables if tables is None else tables:
        rows = inputs[name]
        for low, high in PAIRS.items():
            if low in rows.numbers:
                problems += _crossed(rows, low, high)
    return problems


def _crossed(rows: Rows, low: str, high: str) -> list[Problem]:
    least, most = content_ends(rows) if low == "min_content" else (rows[low], rows[high])

    def cause(row: int, period: int) -> str:
        return f"the minimum {least[row, period]:.15g} is above the maximum {most[row, period]:.15g} ({high})"

    return rows.problems(low, exceeds(least, most), cause)
