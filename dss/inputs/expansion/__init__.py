"""Expansion: from days, calendars, bills of materials, routings and forecasts to the rows that the model reads.

It changes the values in force in place, a whole table at a time, and never the database. A scenario's steps on master
data come before `expand`, and its other steps between that and `finish`.
"""

from __future__ import annotations

from dss.errors import refuse_errors
from dss.inputs.expansion import boms, calendars, consumption, days, detail, forecasts, prices, rates, routings, stocks
from dss.inputs.expansion.timeline import Timeline, missing_dates
from dss.inputs.values import Inputs


def expand(inputs: Inputs) -> None:
    """Raises all faults of the master data at once."""
    timeline = Timeline.of(inputs)
    refuse_errors(
        [
            *(missing_dates(inputs) if timeline is None else ()),
            *days.faults(inputs),
            *calendars.faults(inputs),
            *forecasts.faults(inputs),
            *routings.faults(inputs),
            *boms.faults(inputs),
        ]
    )
    if timeline:
        rates.expand(inputs, timeline)
        calendars.expand(inputs, timeline)
        forecasts.expand(inputs, timeline)
        days.expand(inputs, timeline)
    routings.expand(inputs, timeline)
    prices.expand(inputs)
    stocks.expand(inputs, timeline)


def finish(inputs: Inputs) -> None:
    """Lets orders consume the forecast, and takes the detail out of late periods."""
    if timeline := Timeline.of(inputs):
        consumption.consume(inputs, timeline)
        detail.roughen(inputs, timeline)
