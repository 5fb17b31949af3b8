"""Measures: their values, limits and costs."""

from __future__ import annotations

from dss.errors import shown
from dss.schema import COST_LINES, REVENUE_LINES, SOURCES
from dss.verify.audit import Audit, Sum, exceeds
from dss.verify.data import Row

_MONEY = {"revenue": (REVENUE_LINES, 1), "cost": (COST_LINES, -1)}


def check(audit: Audit) -> None:
    terms = {row: audit.data.where("measure_terms", measure=row.measure) for row in audit.data["measures"]}
    # The plan's cost includes that of measures, so those that count money come last.
    for row in sorted(terms, key=lambda row: any(term.source in _MONEY for term in terms[row])):
        values = {t: Sum() for t in audit.data.periods}
        for term in terms[row]:
            _add_term(audit, term, values)
        _measure(audit, row, values)


def _add_term(audit: Audit, term: Row, values: dict[int, Sum]) -> None:
    counted = range(term.from_period, min(term.to_period or audit.data.last, audit.data.last) + 1)
    if term.source in _MONEY:
        lines, sign = _MONEY[term.source]
        for t in counted:
            values[t].include(Sum(audit.lines[t, line] for line in lines), sign * term.weight)
    if term.source == "scrap":
        for (site, material, t), quantity in audit.scrapped.items():
            names = {"site": site, "material": material, "family": audit.data.row("materials", material).family}
            if t in counted and all(getattr(term, selector) in (None, name) for selector, name in names.items()):
                values[t].add(term.weight * quantity)
        return
    for table in SOURCES[term.source]:
        for row in audit.data.selected(table, term):
            for t, quantity in audit.noted(term.source, row).items():
                if t in counted:
                    values[t].add(term.weight * quantity)


def _measure(audit: Audit, row: Row, values: dict[int, Sum]) -> None:
    tiers = audit.data.where("measure_tiers", measure=row.measure)
    for t, entry in audit.entries(row):
        value = values[t].value
        size = values[t].size
        actual = row.actual[t]
        entry.expect(size, quantity=value, deviation=None if actual is None else value - actual)
        entry.expect(cost=row.cost[t], actual=actual)
        amount = _cost(value, row.cost[t], tiers)
        entry.expect(size * max(abs(cost) for cost in (row.cost[t], *(tier.cost for tier in tiers))), amount=amount)
        audit.pay("measures", t, amount)
        if tiers and exceeds(0, value, size):
            audit.broken(row, None, t, f"a measure with tiers cannot be negative, but the plan has {shown(value)}")
        if (t - 1) % row.block_length:
            entry.expect(min_qty=None, max_qty=None)
            continue
        entry.expect(min_qty=row.min_qty[t], max_qty=row.max_qty[t])
        block = Sum(values[each] for each in audit.data.periods[t - 1 : t - 1 + row.block_length])
        audit.at_least(row, "min_qty", t, block.value, block.size)
        audit.at_most(row, "max_qty", t, block.value, block.size)
    total = audit.measures[row.measure] = Sum(values.values())
    audit.totals(row, total.value, total.size)


def _cost(value: float, per_unit: float, tiers: list[Row]) -> float:
    amount = value * per_unit
    for tier in sorted(tiers, key=lambda tier: tier.from_qty):
        amount += max(value - tier.from_qty, 0.0) * (tier.cost - per_unit)
        per_unit = tier.cost
    return amount
