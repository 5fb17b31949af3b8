"""When purchases, activities and shipments may start."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from dss.inputs.values import Array, Inputs, Rows


def activity_starts(inputs: Inputs) -> Array:
    """Where an activity may start: its wait is over within the plan and, on a batch facility, it ends in its shift."""
    activities = inputs["activities"]
    facilities = inputs["facilities"]
    is_batch = facilities["is_batch"][activities.rows_in(facilities)] > 0
    duration = activities["duration"]
    is_ready = _ends_in_time(inputs, activities, duration + activities["wait_time"])
    return is_ready & (~is_batch | _in_one_shift(inputs, np.maximum(duration, 1)))


def purchase_starts(inputs: Inputs) -> Array:
    return _ends_in_time(inputs, inputs["purchases"], inputs["purchases"]["lead_time"])


def arc_starts(inputs: Inputs) -> Array:
    """Where a shipment may leave: it arrives within the plan and, on a fleet, its trip fits a shift."""
    arcs = inputs["arcs"]
    has_fleet = arcs.is_filled("fleet")[:, None]
    return _ends_in_time(inputs, arcs, arcs["lead_time"]) & (~has_fleet | _in_one_shift(inputs, spans(arcs)))


def is_covered(inputs: Inputs) -> Array:
    """Where a stock has later periods to cover."""
    return (inputs["stocks"]["min_cover"] > 0) & (np.arange(inputs.periods) < inputs.periods - 1)


def spans(arcs: Rows) -> Array:
    """The periods for which a shipment keeps its vehicle busy."""
    return np.maximum(1, arcs["lead_time"] + arcs["return_time"])


def due_periods(inputs: Inputs) -> tuple[Array, Array]:
    """For each order, its due period and the first period at whose end nothing may be owed, both from 0."""
    orders = inputs["orders"]
    period = np.arange(inputs.periods)
    due = np.maximum(orders["due_period"], 1).astype(int) - 1
    closed = (period >= due) & (np.isnan(orders["late_cost"]) | (period + 1 >= orders["latest_period"]))
    return due, np.where(closed.any(axis=1), closed.argmax(axis=1), inputs.periods)[:, None]


def _ends_in_time(inputs: Inputs, rows: Rows, takes: Array) -> Array:
    # In a window of a longer horizon, a minimum still forces a start that will end after the window.
    return np.arange(inputs.periods) + takes < np.where(rows["min_qty"] > 0, inputs.horizon, inputs.periods)


def _in_one_shift(inputs: Inputs, length: Array) -> Array:
    shifts = inputs["times"].names["shift"]
    changes = np.cumsum([0, *(before != after for before, after in pairwise(shifts))])
    first = np.arange(inputs.periods)
    return changes[first] == changes[np.minimum(first + length - 1, inputs.horizon - 1).astype(int)]
