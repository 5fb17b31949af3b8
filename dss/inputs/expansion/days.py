"""Lead days, days of cover and due dates become periods."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.dates import from_iso
from dss.errors import Problem
from dss.inputs.expansion.faults import filled_both_ways, is_given
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.values import Inputs, Rows

# A column of days, and the column of periods that it gives.
IN_PERIODS = {
    ("purchases", "lead_days"): "lead_time",
    ("arcs", "lead_days"): "lead_time",
    ("stocks", "cover_days"): "min_cover",
}


def faults(inputs: Inputs) -> Iterator[Problem]:
    for (table, days), periods in IN_PERIODS.items():
        yield from filled_both_ways(inputs[table], periods, days, is_given(inputs[table], days))


def expand(inputs: Inputs, timeline: Timeline) -> None:
    for rows in (inputs["purchases"], inputs["arcs"]):
        if (lead_days := rows["lead_days"]).any():
            rows.derive("lead_time", timeline.periods_in(lead_days), lead_days > 0)
    stocks = inputs["stocks"]
    if (cover_days := stocks["cover_days"]).any():
        covered = timeline.position(timeline.ends + cover_days) - np.arange(1, inputs.periods + 1)
        stocks.derive("min_cover", np.round(covered, 12).clip(0, inputs.periods), cover_days > 0)
    _date_orders(inputs["orders"], timeline)


def _date_orders(orders: Rows, timeline: Timeline) -> None:
    dates = orders.names["due_date"]
    period = {date: timeline.calendar.period_of(moment) for date in set(dates) if (moment := from_iso(date))}
    is_dated = orders.derived["due_period"] = orders.is_filled("due_date")[:, None]
    orders["due_period"][is_dated] = [period[date] for date in dates if date]
