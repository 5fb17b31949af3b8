"""Lengths of time with their unit, such as 42D or 7:30, and times of day."""

from __future__ import annotations

import re
from datetime import datetime, time, timedelta
from typing import Any

from dss.errors import shown
from dss.files.parsing.number_formats import readings
from dss.files.parsing.text import tidy
from dss.files.parsing.unreadable import CellError

_DAYS = dict.fromkeys(("d", "day", "days", "tag", "tage", "jour", "jours", "día", "días", "dag", "dagen"), 1)
_DAYS |= dict.fromkeys(("w", "wk", "wks", "week", "weeks", "woche", "wochen", "semaine", "semaines"), 7)
_UNEVEN = re.compile(r"m|mo|months?|q|y|years?|wd|(work|working|business) ?days?")
_TERM = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([^\W\d_]+(?: days?)?)\.?[ +,]*")
_HOURS = re.compile(r"([0-9]+(?:[.,][0-9]{1,2})?) ?(?:h|hrs?|hours?)")
_CLOCK = re.compile(r"([0-9]{1,2})(?::([0-5][0-9])(?::([0-5][0-9])(?:\.0+)?)?)? ?(?:([ap])\.?m\.?)?")
_DAY_ZERO = re.compile(r"^(1899-12-3[01]|1900-01-01|175[34]-01-01)[ t]")  # how databases keep a time with no date


def days_in(cell: Any) -> float | None:
    """The days in 42D, 6W, 3 days or <1W+2D>. None if the cell names no unit of time."""
    if isinstance(cell, timedelta):
        return cell / timedelta(days=1)
    text = tidy(cell).casefold().strip("<+>") if isinstance(cell, str) and len(cell) < 60 else ""
    terms = _TERM.findall(text)
    if not terms or _TERM.sub("", text):
        return None
    if any(_UNEVEN.fullmatch(unit) for _, unit in terms):
        raise CellError(f"{shown(cell)} is no fixed number of days. Give calendar days or weeks, such as 42D or 6W.")
    counts = [set(readings(count).values.values()) for count, _ in terms]
    if any(unit not in _DAYS for _, unit in terms) or any(len(count) != 1 for count in counts):
        return None
    return sum(count.pop() * _DAYS[unit] for count, (_, unit) in zip(counts, terms))


def hours_in(cell: Any) -> float | None:
    """The hours in 7:30 or 7.5 h. None if the cell is neither."""
    if isinstance(cell, str) and (found := _HOURS.fullmatch(tidy(cell).casefold())):
        return float(found[1].replace(",", "."))
    is_clock = isinstance(cell, time | timedelta) or (isinstance(cell, str) and re.fullmatch(r"[0-9:\s]+", cell))
    length = time_of_day(cell) if is_clock else None
    return None if length is None else length / timedelta(hours=1)


def time_of_day(cell: Any) -> timedelta | None:
    """The time since midnight, up to 24:00. None if the cell is no time of day."""
    if isinstance(cell, datetime) and cell.year <= 1900:
        cell = cell.time()
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell, None) - datetime.min
    if isinstance(cell, timedelta):  # a sheet keeps a fraction of a day, so 06:00 may come as 05:59:59.999
        return timedelta(seconds=round(cell.total_seconds())) if timedelta() <= cell <= timedelta(1) else None
    found = _CLOCK.fullmatch(_DAY_ZERO.sub("", tidy(cell).casefold())) if isinstance(cell, str) else None
    if not found or not (found[2] or found[4]):
        return None
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (found[4] == "p")
    since_midnight = timedelta(hours=hour, minutes=minute, seconds=second)
    return since_midnight if since_midnight <= timedelta(1) else None
