"""The input rows as objects, and ways to find them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from dss.database.snapshot import Snapshot
from dss.limits import NO_LIMIT, SMALLEST_NUMBER
from dss.schema import INPUT_TABLES, SELECTORS, Column, Table

Key = tuple[Any, ...]

# These have no _times column, but what is derived for them differs by period.
_DERIVED_BY_PERIOD = {("activity_outputs", "delay"), ("settings", "interest_rate")}
_NAMES_THROUGH = {
    "family": {"material": "materials"},
    "site": {"facility": "facilities", "storage_area": "storage_areas"},
}


class Row:
    """An input row, with its columns as attributes. One that changes by period is a list indexed by period.

    NULL is the number that it stands for (infinite for no limit), or None if it stands for none.
    """

    def __init__(self, table: Table, record: Mapping[str, Any], periods: int) -> None:
        self.table = table
        self._record = record
        self._periods = periods
        for column in table.columns:
            self.put(column.name, meaning(column, record.get(column.name)))
        self.key: Key = tuple(getattr(self, name) for name in table.key)

    def put(self, column: str, value: Any) -> None:
        """Sets a column, in all periods."""
        by_period = self.table[column].by_period or (self.table.name, column) in _DERIVED_BY_PERIOD
        setattr(self, column, [value] * (self._periods + 1) if by_period else value)

    def is_empty(self, column: str) -> bool:
        """Whether the planner left the cell empty."""
        return self._record.get(column) is None

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

        def __setattr__(self, name: str, value: Any) -> None: ...


class Tables:
    """Each table's rows by key, without the _times tables."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.last = len(snapshot.tables["times"])
        self.periods = range(1, self.last + 1)
        self.calendar = snapshot.calendar
        self._snapshot = snapshot
        self._rows: dict[str, dict[Key, Row]] = {}
        self._groups: dict[str, dict[Key, dict[Key, list[Row]]]] = defaultdict(dict)
        for table in INPUT_TABLES.values():
            if not table.companion_of:
                rows = [Row(table, record, self.last) for record in snapshot.records(table.name)]
                self._rows[table.name] = {row.key: row for row in rows}
        self.settings = self["settings"][0] if self["settings"] else self.ensure("settings")

    def __getitem__(self, table: str) -> list[Row]:
        return list(self._rows[table].values())

    def find(self, table: str, *key: Any) -> Row | None:
        return self._rows[table].get(key)

    def row(self, table: str, *key: Any) -> Row:
        return self._rows[table][key]

    def ensure(self, table: str, *key: Any) -> Row:
        """The row with this key. If there is none, an empty one is added."""
        if key not in self._rows[table]:
            declared = INPUT_TABLES[table]
            self._rows[table][key] = Row(declared, dict(zip(declared.key, key)), self.last)
            self._groups[table].clear()
        return self._rows[table][key]

    def where(self, table: str, **wanted: Any) -> list[Row]:
        """The rows that have these names. The stored ones are in the order of their keys."""
        names = tuple(wanted)
        if names not in self._groups[table]:
            groups = self._groups[table][names] = defaultdict(list)
            for row in self[table]:
                groups[tuple(self._name(row, name) for name in names)].append(row)
        return self._groups[table][names].get(tuple(wanted.values()), [])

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

    def site_of(self, row: Row) -> str:
        return str(self._name(row, "site"))

    def overlay_times(self, table: str) -> None:
        """Puts the values of a table's _times companion in place."""
        if (companion := INPUT_TABLES[table].companion) is None:
            return
        times = INPUT_TABLES[companion]
        width = len(times.key)
        for stored in self._snapshot.tables[companion]:
            row = self._rows[table][stored[: width - 1]]
            period = int(stored[width - 1])
            for name, value in zip(times.names[width:], stored[width:]):
                if value is not None:
                    getattr(row, name)[period] = meaning(row.table[name], value)

    def _name(self, row: Row, name: str) -> Any:
        if name in row.table:
            return getattr(row, name)
        for column, table in _NAMES_THROUGH.get(name, {}).items():
            if column in row.table:
                return getattr(self.row(table, getattr(row, column)), name)
        return None


def meaning(column: Column, value: Any) -> Any:
    """What a stored value stands for."""
    if value is None:
        value = column.default if math.isnan(column.null) else column.null
    if value is not None and column.kind == "whole" and math.isfinite(value):
        is_limit = column.null == math.inf
        return (math.floor if is_limit else math.ceil)(round(value, 9))
    if isinstance(value, float) and abs(value) < SMALLEST_NUMBER and column.unit:
        return 0.0  # a residue of rounding: any other such number is refused before solving
    may_be_infinite = column.is_maximum or column.may_be_infinite
    return math.inf if may_be_infinite and value is not None and value >= NO_LIMIT else value
