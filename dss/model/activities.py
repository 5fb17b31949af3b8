"""Activities, their setups, and what they take and give.

min_qty <= run[a, t] <= max_qty, only where t + duration <= N (on a batch facility: within one shift)
run[a, t] > 0 only if setup[a, t]                  run[a, t] >= min_batch x setup[a, t]
run[a, t] = lot_size x lots[a, t]
balance[site, input, t]          -= per_unit x run[a, t]
balance[site, output, t + delay] += per_unit x run[a, t]
cost: cost x run + setup_cost x setup
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER
from dss.inputs.terms import counted
from dss.inputs.timing import activity_starts
from dss.inputs.values import Inputs
from dss.model import blending, facilities
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    activities, takes, gives = inputs["activities"], inputs["activity_inputs"], inputs["activity_outputs"]
    may_start = activity_starts(inputs)
    run = plan.quantity("run", activities, may_start)
    plan.in_lots("activity_lots", activities, run)
    plan.charge("activities", run * activities["cost"])
    plan.decide("activities", activities, run)

    facility = activities.rows_in(inputs["facilities"])
    matters = (activities["setup_cost"] > 0) | (activities["setup_time"] > 0) | (activities["min_batch"] > 0)
    matters |= (inputs["facilities"]["is_batch"][facility] > 0) | counted(inputs, plan.objective, "setups")
    setup = plan.switch("setup", activities.keys, may_start & matters, run)
    plan.limit(run, activities, "min_batch", LOWER, times=setup)
    plan.charge("setups", setup * activities["setup_cost"])
    plan.offer("setups", activities, setup, counts=run)
    plan.decisions["setups"] = (activities.keys, setup)

    taken = run.take(takes.rows_in(activities)) * takes["per_unit"]
    given = (run.take(gives.rows_in(activities)) * gives["per_unit"]).later(inputs.output_delays())
    plan.consume(takes, taken)
    plan.produce(gives, given)
    plan.offer("inputs", takes, taken)
    plan.offer("outputs", gives, given)
    blending.generate(plan, inputs, run)
    facilities.generate(plan, inputs, run, setup)

    def report(solution: Solution) -> None:
        solution.quantities(
            activities,
            run,
            "cost",
            dual=solution.bound_dual(run) + solution.dual(activities, "min_batch"),
            min_qty=np.where(may_start, activities["min_qty"], 0),
            setup=(solution[setup] > 0) | (solution[run] > 0),
            duration=activities["duration"],
        )

    plan.reports.append(report)
