"""Purchases, sales and receipts."""

from __future__ import annotations

import math
from itertools import accumulate

from dss.verify.audit import ABSOLUTE, RELATIVE, Audit, Entry
from dss.verify.data import Row


def check(audit: Audit) -> None:
    data = audit.data
    for purchase in data["purchases"]:
        _purchase(audit, purchase)
    for supplier in data["suppliers"]:
        purchases = data.where("purchases", supplier=supplier.supplier)
        for t in {t for row in purchases for t, bought in audit.noted("purchases", row).items() if bought > 0}:
            audit.pay("ordering", t, supplier.order_cost[t])
    for sale in data["sales"]:
        _sale(audit, sale)
    for receipt in data["receipts"]:
        audit.move(receipt.site, receipt.material, receipt.period + receipt.delay, receipt.quantity)


def _traded(audit: Audit, row: Row, t: int, entry: Entry) -> float:
    quantity = entry.quantity(audit.data.is_whole(row))
    audit.limits(row, t, entry, quantity)
    entry.expect(price=row.price[t], amount=quantity * row.price[t])
    audit.note(row.table.name, row, t, quantity)
    return quantity


def _sale(audit: Audit, row: Row) -> None:
    for t, entry in audit.entries(row):
        sold = _traded(audit, row, t, entry)
        audit.move(row.site, row.material, t, -sold)
        audit.earn("sales" if row.price[t] >= 0 else "disposal", t, sold * row.price[t])
    audit.totals(row, sum(audit.noted("sales", row).values()))


def _purchase(audit: Audit, row: Row) -> None:
    quantities = []
    for t, entry in audit.entries(row):
        bought = _traded(audit, row, t, entry)
        quantities.append(bought)
        audit.lots(row, t, bought)
        audit.move(row.site, row.material, t, bought)
        audit.pay("purchases", t, bought * row.price[t])
        audit.pay("ordering", t, row.order_cost[t] * (bought > 0))
        loads = _loads(bought, row.load_size, entry) if row.load_size else None
        entry.expect(loads=loads)
        audit.pay("loads", t, (loads or 0) * row.load_cost[t])
    audit.totals(row, sum(quantities))
    so_far = [0.0, *accumulate(quantities)]
    for first, (before, after) in enumerate(zip(so_far, so_far[row.order_window :]), start=1):
        audit.at_most(row, "window_max", first, after - before)
        if after - before > ABSOLUTE:
            audit.at_least(row, "min_order", first, after - before)


def _loads(bought: float, load_size: float, entry: Entry) -> float:
    """Within the tolerance above a full load, either count is right."""
    filled = min(bought / load_size, 1e300)
    fewest = math.ceil(filled - RELATIVE - ABSOLUTE / load_size)
    stored = entry.get("loads")
    return stored if stored in (fewest, math.ceil(filled)) else max(fewest, 0)
