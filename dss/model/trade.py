"""Purchases and sales.

min_qty <= buy[p, t] <= max_qty                    total_min <= sum over t of buy[p, t] <= total_max
min_qty <= sell[s, t] <= max_qty                   total_min <= sum over t of sell[s, t] <= total_max
buy[p, t] = lot_size x lots[p, t]                  buy[p, t] <= load_size x loads[p, t]
buy[p, t] > 0 only if ordered[p, t]                ordered[p, t] <= ordered_from[supplier, t]
window[p, t] = buy[p, t] + ... + buy[p, t + order_window - 1] <= window_max
window[p, t] = 0, or at least min_order[p, t]
balance[site, material, t] += buy[p, t] - sell[s, t]
cost:    price x buy + order_cost x ordered + suppliers.order_cost x ordered_from + load_cost x loads
revenue: price x sell
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER, UPPER
from dss.algebra.linear import Variables
from dss.inputs.values import Inputs
from dss.model.money import discounts
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    _purchases(plan, inputs)
    _sales(plan, inputs)


def _purchases(plan: Plan, inputs: Inputs) -> None:
    purchases = inputs["purchases"]
    bought = plan.quantity("buy", purchases, integer=inputs.whole_units(purchases))
    plan.within_totals(bought, purchases)
    plan.in_lots("purchase_lots", purchases, bought)
    plan.produce(purchases, bought)
    plan.charge("purchases", bought * purchases["price"])
    plan.decide("purchases", purchases, bought)
    _order_rules(plan, inputs, bought)

    size = purchases["load_size"]
    paid = ~np.isnan(size) & (purchases["load_cost"] > 0)
    loads = plan.variables("loads", purchases.keys, paid, integer=True, follows=True)
    plan.require("load_size", purchases.keys, bought - loads * size, -np.inf, 0, paid)
    plan.charge("loads", loads * purchases["load_cost"])

    def report(solution: Solution) -> None:
        own_minimum = solution.dual(purchases, "min_order") * (purchases["order_window"] == 1)
        started = np.where(paid, solution[loads], np.ceil(solution[bought] / size - 1e-9))
        solution.quantities(purchases, bought, "price", loads=started, dual=solution.bound_dual(bought) + own_minimum)

    plan.reports.append(report)


def _order_rules(plan: Plan, inputs: Inputs, bought: Variables) -> None:
    purchases, suppliers = inputs["purchases"], inputs["suppliers"]
    # A minimum of at most one lot holds anyway, and needs no yes/no decision.
    length, has_minimum = purchases["order_window"], purchases["min_order"] > np.nan_to_num(purchases["lot_size"])
    ordered = plan.switch(
        "ordered", purchases.keys, (purchases["order_cost"] > 0) | (has_minimum & (length == 1)), bought
    )
    plan.charge("ordering", ordered * purchases["order_cost"])

    supplier = purchases.rows_in(suppliers)
    sells = np.isin(np.arange(len(suppliers)), supplier)[:, None]
    ordered_from = plan.switch("ordered_from", suppliers.keys, sells & (suppliers["order_cost"] > 0))
    plan.charge("ordering", ordered_from * suppliers["order_cost"])
    own = ordered_from.take(supplier)
    plan.link(bought.only(~ordered.exists), own)
    plan.require("order_of_supplier", purchases.keys, ordered - own, -np.inf, 0, ordered.exists & own.exists)

    fits = plan.period + length <= inputs.horizon
    has_minimum &= plan.period + length <= inputs.periods
    is_long = fits & (length > 1) & (has_minimum | np.isfinite(purchases["window_max"]))
    window = plan.variables("window", purchases.keys, is_long, table=purchases)
    plan.require(
        "order_window",
        purchases.keys,
        window - bought.during(length * is_long.any(axis=1, keepdims=True), -1),
        0,
        0,
        is_long,
    )
    opened = plan.switch("window_open", purchases.keys, is_long & has_minimum, window).otherwise(ordered)
    plan.limit(window.otherwise(bought), purchases, "window_max", UPPER, fits)
    plan.limit(window.otherwise(bought), purchases, "min_order", LOWER, has_minimum, times=opened)


def _sales(plan: Plan, inputs: Inputs) -> None:
    sales, whole = inputs["sales"], inputs.whole_units(inputs["sales"])
    sold = plan.quantity("sell", sales, integer=whole)
    plan.within_totals(sold, sales)
    plan.consume(sales, sold)
    plan.sell("sales", sold, sales["price"])
    plan.decide("sales", sales, sold)

    def report(solution: Solution) -> None:
        break_even = sales["price"] - solution.bound_dual(sold) / discounts(inputs, plan.objective)
        held = (solution[sold] <= sales["min_qty"] * (1 + 1e-9)) & solution.can_rise(sold) & ~whole
        known = held & (plan.objective in ("profit", "discounted_profit"))
        solution.quantities(sales, sold, "price", break_even_price=np.where(known, break_even, np.nan))

    plan.reports.append(report)
