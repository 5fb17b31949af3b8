"""Activities that can never run, and facilities that work while they are down."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.reach import Reach
from dss.inputs.timing import activity_starts
from dss.inputs.values import Inputs


def never_running(inputs: Inputs, reach: Reach) -> Iterator[Problem]:
    activities = inputs["activities"]
    takes = inputs["activity_inputs"]
    starved = np.zeros((len(activities), 1), dtype=bool)
    starved[takes.rows_in(activities)[np.isinf(reach.first_of(takes)) & takes["per_unit"].all(axis=1)]] = True
    possible = np.ones((len(activities), inputs.periods), dtype=bool)
    for column, allowed, cause in (
        ("max_qty", activities["max_qty"] > 0, "its max_qty is 0"),
        ("duration", activity_starts(inputs), "it would not be over within the plan, or within one shift"),
        ("facility", reach.has_capacity, "its facility has no capacity"),
        ("min_batch", activities["min_batch"] <= activities["max_qty"], "its min_batch is above its max_qty"),
        ("lot_size", ~(activities["lot_size"] > activities["max_qty"]), "one lot is more than its max_qty"),
        ("activity", ~starved, "nothing can supply one of its inputs"),
    ):
        could_run = possible.any(axis=1)
        possible &= allowed
        yield from activities.warnings(column, could_run & ~possible.any(axis=1), f"this can never run, since {cause}")


def vendoring_while_down(inputs: Inputs) -> list[Problem]:
    facilities = inputs["facilities"]
    most = facilities["vendor_max"]

    def cause(row: int, period: int) -> str:
        unit = facilities.names["unit"][row] or "units of capacity"
        extent = f"up to {shown(most[row, period])} {unit}" if np.isfinite(most[row, period]) else "without limit"
        return f"max_capacity is 0, but the facility can still buy in {extent}. If it is down, set vendor_max to 0 too"

    vendors = (facilities["max_capacity"] == 0) & ~np.isnan(facilities["vendor_cost"]) & (most > 0)
    return facilities.warnings("vendor_max", vendors, cause)


def cost_shares(inputs: Inputs) -> list[Problem]:
    outputs = inputs["activity_outputs"]
    activity = outputs.rows_in(inputs["activities"])
    share = outputs["cost_share"][:, 0]
    stated, others = (np.bincount(activity, each)[activity] for each in (np.nan_to_num(share), np.isnan(share)))
    is_off = (stated > 1 + 1e-6) | ((others == 0) & (stated > 0) & (stated < 1 - 1e-6))
    is_first = np.diff(activity, prepend=-1) != 0

    def cause(row: int, _: int) -> str:
        return f"the activity's shares add up to {shown(stated[row])}, and are scaled to 1"

    return outputs.problems("cost_share", is_off & is_first, cause, "notice")
