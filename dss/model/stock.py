"""Stocks and storage areas.

min_qty <= stock[k, t] <= max_qty                  stock[k, 0] = initial_qty
stock[k, t] + shortfall[k, t] >= safety_stock      (no shortfall where shortfall_cost is NULL)
|stock[k, N] - final_target| <= deviation[k]       (no deviation where deviation_cost is NULL)
stock[k, t] = sum over its areas a of store[a, k, t]
min_qty <= store[a, k, t] <= max_qty               min_qty <= sum over k of space x store[a, k, t] <= max_qty
balance[site, material, t] += stock[k, t - 1] - stock[k, t]
cost:    holding_cost x stock + shortfall_cost x shortfall + deviation_cost x deviation + fixed_cost of areas
revenue: final_value x (stock[k, N] - initial_qty)
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import BOTH, LOWER, UPPER
from dss.algebra.linear import Linear
from dss.inputs.values import Array, Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    stocks, areas, shelves = inputs["stocks"], inputs["storage_areas"], inputs["storage_materials"]
    is_last = plan.period == inputs.periods - 1
    stock = plan.quantity("stock", stocks)
    plan.produce(stocks, stock.later(1) + stocks["initial_qty"] * (plan.period == 0) - stock)
    plan.charge("holding", stock * stocks["holding_cost"])
    plan.earn("final_value", (stock - stocks["initial_qty"]) * (stocks["final_value"] * is_last))
    plan.offer("stocks", stocks, stock)

    may_fall_short = ~np.isnan(stocks["shortfall_cost"]) & (stocks["safety_stock"] > 0)
    shortfall = plan.variables("shortfall", stocks.keys, may_fall_short, follows=True)
    plan.limit(stock + shortfall, stocks, "safety_stock", LOWER, elastic=~may_fall_short)
    plan.charge("shortfall", shortfall * stocks["shortfall_cost"])

    has_target = ~np.isnan(stocks["final_target"]) & is_last & inputs.reaches_end
    may_deviate = has_target & ~np.isnan(stocks["deviation_cost"])
    deviation = plan.variables("deviation", stocks.keys, may_deviate, follows=True)
    plan.limit(stock, stocks, "final_target", BOTH, has_target & ~may_deviate)
    plan.limit(stock + deviation, stocks, "final_target", LOWER, may_deviate, elastic=False)
    plan.limit(stock - deviation, stocks, "final_target", UPPER, may_deviate, elastic=False)
    plan.charge("deviation", deviation * stocks["deviation_cost"])

    stock_of = shelves.rows_in(stocks)
    is_split = np.isin(np.arange(len(stocks)), stock_of)[:, None]
    stored = plan.quantity("store", shelves, (stock_of >= 0)[:, None])
    plan.limit(stored, shelves, "min_qty", LOWER, ~stored.exists)  # with no stock to hold, a minimum cannot be met
    plan.require("split", stocks.keys, stock - stored.into(stock_of, len(stocks)), 0, 0, is_split)
    space = (stored * shelves["space"]).into(shelves.rows_in(areas), len(areas))
    plan.within(space, areas)
    plan.charge("storage", Linear(areas["fixed_cost"]))

    def report(solution: Solution) -> None:
        level = solution[stock]
        rules = solution.dual(stocks, "safety_stock") * ~may_fall_short
        rules += solution.dual(stocks, "final_target") * (has_target & ~may_deviate)
        # An empty stock is held at 0 twice, itself and in its areas, and the solver may split the dual either way.
        in_areas = _least(solution.held_dual(stored), stock_of, level.shape, solution.model.sense)
        of_stock = np.vstack([solution.held_dual(stock) * (level == 0), np.zeros(inputs.periods)])[stock_of]
        solution.quantities(
            stocks,
            stock,
            "holding_cost",
            dual=solution.bound_dual(stock) + rules + in_areas * ((level == 0) & is_split & (stocks["max_qty"] > 0)),
            safety_stock=stocks["safety_stock"],
            shortfall=np.maximum(solution[stock * -1.0 + stocks["safety_stock"]], 0),
            deviation=np.where(has_target, solution[stock - stocks["final_target"]], np.nan),
        )
        solution.quantities(shelves, stored, dual=solution.bound_dual(stored) + of_stock * (shelves["max_qty"] > 0))
        solution.quantities(areas, space, fixed_cost=areas["fixed_cost"])

    plan.reports.append(report)


def _least(duals: Array, stock_of: Array, shape: tuple[int, ...], sense: int) -> Array:
    """For each stock, the dual of the area in which one more unit would cost least."""
    best = np.full(shape, -np.inf)
    np.fmax.at(best, stock_of[stock_of >= 0], duals[stock_of >= 0] * sense)
    return np.where(np.isinf(best), 0.0, best * sense)
