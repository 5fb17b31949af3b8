"""A scenario's changes."""

from __future__ import annotations

import math
from typing import Any

from dss.schema import INPUT_TABLES, Column
from dss.verify.values.tables import Row, Tables, meaning


def lineage(tables: Tables, scenario: str | None) -> list[str]:
    """From `base` down to the scenario itself."""
    names: list[str] = []
    while scenario not in (None, "base", *names):
        names.insert(0, str(scenario))
        scenario = tables.row("scenarios", scenario).parent
    return ["base", *names]


def apply_changes(tables: Tables, scenarios: list[str], *, to_master_data: bool) -> None:
    """Either the steps that come before the expansion, or those that come after it."""
    for name in scenarios:
        for change in tables.where("scenario_changes", scenario=name):
            column = INPUT_TABLES[change.table_name][change.column_name]
            if column.is_master_data == to_master_data:
                _apply(tables, change, column)


def _apply(tables: Tables, change: Row, column: Column) -> None:
    first = change.from_period
    last = change.to_period or tables.last

    def changed(old: float | None, period: int) -> Any:
        value = change.value
        if change.end_value is not None and last > first:
            value += (change.end_value - value) * (period - first) / (last - first)
        return _changed(column, old, change.operation, value)

    for row in tables.selected(change.table_name, change):
        held = getattr(row, column.name)
        if isinstance(held, list):
            for t in range(first, min(last, tables.last) + 1):
                if held[t] is None and column.name == "delay":
                    held[t] = tables.row("activities", row.facility, row.activity).duration[t]
                held[t] = changed(held[t], t)
        elif change.table_name != "receipts":
            setattr(row, column.name, changed(held, first))
        elif first <= row.period <= last:
            setattr(row, column.name, changed(held, row.period))


def _changed(column: Column, old: float | None, operation: str, value: Any) -> Any:
    if operation == "set":
        return meaning(column, value)
    if old is None or math.isinf(old):
        return 0.0 if column.is_maximum and operation == "scale" and value == 0 else old
    return meaning(column, old * value if operation == "scale" else old + value)
