"""The limits that bind, ranked by what easing them is worth."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from dss.database.runs import Record
from dss.explain.cell_words import in_words, name_of
from dss.explain.headline import gain_in_words
from dss.explain.units import Units
from dss.schema import CELL_TABLES
from dss.wording import figure, singular, told_apart, unit_beside, units_of

# Duals are in different units, so limits are ranked by what easing them by 1% in every period is worth.
STEP = "total_worth_per_percent"


def by_cell(limits: Iterable[Record], units: Units) -> list[Record]:
    """Each binding cell once, the weightiest first, in its best period and with all the `periods` in which it binds."""
    found: dict[tuple[object, ...], Record] = {}
    for row in sorted(limits, key=lambda row: (-row["worth"], row["period"] or 0)):
        identity = (row["table_name"], row["column_name"], *map(row.get, CELL_TABLES[row["table_name"]].key))
        if identity not in found:
            more: Record = {"unit": units.of_cell(row), "periods": [], "total_worth": 0.0, STEP: 0.0}
            found[identity] = {"cell": name_of(row), "words": in_words(row), **row, **more}
        found[identity]["periods"] += [row["period"]] if row["period"] else []
        found[identity]["total_worth"] += row["worth"]
        found[identity][STEP] += row["worth_per_percent"] or 0
    return sorted((row | {"periods": sorted(row["periods"])} for row in found.values()), key=weight)


def weight(cell: Record) -> tuple[float, float]:
    return -cell[STEP], -cell["worth"]


def worth_easing(bottlenecks: list[Record]) -> list[Record]:
    """A limit of 0 is mostly a door shut on purpose, so those are left out while there are others."""
    return [row for row in bottlenecks if row["limit_value"]] or bottlenecks


def levers(bottlenecks: list[Record], most: int) -> list[Record]:
    """The weightiest, in order. While others wait, a table gets half of the places, or sales would take all."""
    seen: Counter[str] = Counter()
    is_extra = []
    for row in (rows := worth_easing(bottlenecks)):
        seen[row["table_name"]] += 1
        is_extra.append(seen[row["table_name"]] > most // 2)
    return [rows[place] for place in sorted(sorted(range(len(rows)), key=is_extra.__getitem__)[:most])]


def worth_in_words(row: Record, run: Record, currency: str | None) -> str:
    """For a row of `by_cell`: what a unit is worth and how far that holds, and what 1% is worth over all periods."""
    is_raised = row["direction"] == "raise"
    now = row["limit_value"]
    end = row["range_high" if is_raised else "range_low"]
    room = math.inf if end is None else abs(end - now) * (1 + 1e-9)
    unit = singular(unit_beside(row["unit"], row["material"]))
    when = f" in period {row['period']}" if row["period"] and run["periods"] > 1 else ""
    action = f"{'Raising' if is_raised else 'Lowering'} the {in_words(row)}{when}"
    each = f"each extra {unit}" if is_raised else f"each {unit} less"
    told = f"{action} {gain_in_words(row['worth'], run, currency)} for {each}, {_reach(row, end, room)}."
    told += f" That limit comes from {row['source']}." if row.get("source") else ""
    periods = len(row["periods"])
    if not row[STEP] or (periods <= 1 and room >= 1):
        return told
    # Past the end of its range a dual promises too much, and the range may end within 1%.
    gain = gain_in_words(row[STEP], run, currency, at_most=room < abs(now) / 100)
    where = f" in each of the {periods} periods in which it limits the plan" if periods > 1 else ""
    return f"{told} A {'rise' if is_raised else 'cut'} of 1%{where} {gain}."


def _reach(row: Record, end: float | None, room: float) -> str:
    now = row["limit_value"]
    today = units_of(now, row["unit"], row["material"]) if row["unit"] else figure(now)
    if end is None:
        return f"starting from today's {today}"
    first, last = told_apart(now, end)
    if first == last:
        return f"but only for a very small change from today's {today}"
    last = figure(end) if figure(end) != figure(now) else last
    return f"{'but only ' * (room < 1)}from today's {today} {'up' if end > now else 'down'} to {last}"
