"""The calendar of a new database."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta
from typing import Any

from dss.database.snapshot import Snapshot
from dss.dates import Step, calendar_of, iso
from dss.errors import UsageError, shown
from dss.files.parsing.dates import Dates
from dss.files.parsing.unreadable import CellError
from dss.limits import LAST_YEAR, MAX_PERIODS
from dss.option_names import option

_MINUTES = {"minute": 1, "hour": 60, "day": 24 * 60, "week": 7 * 24 * 60}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}


def read_start(start: date | str | None) -> datetime:
    """The moment at which a calendar is to begin."""
    try:
        first = Dates([], None, range(0)).read(start)
    except CellError:
        first = None
    if first is None or first.moment.second:
        given = "none was given" if start is None else f"{shown(start)} is not one"
        raise UsageError(f"A calendar starts on a date such as 2027-01-04 or 2027-01-04T06:00, and {given}.")
    return first.moment


def times_in_buckets(start: date | str | None, buckets: str) -> dict[str, list[dict[str, Any]]]:
    """The rows of `times` and `settings` for a pattern such as "13 weeks, 9 months"."""
    from dss.inputs.periods.laying import lay_calendar  # loads numpy

    laid = lay_calendar(Snapshot({}), read_start(start), buckets).snapshot
    return {"times": laid.records("times"), "settings": laid.records("settings")}


def new_times(start: date | str | None, periods: int | None, step: str | None) -> dict[str, list[dict[str, Any]]]:
    """The rows of `times`, and of `settings` where the starts alone do not show the end."""
    if periods is None or not 1 <= periods <= MAX_PERIODS:
        raise UsageError(f"A calendar needs {option('buckets')}, or {option('periods')} from 1 to {MAX_PERIODS:,}.")
    if start is None and step is None:
        return {"times": [{"period": period} for period in range(1, periods + 1)]}
    first = read_start(start)
    found = re.fullmatch(r"([1-9]\d{0,3})? ?([a-z]+?)s?", ("week" if step is None else step).strip().lower())
    if not found or found[2] not in _MINUTES | _MONTHS:
        units = ", ".join(_MINUTES | _MONTHS)
        raise UsageError(f"A step is {units}, or several such as '8 hours', and not {shown(step)}.")
    count = int(found[1] or 1)
    unit = found[2]
    each = Step(timedelta(minutes=count * _MINUTES.get(unit, 0)), count * _MONTHS.get(unit, 0), first.day)
    if each.count(first, first.replace(LAST_YEAR, 12, 31)) < periods:
        raise UsageError(f"These periods would end after the year {LAST_YEAR}.")
    *starts, end = (iso(each.after(first, number)) for number in range(periods + 1))
    times = [{"period": period, "start_date": text} for period, text in enumerate(starts, 1)]
    implied = calendar_of(starts)
    return {"times": times} | ({} if implied and iso(implied.end) == end else {"settings": [{"end_date": end}]})
