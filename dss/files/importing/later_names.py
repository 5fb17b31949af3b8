"""Tables and columns whose names the first releases skipped, so that users' files may mean something else by them."""

from __future__ import annotations

from dss.schema import INPUT_TABLES

LATER_TABLES = ("calendars", "calendar_days", "boms", "routings", "forecasts", "price_breaks")
_LATER_COLUMNS = {
    "settings": ("buckets", "rates_per", "carrying_rate", "consume_back_days", "consume_ahead_days", "detail_days"),
    "materials": ("description", "unit_cost", "price", "is_phantom"),
    "facilities": ("calendar", "machines", "efficiency", "overtime_share", "usage_cost"),
    "purchases": ("lead_days",),
    "arcs": ("lead_days",),
    "activities": ("wait_time",),
    "stocks": ("cover_days",),
    "orders": ("due_date",),
    "measure_terms": ("component", "operation_no", "calendar"),
    "scenario_changes": ("component", "operation_no", "calendar"),
}


def later_columns(table: str) -> tuple[str, ...]:
    return _LATER_COLUMNS.get(INPUT_TABLES[table].companion_of or table, ())
