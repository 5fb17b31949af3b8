"""Arcs move a material between sites. There is one variable per departure, so nothing arrives that has not left.

min_qty <= ship[r, t] <= max_qty, only where t + lead_time <= N (on a fleet: within one shift)
ship[r, t] > 0 only if shipment[r, t]              ship[r, t] >= min_shipment x shipment[r, t]
balance[origin, material, t]                  -= ship[r, t]
balance[destination, material, t + lead_time] += ship[r, t]
cost: cost x ship + fixed_cost x shipment
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER
from dss.inputs.terms import counted
from dss.inputs.timing import arc_starts
from dss.inputs.values import Inputs
from dss.model import vehicles
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    arcs, may_leave = inputs["arcs"], arc_starts(inputs)
    shipped = plan.quantity("ship", arcs, may_leave, integer=inputs.whole_units(arcs))
    plan.consume(arcs, shipped, site="origin")
    plan.produce(arcs, shipped.later(arcs["lead_time"]), site="destination")
    plan.charge("transport", shipped * arcs["cost"])
    plan.decide("arcs", arcs, shipped)

    matters = (arcs["fixed_cost"] > 0) | (arcs["min_shipment"] > 0) | counted(inputs, plan.objective, "shipments")
    shipment = plan.switch("shipment", arcs.keys, may_leave & matters, shipped)
    plan.limit(shipped, arcs, "min_shipment", LOWER, times=shipment)
    plan.charge("shipments", shipment * arcs["fixed_cost"])
    plan.offer("shipments", arcs, shipment, counts=shipped)
    vehicles.generate(plan, inputs, shipped)

    def report(solution: Solution) -> None:
        solution.quantities(
            arcs,
            shipped,
            "cost",
            dual=solution.bound_dual(shipped) + solution.dual(arcs, "min_shipment"),
            min_qty=np.where(may_leave, arcs["min_qty"], 0),
            shipment=(solution[shipment] > 0) | (solution[shipped] > 0),
            arrival_period=np.where(may_leave, plan.period + 1 + arcs["lead_time"], np.nan),
        )

    plan.reports.append(report)
