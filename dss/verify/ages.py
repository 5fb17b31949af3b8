"""Scrap, and the ages of perishable goods.

Stocks and shipments are stored by age. What that leaves of each age must be enough for the uses that take it.
"""

from __future__ import annotations

import math
from collections import defaultdict

from dss.errors import shown
from dss.verify.audit import Audit, Sum, differs, exceeds
from dss.verify.data import Key, Row

Left = dict[Key, dict[int, Sum]]  # by site, material and period, and then by age: what comes in less what goes on


def check(audit: Audit) -> None:
    _scrap(audit)
    data = audit.data
    lives = {row.material: row.shelf_life for row in data["materials"] if row.shelf_life < math.inf}
    if not lives:
        return
    left: Left = defaultdict(lambda: defaultdict(Sum))
    for place, quantity in audit.fresh.items():
        left[place][0].add(quantity)
    for row in data["receipts"]:
        left[row.site, row.material, row.period + row.delay][row.age].add(row.quantity)
    for row in data["receipt_ages"]:
        receipt = data.row("receipts", row.site, row.material, row.period)
        arriving = left[row.site, row.material, row.period + receipt.delay]
        arriving[receipt.age].add(-row.quantity)
        arriving[row.age].add(row.quantity)
    for row in data["stocks"]:
        left[row.site, row.material, 1][1].add(row.initial_qty)
    for row in data["initial_ages"]:
        left[row.site, row.material, 1][1].add(-row.quantity)
        left[row.site, row.material, 1][row.age].add(row.quantity)
    _carry(audit, "stocks", "result_ages", lives, left)
    _carry(audit, "arcs", "result_arc_ages", lives, left)
    for place in sorted(place for place in left if place[1] in lives and place[2] <= data.last):
        _use(audit, place, left[place])


def _scrap(audit: Audit) -> None:
    data = audit.data
    for site, name, t in audit.unclaimed("result_scrap"):
        material = data.find("materials", name)
        if material and data.find("sites", site) and isinstance(t, int) and t in data.periods:
            entry = audit.entry("result_scrap", site, name, t)
            quantity = entry.quantity()
            if material.scrap_cost is None and math.isinf(material.shelf_life):
                cause = f"the plan scraps {audit.goods(quantity, name)}, which needs a scrap_cost or a shelf_life"
                audit.broken(material, "scrap_cost", t, cause)
            entry.expect(amount=quantity * (material.scrap_cost or 0))
            audit.pay("scrap", t, quantity * (material.scrap_cost or 0))
            audit.move(site, name, t, -quantity, "scrapped_qty")
            audit.scrapped[site, name, t] = quantity


def _carry(audit: Audit, table: str, by_age: str, lives: dict[str, int], left: Left) -> None:
    data = audit.data
    is_stock = table == "stocks"
    summed: dict[tuple[Row, int], float] = defaultdict(float)
    for *key, t, age in audit.unclaimed(by_age):
        row = data.find(table, *key)
        if not (row and row.material in lives and isinstance(t, int) and t in data.periods and isinstance(age, int)):
            continue
        quantity = audit.entry(by_age, *key, t, age).quantity()
        origin, destination, takes = (
            (row.site, row.site, 1) if is_stock else (row.origin, row.destination, row.lead_time[t])
        )
        if not 0 <= age <= lives[row.material] - takes:
            goods = f"{audit.goods(quantity, row.material)} at {shown(destination)}"
            cause = f"{goods} would be {age + takes} periods old, but the shelf life is {lives[row.material]}"
            audit.broken(data.row("materials", row.material), "shelf_life", t + takes, cause)
        left[origin, row.material, t][age].add(-quantity)
        left[destination, row.material, t + takes][age + takes].add(quantity)
        summed[row, t] += quantity
    for row in (row for row in data[table] if row.material in lives):
        for t in data.periods:
            if differs(whole := audit.noted(table, row).get(t, 0.0), summed[row, t]):
                cause = f"the quantities by age add up to {shown(summed[row, t])}, but the whole is {shown(whole)}"
                audit.violated(by_age, dict(zip(row.table.key, row.key)), None, t, cause)


def _use(audit: Audit, place: Key, left: dict[int, Sum]) -> None:
    """Limits on age are nested, so all uses can be served if those up to each limit can."""
    site, name, t = place
    material = audit.data.row("materials", name)
    size = Sum(left.values()).size
    for age, amount in sorted(left.items()):
        if exceeds(0, amount.value, size):
            cause = f"the plan keeps or ships {audit.goods(-amount.value, name)} more of this age than there is"
            audit.violated("result_ages", {"site": site, "material": name, "age": age}, None, t, cause)
    uses = [
        (min(material.shelf_life, row.max_age if "max_age" in row.table else math.inf), row, quantity)
        for row, quantity in audit.taken.get(place, ())
        if row.table.name != "arcs"
    ]
    for oldest in sorted({oldest for oldest, _, _ in uses}):
        needed = sum(quantity for own, _, quantity in uses if own <= oldest)
        there = sum(amount.value for age, amount in left.items() if age <= oldest)
        if exceeds(needed, there, size):
            strictest = next(row for own, row, _ in uses if own == oldest)
            row, column = (material, "shelf_life") if oldest == material.shelf_life else (strictest, "max_age")
            use = f"the plan uses {audit.goods(needed, name)} at {shown(site)} that may be at most {oldest} periods old"
            audit.broken(row, column, t, f"{use}, but only {audit.goods(there, name)} is that young")
            return
