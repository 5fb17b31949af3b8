"""Where goods can be stocked without a row of stocks, and what holding them costs."""

from __future__ import annotations

from collections.abc import Iterator

from dss.verify.values.days import Days
from dss.verify.values.routings import WorkInProgress
from dss.verify.values.tables import Tables

_DAYS_IN_A_YEAR = 365


def add_carried(tables: Tables, days: Days) -> None:
    if (rate := tables.settings.carrying_rate) is None:
        return
    for site, material in list(_places(tables)):
        if tables.row("materials", material).unit_cost is not None:
            tables.ensure("stocks", site, material)
    for row in tables["stocks"]:
        if (unit_cost := tables.row("materials", row.material).unit_cost) is None:
            continue
        if row.is_empty("holding_cost"):
            row.holding_cost = [0.0, *(unit_cost * rate * days.length(t) / _DAYS_IN_A_YEAR for t in days.periods)]
        if row.is_empty("initial_cost"):
            row.initial_cost = unit_cost


def add_work_in_progress(tables: Tables, unfinished: WorkInProgress) -> None:
    for site, material, product in unfinished:
        row = tables.ensure("stocks", site, material)
        has_own_value = tables.settings.carrying_rate is not None and tables.row("materials", material).unit_cost
        if row.is_empty("holding_cost") and not has_own_value and (finished := tables.find("stocks", site, product)):
            row.holding_cost = list(finished.holding_cost)


def _places(tables: Tables) -> Iterator[tuple[str, str]]:
    """Each site and material that is bought, made, used, received, shipped, sold or ordered there."""
    at_sites = ("purchases", "sales", "receipts", "orders", "conversions")
    for table in (*at_sites, "activity_inputs", "activity_outputs", "blend_inputs"):
        yield from ((tables.site_of(row), row.material) for row in tables[table])
    yield from ((row.site, row.to_material) for row in tables["conversions"])
    yield from ((site, row.material) for row in tables["arcs"] for site in (row.origin, row.destination))
