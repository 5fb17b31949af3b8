"""One cell as the type that its column declares. Nothing is guessed from how the cell looks."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping
from typing import Any

from dss.errors import shown
from dss.files.parsing.durations import days_in, hours_in, time_of_day
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.text import read_text, refuse_error_value, tidy
from dss.files.parsing.unreadable import CellError, Unreadable
from dss.inputs.cells import fault
from dss.limits import SMALLEST_NUMBER
from dss.option_names import option
from dss.schema import Column

_TRUE = ("1", "1.0", "true", "t", "yes", "y", "x", "on", "ja", "wahr", "oui", "vrai", "sí", "si", "✓", "✔")
_FALSE = ("0", "0.0", "false", "f", "no", "n", "off", "nein", "falsch", "non", "faux")
_IN_DAYS = {"lead_time": "lead_days", "min_cover": "cover_days"}
_EXACT_DIGITS = 1e15  # a spreadsheet rounds longer numbers


def converted(column: Column, cell: Any, numbers: Numbers, *, exact: bool) -> Any:
    """The value to store, or `Unreadable`. With `exact`, text comes from a program and is taken as it is."""
    try:
        if cell is None or isinstance(cell, Unreadable):
            return cell
        if isinstance(cell, str) and not tidy(cell):
            return None
        if column.numeric:
            return as_stored(column, _number(column, cell, numbers))
        if column.kind == "flag":
            return _flag(cell)
        name = cell if exact and isinstance(cell, str) else as_name(cell, dates=_takes_dates(column))
        return name.lower() if name and name.lower() in column.choices else name
    except CellError as error:
        return Unreadable(str(error))


def as_stored(column: Column, number: float) -> float:
    return int(number) if column.kind == "whole" and number.is_integer() and abs(number) < 2**53 else number


def in_range(column: Column, values: Mapping[Any, Any]) -> dict[Any, float]:
    """Rounds the values that miss the column's range by a rounding error only: -1e-14, 3.0000000000000004."""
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
        f"{_described(cell)}, which may not be the name that was typed. Format it as text and type it again."
    )


def _takes_dates(column: Column) -> bool:
    return column.kind == "text" or column.name in ("label", "shift")


def _number(column: Column, cell: Any, numbers: Numbers) -> float:
    if column.unit in ("days", "periods") and (days := days_in(cell)) is not None:
        if column.unit == "days":
            return days
        instead = f" Days go in {_IN_DAYS[column.name]}." if column.name in _IN_DAYS else ""
        raise CellError(f"{shown(cell)} is a length of time, but {column.name} is a number of periods.{instead}")
    if column.unit == "time of day":
        on_the_hour = f"{cell}".strip().removesuffix(".0") + ":00"
        since_midnight = time_of_day(on_the_hour if on_the_hour[:-3].isdecimal() else cell)
        if since_midnight is None:
            raise CellError(f"{shown(cell)} is not a time of day such as 06:00 or 2:30 PM.")
        return since_midnight.total_seconds() / 3600
    if column.unit == "hours" and (hours := hours_in(cell)) is not None:
        return hours
    if isinstance(cell, str):
        return numbers.value(cell)
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        raise CellError(f"{_described(cell)}, but a number is needed.")
    try:
        return float(cell)
    except OverflowError:
        raise CellError("The number is too large.") from None


def _flag(cell: Any) -> int:
    text = tidy(str(cell))
    refuse_error_value(text)
    if text.casefold() not in _TRUE + _FALSE:
        raise CellError(
            f"{shown(cell)} is neither true nor false. Write yes or no, or say what it means with {option('map')}."
        )
    return int(text.casefold() in _TRUE)


def _described(cell: Any) -> str:
    is_date = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
    kind = "the date or time " if is_date else "the number " if isinstance(cell, float) else ""
    return f"The cell holds {kind}{shown(cell)}"
