"""Forecasts that are planned for twice, or not at all."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem
from dss.inputs.expansion.consumption import is_consuming
from dss.inputs.expansion.forecasts import shares
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.values import Inputs
from dss.wording import counted


def planned_twice(inputs: Inputs) -> list[Problem]:
    """One warning, as its remedy is one setting."""
    sales = inputs["sales"]
    orders = inputs["orders"]
    if is_consuming(inputs) or not len(orders):
        return []
    is_live = inputs.orders_in_scenario() & (orders["due_period"][:, 0] <= inputs.periods)
    ordered = {place for place, live in zip(orders.tuples("site", "material"), is_live) if live}
    has_forecast = np.any(np.isfinite(sales["max_qty"]) & (sales["max_qty"] > 0), axis=1).tolist()
    twice = [
        row for row, place in enumerate(sales.tuples("site", "material")) if has_forecast[row] and place in ordered
    ]
    if not twice:
        return []
    cause = (
        "this material also has orders at this site, and both are planned for. If the orders are a part of this "
        "forecast, set settings.consume_back_days, so that they use it up"
    )
    cause += "" if any(inputs["times"].names["start_date"]) else "; that needs a start_date for each period"
    cause += f". The same goes for {counted(len(twice) - 1, 'more sale')}" if twice[1:] else ""
    return [Problem(cause, "sales", sales.key(twice[0]), "max_qty", "warning")]


def never_sold(inputs: Inputs) -> Iterator[Problem]:
    forecasts = inputs["forecasts"]
    sales = inputs["sales"]
    if not len(forecasts) or (timeline := Timeline.of(inputs)) is None:
        return
    sale = forecasts.rows_in(sales)
    is_first = np.diff(sale, prepend=-1) != 0
    is_reached = np.isin(sale, sale[shares(forecasts, timeline)[0]])
    cause = "none of this sale's forecasts has a day within the plan, so nothing is sold"
    yield from forecasts.warnings("from_date", is_first & ~is_reached, cause)
    is_wanted = (sales["price"] != 0) | (sales["lost_cost"] > 0) | (sales["min_qty"] + sales["total_min"] > 0)
    is_priced = is_wanted.any(axis=1) | ~sales.blank["price"][:, 0]
    cause = "this forecast earns nothing, so it need not be met. Give a price in materials or sales, or a lost_cost"
    yield from forecasts.warnings("material", is_first & is_reached & ~is_priced[sale], cause)
