"""Profit lines, and the objective.

profit            = sum over t of revenue[t] - cost[t]
discounted_profit = sum over t of (revenue[t] - cost[t]) x (1 + interest_rate)^-t
cost, revenue     = that sum alone
maximize or minimize MEASURE = sum over t of measure[t]
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from dss.algebra.linear import Linear, total
from dss.inputs.terms import objective_measure
from dss.inputs.values import Array, Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution
from dss.schema import COST_LINES, LINES, REVENUE_LINES


def generate(plan: Plan, inputs: Inputs) -> None:
    def report(solution: Solution) -> None:
        amounts = np.vstack([solution[lines(plan, [line])] for line in LINES])
        solution.by_period(
            "result_profit", [(line,) for line in LINES], np.any(amounts, axis=1, keepdims=True), amount=amounts
        )

    plan.reports.append(report)


def lines(plan: Plan, names: Iterable[str]) -> Linear:
    """The signed sum of these profit lines, by period."""
    nothing = Linear(np.zeros((1, plan.inputs.periods)))
    return total([nothing, *(plan.money[name] for name in names if name in plan.money)])


def revenue(plan: Plan) -> Linear:
    return lines(plan, REVENUE_LINES)


def cost(plan: Plan) -> Linear:
    return lines(plan, COST_LINES) * -1.0


def discounts(inputs: Inputs, objective: str) -> Array:
    rate = inputs["settings"]["interest_rate"][0, 0] if objective == "discounted_profit" else 0.0
    return (1.0 + rate) ** -np.arange(1.0, inputs.periods + 1)


def sense_of(objective: str) -> int:
    return -1 if objective == "cost" or objective.startswith("minimize ") else 1


def goal(plan: Plan) -> Linear:
    if measure := objective_measure(plan.objective):
        return plan.measures.take(plan.inputs["measures"].select({"measure": measure}))
    if plan.objective in ("cost", "revenue"):
        return cost(plan) if plan.objective == "cost" else revenue(plan)
    return lines(plan, LINES) * discounts(plan.inputs, plan.objective)
