"""Stocks and storage areas.

min_qty <= stock[k, t] <= max_qty                  stock[k, 0] = initial_qty
stock[k, t] + shortfall[k, t] >= safety_stock      (no shortfall where shortfall_cost is NULL)
|stock[k, N] - final_target| <= deviation[k]       (no deviation where deviation_cost is NULL)
stock[k, t] = sum over its areas a of store[a, k, t]
min_qty <= store[a, k, t] <= max_qty               min_qty <= sum over k of space x store[a, k, t] <= max_qty
min_qty and safety_stock count only while keeps[site, t], and the fixed_cost of an area while open[site, t]
balance[site, material, t] += stock[k, t - 1] - stock[k, t]
cost:    holding_cost x stock + shortfall_cost x shortfall + deviation_cost x deviation + fixed_cost of areas
revenue: final_value x (stock[k, N] - initial_qty)
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, Variables
from dss.algebra.parameter import Parameter
from dss.arrays import Mask, Values
from dss.inputs.timing import is_covered
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan, yes_unless
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    stocks = inputs["stocks"]
    keeps = plan.keeps.take(stocks.rows_in(inputs["sites"]))
    stock = _carry(plan, stocks, keeps)
    shortfall = _keep_safety_stock(plan, stocks, stock, keeps)
    deviation = _meet_final_target(plan, stocks, stock)
    stored = _split_over_areas(plan, inputs, stock)
    space = _fit_areas(plan, inputs, stored)
    plan.report(_report_stocks, stock, keeps, shortfall, deviation, stored)
    plan.report(_report_areas, stock, stored, space, plan.open_for(inputs["storage_areas"]))


def _carry(plan: Plan, stocks: Rows, keeps: Variables) -> Variables:
    is_last = plan.period == plan.periods - 1
    stock = plan.quantity("stock", stocks, no_low=keeps.exists)
    plan.limit(stock >= Parameter(stocks, "min_qty") * keeps)
    plan.keep(stock)
    plan.charge("holding", stock * stocks["holding_cost"])
    plan.earn("final_value", (stock - stocks["initial_qty"]) * (stocks["final_value"] * is_last))
    plan.offer("stocks", stocks, stock)
    return stock


def _keep_safety_stock(plan: Plan, stocks: Rows, stock: Variables, keeps: Variables) -> Variables:
    may_fall_short = ~np.isnan(stocks["shortfall_cost"]) & ((stocks["safety_stock"] > 0) | is_covered(plan.inputs))
    shortfall = plan.variables("shortfall", stocks.keys, may_fall_short, follows=True)
    plan.limit_while(keeps, stock + shortfall >= Parameter(stocks, "safety_stock"), elastic=~may_fall_short)
    plan.charge("shortfall", shortfall * stocks["shortfall_cost"])
    return shortfall


def _meet_final_target(plan: Plan, stocks: Rows, stock: Variables) -> Variables:
    target = Parameter(stocks, "final_target")
    has_target = _has_target(plan.inputs)
    may_deviate = has_target & ~np.isnan(stocks["deviation_cost"])
    deviation = plan.variables("deviation", stocks.keys, may_deviate, follows=True)
    plan.limit(stock == target, has_target & ~may_deviate)
    plan.limit(stock + deviation >= target, may_deviate, elastic=False)
    plan.limit(stock - deviation <= target, may_deviate, elastic=False)
    plan.charge("deviation", deviation * stocks["deviation_cost"])
    return deviation


def _has_target(inputs: Inputs) -> Mask:
    return ~np.isnan(inputs["stocks"]["final_target"]) & (np.arange(inputs.periods) == inputs.horizon - 1)


def _split_over_areas(plan: Plan, inputs: Inputs, stock: Variables) -> Variables:
    stocks = inputs["stocks"]
    shelves = inputs["storage_materials"]
    stock_of = shelves.rows_in(stocks)
    stored = plan.quantity("store", shelves, (stock_of >= 0)[:, None])
    plan.limit(stored >= Parameter(shelves, "min_qty"), ~stored.exists)  # with no stock to hold, it cannot be met
    in_areas = stored.into(stock_of, len(stocks))
    plan.require("split", stocks.keys, stock == in_areas, in_areas.has_terms())
    return stored


def _fit_areas(plan: Plan, inputs: Inputs, stored: Variables) -> Linear:
    areas = inputs["storage_areas"]
    shelves = inputs["storage_materials"]
    space = (stored * shelves["space"]).into(shelves.rows_in(areas), len(areas))
    plan.within(space, areas)
    plan.charge("storage", yes_unless(plan.open_for(areas)) * areas["fixed_cost"])
    return space


def _report_stocks(
    solution: Solution,
    stock: Variables,
    keeps: Variables,
    shortfall: Variables,
    deviation: Variables,
    stored: Variables,
) -> None:
    stocks = solution.inputs["stocks"]
    has_target = _has_target(solution.inputs)
    hard_rules = solution.dual(stocks, "safety_stock") * ~shortfall.exists
    hard_rules += solution.dual(stocks, "min_qty") * keeps.exists
    hard_rules += solution.dual(stocks, "final_target") * (has_target & ~deviation.exists)
    solution.quantities(
        stocks,
        stock,
        "holding_cost",
        dual=solution.bound_dual(stock) + hard_rules + _dual_left_in_areas(solution, stock, stored),
        min_qty=stocks["min_qty"] * solution[yes_unless(keeps)],
        safety_stock=stocks["safety_stock"] * solution[yes_unless(keeps)],
        deviation=np.where(has_target, solution[stock - stocks["final_target"]], np.nan),
    )


def _report_areas(solution: Solution, stock: Variables, stored: Variables, space: Linear, is_open: Variables) -> None:
    areas = solution.inputs["storage_areas"]
    shelves = solution.inputs["storage_materials"]
    solution.quantities(shelves, stored, dual=solution.bound_dual(stored) + _dual_left_in_stock(solution, stock))
    solution.quantities(areas, space, fixed_cost=solution[yes_unless(is_open) * areas["fixed_cost"]])


# An empty stock is held at 0 twice, itself and in its areas, and the solver may split the dual either way.
# So each of the two is given the part that the other got.


def _dual_left_in_areas(solution: Solution, stock: Variables, stored: Variables) -> Values:
    """For each empty stock, that of the area in which one more unit would cost least."""
    stocks = solution.inputs["stocks"]
    sense = solution.model.sense
    stock_of = solution.inputs["storage_materials"].rows_in(stocks)
    best = np.full(stock.shape, -np.inf)
    np.fmax.at(best, stock_of[stock_of >= 0], solution.held_dual(stored)[stock_of >= 0] * sense)
    return np.where(np.isinf(best), 0.0, best * sense) * ((solution[stock] == 0) & (stocks["max_qty"] > 0))


def _dual_left_in_stock(solution: Solution, stock: Variables) -> Values:
    """For each material in an area, that of its stock if this is empty."""
    shelves = solution.inputs["storage_materials"]
    of_empty = np.vstack([solution.held_dual(stock) * (solution[stock] == 0), np.zeros(solution.inputs.periods)])
    return of_empty[shelves.rows_in(solution.inputs["stocks"])] * (shelves["max_qty"] > 0)
