"""The values in force in one scenario, worked out afresh from the tables as they are stored."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from dss.database.snapshot import Snapshot
from dss.limits import NO_LIMIT, SMALLEST_NUMBER
from dss.schema import INPUT_TABLES, SELECTORS, Column, Table

Key = tuple[Any, ...]


class Row:
    """An input row, with its columns as attributes. One that changes by period is a list indexed by period.

    NULL is the number that it stands for (infinite for no limit), or None if it stands for none.
    """

    def __init__(self, table: Table, values: dict[str, Any]) -> None:
        self.__dict__ = values
        self.table = table
        self.key: Key = tuple(values[name] for name in table.key)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class Data:
    def __init__(self, snapshot: Snapshot, scenario: str) -> None:
        self.last = len(snapshot.tables["times"])
        self.calendar = snapshot.calendar
        self.periods = range(1, self.last + 1)
        self._rows: dict[str, dict[Key, Row]] = {}
        self._groups: dict[tuple[str, Key], dict[Key, list[Row]]] = {}
        for table in INPUT_TABLES.values():
            if table.companion_of:
                self._overlay(table, self._rows[table.companion_of], snapshot)
            else:
                rows = [self._row(table, record) for record in snapshot.records(table.name)]
                self._rows[table.name] = {row.key: row for row in rows}
        self.lineage = self._lineage(scenario)
        for name in self.lineage:
            for change in self.where("scenario_changes", scenario=name):
                self._apply(change)
        self._shift_ends = self._find_shift_ends()

    def __getitem__(self, table: str) -> list[Row]:
        return list(self._rows[table].values())

    def find(self, table: str, *key: Any) -> Row | None:
        return self._rows[table].get(key)

    def row(self, table: str, *key: Any) -> Row:
        return self._rows[table][key]

    def where(self, table: str, **wanted: Any) -> list[Row]:
        """The rows that have these names, in the order of their keys."""
        names = tuple(wanted)
        if (table, names) not in self._groups:
            groups = self._groups[table, names] = defaultdict(list)
            for row in self[table]:
                groups[tuple(self._name(row, name) for name in names)].append(row)
        return self._groups[table, names].get(tuple(wanted.values()), [])

    def selected(self, table: str, by: Row) -> list[Row]:
        """The rows that a change's or a term's selectors pick."""
        own = ("measure",) if by.table.name == "measure_terms" else ()
        wanted = {name: getattr(by, name) for name in SELECTORS if name not in own}
        family = wanted.pop("family") if table == "activities" else None
        rows = self.where(table, **{name: value for name, value in wanted.items() if value is not None})
        if family is None:
            return rows
        makers = {(output.facility, output.activity) for output in self.where("activity_outputs", family=family)}
        return [row for row in rows if row.key in makers]

    def is_whole(self, row: Row) -> bool:
        return bool(self.row("materials", row.material).whole_units)

    def in_one_shift(self, start: int, length: int) -> bool:
        return min(start + length - 1, self.last) <= self._shift_ends[start]

    def _name(self, row: Row, name: str) -> Any:
        if name in row.table:
            return getattr(row, name)
        via = {"family": {"material": "materials"}, "site": {"facility": "facilities", "storage_area": "storage_areas"}}
        for column, table in via.get(name, {}).items():
            if column in row.table:
                return getattr(self.row(table, getattr(row, column)), name)
        return None

    def _row(self, table: Table, record: Mapping[str, Any]) -> Row:
        values = {}
        for column in table.columns:
            value = _meaning(column, record[column.name])
            # A delay that a change has derived from the duration differs by period as that does.
            by_period = column.by_period or (table.name, column.name) == ("activity_outputs", "delay")
            values[column.name] = [value] * (self.last + 1) if by_period else value
        return Row(table, values)

    def _overlay(self, times: Table, rows: dict[Key, Row], snapshot: Snapshot) -> None:
        width = len(times.key)
        for stored in snapshot.tables[times.name]:
            row, period = rows[stored[: width - 1]], int(stored[width - 1])
            for name, value in zip(times.names[width:], stored[width:]):
                if value is not None:
                    getattr(row, name)[period] = _meaning(row.table[name], value)

    def _lineage(self, scenario: str | None) -> list[str]:
        lineage: list[str] = []
        while scenario not in (None, "base", *lineage):
            lineage.insert(0, str(scenario))
            scenario = self.row("scenarios", scenario).parent
        return ["base", *lineage]

    def _apply(self, change: Row) -> None:
        column = INPUT_TABLES[change.table_name][change.column_name]
        first, last = change.from_period, change.to_period or self.last

        def changed(old: float | None, period: int) -> Any:
            value = change.value
            if change.end_value is not None and last > first:
                value += (change.end_value - value) * (period - first) / (last - first)
            return _changed(column, old, change.operation, value)

        for row in self.selected(change.table_name, change):
            held = getattr(row, column.name)
            if isinstance(held, list):
                for t in range(first, min(last, self.last) + 1):
                    if held[t] is None and column.name == "delay":
                        held[t] = self.row("activities", row.facility, row.activity).duration[t]
                    held[t] = changed(held[t], t)
            elif change.table_name != "receipts":
                setattr(row, column.name, changed(held, first))
            elif first <= row.period <= last:
                setattr(row, column.name, changed(held, row.period))

    def _find_shift_ends(self) -> list[int]:
        ends = list(range(self.last + 1))
        for t in reversed(self.periods[:-1]):
            if self.row("times", t).shift == self.row("times", t + 1).shift:
                ends[t] = ends[t + 1]
        return ends


def _meaning(column: Column, value: Any) -> Any:
    if value is None:
        value = column.default if math.isnan(column.null) else column.null
    if value is not None and column.kind == "whole" and math.isfinite(value):
        is_limit = column.null == math.inf
        return (math.floor if is_limit else math.ceil)(round(value, 9))
    if isinstance(value, float) and abs(value) < SMALLEST_NUMBER and column.unit:
        return 0.0  # a residue of rounding: any other such number is refused before solving
    return math.inf if column.is_maximum and value is not None and value >= NO_LIMIT else value


def _changed(column: Column, old: float | None, operation: str, value: Any) -> Any:
    if operation == "set":
        return _meaning(column, value)
    if old is None or math.isinf(old):
        return 0.0 if column.is_maximum and operation == "scale" and value == 0 else old
    return _meaning(column, old * value if operation == "scale" else old + value)
