"""The input tables while they are being moved on."""

from __future__ import annotations

from typing import Any

from dss.database.runs import Record
from dss.database.snapshot import Row, Snapshot
from dss.inputs.periods.mapping import PeriodMap
from dss.inputs.periods.receipts import Receipt
from dss.inputs.periods.renumbering import FOLLOWING, RECEIPT_TABLES, renumber
from dss.inputs.periods.rows import as_record, as_row
from dss.schema import INPUT_TABLES, Table


class Draft:
    """The tables under the new period numbers, and the `cells` that have been carried into them so far.

    Receipts keep their old numbers until the goods under way join them.
    """

    def __init__(self, before: Snapshot, mapping: PeriodMap) -> None:
        self.mapping = mapping
        self.cells: list[Record] = []
        self.notices: list[str] = []
        self.receipts: list[Receipt] = []
        self.renumbered = renumber(before, mapping, [name for name in FOLLOWING if name not in RECEIPT_TABLES])
        self._tables = before.tables | self.renumbered.tables
        self._keyed: dict[str, dict[Row, Row]] = {}

    def rows(self, name: str) -> dict[Row, Row]:
        """By key. What is done to this is done to the table."""
        if name not in self._keyed:
            width = len(INPUT_TABLES[name].key)
            self._keyed[name] = {row[:width]: row for row in self._tables[name]}
        return self._keyed[name]

    def records(self, name: str) -> list[Record]:
        return [as_record(name, row) for row in self.rows(name).values()]

    def replace(self, tables: dict[str, list[Row]]) -> None:
        self._tables |= tables
        for name in tables:
            self._keyed.pop(name, None)

    def put(self, name: str, record: Record) -> None:
        row = as_row(name, record)
        self.rows(name)[row[: len(INPUT_TABLES[name].key)]] = row

    def set(self, name: str, key: Row, **cells: Any) -> None:
        """Makes the row if need be, and notes each cell that changes."""
        record = as_record(name, self.rows(name).get(key, key))
        changed = {
            column: value for column, value in cells.items() if _differs(INPUT_TABLES[name], column, record, value)
        }
        for column, value in changed.items():
            self.note(name, key, column, record.get(column), value)
        if changed:
            self.put(name, record | changed)

    def drop(self, name: str, key: Row) -> None:
        del self.rows(name)[key]
        self.note(name, key, None, "present", "dropped")

    def note(self, name: str, key: Row, column: str | None, before: Any, after: Any) -> None:
        cell = {"table": name, "key": as_record(name, key), "column": column}
        self.cells.append(cell | {"before": before, "after": after})

    def snapshot(self) -> Snapshot:
        return Snapshot(self._tables | {name: rows.values() for name, rows in self._keyed.items()})


def _differs(table: Table, column: str, record: Record, value: Any) -> bool:
    old = record.get(column)
    return bool(value != old and not (old is None and value == table[column].null))
