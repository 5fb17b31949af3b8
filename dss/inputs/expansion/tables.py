"""The values in force as input tables again, which mean the same and need no expansion."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from dss.arrays import Values
from dss.database.runs import Record
from dss.database.snapshot import Snapshot
from dss.errors import DataError, Problem
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.selectors import selectors_of
from dss.inputs.values import Inputs, Rows
from dss.limits import NO_LIMIT
from dss.schema import Column

_EXPANDED_AWAY = ("calendars", "calendar_days", "boms", "routings", "forecasts", "scenarios", "scenario_changes")
_USED_UP = ("settings.rates_per", "facilities.calendar", "orders.due_date")
# Master data that the model reads itself, or that does nothing once the rest is gone.
_KEPT = ("settings.detail_days", "price_breaks.price", "materials.unit_cost")
_ROUGH = "lot_size"  # differs by period only through detail_days, which is kept


def as_tables(inputs: Inputs) -> Snapshot:
    """The scenario of `inputs` becomes `base`."""
    interest = _daily_interest(inputs)
    timeline = Timeline.of(inputs)
    is_uneven = timeline is not None and len(set(timeline.lengths.tolist())) > 1
    tables: dict[str, list[Record]] = {}
    for name, rows in inputs.tables.items():
        if name not in _EXPANDED_AWAY:
            if name == "settings" and interest is not None:
                rows = replace(rows, numbers=rows.numbers | {"interest_rate": np.array([[interest]])})
            tables |= _records(rows, is_uneven)
    if interest is not None:
        tables["settings"][0]["rates_per"] = "day"
    for order, exists in zip(tables["orders"], inputs.orders_in_scenario()):
        order["scenario"] = None if exists else order["scenario"]  # the others stay, as measures may name them
    tables["scenarios"] = [{"scenario": name} for name in {order["scenario"] for order in tables["orders"]} - {None}]
    tables["measure_terms"] = _without_calendars(inputs, tables["measure_terms"])
    return Snapshot.from_records(tables)


def _daily_interest(inputs: Inputs) -> float | None:
    """Where periods differ in length so does their interest, which only rates_per can say. Else None."""
    rate = inputs["settings"]["interest_rate"][0]
    timeline = Timeline.of(inputs)
    if timeline is None or (rate == rate[0]).all():
        return None
    daily = np.expm1(np.log1p(rate) / timeline.lengths)
    if not np.allclose(daily, daily[0], rtol=1e-9, atol=0):
        raise _cannot_be_written(inputs["settings"], 0, "interest_rate")
    return float(daily[0])


def _records(rows: Rows, is_uneven: bool) -> dict[str, list[Record]]:
    """The table and its `_times` companion."""
    own: dict[str, list[Any]] = {}
    by_period: dict[tuple[int, int], Record] = defaultdict(dict)
    for column in rows.table.columns:
        cell = f"{rows.table.name}.{column.name}"
        if cell in _USED_UP or (column.is_master_data and cell not in _KEPT):
            own[column.name] = [0 if column.kind == "flag" else None] * len(rows)
        elif column.name in rows.names:
            own[column.name] = rows.names[column.name]
        elif column.by_period:
            values = rows[column.name]
            usual = _usual(column, values, is_uneven)
            differs = (values != usual) & ~np.isnan(values)
            own[column.name] = [
                _stored(column, *each) for each in zip(usual[:, 0].tolist(), differs.any(axis=1).tolist())
            ]
            for row, period in np.argwhere(differs).tolist():
                by_period[row, period][column.name] = _number(column, values[row, period])
        else:
            own[column.name] = [_stored(column, value) for value in _for_all_periods(rows, column).tolist()]
    tables = {rows.table.name: [dict(zip(own, row)) for row in zip(*own.values())]}
    if rows.table.companion:
        tables[rows.table.companion] = [
            rows.key(r) | {"period": t + 1} | values for (r, t), values in by_period.items()
        ]
    return tables


def _usual(column: Column, values: Values, is_uneven: bool) -> Values:
    """The row's own value: its median, unless a period needs NULL, which a `_times` row cannot say.

    Where periods differ in length, what depends on that is written for each period.
    """
    median = np.sort(values, axis=1)[:, [values.shape[1] // 2]]
    needs_null = (np.isnan(values) | np.isneginf(values)).any(axis=1, keepdims=True)
    return np.where(needs_null | (is_uneven and (column.is_rate or column.unit == "periods")), column.null, median)


def _for_all_periods(rows: Rows, column: Column) -> Values:
    values = rows[column.name]
    differs = (values != values[:, :1]) & ~np.isnan(values)
    if column.name != _ROUGH and differs.any():
        raise _cannot_be_written(rows, int(differs.any(axis=1).argmax()), column.name)
    return values[:, 0]


def _stored(column: Column, value: float, has_exceptions: bool = False) -> float | None:
    """A maximum that only some periods have is written out as no limit, since a blank would draw a warning."""
    is_needed = column.key or column.required or column.kind == "flag" or (has_exceptions and value == math.inf)
    return None if math.isnan(value) or (value == column.null and not is_needed) else _number(column, value)


def _number(column: Column, value: float) -> float:
    if value == math.inf:
        return NO_LIMIT
    return float(value) if column.kind == "number" else int(value)


def _cannot_be_written(rows: Rows, row: int, column: str) -> DataError:
    cause = "the scenario makes this differ by period, which the expanded tables have no way to say"
    return DataError(Problem(cause, rows.table.name, rows.key(row), column))


def _without_calendars(inputs: Inputs, terms: list[Record]) -> list[Record]:
    """A term that selects facilities by their calendar becomes one for each of them."""
    if not any(term["calendar"] for term in terms):
        return terms
    facilities = inputs["facilities"]
    written = []
    for row, term in enumerate(terms):
        if term["calendar"] is None:
            written.append(term)
        else:
            selected = facilities.select(selectors_of(inputs["measure_terms"], row, "measure"))
            written += [term | facilities.key(each) | {"calendar": None} for each in selected.tolist()]
    return [term | {"term": number} for number, term in enumerate(written, 1)]
