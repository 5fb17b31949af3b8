"""One cell as the type that its column declares. Nothing is guessed from how the cell looks."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping
from typing import Any

from dss.errors import shown
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.text import read_text, refuse_error_value, tidy
from dss.files.parsing.unreadable import CellError, Unreadable
from dss.inputs.cells import fault
from dss.limits import SMALLEST_NUMBER
from dss.schema import Column

_TRUE = ("1", "1.0", "true", "t", "yes", "y", "x", "on", "ja", "wahr", "oui", "vrai", "sí", "si", "✓", "✔")
_FALSE = ("0", "0.0", "false", "f", "no", "n", "off", "nein", "falsch", "non", "faux")
_EXACT_DIGITS = 1e15  # a spreadsheet rounds longer numbers


def converted(column: Column, cell: Any, numbers: Numbers, *, exact: bool) -> Any:
    """The value to store, or `Unreadable`. With `exact`, text comes from a program and is taken as it is."""
    try:
        if cell is None or isinstance(cell, Unreadable):
            return cell
        if isinstance(cell, str) and not tidy(cell):
            return None
        if column.numeric:
            number = _number(cell, numbers)
            return int(number) if column.kind == "whole" and number.is_integer() and abs(number) < 2**53 else number
        if column.kind == "flag":
            return _flag(cell)
        name = cell if exact and isinstance(cell, str) else as_name(cell, dates=_takes_dates(column))
        return name.lower() if name and name.lower() in column.choices else name
    except CellError as error:
        return Unreadable(str(error))


def in_range(column: Column, values: Mapping[Any, Any]) -> dict[Any, float]:
    """Those that only a residue of rounding keeps out of the column, without it: -1e-14, 3.0000000000000004."""
    mended = {}
    for key, value in values.items():
        if isinstance(value, float) and (column.kind == "whole" or not column.low <= value <= column.high):
            nearest = round(value) if math.isfinite(value) else math.nan
            if 0 < abs(value - nearest) < SMALLEST_NUMBER and not fault(column, nearest):
                mended[key] = nearest if column.kind == "whole" else float(nearest)
    return mended


def as_name(cell: Any, *, dates: bool) -> str | None:
    if isinstance(cell, str):
        return read_text(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int):
        return str(cell)
    if isinstance(cell, float) and abs(cell) < _EXACT_DIGITS:
        return f"{cell:.15g}"
    if dates and isinstance(cell, datetime.date | datetime.time):
        return str(cell).removesuffix(" 00:00:00")
    raise CellError(
        f"{_described(cell)}, which may not be the name that was typed; format it as text and type it again"
    )


def _takes_dates(column: Column) -> bool:
    return column.kind == "text" or column.name in ("label", "shift")


def _number(cell: Any, numbers: Numbers) -> float:
    if isinstance(cell, str):
        return numbers.value(cell)
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        raise CellError(f"{_described(cell)}, not a number")
    try:
        return float(cell)
    except OverflowError:
        raise CellError("is too large a number") from None


def _flag(cell: Any) -> int:
    text = tidy(str(cell))
    refuse_error_value(text)
    if text.casefold() not in _TRUE + _FALSE:
        raise CellError(f"{shown(cell)} is neither true nor false; write yes, no, true, false, 1, 0 or x")
    return int(text.casefold() in _TRUE)


def _described(cell: Any) -> str:
    is_date = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
    return f"holds {'the date or time ' if is_date else 'the number ' if isinstance(cell, float) else ''}{shown(cell)}"
