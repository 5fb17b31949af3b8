"""From days to periods: rates, lead times, cover, working hours and due dates."""

from __future__ import annotations

import math
from bisect import bisect_left
from datetime import date, datetime, time, timedelta
from functools import cache

from dss.dates import Calendar
from dss.schema import INPUT_TABLES
from dss.verify.values.tables import Row, Tables

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS_IN = {"day": 1, "week": 7}
_NOISE = 1e-9  # days


class Days:
    """The periods on a line of days, which are counted from the midnight before the plan starts.

    A list that is given for periods is indexed by period, so its first entry means nothing.
    """

    def __init__(self, calendar: Calendar) -> None:
        self._midnight = datetime.combine(calendar.starts[0].date(), time())
        self._bounds = [self.of(moment) for moment in (*calendar.starts, calendar.end)]
        self.last = calendar.periods
        self.periods = range(1, self.last + 1)
        self.periods_until = cache(self._periods_until)
        self.periods_within = cache(self._periods_within)

    def of(self, moment: datetime | str) -> float:
        return ((datetime.fromisoformat(moment) if isinstance(moment, str) else moment) - self._midnight) / timedelta(1)

    def date_of(self, day: float) -> date:
        return self._midnight.date() + timedelta(math.floor(day + _NOISE))

    def start(self, t: int) -> float:
        """After the plan, periods go on at the length of its last."""
        beyond = max(0, t - 1 - self.last)
        return self._bounds[t - 1 - beyond] + beyond * (self._bounds[-1] - self._bounds[-2])

    def end(self, t: int) -> float:
        return self.start(t + 1)

    def length(self, t: int) -> float:
        return self.end(t) - self.start(t)

    def overlap(self, t: int, start: float, end: float) -> float:
        return max(0.0, min(end, self.end(t)) - max(start, self.start(t)))

    def period_at(self, day: float) -> int:
        """0 for any day before the plan."""
        if day < self._bounds[-1] - _NOISE:
            return bisect_left(self._bounds, day + _NOISE)
        return self.last + 1 + math.floor((day - self._bounds[-1]) / self.length(self.last) + _NOISE)

    def _periods_until(self, days: float) -> list[int]:
        """For each period, how many periods later the one lies that starts nearest to so many days after it."""
        counts = [0]
        for t in self.periods:
            day = self.start(t) + days
            within = self.period_at(day)
            is_nearer_its_end = self.end(within) - day <= day - self.start(within) + _NOISE
            counts.append(within + is_nearer_its_end - t)
        return counts

    def _periods_within(self, days: float) -> list[float]:
        """For each period, how many of the next ones so many days span."""
        counts = [0.0]
        for t in self.periods:
            day = self.end(t) + days
            within = self.period_at(day)
            counts.append(within - t - 1 + max(0.0, day - self.start(within)) / self.length(within))
        return counts


def spread_rates(tables: Tables, days: Days) -> None:
    """Gives each period its share of every row's own value of a rate."""
    if (unit := _DAYS_IN.get(tables.settings.rates_per)) is None:
        return
    lengths = [0.0, *(days.length(t) / unit for t in days.periods)]
    interest = tables.settings.interest_rate[1]
    tables.settings.interest_rate = [(1 + interest) ** length - 1 for length in lengths]
    for name, table in INPUT_TABLES.items():
        rates = [column.name for column in table.columns if column.is_rate and column.by_period]
        for row in tables[name] if rates else ():
            if name == "activities" and tables.row("facilities", row.facility).is_batch:
                continue  # its limits are those of a batch
            for column in rates:
                value = getattr(row, column)[1]
                if value and math.isfinite(value):
                    setattr(row, column, [value * length for length in lengths])


def count_in_periods(tables: Tables, days: Days) -> None:
    for row in (*tables["purchases"], *tables["arcs"]):
        if row.lead_days:
            row.lead_time = list(days.periods_until(row.lead_days))
    for row in tables["stocks"]:
        if row.cover_days:
            row.min_cover = list(days.periods_within(row.cover_days))
    for row in tables["orders"]:
        if row.due_date is not None and tables.calendar:
            row.due_period = tables.calendar.period_of(datetime.fromisoformat(row.due_date))


def count_working_hours(tables: Tables, days: Days) -> None:
    hours = {calendar.calendar: _hours_by_period(tables, calendar, days) for calendar in tables["calendars"]}
    for row in tables["facilities"]:
        if row.calendar is None:
            continue
        row.max_capacity = [each * row.machines * row.efficiency for each in hours[row.calendar]]
        if row.is_empty("vendor_max"):
            row.vendor_max = [row.overtime_share * capacity for capacity in row.max_capacity]


def _hours_by_period(tables: Tables, calendar: Row, days: Days) -> list[float]:
    exceptions = [
        (days.of(row.date), days.of(row.to_date or row.date), row.hours)
        for row in tables.where("calendar_days", calendar=calendar.calendar)
    ]

    def hours_on(day: int) -> float:
        usual = getattr(calendar, _WEEKDAYS[days.date_of(day).weekday()])
        return float(next((hours for first, last, hours in exceptions if first <= day <= last), usual))

    def hours_in(t: int) -> float:
        touched = range(math.floor(days.start(t)), math.ceil(days.end(t)))
        return sum(hours_on(day) * days.overlap(t, day, day + 1) for day in touched)

    return [0.0, *map(hours_in, days.periods)]
