"""What arithmetic in binary leaves behind: 2.8e-17 for 0, and 110.00000000000001 for 100 x 1.1."""

from __future__ import annotations

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.values import Array, Inputs
from dss.limits import RESIDUE, SMALLEST_NUMBER
from dss.schema import Column
from dss.wording import counted

# A need, and the limit of its row that must not fall short of it by a residue.
_WITHIN = {
    **dict.fromkeys(["min_qty", "min_order", "min_batch", "min_shipment", "lot_size"], "max_qty"),
    **dict.fromkeys(["safety_stock", "final_target"], "max_qty"),
    "total_min": "total_max",
    "min_capacity": "max_capacity",
    "min_share": "max_share",
    "min_content": "max_content",
}


def as_meant(values: Array) -> Array:
    """A result within a few last bits of a decimal of 12 digits is that decimal."""
    with np.errstate(all="ignore"):
        shift = 11 - np.floor(np.log10(np.abs(values)))
        scale = 10.0 ** np.abs(shift)
        short = np.where(shift >= 0, np.round(values * scale) / scale, np.round(values / scale) * scale)
        return np.where(np.abs(short - values) <= 1e-15 * np.abs(values), short, values)


def clear_residues(inputs: Inputs) -> list[Problem]:
    """Changes the values in force, and gives a notice for each column in which a number has become 0."""
    notices = []
    for rows in inputs.tables.values():
        if rows.table.name.startswith("scenario") or not len(rows):
            continue
        for column in rows.table.columns:
            values = rows.numbers.get(column.name)
            if values is None or column.kind != "number" or column.above_low:
                continue
            tiny = (values != 0) & (values > -SMALLEST_NUMBER) & (values < SMALLEST_NUMBER)
            if tiny.any() and (tiny := tiny & (np.abs(values) < _negligible(inputs, column))).any():
                row, *others = np.flatnonzero(tiny.any(axis=1)).tolist()
                cause = f"{shown(values[tiny][0])} is a residue of rounding, and counts as 0"
                cause += f". So do those of {counted(len(others), 'more row')}" if others else ""
                notices.append(Problem(cause, rows.table.name, rows.key(row), column.name, "notice"))
                values[tiny] = 0
        for need, limit in _WITHIN.items():
            if need in rows.numbers and limit in rows.numbers and (above := rows[need] > rows[limit]).any():
                barely = above & ~exceeds(rows[need], rows[limit])
                rows[limit][barely] = np.broadcast_to(rows[need], barely.shape)[barely]
    return notices


def exceeds(value: Array, limit: Array) -> Array:
    """By more than a residue."""
    return value > limit + RESIDUE * np.abs(np.where(np.isfinite(limit), limit, 0))


def _negligible(inputs: Inputs, column: Column) -> float:
    """So little of a material is none. A price or a ratio may yet matter, unless others of its kind dwarf it."""
    if column.unit in ("units", "space", "capacity"):
        return SMALLEST_NUMBER
    if "money" not in column.unit:
        return RESIDUE
    sizes = [
        np.nanmax(np.abs(rows[other.name]), initial=0)
        for rows in inputs.tables.values()
        for other in rows.table.columns
        if other.unit == column.unit
    ]
    return RESIDUE * max(sizes)
