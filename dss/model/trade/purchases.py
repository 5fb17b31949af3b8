"""Purchases. Nothing is bought where t + lead_time > N.

min_qty <= buy[p, t] <= max_qty                    total_min <= sum over t of buy[p, t] <= total_max
buy[p, t] = lot_size x lots[p, t]                  buy[p, t] <= load_size x loads[p, t]
buy[p, t] > 0 only if ordered[p, t]                ordered[p, t] <= ordered_from[supplier, t]
window[p, t] = buy[p, t] + ... + buy[p, t + order_window - 1] <= window_max
window[p, t] = 0, or at least min_order[p, t]
balance[site, material, t + lead_time] += buy[p, t]
cost: price x buy + order_cost x ordered + suppliers.order_cost x ordered_from + load_cost x loads
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Variables
from dss.algebra.parameter import Parameter
from dss.arrays import Mask
from dss.inputs.flows import Flows
from dss.inputs.price_breaks import prices_paid
from dss.inputs.timing import purchase_starts
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan
from dss.model.solution import Solution
from dss.model.trade import price_breaks


def generate(plan: Plan, inputs: Inputs) -> None:
    purchases = inputs["purchases"]
    bought = _buy(plan, purchases)
    price_breaks.generate(plan, inputs, bought)
    ordered = _place_orders(plan, purchases, bought)
    _order_from_suppliers(plan, inputs, bought, ordered)
    _keep_order_windows(plan, purchases, bought, ordered)
    loads = _fill_loads(plan, purchases, bought)
    plan.report(_report, bought, loads)


def _buy(plan: Plan, purchases: Rows) -> Variables:
    bought = plan.quantity("buy", purchases, purchase_starts(plan.inputs), integer=plan.inputs.whole_units(purchases))
    plan.within_totals(bought, purchases)
    plan.in_lots("purchase_lots", purchases, bought)
    plan.move(plan.flows.bought, bought)
    plan.charge("purchases", bought * purchases["price"])
    plan.decide("purchases", purchases, bought)
    return bought


def _place_orders(plan: Plan, purchases: Rows, bought: Variables) -> Variables:
    matters = (purchases["order_cost"] > 0) | (_has_minimum(purchases) & (purchases["order_window"] == 1))
    matters |= plan.inputs.in_own_rules("ordered")
    ordered = plan.indicator("ordered", purchases.keys, bought.exists & matters, bought)
    plan.charge("ordering", ordered * purchases["order_cost"])
    return ordered


def _has_minimum(purchases: Rows) -> Mask:
    """A minimum of at most one lot holds anyway, and needs no yes/no decision."""
    return purchases["min_order"] > np.nan_to_num(purchases["lot_size"])


def _order_from_suppliers(plan: Plan, inputs: Inputs, bought: Variables, ordered: Variables) -> None:
    purchases = inputs["purchases"]
    suppliers = inputs["suppliers"]
    supplier = purchases.rows_in(suppliers)
    sells = np.isin(np.arange(len(suppliers)), supplier)[:, None]
    ordered_from = plan.indicator("ordered_from", suppliers.keys, sells & (suppliers["order_cost"] > 0))
    plan.charge("ordering", ordered_from * suppliers["order_cost"])
    own = ordered_from.take(supplier)
    plan.only_if(bought.only(~ordered.exists), own)
    plan.require("order_of_supplier", purchases.keys, ordered <= own, ordered.exists & own.exists)


def _keep_order_windows(plan: Plan, purchases: Rows, bought: Variables, ordered: Variables) -> None:
    """A window of one period needs no variables of its own."""
    length = purchases["order_window"]
    fits = plan.period + length <= plan.inputs.horizon
    has_minimum = _has_minimum(purchases) & (plan.period + length <= plan.periods)
    is_long = fits & (length > 1) & (has_minimum | np.isfinite(purchases["window_max"]))
    window = plan.variables("window", purchases.keys, is_long, maximum=Parameter(purchases, "max_qty"))
    ahead = bought.during(length * is_long.any(axis=1, keepdims=True), -1)
    plan.require("order_window", purchases.keys, window == ahead, is_long)
    opened = plan.indicator("window_open", purchases.keys, is_long & has_minimum, window).otherwise(ordered)
    plan.limit(window.otherwise(bought) <= Parameter(purchases, "window_max"), fits)
    plan.limit(window.otherwise(bought) >= Parameter(purchases, "min_order") * opened, has_minimum)


def _fill_loads(plan: Plan, purchases: Rows, bought: Variables) -> Variables:
    paid = bought.exists & ~np.isnan(purchases["load_size"]) & (purchases["load_cost"] > 0)
    loads = plan.variables("loads", purchases.keys, paid, integer=True, follows=True)
    plan.require("load_size", purchases.keys, bought <= loads * purchases["load_size"], paid)
    plan.charge("loads", loads * purchases["load_cost"])
    return loads


def _report(solution: Solution, bought: Variables, loads: Variables) -> None:
    purchases = solution.inputs["purchases"]
    arrival = Flows(solution.inputs).bought.arrivals(solution.inputs.periods)
    price = prices_paid(solution.inputs, solution[bought])
    own_minimum = solution.dual(purchases, "min_order") * (purchases["order_window"] == 1)
    started = np.where(loads.exists, solution[loads], np.ceil(solution[bought] / purchases["load_size"] - 1e-9))
    solution.quantities(
        purchases,
        bought,
        price=price,
        amount=solution[bought] * price + 0.0,
        dual=solution.bound_dual(bought) + own_minimum,
        min_qty=np.where(bought.exists, purchases["min_qty"], 0),
        loads=started,
        arrival_period=np.where(bought.exists, arrival + 1, np.nan),
    )
