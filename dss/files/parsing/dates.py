"""Dates as people save them. A file has one order of day and month, and it is never guessed."""

from __future__ import annotations

import re
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from dss.dates import MONTHS, iso
from dss.errors import shown
from dss.files.parsing.durations import time_of_day
from dss.files.parsing.text import tidy
from dss.files.parsing.unreadable import CellError
from dss.limits import FIRST_YEAR, LAST_YEAR
from dss.option_names import option

ORDERS = ("dmy", "mdy", "ymd")
_SERIALS = range(30_000, 80_000)  # what a spreadsheet shows for the years 1982 to 2118 once a date's format is lost
_SURE_SERIALS = range(41_300, 50_100)  # those for 2013 to 2037, which are no day, month and year written as digits
_DAY_ZERO = datetime(1899, 12, 30)
_ZONED = "has a time zone, and the plan's dates have none. Give the plant's own time."
_MONTH_NAMES = (
    " ".join(MONTHS),
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "jän feb mrz apr mai jun jul aug set okt nov dez",
)
_WEEKDAY = re.compile(r"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so)\b[., ]+")
_TIME = re.compile(r"(?:t|,? |, ?)(\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?) ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$")
_WEEK = r"(?:w|wk|cw|kw|week) ?(?P<week>\d{1,2})"
_DAY = r"(?P<d>\d{1,2})(?:st|nd|rd|th)?"
_NAME = r"(?P<name>[^\W\d_]{3,})\.?"
_YEAR = r"'?(?P<y>\d{4}|\d\d)"
_PLAIN = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>\d{4})([-/.]) ?(?P<m>\d{1,2})\2 ?(?P<d>\d{1,2})\.?",
        r"(?P<y>\d{4})年(?P<m>\d{1,2})月(?P<d>\d{1,2})日",
        rf"{_DAY}[-/. ]*(?:of |de )?{_NAME}[-/, ]*(?:de )?{_YEAR}",
        rf"{_NAME}[-/ ]*{_DAY}[-/, ]+{_YEAR}",
        rf"(?P<y>\d{{4}})[-/ ]{_NAME}(?:[-/ ]{_DAY})?",
        rf"{_NAME}[-/, ]*(?P<y>\d{{4}})",
        r"(?P<y>\d{4})[-/](?P<m>\d\d)",
        r"(?P<m>\d{1,2})[-/](?P<y>\d{4})",
        rf"(?P<y>\d{{4}})[-/ ]?{_WEEK}(?:-?(?P<weekday>[1-7]))?",
        rf"{_WEEK}[-/., ]+(?P<y>\d{{4}})(?P<weekday>)",
    )
]
_SHORT_MONTH = re.compile(rf"{_NAME}[-/ ]?'?(?P<y>\d\d)")
_DIGITS = re.compile(r"([0-9]{4,10})(?:[.,]0*|([.,][0-9]+))?")
_FRACTION_OF_SECOND = re.compile(r"(?<=:\d\d:\d\d)[.,]\d+")
_NO_DATE = re.compile(
    r"((9999|0001|1753)[-/.]?\d\d[-/.]?\d\d|\d\d?[-/.]\d\d?[-/.](9999|0001|1753)|0+([-/.]0+){2}|0{8})([ T][\d:.]+)?"
)
_NUMERIC = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")


@dataclass(frozen=True)
class Date:
    """A moment, or a week or month that begins then. `days` is the length of such a week or month, and else 0."""

    moment: datetime
    days: int = 0

    @property
    def last_day(self) -> datetime:
        return self.moment + timedelta(max(self.days - 1, 0))


class Dates:
    """The dates of one file or sheet. `years` are those near the plan; `monthly` says that its periods are months."""

    def __init__(
        self, cells: Iterable[Any], order: str | None, years: range, monthly: bool = False, weeks: str | None = None
    ) -> None:
        self._cells = list(cells)
        self._years = years
        self._monthly = monthly
        self._weeks = weeks
        self._given_order = order
        self._orders = {order} if order else set(ORDERS)
        self._witness = ""  # the cell that shows the order
        for cell in () if order else self._cells:
            with suppress(CellError):
                possible = self._readings(cell).keys() & self._orders
                if possible and possible != self._orders:
                    self._orders = set(possible)
                    self._witness = str(cell)

    def read(self, cell: Any) -> Date | None:
        """None if the cell does not look like a date."""
        readings = self._readings(cell)
        possible = {order: readings[order] for order in ORDERS if order in readings and order in self._orders}
        if readings and not possible:
            source = option("date_order", self._given_order) if self._given_order else shown(self._witness)
            raise CellError(
                f"{shown(cell)} is no date in the order of {source}. A file has one order of day and month."
            )
        if "dmy" in possible and "ymd" not in possible and re.match(r"\D*\d{1,2}\.", str(cell)):
            return possible["dmy"]  # with dots, the day comes first unless the file shows otherwise
        if len(set(possible.values())) > 1:
            meanings = " or ".join(iso(each.moment) for each in possible.values())
            choices = " or ".join(option("date_order", order) for order in possible)
            raise CellError(f"{shown(cell)} may be {meanings}. Choose {choices}.")
        return next(iter(possible.values()), None)

    def resembles(self, cell: Any) -> bool:
        try:
            return bool(self._readings(cell))
        except CellError:
            return True

    def week_notice(self) -> str | None:
        """Says which numbering of weeks is used, if none was chosen and the other would give another date."""
        other = Dates((), self._given_order, self._years, self._monthly, "us")
        for cell in () if self._weeks else self._cells:
            with suppress(CellError):
                if re.search("w", str(cell), re.I) and (own := self.read(cell)) and (us := other.read(cell)) != own:
                    assert us
                    return (
                        f"Weeks are numbered as in ISO 8601, so {shown(cell)} is read as {iso(own.moment)}. If week 1 "
                        f"is that of 1 January, as in a spreadsheet's WEEKNUM, it is {iso(us.moment)}: choose "
                        f"{option('weeks', 'us')}."
                    )
        return None

    def _readings(self, cell: Any) -> dict[str, Date]:
        """What the cell means in each order in which it is a date."""
        if isinstance(cell, date):
            return dict.fromkeys(ORDERS, Date(_of_workbook(cell)))
        text = f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell)
        if len(text) > 60:
            return {}
        text = _WEEKDAY.sub("", " ".join(tidy(text).casefold().split()).removeprefix("'").strip('="'))
        text = _FRACTION_OF_SECOND.sub("", text)
        clock = _TIME.search(text)
        try:
            days = self._days(text[: clock.start()] if clock else text)
            since_midnight = _time_of_day(clock) if clock and days else timedelta()
        except CellError as error:
            raise CellError(f"{shown(cell)} {error}") from None
        return {order: Date(each.moment + since_midnight, each.days) for order, each in days.items()}

    def _days(self, text: str) -> dict[str, Date]:
        if found := _DIGITS.fullmatch(text):
            return self._of_digits(found[1], has_fraction=bool(found[2]))
        if found := _NUMERIC.fullmatch(text):
            first, _, second, third = found.groups()
            return self._in_each_order(first, second, third)
        for pattern in (*_PLAIN, _SHORT_MONTH):
            if (found := pattern.fullmatch(text)) and (named := _named(found.groupdict(), self._weeks)):
                if pattern is _SHORT_MONTH and not (self._monthly and named.moment.year in self._years):
                    raise CellError("may be a month, or a day with no year. Write the year in full.")
                return dict.fromkeys(ORDERS, named)
        return {}

    def _of_digits(self, digits: str, *, has_fraction: bool) -> dict[str, Date]:
        if len(digits) == 5 and int(digits) in _SERIALS:
            day = iso(_DAY_ZERO + timedelta(int(digits)))
            raise CellError(f"may be a spreadsheet's number for {day}. Format it as a date, and save the file again.")
        if has_fraction:
            return {}
        if len(digits) == 7 and self._given_order in ("dmy", "mdy"):  # a spreadsheet has dropped the leading zero
            digits = f"0{digits}"
        if len(digits) == 8 and 1 <= int(digits[4:6]) <= 12:
            year_first = _named({"y": digits[:4], "m": digits[4:6], "d": digits[6:]}, None)
            assert year_first
            return dict.fromkeys(ORDERS, year_first)
        if len(digits) == 8 or (len(digits) == 6 and self._given_order):
            return self._in_each_order(digits[:2], digits[2:4], digits[4:])
        year = digits[:4]
        rest = digits[4:]
        if len(digits) == 6 and int(year) in self._years:
            raise CellError(f"may be a week or a month. Write {year}-W{rest} for a week, or {year}-{rest} for a month.")
        order = f", or give the order of its parts with {option('date_order')}" if len(digits) in (6, 7) else ""
        raise CellError(f"looks like a date, but can be read in several ways. Write it like 2027-01-18{order}.")

    def _in_each_order(self, first: str, second: str, third: str) -> dict[str, Date]:
        parts = {"dmy": (third, second, first), "mdy": (third, first, second)}
        if len(third) == len(first) == 2 and (self._given_order or _year(first) in self._years):
            parts["ymd"] = (first, second, third)
        readings = {}
        for order, (year, month, day) in parts.items():
            with suppress(ValueError):
                readings[order] = datetime(_year(year), int(month), int(day))
        if not readings:
            raise CellError("is not a day of the calendar.")
        return {order: Date(_within_years(moment)) for order, moment in readings.items()}


def of_serial(cell: Any) -> datetime | None:
    """The moment that a spreadsheet shows as this number, if in a column of dates it can be nothing else."""
    found = re.fullmatch(r"([0-9]{5})(?:[.,]([0-9]+))?", str(cell).strip())
    if not found or int(found[1]) not in _SURE_SERIALS:
        return None
    return _DAY_ZERO + timedelta(int(found[1]), minutes=round(float(f"0.{found[2] or 0}") * 24 * 60))


def is_no_date(cell: Any) -> bool:
    """Whether this is what an ERP writes for "never" or "always", such as 31.12.9999 or 00.00.0000."""
    return bool(_NO_DATE.fullmatch(str(cell).strip()))


def _named(parts: dict[str, Any], weeks: str | None) -> Date | None:
    month = _month(parts["name"]) if "name" in parts else int(parts.get("m", 1))
    if month is None:
        return None
    year = _year(parts["y"])
    try:
        if "week" in parts:
            first = _monday(year, int(parts["week"]), weeks) + timedelta(int(parts["weekday"] or 1) - 1)
            days = 0 if parts["weekday"] else 7
        else:
            first = datetime(year, month, int(parts.get("d") or 1))
            days = 0 if parts.get("d") else monthrange(year, month)[1]
    except (ValueError, OverflowError):
        raise CellError(f"is not a {'week' if 'week' in parts else 'day'} of the calendar.") from None
    return Date(_within_years(first), days)


def _monday(year: int, week: int, numbering: str | None) -> datetime:
    """In the "us" numbering, weeks run from Sunday, and the first is that of 1 January."""
    if numbering != "us":
        return datetime.fromisocalendar(year, week, 1)
    new_year = datetime(year, 1, 1)
    sunday = new_year + timedelta(7 * (week - 1) - new_year.isoweekday() % 7)
    if week < 1 or sunday.year > year:
        raise ValueError(week)
    return sunday + timedelta(1)


def _month(name: str) -> int | None:
    lists = (names.casefold().split() for names in _MONTH_NAMES)
    found = {number for names in lists for number, each in enumerate(names, 1) if each.startswith(name)}
    return found.pop() if len(found) == 1 else None


def _year(text: str) -> int:
    return int(text) + 2000 * (len(text) == 2)


def _within_years(moment: datetime) -> datetime:
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise CellError(f"is not from the years {FIRST_YEAR} to {LAST_YEAR}. For no date, leave the cell empty.")
    return moment


def _time_of_day(clock: re.Match[str]) -> timedelta:
    if clock[2]:
        raise CellError(_ZONED)
    if (since_midnight := time_of_day(clock[1])) is None:
        raise CellError("has a time of day that no clock shows.")
    return since_midnight


def _of_workbook(cell: date) -> datetime:
    """A sheet keeps a time as a fraction of a day, so 06:00 may come as 05:59:59.999."""
    moment = datetime.combine(cell, cell.timetz() if isinstance(cell, datetime) else time())
    try:
        if moment.tzinfo:
            raise CellError(_ZONED)
        return (_within_years(moment) + timedelta(milliseconds=500)).replace(microsecond=0)
    except CellError as error:
        raise CellError(f"{cell} {error}") from None
