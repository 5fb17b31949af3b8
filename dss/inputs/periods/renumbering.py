"""The same rows under other period numbers, as when the plan's first period has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache
from typing import Any

from dss.database.snapshot import Row, Snapshot
from dss.dates import Calendar
from dss.schema import INPUT_TABLES, Table

Record = dict[str, Any]

WITH_PERIODS = tuple(
    name
    for name, table in INPUT_TABLES.items()
    if name != "times" and any(column in table for column in ("period", "due_period", "from_period"))
)


@dataclass
class Renumbering:
    """`first` and `last` give the new periods in which an old one begins and ends; below 1, that is the past."""

    first: Callable[[int], int]
    last: Callable[[int], int]
    old_periods: int
    periods: int
    lost: dict[str, list[Row]] = field(default_factory=dict)  # in the past, outside the plan, or on another's key

    @classmethod
    def between(cls, old: Calendar, new: Calendar) -> Renumbering:
        """Keeps every row on its date."""

        @cache
        def holding(period: int, is_end: bool) -> int:
            try:
                return new.period_of(old.start(period + is_end) - timedelta(minutes=is_end))
            except (OverflowError, ValueError):  # a number such as 999999 stands for "never", in any calendar
                return period

        return cls(lambda t: holding(t, False), lambda t: holding(t, True), old.periods, new.periods)

    def tables(self, snapshot: Snapshot, names: Iterable[str] = WITH_PERIODS) -> dict[str, list[Row]]:
        self._receipts = {row[:3]: self._receipt(row) for row in snapshot.tables["receipts"]}
        return {name: self._rows(INPUT_TABLES[name], snapshot.tables[name]) for name in names}

    def _rows(self, table: Table, rows: list[Row]) -> list[Row]:
        width, kept = len(table.key), {}
        for row in rows:
            moved = self._moved(table, row)
            if moved is None or moved[:width] in kept:
                self.lost.setdefault(table.name, []).append(row)
            else:
                kept[moved[:width]] = moved
        return list(kept.values())

    def _moved(self, table: Table, row: Row) -> Row | None:
        if table.companion_of:
            place = len(table.key) - 1
            period = self.first(row[place])
            return (*row[:place], period, *row[place + 1 :]) if 1 <= period <= self.periods else None
        if table.name in ("receipts", "receipt_ages"):
            receipt = self._receipts.get(row[:3])
            return receipt if receipt is None or table.name == "receipts" else (*receipt[:3], *row[3:])
        record = dict(zip(table.names, row))
        if table.name == "orders":
            latest = record["latest_period"]
            record["due_period"] = self.first(record["due_period"])
            record["latest_period"] = None if latest is None else self.last(latest)
            return tuple(record.values())
        return self._range(table, record)

    def _receipt(self, row: Row) -> Row | None:
        record = dict(zip(INPUT_TABLES["receipts"].names, row))
        arrival = self.first(record["period"] + (record["delay"] or 0))
        record["period"] = max(self.first(record["period"]), 1)
        if record["delay"]:
            record["delay"] = arrival - record["period"]
        return tuple(record.values()) if arrival >= 1 else None

    def _range(self, table: Table, record: Record) -> Row | None:
        """An open end stays open, except that a ramp needs both of its ends."""
        start, end, is_ramp = record["from_period"], record["to_period"], record.get("end_value") is not None
        if is_ramp or (start or 1) > 1 or end is not None:
            record["from_period"] = self.first(start or 1) if is_ramp or start else None
        if end is not None or (is_ramp and self.last(self.old_periods) != self.periods):
            record["to_period"] = self.last(end or self.old_periods)
            if record["to_period"] < 1:
                return None
        if (record.get("known_from") or 1) > 1:
            record["known_from"] = max(self.first(record["known_from"]), 1)
        return from_first_period(table, tuple(record.values()), self.periods)


def from_first_period(table: Table, row: Row, periods: int) -> Row:
    """A term or a step that began in the past, from period 1 on. A ramp goes on from where it has got to."""
    record = dict(zip(table.names, row))
    start, end = record["from_period"], record["to_period"] or periods
    if not isinstance(start, int) or start >= 1:
        return row
    if record.get("end_value") is not None and record["value"] is not None:
        along = (1 - start) / (end - start)
        record["value"] = record["value"] * (1 - along) + record["end_value"] * along
    return tuple((record | {"from_period": 1}).values())
