"""Working hours become the capacity of facilities.

max_capacity = the hours of the period's days x machines x efficiency
vendor_max   = overtime_share x that
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from dss.arrays import Values
from dss.errors import Problem
from dss.inputs.expansion.faults import ending_before_they_begin, filled_both_ways, is_given
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.residues import as_meant
from dss.inputs.values import Inputs
from dss.schema.input_tables.calendars import WEEKDAYS


def faults(inputs: Inputs) -> Iterator[Problem]:
    facilities = inputs["facilities"]
    exceptions = inputs["calendar_days"]
    yield from filled_both_ways(facilities, "max_capacity", "the calendar", facilities.is_filled("calendar"))
    yield from filled_both_ways(facilities, "vendor_max", "overtime_share", is_given(facilities, "overtime_share"))
    yield from ending_before_they_begin(exceptions, "date")
    latest: dict[str, tuple[str, str]] = {}  # by calendar: the last and the first day of the row that ends last
    for row, (calendar, first, last) in enumerate(exceptions.tuples("calendar", "date", "to_date")):
        ends, begins = latest.get(calendar, ("", ""))
        if first[:10] <= ends:
            cause = f"this day already has its hours from the row that runs from {begins} to {ends}"
            yield Problem(cause, "calendar_days", exceptions.key(row), "date")
        latest[calendar] = max((ends, begins), ((last or first)[:10], first[:10]))


def expand(inputs: Inputs, timeline: Timeline) -> None:
    facilities = inputs["facilities"]
    calendar = facilities.rows_in(inputs["calendars"])
    has_calendar = (calendar >= 0)[:, None]
    if not has_calendar.any():
        return
    hours = np.zeros((len(facilities), inputs.periods))
    for each in np.unique(calendar[calendar >= 0]).tolist():
        hours[calendar == each] = working_hours(inputs, each, timeline)
    capacity = as_meant(hours * facilities["machines"] * facilities["efficiency"])
    facilities.derive("max_capacity", capacity, has_calendar)
    facilities.derive("vendor_max", as_meant(capacity * facilities["overtime_share"]), has_calendar)


def working_hours(inputs: Inputs, calendar: int, timeline: Timeline) -> Values:
    """In each period, for one row of calendars. A part of a day has its share of that day's hours."""
    calendars = inputs["calendars"]
    exceptions = inputs["calendar_days"]
    days = np.arange(math.ceil(timeline.bounds[-1]))
    usual = np.array([calendars[weekday][calendar, 0] for weekday in WEEKDAYS])
    hours = usual[(timeline.origin.weekday() + days) % 7]
    for row, first, last in exception_days(inputs, calendar, timeline):
        hours[max(first, 0) : max(last + 1, 0)] = exceptions["hours"][row, 0]
    so_far = np.interp(timeline.bounds, np.arange(len(days) + 1), np.r_[0, hours.cumsum()])
    return np.round(np.diff(so_far), 9)


def exception_days(inputs: Inputs, calendar: int, timeline: Timeline) -> Iterator[tuple[int, int, int]]:
    """The calendar's rows of calendar_days, each with its first and last day."""
    exceptions = inputs["calendar_days"]
    for row in exceptions.select({"calendar": inputs["calendars"].keys[calendar][0]}).tolist():
        date = exceptions.names["date"][row]
        first, last = timeline.whole_days([date, exceptions.names["to_date"][row] or date])
        yield row, int(first), int(last)
