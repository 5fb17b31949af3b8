"""Profit lines, and the objective.

profit            = sum over t of revenue[t] - cost[t]
discounted_profit = sum over t of (revenue[t] - cost[t]) / the product over 1..t of (1 + interest_rate)
cost, revenue     = that sum alone
maximize or minimize MEASURE = sum over t of measure[t]
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from dss.algebra.linear import Linear, total
from dss.arrays import Values
from dss.inputs.terms import objective_measure
from dss.inputs.values import Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution
from dss.schema import COST_LINES, LINES, REVENUE_LINES


def generate(plan: Plan, inputs: Inputs) -> None:
    plan.report(_report, plan)


def lines(plan: Plan, names: Iterable[str]) -> Linear:
    """The signed sum of these profit lines, by period."""
    return total([plan.nothing(1), *(plan.money[name] for name in names if name in plan.money)])


def revenue(plan: Plan) -> Linear:
    """All revenue so far, by period."""
    return lines(plan, REVENUE_LINES)


def cost(plan: Plan) -> Linear:
    """All cost so far, by period."""
    return -lines(plan, COST_LINES)


def discounts(inputs: Inputs, objective: str) -> Values:
    """What money in each period counts for in the objective."""
    rate = inputs["settings"]["interest_rate"][0] if objective == "discounted_profit" else 0.0
    return np.cumprod(np.ones(inputs.periods) / (1 + rate), dtype=float)


def sense_of(objective: str) -> int:
    """1 to maximise, -1 to minimise."""
    return -1 if objective == "cost" or objective.startswith("minimize ") else 1


def goal(plan: Plan) -> Linear:
    """The objective, by period."""
    if measure := objective_measure(plan.objective):
        return plan.measures.take(plan.inputs["measures"].select({"measure": measure}))
    if plan.objective in ("cost", "revenue"):
        return cost(plan) if plan.objective == "cost" else revenue(plan)
    return lines(plan, LINES) * discounts(plan.inputs, plan.objective)


def _report(solution: Solution, plan: Plan) -> None:
    amounts = np.vstack([solution[lines(plan, [line])] for line in LINES])
    is_used = np.any(amounts, axis=1, keepdims=True)
    solution.by_period("result_profit", [(line,) for line in LINES], is_used, amount=amounts)
