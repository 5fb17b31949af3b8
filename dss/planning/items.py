"""What comes into each balance and what goes out of it, by kind: the figures behind the view `run_items`."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from dss.arrays import Index
from dss.database.runs import Columns
from dss.explain.costing.goods import Goods, Moves

# For each column of result_balances, the kinds of step that it adds up.
_SUPPLIES = {
    "opening_stock": ("opening_stock", "stock"),
    "received_qty": ("receipt",),
    "bought_qty": ("purchase",),
    "made_qty": ("run",),
    "converted_in_qty": ("conversion",),
    "shipped_in_qty": ("shipment",),
}
_USES = {
    "sold_qty": ("sale",),
    "delivered_qty": ("delivery",),
    "used_qty": ("run",),
    "converted_out_qty": ("conversion",),
    "shipped_out_qty": ("shipment",),
    "scrapped_qty": ("scrap",),
}


def item_columns(goods: Goods, balances: Columns) -> Columns:
    """Further columns for these rows of result_balances. A kind of which the plan has none is left out."""
    place = np.array([goods.places[key] for key in zip(balances.get("site", ()), balances.get("material", ()))], int)
    balance = (np.array(balances["period"], int) - 1) * len(goods.places) + place
    columns = {"opening_stock": [0.0] * len(balance)}  # never NULL, unlike that of an older format's run
    return columns | _totals(goods, goods.gives, _SUPPLIES, balance) | _totals(goods, goods.takes, _USES, balance)


def _totals(goods: Goods, moves: Moves, kinds: Mapping[str, tuple[str, ...]], balance: Index) -> Columns:
    columns = {}
    for column, own_kinds in kinds.items():
        is_of_kind = np.zeros(len(goods), dtype=bool)
        is_of_kind[goods.are(*own_kinds)] = True
        if (own := is_of_kind[moves.step]).any():
            columns[column] = np.bincount(moves.balance[own], moves.quantity[own], goods.balances)[balance].tolist()
    return columns
