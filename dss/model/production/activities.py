"""Activities, their setups, and what they take and give.

min_qty <= run[a, t] <= max_qty, only where t + duration + wait_time <= N (a batch: within one shift)
run[a, t] > 0 only if setup[a, t]                  run[a, t] >= min_batch x setup[a, t]
run[a, t] = lot_size x lots[a, t]
balance[site, input, t]                      -= per_unit x run[a, t]
balance[site, output, t + delay + wait_time] += per_unit x run[a, t]
cost: cost x run + setup_cost x setup
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Variables, constant
from dss.algebra.parameter import Parameter
from dss.arrays import Mask
from dss.inputs.terms import counted
from dss.inputs.timing import activity_starts
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan
from dss.model.production import blending, changeovers, facilities
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    run = _run(plan, inputs["activities"])
    setup = _set_up(plan, inputs, run)
    _take_and_give(plan, run)
    blending.generate(plan, inputs, run)
    changing = changeovers.generate(plan, inputs, setup.only(~_may_idle(plan, inputs)).otherwise(run))
    facilities.generate(plan, inputs, run, setup, changing)
    plan.report(_report, run, setup)


def _run(plan: Plan, activities: Rows) -> Variables:
    run = plan.quantity("run", activities, activity_starts(plan.inputs))
    plan.in_lots("activity_lots", activities, run)
    plan.charge("activities", run * activities["cost"])
    plan.decide("activities", activities, run)
    return run


def _set_up(plan: Plan, inputs: Inputs, run: Variables) -> Variables:
    """There is a setup only where something depends on it."""
    activities = inputs["activities"]
    facilities = inputs["facilities"]
    matters = (activities["setup_cost"] > 0) | _takes_time(inputs) | (activities["min_batch"] > 0)
    matters |= facilities["is_batch"][activities.rows_in(facilities)] > 0
    matters |= counted(inputs, plan.objective, "setups") | inputs.in_own_rules("setup")
    setup = plan.indicator("setup", activities.keys, run.exists & matters, run)
    plan.limit(run >= Parameter(activities, "min_batch") * setup)
    plan.charge("setups", setup * activities["setup_cost"])
    plan.offer("setups", activities, setup, counts=run)
    plan.hold("setups", activities.keys, setup)
    return setup


def _takes_time(inputs: Inputs) -> Mask:
    """Where a setup uses capacity, of its own facility or of a resource."""
    activities = inputs["activities"]
    draws = inputs["activity_resources"]
    of_resources = constant(draws["setup_time"]).into(draws.rows_in(activities), len(activities))
    return activities["setup_time"] + of_resources.constant > 0


def _may_idle(plan: Plan, inputs: Inputs) -> Mask:
    """Where a setup with no run can be of use. Any other setup stands for its run, and is the tighter of the two."""
    facilities = inputs["facilities"]
    fills = ((facilities["min_capacity"] > 0) | (facilities["usage_cost"] < 0)).any() or counted(
        inputs, plan.objective, "facilities"
    ).any()
    is_wanted = counted(inputs, plan.objective, "setups") | inputs.in_own_rules("setup") | (_takes_time(inputs) & fills)
    return is_wanted & (inputs["activities"]["min_batch"] == 0)


def _take_and_give(plan: Plan, run: Variables) -> None:
    used = plan.flows.used
    made = plan.flows.made
    plan.offer("inputs", used.rows, plan.move(used, run))
    plan.offer("outputs", made.rows, plan.move(made, run))


def _report(solution: Solution, run: Variables, setup: Variables) -> None:
    activities = solution.inputs["activities"]
    solution.quantities(
        activities,
        run,
        "cost",
        dual=solution.bound_dual(run) + solution.dual(activities, "min_batch"),
        min_qty=np.where(run.exists, activities["min_qty"], 0),
        setup=(solution[setup] > 0) | (solution[run] > 0),
        duration=activities["duration"],
    )
