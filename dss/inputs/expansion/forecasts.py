"""Forecasts, each spread evenly over its days, become the max_qty of sales."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from dss.arrays import Index, Values, spread
from dss.database.snapshot import Row
from dss.dates import DAY, Step, from_iso
from dss.errors import DataError, Problem
from dss.inputs.expansion.faults import ending_before_they_begin, filled_both_ways
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.residues import as_meant
from dss.inputs.values import Inputs, Rows
from dss.limits import MAX_MODEL_SIZE

SALE = ("site", "material", "customer")


def faults(inputs: Inputs) -> Iterator[Problem]:
    forecasts = inputs["forecasts"]
    sales = inputs["sales"]
    if not len(forecasts):
        return
    has_forecast = np.isin(np.arange(len(sales)), forecasts.rows_in(sales))
    yield from filled_both_ways(sales, "max_qty", "the sale's forecast", has_forecast)
    yield from ending_before_they_begin(forecasts, "from_date")
    moments = _moments(forecasts, "from_date")
    seen: set[Row] = set()
    for row, key in enumerate(forecasts.keys):
        if (start := (*key[:-1], moments[row])) in seen:
            yield Problem(
                "another forecast of this sale begins at the same time", "forecasts", forecasts.key(row), "from_date"
            )
        seen.add(start)


def expand(inputs: Inputs, timeline: Timeline) -> None:
    forecasts = inputs["forecasts"]
    if not len(forecasts):
        return
    sales = inputs.add_rows("sales", forecasts.tuples(*SALE))
    sale = forecasts.rows_in(sales)
    row, period, share = shares(forecasts, timeline)
    asked = np.zeros(sales["max_qty"].shape)
    np.add.at(asked, (sale[row], period), forecasts["quantity"][row, 0] * share)
    in_whole_units = np.diff(np.floor(asked.cumsum(axis=1) * (1 + 1e-12) + 0.5), axis=1, prepend=0)
    asked = np.where(inputs.of_material(sales, "whole_units") > 0, in_whole_units, as_meant(asked))
    sales.derive("max_qty", asked, np.isin(np.arange(len(sales)), sale)[:, None])


def shares(forecasts: Rows, timeline: Timeline) -> tuple[Index, Index, Values]:
    """Each pair of a forecast and a period that have days in common, and the forecast's share that falls there."""
    start, end = spans(forecasts, timeline)
    first = np.searchsorted(timeline.ends, start, side="right")
    count = np.maximum(np.searchsorted(timeline.starts, end, side="left") - first, 0)
    if count.sum() > MAX_MODEL_SIZE:
        cause = f"forecasts x the periods that each reaches come to {count.sum():,}; the limit is {MAX_MODEL_SIZE:,}"
        raise DataError(Problem(cause, "forecasts"))
    row, later = spread(count)
    period = first[row] + later
    common = np.minimum(end[row], timeline.ends[period]) - np.maximum(start[row], timeline.starts[period])
    return row, period, common / (end - start)[row]


def spans(forecasts: Rows, timeline: Timeline) -> tuple[Values, Values]:
    """The day on which each forecast begins, and that on which it is over."""
    starts = _moments(forecasts, "from_date")
    ends = [last and datetime.combine(last.date(), time()) + DAY for last in _moments(forecasts, "to_date")]
    for _, group in groupby(range(len(forecasts)), key=lambda row: forecasts.keys[row][:-1]):
        *earlier, last = own = sorted(group, key=starts.__getitem__)
        for row, following in pairwise(own):
            ends[row] = ends[row] or starts[following]
        if not ends[last]:
            before = [(starts[row], ends[row]) for row in earlier[-2:]]
            ends[last] = _as_long_as(before, starts[last]) if before else _end_of_period(timeline, starts[last])
    day = {moment: timeline.day(moment) for moment in {*starts, *ends}}
    return np.array([day[each] for each in starts]), np.array([day[each] for each in ends])


def _as_long_as(before: list[tuple[datetime, datetime]], start: datetime) -> datetime:
    """A month follows a month. The last row but one tells four weeks from a February."""
    begins, ends = before[-1]
    step = Step.between([ends, begins, *(other for other, its_end in before[:-1] if its_end == begins)])
    return (step if ends == start else replace(step, day=start.day)).after(start, 1)


def _end_of_period(timeline: Timeline, moment: datetime) -> datetime:
    calendar = timeline.calendar
    period = calendar.period_of(moment)
    if period > calendar.periods:
        return moment + DAY  # no day of it counts anyway
    return calendar.end if period == calendar.periods else calendar.start(period + 1)


def _moments(forecasts: Rows, column: str) -> list[Any]:
    moment = {date: from_iso(date) for date in set(forecasts.names[column])}
    return [moment[date] for date in forecasts.names[column]]
