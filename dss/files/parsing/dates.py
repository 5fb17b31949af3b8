"""Dates as people save them. A file has one order of day and month, and it is never guessed."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from dss.dates import MONTHS, iso
from dss.errors import shown
from dss.files.parsing.text import tidy
from dss.files.parsing.unreadable import CellError
from dss.limits import FIRST_YEAR, LAST_YEAR

ORDERS = ("dmy", "mdy", "ymd")
SERIALS = range(30_000, 80_000)  # what a spreadsheet shows for the years 1982 to 2118 once a date's format is lost
_ZONED = "has a time zone, and the plan's dates have none; give the plant's own time"
_MONTH_NAMES = (
    " ".join(MONTHS),
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "jän feb mrz apr mai jun jul aug set okt nov dez",
)
_WEEKDAY = re.compile(r"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so)\b[., ]+")
_TIME = re.compile(
    r"(?:t|,? |, ?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_WEEK = r"(?:w|wk|cw|kw|week) ?(?P<week>\d{1,2})"
_DAY, _NAME, _YEAR = r"(?P<d>\d{1,2})(?:st|nd|rd|th)?", r"(?P<name>[^\W\d_]{3,})\.?", r"'?(?P<y>\d{4}|\d\d)"
_PLAIN = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>\d{4})([-/.]) ?(?P<m>\d{1,2})\2 ?(?P<d>\d{1,2})\.?",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
        r"(?P<y>\d{4})年(?P<m>\d{1,2})月(?P<d>\d{1,2})日",
        rf"{_DAY}[-/. ]*(?:of |de )?{_NAME}[-/, ]*(?:de )?{_YEAR}",
        rf"{_NAME}[-/ ]*{_DAY}[-/, ]+{_YEAR}",
        rf"(?P<y>\d{{4}})[-/ ]{_NAME}(?:[-/ ]{_DAY})?",
        rf"{_NAME}[-/, ]*(?P<y>\d{{4}})",
        r"(?P<y>\d{4})[-/](?P<m>\d\d)",
        r"(?P<m>\d{1,2})[-/](?P<y>\d{4})",
        rf"(?P<y>\d{{4}})[-/ ]?{_WEEK}(?:-?(?P<weekday>[1-7]))?",
        rf"{_WEEK}[-/., ]+(?P<y>\d{{4}})",
    )
]
_SHORT_MONTH = re.compile(rf"{_NAME}[-/ ]?'?(?P<y>\d\d)")
_NUMERIC = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")


@dataclass(frozen=True)
class Date:
    """`days` is about how long the week or month is that was named; 0 for a day or a moment."""

    moment: datetime
    days: int = 0


class Dates:
    """The dates of one file or sheet. `years` are those near the plan; `monthly` says that its periods are months."""

    def __init__(self, cells: Iterable[Any], order: str | None, years: range, monthly: bool = False) -> None:
        self._years, self._monthly, self._is_told = years, monthly, order is not None
        self._orders, self._shown_by = {order} if order else set(ORDERS), ""
        for cell in () if order else cells:
            with suppress(CellError):
                possible = self._readings(cell).keys() & self._orders
                if possible and possible != self._orders:
                    self._orders, self._shown_by = set(possible), str(cell)

    def read(self, cell: Any) -> Date | None:
        """None if the cell does not look like a date."""
        readings = self._readings(cell)
        possible = {order: readings[order] for order in ORDERS if order in readings and order in self._orders}
        if readings and not possible:
            source = f"--date-order {min(self._orders)}" if self._is_told else f"the order of {shown(self._shown_by)}"
            raise CellError(f"{shown(cell)} is no date in {source}; a file has one order of day and month")
        if "dmy" in possible and "ymd" not in possible and re.match(r"\D*\d+\.", str(cell)):
            return possible["dmy"]  # with dots, the day comes first unless the file shows otherwise
        if len(set(possible.values())) > 1:
            meanings = " or ".join(f"{iso(each.moment)} ({order})" for order, each in possible.items())
            raise CellError(f"{shown(cell)} may be {meanings}; give --date-order {' or '.join(possible)}")
        return next(iter(possible.values()), None)

    def resembles(self, cell: Any) -> bool:
        try:
            return bool(self._readings(cell))
        except CellError:
            return True

    def _readings(self, cell: Any) -> dict[str, Date]:
        """What the cell means in each order in which it is a date."""
        if isinstance(cell, date):
            return dict.fromkeys(ORDERS, Date(_of_workbook(cell)))
        text = f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell)
        if len(text) > 60:
            return {}
        text = _WEEKDAY.sub("", " ".join(tidy(text).casefold().split()).removeprefix("'").strip('="'))
        clock = _TIME.search(text)
        try:
            days = self._days(text[: clock.start()] if clock else text)
            since_midnight = _time_of_day(clock) if clock and days else timedelta()
        except CellError as error:
            raise CellError(f"{shown(cell)} {error}") from None
        return {order: Date(each.moment + since_midnight, each.days) for order, each in days.items()}

    def _days(self, text: str) -> dict[str, Date]:
        if found := _NUMERIC.fullmatch(text):
            first, _, second, third = found.groups()
            parts = {"dmy": (third, second, first), "mdy": (third, first, second)}
            if len(third) == len(first) == 2 and (self._is_told or _year(first) in self._years):
                parts["ymd"] = (first, second, third)
            readings = {}
            for order, (year, month, day) in parts.items():
                with suppress(ValueError):
                    readings[order] = Date(datetime(_year(year), int(month), int(day)))
            if not readings:
                raise CellError("is not a day of the calendar")
            return {order: Date(_within_years(each.moment)) for order, each in readings.items()}
        for pattern in (*_PLAIN, _SHORT_MONTH):
            if (found := pattern.fullmatch(text)) and (named := _named(found.groupdict(), text)):
                if pattern is _SHORT_MONTH and not (self._monthly and named.moment.year in self._years):
                    raise CellError("may be a day with no year, or a month; write the year in full")
                return dict.fromkeys(ORDERS, named)
        return {}


def refuse_serial(text: str) -> None:
    if (found := re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", text)) and int(found[1]) in SERIALS:
        day = iso(datetime(1899, 12, 30) + timedelta(int(found[1])))
        raise CellError(f"{text} may be a spreadsheet's number for {day}; format it as a date, and save it again")


def _named(parts: dict[str, Any], text: str) -> Date | None:
    month = _month(parts["name"]) if "name" in parts else int(parts.get("m", 1))
    try:
        if "week" in parts:
            day = date.fromisocalendar(_year(parts["y"]), int(parts["week"]), int(parts.get("weekday") or 1))
            return Date(_day(str(day.year), day.month, day.day), 0 if parts.get("weekday") else 7)
        if month is None:
            return None
        return Date(_day(parts["y"], month, int(parts.get("d") or 1)), 0 if parts.get("d") else 28)
    except ValueError:
        if text.isdecimal():
            return None
        raise CellError(f"is not a {'week' if 'week' in parts else 'day'} of the calendar") from None


def _month(name: str) -> int | None:
    lists = (names.casefold().split() for names in _MONTH_NAMES)
    found = {number for names in lists for number, each in enumerate(names, 1) if each.startswith(name)}
    return found.pop() if len(found) == 1 else None


def _year(text: str) -> int:
    return int(text) + 2000 * (len(text) == 2)


def _day(year: str, month: int, day: int) -> datetime:
    return _within_years(datetime(_year(year), month, day))


def _within_years(moment: datetime) -> datetime:
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise CellError(f"is not from the years {FIRST_YEAR} to {LAST_YEAR}; for no date, leave the cell empty")
    return moment


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[5]:
        raise CellError(_ZONED)
    if hour > (12 if clock[4] else 24) or minute > 59 or second > 59 or (hour == 24 and minute + second):
        raise CellError("has no time of day that a clock shows")
    return timedelta(hours=hour % 12 + 12 * (clock[4] == "p") if clock[4] else hour, minutes=minute, seconds=second)


def _of_workbook(cell: date) -> datetime:
    """A sheet keeps a time as a fraction of a day, so 06:00 may come as 05:59:59.999."""
    moment = datetime.combine(cell, cell.timetz() if isinstance(cell, datetime) else time())
    try:
        if moment.tzinfo:
            raise CellError(_ZONED)
        return (_within_years(moment) + timedelta(milliseconds=500)).replace(microsecond=0)
    except CellError as error:
        raise CellError(f"{cell} {error}") from None
