"""Data frames and lists of records as grids."""

from __future__ import annotations

import datetime
import decimal
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from dss.errors import UsageError, shown
from dss.files.parsing.unreadable import Unreadable
from dss.files.reading.grid import Grid
from dss.schema import Table


def frame_grids(name: str, data: Any, table: Table) -> list[Grid]:
    """Rows count from 1. Records with other keys make another grid, since a missing key is not an empty cell."""
    groups: dict[tuple[Any, ...], list[tuple[int, Iterable[Any]]]] = {}
    if hasattr(data, "itertuples"):
        frame = data.reset_index() if any(level is not None for level in data.index.names) else data
        groups[tuple(frame.columns)] = list(enumerate(frame.itertuples(index=False, name=None), 1))
    else:
        for number, record in enumerate(data if isinstance(data, Iterable) else [data], 1):
            if not isinstance(record, Mapping):
                raise UsageError(f"{name} must be a DataFrame or a list of dicts.")
            groups.setdefault(tuple(record), []).append((number, record.values()))
    return [
        Grid(
            name,
            "frame",
            [[plain_cell(cell) for cell in row] for row in [header, *(row for _, row in rows)]],
            [0, *dict(rows)],
        )
        for header, rows in (groups or {(): []}).items()
        for header in [header if header or rows else table.names]
    ]


def plain_cell(cell: Any) -> Any:
    """Python's own types, with None for each of pandas's ways to say so."""
    if cell is None or type(cell) in (str, int, bool):
        return cell
    pandas = sys.modules.get("pandas")
    if pandas and (cell is pandas.NA or cell is pandas.NaT):
        return None
    if isinstance(cell, float | decimal.Decimal):
        return None if cell != cell else float(cell)
    if type(cell).__module__ == "numpy" and not cell.shape:
        # In nanoseconds, as pandas keeps them, a date or a length of time would come out as a whole number.
        is_time = cell.dtype.kind in "Mm"
        plain = (cell.astype(f"{cell.dtype.kind}8[us]") if is_time else cell).item()
        return (
            Unreadable(f"{cell} is too far off for a date.")
            if is_time and isinstance(plain, int)
            else plain_cell(plain)
        )
    if isinstance(cell, str | datetime.date | datetime.time | datetime.timedelta):
        return cell
    return Unreadable(f"{shown(cell)} is neither text nor a number.")
