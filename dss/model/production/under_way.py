"""Work that was started before period 1. Its capacity is already off max_capacity, and its outputs are receipts.

Where under_way[a, t] > 0:
working[its facility, t] = 1                       working[each resource with a per_unit, t] = 1
set_for[its group, t] + entered[its group, t] >= 1 (on a batch facility: set_for alone)
no other run is in progress in t                   (batch facilities)
"""

from __future__ import annotations

import numpy as np

from dss.algebra.parameter import Parameter
from dss.inputs.groups import Groups
from dss.inputs.values import Inputs
from dss.model.plan import Plan


def generate(plan: Plan, inputs: Inputs) -> None:
    activities = inputs["activities"]
    facilities = inputs["facilities"]
    draws = inputs["activity_resources"]
    busy = activities["under_way"] > 0
    if not busy.any():
        return
    # 1, written with the cell, so that a conflict can name it.
    per_unit = 1 / np.where(busy, activities["under_way"], 1)
    one = Parameter(activities, "under_way") * per_unit
    facility = activities.rows_in(facilities)
    is_batch = facilities["is_batch"][facility] > 0

    working = plan.working.take(facility)
    plan.limit(working >= one, busy & working.exists)
    activity = draws.rows_in(activities)
    helping = plan.working.take(draws.rows_in(facilities, "resource"))
    drawn = Parameter(activities, "under_way").take(activity, draws.keys) * per_unit[activity]
    plan.limit(helping >= drawn, busy[activity] & (draws["per_unit"] > 0) & helping.exists)

    group = Groups(inputs).of_activity
    if (group >= 0).any():
        is_set = plan.named("set_for").take(group) + plan.named("entered").take(group) * ~is_batch
        plan.limit(is_set >= one, busy & (group >= 0)[:, None])

    batches = plan.named("setup").only(is_batch).during(np.maximum(activities["duration"], 1))
    running = batches.into(facility, len(facilities)).take(facility)
    plan.limit(1 - running >= one, busy & running.has_terms())
