"""Scrap, and the ages of perishable goods.

Stocks and shipments are stored by age. What that leaves of each age must be enough for the uses that take it.
"""

from __future__ import annotations

import math
from collections import defaultdict

from dss.errors import Problem, shown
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
                audit.broken(material, "scrap_cost", t, f"is NULL, but the plan scraps {shown(quantity)}")
            entry.expect(amount=quantity * (material.scrap_cost or 0))
            audit.pay("scrap", t, quantity * (material.scrap_cost or 0))
            audit.move(site, name, t, -quantity, "scrapped_qty")
            audit.scrapped[site, name, t] = quantity


def _carry(audit: Audit, table: str, by_age: str, lives: dict[str, int], left: Left) -> None:
    data, is_stock = audit.data, table == "stocks"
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
            cause = (
                f"is {lives[row.material]}, but {shown(quantity)} would be of age {age + takes} at {shown(destination)}"
            )
            audit.broken(data.row("materials", row.material), "shelf_life", t + takes, cause)
        left[origin, row.material, t][age].add(-quantity)
        left[destination, row.material, t + takes][age + takes].add(quantity)
        summed[row, t] += quantity
    for row in (row for row in data[table] if row.material in lives):
        for t in data.periods:
            if differs(whole := audit.noted(table, row).get(t, 0.0), summed[row, t]):
                cause = f"the ages add up to {shown(summed[row, t])}, but the quantity is {shown(whole)}"
                audit.problems.append(Problem(cause, by_age, dict(zip(row.table.key, row.key), period=t)))


def _use(audit: Audit, place: Key, left: dict[int, Sum]) -> None:
    """Limits on age are nested, so all uses can be served if those up to each limit can."""
    material, size = audit.data.row("materials", place[1]), Sum(left.values()).size
    for age, amount in sorted(left.items()):
        if exceeds(0, amount.value, size):
            key = dict(zip(("site", "material", "period"), place), age=age)
            cause = f"{shown(-amount.value)} more of this age is kept or shipped than there is"
            audit.problems.append(Problem(cause, "result_ages", key))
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
            cause = f"is {oldest}, but {shown(needed)} is used at {shown(place[0])}, where {shown(there)} is that young"
            audit.broken(row, column, place[2], cause)
            return
