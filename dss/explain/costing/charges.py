"""The money that each step earns or pays itself, with its part of the costs that several steps share."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from dss.arrays import Index, Values
from dss.explain.costing.goods import Goods, ratio
from dss.inputs.price_breaks import prices_paid
from dss.inputs.timing import spans
from dss.inputs.values import places

# The column of result_margins in which each line's charges end up.
COLUMN_OF = {
    **dict.fromkeys(["opening_stock", "receipts", "purchases", "ordering", "loads"], "material_cost"),
    **dict.fromkeys(["activities", "setups", "conversion", "vendoring", "changeovers", "facilities"], "making_cost"),
    **dict.fromkeys(["transport", "shipments", "vehicles"], "transport_cost"),
    "holding": "holding_cost",
}


class Charge(NamedTuple):
    """What some steps pay under one profit line."""

    line: str
    step: Index
    amount: Values


def charges(goods: Goods) -> Iterator[Charge]:
    """What is paid and missing here, such as an idle setup, has nothing to go to."""
    for line, kind, table, column in (
        ("opening_stock", "opening_stock", "stocks", "initial_cost"),
        ("receipts", "receipt", "receipts", "unit_cost"),
        ("activities", "run", "activities", "cost"),
        ("conversion", "conversion", "conversions", "cost"),
        ("transport", "shipment", "arcs", "cost"),
        ("holding", "stock", "stocks", "holding_cost"),
    ):
        step, per_unit = in_force(goods, kind, goods.inputs[table][column])
        yield Charge(line, step, per_unit * goods.quantity[step])
    purchases = goods.inputs["purchases"]
    step, price = in_force(goods, "purchase", prices_paid(goods.inputs, goods.grid("purchases")))
    yield Charge("purchases", step, price * goods.quantity[step])
    yield _suppliers_orders(goods, step, price)
    yield Charge("ordering", *in_force(goods, "purchase", purchases["order_cost"]))
    yield Charge("setups", *in_force(goods, "run", goods.inputs["activities"]["setup_cost"]))
    yield Charge("shipments", *in_force(goods, "shipment", goods.inputs["arcs"]["fixed_cost"]))
    yield Charge("loads", *in_force(goods, "purchase", purchases["load_cost"] * goods.grid("purchases", "loads")))
    yield from (*_usage(goods), *_vendoring(goods), *_changeovers(goods), *_trips(goods))


def in_force(goods: Goods, kind: str, values: Values) -> tuple[Index, Values]:
    """The steps of a kind, and the value that each has in a column of its table."""
    step = goods.are(kind)
    return step, np.broadcast_to(values, goods.steps[kind].shape)[goods.row[step], goods.period[step]]


def _suppliers_orders(goods: Goods, step: Index, price: Values) -> Charge:
    """By value."""
    purchases = goods.inputs["purchases"]
    suppliers = goods.inputs["suppliers"]
    order = purchases.rows_in(suppliers)[goods.row[step]] * goods.inputs.periods + goods.period[step]
    shares = _shares(order, np.abs(price) * goods.quantity[step], goods.quantity[step])
    return Charge("ordering", step, suppliers["order_cost"].ravel()[order] * shares)


def _usage(goods: Goods) -> Iterator[Charge]:
    usage_cost = goods.inputs["facilities"]["usage_cost"]
    if usage_cost.any():
        step, facility, period, used = goods.capacity_used
        yield Charge("facilities", step, usage_cost[facility, period] * used)


def _vendoring(goods: Goods) -> Iterator[Charge]:
    """By capacity, over all runs that use the facility in that period."""
    paid = goods.grid("facilities", "vendored") * np.nan_to_num(goods.inputs["facilities"]["vendor_cost"])
    if paid.any():
        step, facility, period, used = goods.capacity_used
        at = facility * goods.inputs.periods + period
        yield Charge("vendoring", step, paid.ravel()[at] * _shares(at, used, used))


def _changeovers(goods: Goods) -> Iterator[Charge]:
    """By capacity, over that period's runs of the group changed to. A group passed through hands its cost on."""
    made = goods.read("changeovers")
    activities = goods.inputs["activities"]
    facilities = goods.inputs["facilities"]
    if not any(made.get("cost", ())) and not (any(made.get("time", ())) and facilities["usage_cost"].any()):
        return
    groups = [group or name for name, group in activities.tuples("activity", "setup_group")]
    step, facility, period, used = goods.capacity_used
    own = np.flatnonzero(activities.rows_in(facilities)[goods.row[step]] == facility)
    jobs: dict[tuple[str, int, str], int] = {}
    named = zip(facility[own].tolist(), period[own].tolist(), goods.row[step[own]].tolist())
    job = np.array([jobs.setdefault((facilities.keys[f][0], t + 1, groups[a]), len(jobs)) for f, t, a in named], int)
    paid = np.zeros((len(jobs), 2))  # the changeovers' own cost, and their time
    rows = sorted(zip(*(made[name] for name in ("facility", "period", "step", "to_group", "cost", "time"))))
    for at, sequence in groupby(rows, key=lambda row: row[:2]):
        waiting = np.zeros(2)
        for *_, group, cost, time in sequence:
            waiting += cost, time
            if (*at, group) in jobs:
                paid[jobs[*at, group]] += waiting
                waiting = np.zeros(2)
    cost, time = paid[job].T * _shares(job, used[own], goods.quantity[step[own]])
    yield Charge("changeovers", step[own], cost)
    yield Charge("facilities", step[own], time * facilities["usage_cost"][facility[own], period[own]])


def _trips(goods: Goods) -> Iterator[Charge]:
    """By space."""
    loads = goods.read("trips")
    arcs = goods.inputs["arcs"]
    vehicles = goods.inputs["vehicles"]
    if not loads.get("quantity"):
        return
    arc, vehicle = (places(zip(*(loads[name] for name in rows.table.key)), rows.position) for rows in (arcs, vehicles))
    period = np.array(loads["period"]) - 1
    quantity = np.array(loads["quantity"], dtype=float)
    trip = vehicle * goods.inputs.periods + period
    step = goods.steps["shipment"][arc, period]
    handling = np.bincount(trip, vehicles["handling_cost"][vehicle, period] * spans(arcs)[arc, period])[trip]
    cost = vehicles["busy_cost"][vehicle, period] * np.array(loads["busy_periods"]) + handling
    amount = cost * _shares(trip, quantity * arcs["space"][arc, 0], quantity)
    yield Charge("vehicles", step[step >= 0], amount[step >= 0])


def _shares(group: Index, weight: Values, otherwise: Values) -> Values:
    """Each one's share of its group's weight; of `otherwise` in a group that weighs nothing."""
    weight = np.where(np.bincount(group, weight)[group] > 0, weight, otherwise)
    return ratio(weight, np.bincount(group, weight)[group].astype(float))
