"""Periods from detail_days on are planned in the rough: with no lots, minimum sizes, setups or fixed charges.

`Inputs.whole_units` and the price breaks leave these periods out by themselves.
"""

from __future__ import annotations

import numpy as np

from dss.inputs.expansion.timeline import ROUNDING, Timeline
from dss.inputs.values import Inputs

_DETAILS = {
    "purchases": ("min_order", "order_cost", "load_cost", "lot_size"),
    "suppliers": ("order_cost",),
    "activities": ("min_batch", "setup_cost", "setup_time", "lot_size"),
    "activity_resources": ("setup_time",),
    "arcs": ("min_shipment", "fixed_cost"),
}


def first_rough_period(timeline: Timeline, detail_days: float) -> int | None:
    """From 0; None if all are planned in detail."""
    is_rough = timeline.starts - timeline.starts[0] >= detail_days - ROUNDING
    return int(is_rough.argmax()) if is_rough.any() else None


def roughen(inputs: Inputs, timeline: Timeline) -> None:
    inputs.rough_from = first_rough_period(timeline, inputs.setting("detail_days"))
    for table, columns in _DETAILS.items() if inputs.rough_from is not None else ():
        rows = inputs[table]
        for column in columns:
            rows.numbers[column] = np.where(inputs.in_detail(), rows[column], rows.table[column].null)
