"""An earlier run's integer decisions, as a start for the search. Where it has none to match, there is NaN."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

import numpy as np

from dss.algebra.cells import Block
from dss.arrays import Values
from dss.database.runs import Record
from dss.database.snapshot import Row, Snapshot
from dss.dates import Calendar
from dss.model.build import Model
from dss.schema import RESULT_TABLES

Reader = Callable[[str], list[Record]]
Known = dict[Row, dict[int, float]]  # by key and period

_ALIKE = 1.5  # the most by which the lengths of matched periods may differ, as a factor
# Variables that a result table holds as they are.
_STORED = {
    "buy": ("purchases", "quantity"),
    "loads": ("purchases", "loads"),
    "sell": ("sales", "quantity"),
    "run": ("activities", "quantity"),
    "setup": ("activities", "setup"),
    "ship": ("arcs", "quantity"),
    "shipment": ("arcs", "shipment"),
    "stock": ("stocks", "quantity"),
    "site_open": ("sites", "is_open"),
    "facility_open": ("facilities", "is_kept_open"),
    "working": ("facilities", "is_open"),
}


class Start:
    """A run's decisions for today's variables. `periods` has the run's period for each of today's, or 0."""

    def __init__(self, read: Reader, periods: list[int]) -> None:
        self._read = read
        self._periods = periods

    def values(self, model: Model) -> Values | None:
        matrix = model.matrix
        if not matrix.has_integers:
            return None
        values = np.full(len(matrix.columns), np.nan)
        integer = matrix.columns.integer.astype(bool)
        needed = integer.copy()
        needed[matrix.big_m.quantity] = needed[matrix.lots.quantity] = True
        for block in model.plan.column_blocks:
            own = slice(block.start, block.start + len(block.row))
            if needed[own].any() and (found := self._known(block.name)):
                values[own] = list(self._matched(block, *found))
        values[matrix.lots.count] = np.round(values[matrix.lots.quantity] / matrix.lots.size)
        # Any other indicator is on if one of its quantities needs it, and off if all are known to be 0.
        quantity = values[matrix.big_m.quantity]
        indicator = matrix.big_m.indicator
        on, unknown, linked = (
            np.bincount(indicator, each, len(values)) for each in (quantity > 0, np.isnan(quantity), None)
        )
        derived = np.isnan(values) & (linked > 0) & ((on > 0) | ((unknown == 0) & matrix.columns.follows.astype(bool)))
        values[derived] = on[derived] > 0
        return np.where(integer, np.clip(np.round(values), matrix.columns.lower, matrix.columns.upper), np.nan)

    def _matched(self, block: Block, known: Known, otherwise: float) -> Iterator[float]:
        assert block.period is not None
        for row, period in zip(block.row.tolist(), block.period.tolist()):
            then = self._periods[period]
            yield known.get(block.keys[row], {}).get(then, otherwise) if then else np.nan

    def _known(self, name: str) -> tuple[Known, float] | None:
        """What the run says of a kind of variable, and what it means if it says nothing of one."""
        if name in _STORED:
            table, column = _STORED[name]
            return self._by(table, _key_of(table), lambda row: row[column]), np.nan
        if name in ("ordered", "ordered_from"):
            key = _key_of("purchases") if name == "ordered" else ["supplier"]
            return self._by("purchases", key, lambda row: row["quantity"] > 0), np.nan
        if name == "load":
            return self._by("trips", _key_of("trips"), lambda row: row["quantity"]), 0.0
        if name == "change":
            return self._by("changeovers", ["facility", "from_group", "to_group"], lambda _: 1), 0.0
        if name == "set_for":
            return self._by("facilities", ["facility", "start_group"], lambda _: 1), 0.0
        if name == "cancel":
            return self._by("orders", ["order_id"], lambda row: row["status"] == "cancelled", "due_period"), np.nan
        return None

    def _by(self, table: str, key: list[str], value: Callable[[Record], Any], period: str = "period") -> Known:
        known: Known = defaultdict(dict)
        for row in self._read(table):
            if (found := value(row)) is not None:
                own = known[tuple(row[name] for name in key)]
                own[row[period]] = max(own.get(row[period], 0.0), float(found))
        return known


def matching_periods(then: Snapshot, now: Snapshot, moved: int) -> list[int]:
    """By date; without dates by label; without either by number, once the tables have `moved` on by some periods."""
    count = len(then.tables["times"])
    labels = [each.column("times", "label") for each in (then, now)]
    if then.calendar and now.calendar:
        periods = [_like(then.calendar, start, end) for start, end in now.calendar.bounds()]
    elif not moved and len(set(labels[0]) - {None}) == count and set(labels[0]) & set(labels[1]):
        position = {label: period for period, label in enumerate(labels[0], 1)}
        periods = [position.get(label, 0) for label in labels[1]]
    else:
        periods = [period + moved for period in range(1, len(labels[1]) + 1)]
    return [period if 1 <= period <= count else 0 for period in periods]


def _like(calendar: Calendar, start: datetime, end: datetime) -> int:
    """The period that holds this one's start; 0 if its length is so different that its decisions say little."""
    period = calendar.period_of(start)
    is_alike = 1 <= period <= calendar.periods and 1 / _ALIKE <= calendar.length(period) / (end - start) <= _ALIKE
    return period if is_alike else 0


def _key_of(table: str) -> list[str]:
    return [name for name in RESULT_TABLES[f"result_{table}"].key if name not in ("run_id", "period")]
