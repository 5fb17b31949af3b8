"""Facilities: capacity, resources, vendoring, batches, and limits on what they take and give.

used[f, t] = sum over the runs in progress of run x (1 + rework_rate) / rate + sum of setup_time x setup[a, t]
           + as a resource: the same with per_unit in place of 1 / rate, and its own setup_time
           + sum of time x change[f, g, h, t]
min_capacity x working[f, t] <= used[f, t] <= max_capacity x working[f, t] + vendored[f, t]
each run, and each setup and changeover that uses capacity, > 0 only if working[f, t]
0 <= vendored[f, t] <= vendor_max                  (none where vendor_cost is NULL)
sum over the runs in progress of setup <= 1        (batch facilities)
min_qty <= the facility's inputs, or outputs, of a material in t <= max_qty
cost: usage_cost x used + vendor_cost x vendored
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, Variables, total
from dss.algebra.parameter import Parameter
from dss.arrays import Values
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan, yes_unless
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs, run: Variables, setup: Variables, changing: Linear) -> None:
    """`changing` is the time that each row of changeovers takes."""
    facilities = inputs["facilities"]
    used = _run(inputs, run, setup) + _serve_as_resource(inputs, run, setup)
    used += changing.into(inputs["changeovers"].rows_in(facilities), len(facilities))
    plan.offer("facilities", facilities, used)
    plan.charge("facilities", used * facilities["usage_cost"])
    _need_it_open(plan, inputs, run)
    vendored = _keep_capacity(plan, facilities, used)
    _run_one_batch_at_a_time(plan, inputs, setup)
    _limit_materials(plan, inputs["facility_inputs"], "inputs")
    _limit_materials(plan, inputs["facility_outputs"], "outputs")
    plan.report(_report, used, vendored, plan.working)


def _run(inputs: Inputs, run: Variables, setup: Variables) -> Linear:
    facilities = inputs["facilities"]
    activities = inputs["activities"]
    work = (run * ((1 + activities["rework_rate"]) / activities["rate"])).during(_length(activities))
    return (work + setup * activities["setup_time"]).into(activities.rows_in(facilities), len(facilities))


def _serve_as_resource(inputs: Inputs, run: Variables, setup: Variables) -> Linear:
    facilities = inputs["facilities"]
    activities = inputs["activities"]
    draws = inputs["activity_resources"]
    activity = draws.rows_in(activities)
    work = run.take(activity) * ((1 + activities["rework_rate"][activity]) * draws["per_unit"])
    drawn = work.during(_length(activities)[activity]) + setup.take(activity) * draws["setup_time"]
    return drawn.into(draws.rows_in(facilities, "resource"), len(facilities))


def _need_it_open(plan: Plan, inputs: Inputs, run: Variables) -> None:
    """For runs that use no capacity. The others are held through what they use."""
    activities = inputs["activities"]
    if plan.working.exists.any():
        free = run.only(np.isinf(activities["rate"])).during(_length(activities))
        plan.terms_only_if(free, plan.working.take(activities.rows_in(inputs["facilities"])))


def _keep_capacity(plan: Plan, facilities: Rows, used: Linear) -> Variables:
    can_vendor = ~np.isnan(facilities["vendor_cost"]) & np.isfinite(facilities["max_capacity"])
    vendored = plan.quantity("vendored", facilities, can_vendor, low=None, high="vendor_max", follows=True)
    plan.terms_only_if(used, plan.working)
    plan.limit_while(plan.working, used >= Parameter(facilities, "min_capacity"))
    plan.limit_while(plan.working, used - vendored <= Parameter(facilities, "max_capacity"))
    plan.charge("vendoring", vendored * facilities["vendor_cost"])
    return vendored


def _run_one_batch_at_a_time(plan: Plan, inputs: Inputs, setup: Variables) -> None:
    facilities = inputs["facilities"]
    activities = inputs["activities"]
    facility = activities.rows_in(facilities)
    batches = setup.only(facilities["is_batch"][facility] > 0)
    running = batches.during(_length(activities)).into(facility, len(facilities))
    plan.require("one_batch", facilities.keys, running <= 1, running.has_terms())


def _limit_materials(plan: Plan, limited: Rows, source: str) -> None:
    moved = total([part.amount.into(part.rows.rows_in(limited), len(limited)) for part in plan.sources[source]])
    plan.within(moved, limited)
    plan.report(Solution.quantities, limited, moved)


def _length(activities: Rows) -> Values:
    """The periods for which a run is in progress."""
    return np.maximum(activities["duration"], 1)


def _report(solution: Solution, used: Linear, vendored: Variables, working: Variables) -> None:
    facilities = solution.inputs["facilities"]
    capacity = facilities["max_capacity"]
    solution.by_period(
        "result_facilities",
        facilities.keys,
        min_capacity=facilities["min_capacity"] * solution[yes_unless(working)],
        max_capacity=capacity,
        used=solution[used],
        vendored=solution[vendored],
        utilization=solution[used] / np.where(np.isfinite(capacity) & (capacity > 0), capacity, np.nan),
        dual=solution.dual(facilities, "min_capacity", "max_capacity"),
    )
