"""Sales, and forecast demand: a sale with a lost_cost or a late_cost, whose max_qty is what customers ask for.

min_qty <= sell[s, t] <= max_qty                   total_min <= sum over t of sell[s, t] <= total_max
balance[site, material, t] -= sell[s, t]
For demand, in place of the maximum:
sell[s, t] + lost[s, t] + waiting[s, t] - waiting[s, t - 1] = max_qty      (no waiting in N, or where late_cost is NULL)
waiting[s, 0] = initial_waiting
sell[s, t] - waiting[s, t - 1] <= max_qty x open[site, t]                  (follows, but is tighter)
cost:    lost_cost x lost + late_cost x waiting
revenue: price x sell
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, Variables
from dss.algebra.parameter import Parameter
from dss.arrays import Mask
from dss.inputs.demand import is_demand
from dss.inputs.terms import counted
from dss.inputs.values import Inputs, Rows
from dss.model.money import discounts
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    sales = inputs["sales"]
    # A measure of lost sales gives max_qty a worth beyond that of a bound, so it takes the rule of demand too.
    is_counted = counted(inputs, plan.objective, "lost_sales") | inputs.in_own_rules("lost")
    is_asked = (is_demand(sales) | is_counted) & np.isfinite(sales["max_qty"])
    sold = _sell(plan, sales, is_asked)
    lost, waiting = _serve_demand(plan, sales, is_asked, sold)
    plan.report(_report, sold, lost, waiting, is_asked, plan.objective)


def _sell(plan: Plan, sales: Rows, is_asked: Mask) -> Variables:
    sold = plan.quantity("sell", sales, integer=plan.inputs.whole_units(sales), no_high=is_asked)
    plan.within_totals(sold, sales)
    plan.move(plan.flows.sold, sold)
    plan.sell("sales", sold, sales["price"])
    plan.decide("sales", sales, sold)
    return sold


def _serve_demand(plan: Plan, sales: Rows, is_asked: Mask, sold: Variables) -> tuple[Linear, Variables]:
    asked = Parameter(sales, "max_qty")
    may_wait = ~np.isnan(sales["late_cost"]) & (plan.period < plan.inputs.horizon - 1)
    given_up = plan.variables("lost", sales.keys, is_asked)
    waiting = plan.variables("waiting", sales.keys, may_wait)
    waited = waiting.later(1) + sales["initial_waiting"] * (plan.period == 0)
    plan.conserve(plan.limit(sold + given_up + waiting - waited == asked, is_asked), sales.names["material"])
    plan.limit(sold - waited <= asked * plan.open_for(sales), waited.has_terms())
    plan.charge("lost_sales", given_up * sales["lost_cost"])
    plan.charge("lateness", waiting * sales["late_cost"])
    is_plain = np.isfinite(asked.values) & ~is_asked
    lost = given_up + np.where(is_plain, asked.values, 0) - sold.only(is_plain)
    plan.offer("lost_sales", sales, lost)
    return lost, waiting


def _report(
    solution: Solution, sold: Variables, lost: Linear, waiting: Variables, is_asked: Mask, objective: str
) -> None:
    inputs = solution.inputs
    sales = solution.inputs["sales"]
    own = solution.bound_dual(sold)
    held = (solution[sold] <= sales["min_qty"] * (1 + 1e-9)) & solution.can_rise(sold) & ~inputs.whole_units(sales)
    known = held & (objective in ("profit", "discounted_profit"))
    solution.quantities(
        sales,
        sold,
        "price",
        dual=np.where(is_asked & (own == 0), solution.dual(sales, "max_qty"), own),
        break_even_price=np.where(known, sales["price"] - own / discounts(inputs, objective), np.nan),
        lost=np.where(np.isfinite(sales["max_qty"]), solution[lost].clip(0), np.nan),
        waiting=solution[waiting],
        consumed=sales.numbers.get("consumed", 0.0),
    )
