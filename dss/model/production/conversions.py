"""Conversions turn one material into another at the same site, in the same period.

0 <= convert[c, t] <= max_qty
balance[site, material, t]    -= convert[c, t]
balance[site, to_material, t] += yield_rate x convert[c, t]
cost: cost x convert
"""

from __future__ import annotations

from dss.inputs.values import Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    conversions = inputs["conversions"]
    amount = plan.quantity("convert", conversions, low=None)
    plan.move(plan.flows.converted_from, amount)
    plan.move(plan.flows.converted_to, amount)
    plan.charge("conversion", amount * conversions["cost"])
    plan.decide("conversions", conversions, amount)
    plan.report(Solution.quantities, conversions, amount, "cost")
