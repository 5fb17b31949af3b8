"""Where the cost of a product's sales and deliveries was paid, step by step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from dss.database.runs import Record
from dss.explain.costing.charges import COLUMN_OF
from dss.explain.costing.costs import Costs
from dss.schema.result_tables import MARGIN_COSTS

_AT_ONCE = 25  # products, which bounds the memory
_STEPS = {
    "opening_stock": "Initial stock of {material}",
    "receipts": "Receipts of {material}",
    "purchases": "Buy {material}",
    "ordering": "Order costs",
    "loads": "Load costs",
    "activities": "Run {facility}",
    "setups": "Setups",
    "conversion": "Convert to {to_material}",
    "facilities": "Run {facility}",
    "vendoring": "Bought-in capacity",
    "changeovers": "Changeovers",
    "transport": "Ship from {origin}",
    "shipments": "Fixed costs of shipments",
    "vehicles": "Trips",
    "holding": "Hold {material}",
}


def build_ups(costs: Costs, products: Sequence[str]) -> Iterator[list[Record]]:
    """For each product, each `step` with its `column` of result_margins and its `amount`, in that order of columns."""
    goods = costs.goods
    labels: dict[tuple[str, str], int] = {}
    takes = goods.takes
    gives = goods.gives
    numbered = []
    for line, step, _ in costs.charges:
        _, first, row = np.unique(goods.row[step], return_index=True, return_inverse=True)
        names = [(COLUMN_OF[line], _STEPS[line].format_map(goods.names_of(each))) for each in step[first]]
        numbered.append(np.array([labels.setdefault(name, len(labels)) for name in names], dtype=int)[row])
    label, step, amount = np.concatenate(numbered), *(np.concatenate([c[n] for c in costs.charges]) for n in (1, 2))
    sold = np.flatnonzero(np.isin(takes.step, goods.are("sale", "delivery")))
    material = np.array([name for _, name in goods.place_keys], dtype=object)[takes.balance[sold] % len(goods.places)]
    for start in range(0, len(products), _AT_ONCE):
        own = [sold[material == product] for product in products[start : start + _AT_ONCE]]
        leaving = [np.bincount(takes.balance[each], costs.mixing.taken[each], goods.balances) for each in own]
        for ends_there in costs.mixing.backwards(np.column_stack(leaving).astype(float)).T:
            borne = np.bincount(gives.step, gives.share * ends_there[gives.balance], len(goods))
            paid = np.bincount(label, amount * borne[step], len(labels)).tolist()
            rows = [
                {"column": column, "step": name, "amount": each} for (column, name), each in zip(labels, paid) if each
            ]
            yield sorted(rows, key=lambda row: (list(MARGIN_COSTS).index(row["column"]), -abs(row["amount"])))
