"""Stocks, and their split over storage areas."""

from __future__ import annotations

from collections import defaultdict

from dss.verify.audit import Audit, Entry, differs, exceeds
from dss.verify.data import Row


def check(audit: Audit) -> None:
    for stock in audit.data["stocks"]:
        _stock(audit, stock)
    stored: dict[tuple[str, str, int], float] = defaultdict(float)
    for area in audit.data["storage_areas"]:
        _area(audit, area, stored)
    for (site, material, t), in_areas in stored.items():
        row = audit.data.find("stocks", site, material)
        held = audit.noted("stocks", row).get(t, 0.0) if row else 0.0
        if differs(in_areas, held):
            first = audit.data.where("storage_materials", site=site, material=material)[0]
            split = audit.goods(in_areas, material)
            whole = audit.goods(held, material)
            audit.broken(first, None, t, f"the site's storage areas hold {split}, but its stock is {whole}")


def _stock(audit: Audit, row: Row) -> None:
    audit.move(row.site, row.material, 1, row.initial_qty, "opening_stock")
    site = audit.data.row("sites", row.site)
    for t, entry in audit.entries(row):
        held = entry.quantity()
        is_waived = not (audit.is_open(site, t) and audit.is_open(site, t + 1))
        audit.limits(row, t, entry, held, waived=is_waived)
        audit.note("stocks", row, t, held)
        audit.move(row.site, row.material, t, -held, None)
        audit.move(row.site, row.material, t + 1, held, "opening_stock")
        audit.pay("holding", t, held * row.holding_cost[t])
        entry.expect(holding_cost=row.holding_cost[t], amount=held * row.holding_cost[t])
        _shortfall(audit, row, t, entry, held, is_waived)
        _final(audit, row, t, entry, held)


def _shortfall(audit: Audit, row: Row, t: int, entry: Entry, held: float, is_waived: bool) -> None:
    safety_stock, cover = (0.0, 0.0) if is_waived else (row.safety_stock[t], _cover(audit, row, t))
    wanted = max(safety_stock, cover)
    shortfall = max(wanted - held, 0.0)
    entry.expect(wanted, safety_stock=safety_stock, shortfall=shortfall)
    if audit.is_past_first_format:
        entry.expect(cover_needed=cover)
    if row.shortfall_cost[t] is not None:
        audit.pay("shortfall", t, shortfall * row.shortfall_cost[t])
        return
    if safety_stock:
        audit.at_least(row, "safety_stock", t, held)
    if cover and exceeds(cover, held):
        needed = audit.goods(cover, row.material)
        stock = audit.goods(held, row.material)
        audit.broken(row, "min_cover", t, f"covering the next periods takes {needed}, but the stock is only {stock}")


def _cover(audit: Audit, row: Row, t: int) -> float:
    needed = 0.0
    periods = row.min_cover[t]
    while periods > 0 and t < audit.data.last:
        t += 1
        needed += min(periods, 1) * sum(quantity for _, quantity in audit.taken.get((row.site, row.material, t), ()))
        periods -= 1
    return needed


def _final(audit: Audit, row: Row, t: int, entry: Entry, held: float) -> None:
    if t == audit.data.last:
        audit.earn("final_value", t, row.final_value * held)
        audit.earn("final_value", t, -row.final_value * row.initial_qty)
    if t < audit.data.last or row.final_target is None:
        entry.expect(deviation=None)
        return
    entry.expect(row.final_target, deviation=held - row.final_target)
    if row.deviation_cost is None:
        audit.at_least(row, "final_target", None, held)
        audit.at_most(row, "final_target", None, held)
    else:
        audit.pay("deviation", t, abs(held - row.final_target) * row.deviation_cost)


def _area(audit: Audit, area: Row, stored: dict[tuple[str, str, int], float]) -> None:
    space: dict[int, float] = defaultdict(float)
    for row in audit.data.where("storage_materials", storage_area=area.storage_area):
        for t, entry in audit.entries(row):
            held = entry.quantity()
            audit.limits(row, t, entry, held)
            space[t] += held * row.space
            stored[area.site, row.material, t] += held
    for t, entry in audit.entries(area):
        audit.limits(area, t, entry, space[t])
        fixed_cost = area.fixed_cost[t] * audit.is_open(audit.data.row("sites", area.site), t)
        entry.expect(quantity=space[t], fixed_cost=fixed_cost)
        audit.pay("storage", t, fixed_cost)
