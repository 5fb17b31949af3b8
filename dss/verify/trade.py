"""Purchases, sales and receipts."""

from __future__ import annotations

import math
from itertools import accumulate

from dss.errors import shown
from dss.verify.audit import ABSOLUTE, RELATIVE, Audit, Entry, exceeds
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
        audit.move(receipt.site, receipt.material, receipt.period + receipt.delay, receipt.quantity, "received_qty")


def _traded(audit: Audit, row: Row, t: int, entry: Entry, **limits: bool) -> float:
    quantity = entry.quantity(audit.data.is_whole(row, t))
    audit.limits(row, t, entry, quantity, **limits)
    audit.note(row.table.name, row, t, quantity)
    return quantity


def _sale(audit: Audit, row: Row) -> None:
    is_demand = any(row.lost_cost[t] > 0 or row.late_cost[t] is not None for t in audit.data.periods)
    is_demand = is_demand or row.initial_waiting > 0
    waiting = row.initial_waiting
    for t, entry in audit.entries(row):
        sold = _traded(audit, row, t, entry, is_demand=is_demand)
        entry.expect(price=row.price[t], amount=sold * row.price[t])
        if audit.is_third_format:
            entry.expect(consumed=audit.data.consumed.get((row, t), 0.0))
        if is_demand:
            waiting = _demand(audit, row, t, entry, waiting + row.max_qty[t], sold)
        elif audit.is_past_first_format:
            lost = max(row.max_qty[t] - sold, 0.0)
            entry.expect(sold, lost=lost, waiting=0)
            audit.note("lost_sales", row, t, lost if lost < math.inf else 0)
        audit.take(row, row.site, t, sold)
        audit.earn("sales" if row.price[t] >= 0 else "disposal", t, sold * row.price[t])
    audit.totals(row, sum(audit.noted("sales", row).values()))


def _demand(audit: Audit, row: Row, t: int, entry: Entry, asked: float, sold: float) -> float:
    """Returns what is still waiting."""
    waiting = entry.number("waiting")
    if exceeds(0, waiting):
        entry.fault("waiting", f"a quantity cannot be negative, but this is {shown(waiting)}")
    if exceeds(waiting, 0) and (row.late_cost[t] is None or t == audit.data.last):
        when = "without a late_cost" if row.late_cost[t] is None else "past the last period"
        cause = f"demand cannot wait {when}, but the plan lets {audit.goods(waiting, row.material)} wait"
        audit.broken(row, "late_cost", t, cause)
    if exceeds(sold + waiting, asked):
        demand = audit.goods(asked, row.material)
        planned = audit.goods(sold + waiting, row.material)
        cause = f"customers ask for {demand}, with what has waited, but the plan sells or still owes {planned}"
        audit.broken(row, "max_qty", t, cause)
    lost = entry.number("lost")
    entry.expect(asked, lost=max(asked - sold - waiting, 0.0))
    audit.note("lost_sales", row, t, lost)
    audit.pay("lost_sales", t, lost * row.lost_cost[t])
    audit.pay("lateness", t, waiting * (row.late_cost[t] or 0))
    return waiting


def _purchase(audit: Audit, row: Row) -> None:
    quantities = []
    for t, entry in audit.entries(row):
        arrival = t + row.lead_time[t]
        too_late = arrival > audit.data.last
        bought = _traded(audit, row, t, entry, waived=too_late)
        if too_late and bought > 0:
            audit.broken(row, "lead_time", t, "the plan buys goods that would arrive after the last period")
        if audit.is_past_first_format:
            entry.expect(arrival_period=None if too_late else arrival)
        quantities.append(bought)
        audit.lots(row, t, bought)
        audit.bring(row.site, row.material, arrival, bought, "bought_qty")
        price = _price(audit, row, t, bought, entry)
        entry.expect(price=price, amount=bought * price)
        audit.pay("purchases", t, bought * price)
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


def _price(audit: Audit, row: Row, t: int, bought: float, entry: Entry) -> float:
    """After any price break. Within the tolerance below a break, either price is right."""
    breaks = audit.data.where("price_breaks", site=row.site, material=row.material, supplier=row.supplier)
    if not breaks or not audit.data.is_in_detail(t):
        return float(row.price[t])
    lowest = min([row.price[t], *(each.price for each in breaks if not exceeds(each.from_qty, bought))])
    highest = min([row.price[t], *(each.price for each in breaks if 0 < bought >= each.from_qty)])
    return float(highest if entry.get("price") == highest else lowest)


def _loads(bought: float, load_size: float, entry: Entry) -> float:
    """Within the tolerance above a full load, either count is right."""
    filled = min(bought / load_size, 1e300)
    fewest = math.ceil(filled - RELATIVE - ABSOLUTE / load_size)
    stored = entry.get("loads")
    return stored if stored in (fewest, math.ceil(filled)) else max(fewest, 0)
