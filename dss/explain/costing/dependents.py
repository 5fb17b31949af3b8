"""The sales and deliveries that depend on some steps.

A balance depends on them by the share of its mix that does. A run needs all of its inputs, so it depends on them as
much as its most dependent input does, and so do all of its outputs.
"""

from __future__ import annotations

import numpy as np

from dss.arrays import Index, Values
from dss.database.runs import Record
from dss.explain.costing.charges import in_force
from dss.explain.costing.goods import Goods, ratio

_LEAST = 1e-9
_SETTLED = 1e-13
_MOST_SWEEPS = 100_000


def dependents(goods: Goods, sources: Index) -> list[Record]:
    """For each sale and order, the `quantity` and `revenue` that depend, and their `share` of all that it gets."""
    depends = dependence(goods, sources)
    found: list[Record] = []
    for kind, table in (("sale", "sales"), ("delivery", "orders")):
        step, price = in_force(goods, kind, goods.inputs[table]["price"])
        row = goods.row[step]
        quantity = goods.quantity[step] * depends[step]
        whole, part, revenue = (np.bincount(row, each) for each in (goods.quantity[step], quantity, quantity * price))
        rows: dict[int, Record] = {}
        for each in step[depends[step] > _LEAST].tolist():
            if (own := goods.row[each]) not in rows:
                figures = {"quantity": part[own], "share": part[own] / whole[own], "revenue": revenue[own]}
                rows[own] = {"order_id": None, **goods.names_of(each), "periods": []}
                rows[own] |= {name: float(value) for name, value in figures.items()}
            rows[own]["periods"].append(int(goods.period[each]) + 1)
        found += rows.values()
    return sorted(found, key=lambda row: (-row["revenue"], -row["quantity"]))


def dependence(goods: Goods, sources: Index) -> Values:
    """For each step, the share of it that depends on the sources."""
    depends = np.zeros(len(goods))
    width = len(goods.places)
    takes = goods.takes
    gives = goods.gives
    depends[sources] = 1
    mix = ratio(gives.quantity, goods.inflow[gives.balance])
    for taken, given in zip(_by_period(goods, takes.balance), _by_period(goods, gives.balance)):
        for _ in range(_MOST_SWEEPS):
            balances = np.bincount(gives.balance[given] % width, mix[given] * depends[gives.step[given]], width)
            before = depends[takes.step[taken]]
            np.maximum.at(depends, takes.step[taken], balances[takes.balance[taken] % width])
            if np.all(depends[takes.step[taken]] - before <= _SETTLED):
                break
    return np.minimum(depends, 1)


def _by_period(goods: Goods, balance: Index) -> list[Index]:
    order = np.argsort(balance)
    return np.split(order, np.searchsorted(balance[order], len(goods.places) * np.arange(1, goods.inputs.periods)))
