"""The calendar of a new database."""

from __future__ import annotations

import re
from datetime import date, timedelta
from typing import Any

from dss.dates import Step, calendar_of, iso
from dss.errors import UsageError, shown
from dss.files.parsing.dates import Dates
from dss.files.parsing.unreadable import CellError
from dss.limits import LAST_YEAR, MAX_PERIODS

_MINUTES = {"minute": 1, "hour": 60, "day": 24 * 60, "week": 7 * 24 * 60}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}


def new_times(start: date | str | None, periods: int | None, step: str | None) -> dict[str, list[dict[str, Any]]]:
    """The rows of `times`, and of `settings` where the starts alone do not show the end."""
    if periods is None or not 1 <= periods <= MAX_PERIODS:
        raise UsageError(f"a calendar needs --periods, from 1 to {MAX_PERIODS:,}")
    if start is None and step is None:
        return {"times": [{"period": period} for period in range(1, periods + 1)]}
    try:
        first = Dates([], None, range(0)).read(start)
    except CellError:
        first = None
    if first is None or first.moment.second:
        raise UsageError("--start takes a date such as 2027-01-04, or 2027-01-04T06:00")
    found = re.fullmatch(r"([1-9]\d{0,3})? ?([a-z]+?)s?", ("week" if step is None else step).strip().lower())
    if not found or found[2] not in _MINUTES | _MONTHS:
        units = ", ".join(_MINUTES | _MONTHS)
        raise UsageError(f"--step takes {units}, or several such as '8 hours'; not {shown(step)}")
    count, unit = int(found[1] or 1), found[2]
    each = Step(timedelta(minutes=count * _MINUTES.get(unit, 0)), count * _MONTHS.get(unit, 0), first.moment.day)
    if each.count(first.moment, first.moment.replace(LAST_YEAR, 12, 31)) < periods:
        raise UsageError(f"these periods would end after the year {LAST_YEAR}")
    *starts, end = (iso(each.after(first.moment, number)) for number in range(periods + 1))
    times = [{"period": period, "start_date": text} for period, text in enumerate(starts, 1)]
    implied = calendar_of(starts)
    return {"times": times} | ({} if implied and iso(implied.end) == end else {"settings": [{"end_date": end}]})
