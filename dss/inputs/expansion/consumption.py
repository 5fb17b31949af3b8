"""Orders use up the forecast that they are a part of, so that no demand is planned for twice."""

from __future__ import annotations

import math

import numpy as np

from dss.arrays import Index
from dss.database.runs import Record
from dss.inputs.expansion.forecasts import SALE
from dss.inputs.expansion.timeline import ROUNDING, Timeline
from dss.inputs.residues import as_meant
from dss.inputs.values import Inputs, places
from dss.limits import SMALLEST_NUMBER
from dss.schema import DEFAULT_ROWS


def is_consuming(inputs: Inputs) -> bool:
    return not (math.isnan(inputs.setting("consume_back_days")) and math.isnan(inputs.setting("consume_ahead_days")))


def consume(inputs: Inputs, timeline: Timeline) -> None:
    """What is taken off max_qty stands in `sales["consumed"]`."""
    if not is_consuming(inputs):
        return
    sales = inputs["sales"]
    orders = inputs["orders"]
    sale = sale_of_orders(inputs)
    due = orders["due_period"][:, 0].astype(int) - 1
    consuming = np.flatnonzero(inputs.orders_in_scenario() & (sale >= 0) & (due >= 0) & (due < inputs.periods))
    windows = {period: _window(inputs, timeline, period) for period in set(due[consuming].tolist())}
    left = sales["max_qty"]
    consumed = sales.numbers["consumed"] = np.zeros(left.shape)
    for order in consuming[np.argsort(due[consuming], kind="stable")].tolist():  # orders are sorted by order_id
        wanted = orders["quantity"][order, 0]
        for period in windows[due[order]]:
            taken = min(wanted, left[sale[order], period])
            left[sale[order], period] -= taken
            consumed[sale[order], period] += taken
            if (wanted := wanted - taken) < SMALLEST_NUMBER:
                break
    left[(consumed > 0) & (left < SMALLEST_NUMBER)] = 0
    np.copyto(left, as_meant(left), where=consumed > 0)
    np.copyto(sales["min_qty"], left, where=(consumed > 0) & (sales["min_qty"] > left))


def sale_of_orders(inputs: Inputs) -> Index:
    """For each order, the sale to its own customer or else to the market; -1 if there is neither."""
    sales = inputs["sales"]
    orders = inputs["orders"]
    own = orders.rows_in(sales, *SALE)
    to_market = ((*place, DEFAULT_ROWS["customers"]) for place in orders.tuples("site", "material"))
    return np.where(own >= 0, own, places(to_market, sales.position))


def before_consumption(inputs: Inputs, conflict: Record) -> Record:
    """A row of result_conflicts, with a suggested max_qty as the tables must hold it: orders will take their part."""
    sales = inputs["sales"]
    if (conflict["table_name"], conflict["column_name"]) != ("sales", "max_qty") or "consumed" not in sales.numbers:
        return conflict
    consumed = sales["consumed"][sales.position[tuple(conflict[name] for name in SALE)], conflict["period"] - 1]
    return conflict | {"suggested_value": conflict["suggested_value"] + float(consumed)}


def _window(inputs: Inputs, timeline: Timeline, due: int) -> list[int]:
    """The periods whose forecast an order may take, in the order in which it does."""
    back, ahead = np.nan_to_num([inputs.setting("consume_back_days"), inputs.setting("consume_ahead_days")])
    earlier = np.flatnonzero(timeline.starts[due] - timeline.ends[:due] < back - ROUNDING)
    later = due + 1 + np.flatnonzero(timeline.starts[due + 1 :] - timeline.ends[due] < ahead - ROUNDING)
    return [due, *earlier[::-1].tolist(), *later.tolist()]
