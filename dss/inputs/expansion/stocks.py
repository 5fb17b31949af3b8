"""What can be stocked without a row of stocks: materials with a unit_cost, and work in progress."""

from __future__ import annotations

import math

import numpy as np

from dss.arrays import Values
from dss.database.snapshot import Row
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.flows import Flows
from dss.inputs.values import Inputs, places

_DAYS_IN_A_YEAR = 365


def expand(inputs: Inputs, timeline: Timeline | None) -> None:
    if timeline and not math.isnan(rate := inputs.setting("carrying_rate")):
        _carry_at_cost(inputs, rate * timeline.lengths / _DAYS_IN_A_YEAR)
    if in_progress := Operations(inputs["routings"]).in_progress:
        _hold_work_in_progress(inputs, in_progress)


def _carry_at_cost(inputs: Inputs, share_of_cost: Values) -> None:
    materials = inputs["materials"]
    valued = {materials.keys[row][0] for row in np.flatnonzero(~np.isnan(materials["unit_cost"]))}
    stocks = inputs.add_rows("stocks", (place for flow in Flows(inputs) for place in flow.places if place[1] in valued))
    unit_cost = inputs.of_material(stocks, "unit_cost")
    stocks.derive("holding_cost", unit_cost * share_of_cost, ~np.isnan(unit_cost))
    stocks.derive("initial_cost", unit_cost, ~np.isnan(unit_cost))


def _hold_work_in_progress(inputs: Inputs, in_progress: dict[Row, str]) -> None:
    """At its product's holding cost, unless it has one of its own."""
    stocks = inputs.add_rows("stocks", in_progress)
    product = places(((site, in_progress.get((site, material))) for site, material in stocks.keys), stocks.position)
    has_own = stocks.derived.get("holding_cost", np.array(False))
    stocks.derive("holding_cost", stocks["holding_cost"][product], (product >= 0)[:, None] & ~has_own)
