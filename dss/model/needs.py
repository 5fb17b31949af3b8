"""Net requirements: what must have been supplied by each period, in every plan. They add no rule of their own.

need[site, material, t] = the most, over periods up to t, of
    firm demand so far + least use by activities and arcs so far + least stock - initial stock - receipts so far
Where a material has a single source, its need is carried back to that source's inputs, in whole lots.
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, Variables
from dss.algebra.matrix import Feed, Links, Need
from dss.database.snapshot import Row
from dss.inputs.timing import due_periods
from dss.inputs.values import Array, Inputs, Rows, places
from dss.model.plan import Plan

_DEEPEST_RECIPE = 20


def find_needs(plan: Plan, keys: list[Row], net: Linear, received: Array) -> list[Need | Feed]:
    """`net` is what each balance gains. Only needs that hang on a yes/no decision are of use."""
    inputs, links, switch = plan.inputs, Links.joined(plan.links), np.full(plan.column_count + 1, -1)
    switch[links.quantity] = links.switch
    stocks, takes = inputs["stocks"], inputs["activity_inputs"]
    stock, run = (_index(plan.sources[name][0].amount) for name in ("stocks", "activities"))
    supplies = np.flatnonzero((net.factor > 0) & ~np.isin(net.variable, stock))
    supplies = supplies[np.argsort(net.row[supplies], kind="stable")]
    switched = np.unique(net.row[supplies][switch[net.variable[supplies]] >= 0])
    if not len(switched):
        return []
    need, least = _requirements(inputs, {key: row for row, key in enumerate(keys)}, received)
    starts, taker = np.searchsorted(net.row[supplies], np.arange(len(keys) + 1)), takes.rows_in(inputs["activities"])
    found: list[Need | Feed] = []
    for row in switched[need[switched, -1] > 0].tolist():
        at = supplies[starts[row] : starts[row + 1]]
        period, switches = net.period[at], switch[net.variable[at]]
        found.append(Need(need[row], period, net.variable[at], net.factor[at], switches))
        users = takes.select(dict(zip(("site", "material"), keys[row])))
        users = users[least[taker[users], -1] > 0]
        if len(users) and keys[row] in stocks.position and (switches >= 0).all() and not received[row].any():
            own, runs = stocks.position[keys[row]], run[taker[users]]
            floor, per_unit = _least_stock(inputs)[own].min(), takes["per_unit"][users].min(axis=1)
            found.append(Feed(stock[own], floor, period, switches, per_unit, runs, switch[runs], least[taker[users]]))
    return found


def _index(amount: Linear) -> Array:
    assert isinstance(amount, Variables)
    return amount.index


def _requirements(inputs: Inputs, position: dict[Row, int], received: Array) -> tuple[Array, Array]:
    """By each period: what each balance must have been supplied with, and how much of each activity must have run."""

    def key(rows: Rows, site: str = "site", material: str = "material") -> Array:
        return places(rows.tuples(site, material), position)

    purchases, arcs, activities = inputs["purchases"], inputs["arcs"], inputs["activities"]
    takes, gives = inputs["activity_inputs"], inputs["activity_outputs"]
    bought, arrived, made = key(purchases), key(arcs, "destination"), key(gives)
    converted = key(inputs["conversions"], material="to_material")
    is_single = np.bincount(np.r_[bought, arrived, made, converted], minlength=len(position))[:, None] == 1
    firm = _firm_demand(inputs, key(inputs["sales"]), key(inputs["orders"]), key(inputs["stocks"]), received)
    maker, most_given = gives.rows_in(activities), gives["per_unit"].max(axis=1, keepdims=True)

    need = np.zeros(firm.shape)
    for _ in range(_DEEPEST_RECIPE):
        single, before = need * is_single, need
        runs = np.zeros((len(activities), inputs.periods))
        np.maximum.at(
            runs, maker, _earlier(single[made], inputs.output_delays()) / np.where(most_given > 0, most_given, np.inf)
        )
        runs, used = _in_lots(runs, activities["lot_size"]), firm.copy()
        np.add.at(used, key(takes), runs[takes.rows_in(activities)] * takes["per_unit"].min(axis=1, keepdims=True))
        np.add.at(used, key(arcs, "origin"), _earlier(single[arrived], arcs["lead_time"]))
        need = np.maximum.accumulate(used, axis=1)
        need[need < 1e-6] = 0
        if np.array_equal(need, before):
            break
    np.maximum.at(need, bought, _in_lots((need * is_single)[bought], purchases["lot_size"]))
    return need, runs


def _firm_demand(inputs: Inputs, sold: Array, ordered: Array, stocked: Array, received: Array) -> Array:
    sales, orders, stocks = inputs["sales"], inputs["orders"], inputs["stocks"]
    demand, period = -received.cumsum(axis=1), np.arange(inputs.periods)
    at_end = period == inputs.horizon - 1
    np.add.at(demand, sold, np.maximum(sales["min_qty"].cumsum(axis=1), sales["total_min"] * at_end))
    is_firm = inputs.orders_in_scenario()[:, None] & np.isnan(orders["cancel_cost"])
    np.add.at(demand, ordered, orders["quantity"] * (is_firm & (period >= due_periods(inputs)[1])))
    np.add.at(demand, stocked, _least_stock(inputs) - stocks["initial_qty"])
    return demand


def _least_stock(inputs: Inputs) -> Array:
    stocks, at_end = inputs["stocks"], np.arange(inputs.periods) == inputs.horizon - 1
    least = np.maximum(stocks["min_qty"], stocks["safety_stock"] * np.isnan(stocks["shortfall_cost"]))
    return np.fmax(least, stocks["final_target"] * (at_end & np.isnan(stocks["deviation_cost"])))


def _earlier(need: Array, takes: Array) -> Array:
    """What must have been started by each period, if it takes at least the shortest of these times."""
    arrival = np.arange(need.shape[1]) + takes.min(axis=1, keepdims=True).astype(int)
    return np.take_along_axis(need, arrival.clip(max=need.shape[1] - 1), axis=1)


def _in_lots(need: Array, size: Array) -> Array:
    return np.where(np.isnan(size), need, np.ceil(need / size - 1e-6) * size)
