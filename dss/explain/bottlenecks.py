"""The limits that bind, ranked by what easing them is worth."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from dss.database.runs import Record
from dss.explain.cell_words import in_words, name_of
from dss.explain.headline import in_objective, objective_name
from dss.explain.units import Units
from dss.schema import CELL_TABLES
from dss.wording import figure, units_of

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
    raising, gains = row["direction"] == "raise", "adds" if run["sense"] > 0 else "saves"
    when = f" in period {row['period']}" if row["period"] and run["periods"] > 1 else ""
    end, reach = row["range_high" if raising else "range_low"], ""
    if end is not None:
        reach = ", at the margin only" if end == row["limit_value"] else f", as far as {figure(end)}"
    action = f"{'Raising' if raising else 'Lowering'} the {in_words(row)}"
    now = units_of(row["limit_value"], row["unit"], row["material"]) if row["unit"] else figure(row["limit_value"])
    each = f"{gains} {in_objective(row['worth'], run, currency)}"
    if not row[STEP]:
        return f"{action} from {now}{when} {each} of {objective_name(run)} per unit{reach}."
    # Past the end of its range a dual promises too much, and the range may end within 1%, or within one unit.
    room = math.inf if end is None else abs(end - row["limit_value"]) * (1 + 1e-9)
    up_to = "up to " * (room < abs(row["limit_value"]) / 100)
    step = f"{action} by 1% {gains} {up_to}{in_objective(row[STEP], run, currency)} of {objective_name(run)}"
    binds = f", over the {len(row['periods'])} periods in which it binds" if len(row["periods"]) > 1 else ""
    if room < 1:
        return f"{step}{binds}. From its {now}{when} it {each} per unit{reach}."
    return f"{step}{binds}. One {'more' if raising else 'less'} than its {now}{when} {each}{reach}."
