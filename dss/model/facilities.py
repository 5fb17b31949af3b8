"""Facilities: capacity, vendoring, batches, and limits on what they take and give.

used[f, t] = sum over the runs in progress of run x (1 + rework_rate) / rate + sum of setup_time x setup[a, t]
min_capacity <= used[f, t] <= max_capacity + vendored[f, t]
0 <= vendored[f, t] <= vendor_max                  (none where vendor_cost is NULL)
sum over the runs in progress of setup <= 1        (batch facilities)
min_qty <= the facility's inputs, or outputs, of a material in t <= max_qty
cost: vendor_cost x vendored
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER, UPPER
from dss.algebra.linear import Variables, total
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs, run: Variables, setup: Variables) -> None:
    facilities, activities = inputs["facilities"], inputs["activities"]
    facility, length = activities.rows_in(facilities), np.maximum(activities["duration"], 1)
    work = (run * ((1 + activities["rework_rate"]) / activities["rate"])).during(length)
    used = (work + setup * activities["setup_time"]).into(facility, len(facilities))
    plan.offer("facilities", facilities, used)

    capacity = facilities["max_capacity"]
    can_vendor = ~np.isnan(facilities["vendor_cost"]) & np.isfinite(capacity)
    vendored = plan.quantity("vendored", facilities, can_vendor, at_most="vendor_max")
    plan.limit(used, facilities, "min_capacity", LOWER)
    plan.limit(used - vendored, facilities, "max_capacity", UPPER)
    plan.charge("vendoring", vendored * facilities["vendor_cost"])

    is_batch = facilities["is_batch"] > 0
    running = setup.only(is_batch[facility]).during(length).into(facility, len(facilities))
    plan.require("one_batch", facilities.keys, running, -np.inf, 1, running.has_terms())

    _limit_materials(plan, inputs["facility_inputs"], "inputs")
    _limit_materials(plan, inputs["facility_outputs"], "outputs")

    def report(solution: Solution) -> None:
        solution.by_period(
            "result_facilities",
            facilities.keys,
            min_capacity=facilities["min_capacity"],
            max_capacity=capacity,
            used=solution[used],
            vendored=solution[vendored],
            utilization=solution[used] / np.where(np.isfinite(capacity) & (capacity > 0), capacity, np.nan),
            dual=solution.dual(facilities, "min_capacity", "max_capacity"),
        )

    plan.reports.append(report)


def _limit_materials(plan: Plan, limited: Rows, source: str) -> None:
    moved = total([part.amount.into(part.rows.rows_in(limited), len(limited)) for part in plan.sources[source]])
    plan.within(moved, limited)
    plan.reports.append(lambda solution: solution.quantities(limited, moved))
