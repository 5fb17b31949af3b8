"""Arcs move a material between sites. There is one variable per departure, so nothing arrives that has not left.

min_qty <= ship[r, t] <= max_qty, only where t + lead_time <= N (on a fleet: within one shift)
ship[r, t] > 0 only if shipment[r, t]              ship[r, t] >= min_shipment x shipment[r, t]
balance[origin, material, t]                  -= ship[r, t]
balance[destination, material, t + lead_time] += ship[r, t]
cost: cost x ship + fixed_cost x shipment
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Variables
from dss.algebra.parameter import Parameter
from dss.inputs.flows import Flows
from dss.inputs.terms import counted
from dss.inputs.timing import arc_starts
from dss.inputs.values import Inputs, Rows
from dss.model.network import origins, vehicles
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    shipped = _ship(plan, inputs["arcs"])
    shipment = _make_shipments(plan, inputs["arcs"], shipped)
    vehicles.generate(plan, inputs, shipped)
    origins.generate(plan, inputs, shipped)
    plan.report(_report, shipped, shipment)


def _ship(plan: Plan, arcs: Rows) -> Variables:
    shipped = plan.quantity("ship", arcs, arc_starts(plan.inputs), integer=plan.inputs.whole_units(arcs))
    plan.move(plan.flows.shipped, shipped)
    plan.move(plan.flows.arrived, shipped)
    plan.charge("transport", shipped * arcs["cost"])
    plan.decide("arcs", arcs, shipped)
    return shipped


def _make_shipments(plan: Plan, arcs: Rows, shipped: Variables) -> Variables:
    """There is a shipment only where something depends on it."""
    matters = (arcs["fixed_cost"] > 0) | (arcs["min_shipment"] > 0) | counted(plan.inputs, plan.objective, "shipments")
    matters |= plan.inputs.in_own_rules("shipment")
    shipment = plan.indicator("shipment", arcs.keys, shipped.exists & matters, shipped)
    plan.limit(shipped >= Parameter(arcs, "min_shipment") * shipment)
    plan.charge("shipments", shipment * arcs["fixed_cost"])
    plan.offer("shipments", arcs, shipment, counts=shipped)
    return shipment


def _report(solution: Solution, shipped: Variables, shipment: Variables) -> None:
    arcs = solution.inputs["arcs"]
    arrival = Flows(solution.inputs).arrived.arrivals(solution.inputs.periods)
    solution.quantities(
        arcs,
        shipped,
        "cost",
        dual=solution.bound_dual(shipped) + solution.dual(arcs, "min_shipment"),
        min_qty=np.where(shipped.exists, arcs["min_qty"], 0),
        shipment=(solution[shipment] > 0) | (solution[shipped] > 0),
        arrival_period=np.where(shipped.exists, arrival + 1, np.nan),
    )
