"""The periods of a dated plan, measured in days."""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import datetime, time

import numpy as np

from dss.arrays import Values
from dss.dates import DAY, Calendar, calendar_of, from_iso
from dss.errors import Problem
from dss.inputs.values import Inputs
from dss.limits import MAX_WHOLE_NUMBER

ROUNDING = 1e-9  # days; an hour is no exact fraction of one
_DATED_SETTINGS = ("carrying_rate", "consume_back_days", "consume_ahead_days", "detail_days")
_DATED_NAMES = {
    "settings": ("rates_per",),
    "facilities": ("calendar",),
    "orders": ("due_date",),
    "forecasts": ("from_date",),
    "boms": ("from_date", "to_date"),
}
_DAYS = {"purchases": "lead_days", "arcs": "lead_days", "stocks": "cover_days", "routings": "wait_days"}


class Timeline:
    """The periods of a dated plan on an axis of days.

    Days count from `origin`, the midnight before the plan starts. `bounds` are the periods' starts, and the end.
    """

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.origin = datetime.combine(calendar.starts[0].date(), time())
        self.bounds: Values = np.array([self.day(moment) for moment in (*calendar.starts, calendar.end)])
        self.starts = self.bounds[:-1]
        self.ends = self.bounds[1:]
        self.lengths = self.ends - self.starts

    @classmethod
    def of(cls, inputs: Inputs) -> Timeline | None:
        """None if the periods have no dates. A window of a rolling plan has those of the whole horizon."""
        calendar = calendar_of(inputs["times"].names["start_date"], inputs["settings"].names["end_date"][0])
        return cls(calendar) if calendar else None

    def day(self, moment: datetime) -> float:
        return (moment - self.origin) / DAY

    def whole_days(self, dates: list[str | None]) -> Values:
        """The day on which each date falls; NaN for none."""
        day = {date: (moment - self.origin).days for date in set(dates) if (moment := from_iso(date))}
        return np.array([day.get(date, np.nan) for date in dates], dtype=float)

    def position(self, days: Values) -> Values:
        """In periods from the start of the plan. After its end, periods go on as long as the last."""
        beyond = np.maximum(days - self.bounds[-1], 0) / self.lengths[-1]
        return np.asarray(np.interp(days, self.bounds, np.arange(len(self.bounds))) + beyond)

    def periods_in(self, days: Values) -> Values:
        """For each row of days and each period: how many periods later starts nearest to that many days later."""
        distinct, row = np.unique(days[:, 0], return_inverse=True)
        nearest = np.floor(self.position(self.starts + distinct[:, None]) + 0.5 + ROUNDING)
        return np.asarray(np.minimum(nearest - np.arange(len(self.starts)), MAX_WHOLE_NUMBER)[row])


def missing_dates(inputs: Inputs) -> Iterator[Problem]:
    """For a plan whose periods have none."""
    needing = [f"settings.{column}" for column in _DATED_SETTINGS if not math.isnan(inputs.setting(column))]
    needing += [f"{table}.{column}" for table, column in _DAYS.items() if inputs[table][column].any()]
    for table, columns in _DATED_NAMES.items():
        needing += [f"{table}.{column}" for column in columns if any(inputs[table].names[column])]
    if needing:
        cause = f"the periods need dates, since days or dates are given in {', '.join(needing)}"
        yield Problem(cause, "times", column="start_date")
