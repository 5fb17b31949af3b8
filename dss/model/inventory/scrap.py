"""Scrap, of materials that have a shelf_life or a scrap_cost.

balance[site, material, t] -= scrap[site, material, t]
cost: scrap_cost x scrap
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Variables
from dss.arrays import Values
from dss.inputs.flows import scrapped
from dss.inputs.shelf_life import may_be_scrapped
from dss.inputs.values import Inputs, Rows
from dss.model.inventory import shelf_life
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    materials = inputs["materials"]
    allowed = {materials.keys[row][0] for row in np.flatnonzero(may_be_scrapped(materials))}
    heaps = inputs.goods_at([key for key in plan.balance_keys() if key[1] in allowed] if allowed else [])
    scrap = plan.variables("scrap", heaps.keys)
    cost = np.nan_to_num(inputs.of_material(heaps, "scrap_cost"))
    shelf_life.generate(plan, inputs, heaps, scrap)
    plan.move(scrapped(heaps), scrap)
    plan.charge("scrap", scrap * cost)
    plan.offer("scrap", heaps, scrap)
    plan.report(_report, heaps, scrap, cost)


def _report(solution: Solution, heaps: Rows, scrap: Variables, cost: Values) -> None:
    quantity = solution[scrap]
    solution.by_period("result_scrap", heaps.keys, quantity > 0, quantity=quantity, amount=quantity * cost + 0.0)
