"""The input tables while they are being moved on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dss.database.runs import Record
from dss.database.snapshot import Row, Snapshot
from dss.errors import shown
from dss.inputs.periods.renumbering import WITH_PERIODS, Renumbering
from dss.schema import INPUT_TABLES, Table, short_name
from dss.wording import some_of

_NOISE = 1e-7  # a smaller quantity is the solver's rounding
_SPELT_OUT, _NAMED = 2, 5


class Draft:
    """Rows are renumbered from the start, except for receipts. `periods` is the new number of periods."""

    def __init__(self, before: Snapshot, through: int, periods: int) -> None:
        self.periods = periods
        self.cells: list[Record] = []
        self.notices: list[str] = []
        moving = Renumbering(lambda t: t - through, lambda t: t - through, len(before.tables["times"]), periods)
        moved = moving.tables(before, [name for name in WITH_PERIODS if not name.startswith("receipt")])
        self._tables, self.lost = before.tables | moved, moving.lost
        self._keyed: dict[str, dict[Row, Row]] = {}

    def rows(self, name: str) -> dict[Row, Row]:
        """By key. What is done to this is done to the table."""
        if name not in self._keyed:
            width = len(INPUT_TABLES[name].key)
            self._keyed[name] = {row[:width]: row for row in self._tables[name]}
        return self._keyed[name]

    def records(self, name: str) -> list[Record]:
        return [dict(zip(INPUT_TABLES[name].names, row)) for row in self.rows(name).values()]

    def put(self, name: str, record: Record) -> None:
        row = tuple(map(record.get, INPUT_TABLES[name].names))
        self.rows(name)[row[: len(INPUT_TABLES[name].key)]] = row

    def set(self, name: str, key: Row, **cells: Any) -> None:
        """Makes the row if need be, and notes each cell that changes."""
        table = INPUT_TABLES[name]
        record = dict(zip(table.names, self.rows(name).get(key, key)))
        changed = {column: value for column, value in cells.items() if _differs(table, column, record, value)}
        for column, value in changed.items():
            cell = {"table": name, "key": dict(zip(table.key, key)), "column": column}
            self.cells.append(cell | {"before": record.get(column), "after": value})
        if changed:
            self.put(name, record | changed)

    def drop(self, name: str, key: Row) -> None:
        del self.rows(name)[key]
        named = dict(zip(INPUT_TABLES[name].key, key))
        self.cells.append({"table": name, "key": named, "column": None, "before": "present", "after": "dropped"})

    def snapshot(self) -> Snapshot:
        return Snapshot(self._tables | {name: rows.values() for name, rows in self._keyed.items()})


def rows_in_words(name: str, keys: Sequence[Record]) -> str:
    """A few rows one by one, and more by the names in each column of their keys, so that a notice stays short."""
    if len(keys) <= _SPELT_OUT:
        return "; ".join(short_name(name, key) for key in keys)
    table, parts = INPUT_TABLES[name], []
    for column in (column for column in table.key if column != "period"):
        names = list(dict.fromkeys(key[column] for key in keys))
        if names != [table[column].default]:
            parts.append(f"{column} {some_of([shown(each) for each in names], _NAMED)}")
    return f"{len(keys):,} rows of {name} [{'; '.join(parts)}]"


def tidy(value: float, size: float = 0.0) -> float:
    """Without the solver's rounding, and that of taking it from a number of this `size`."""
    return 0.0 if abs(value) < _NOISE + 1e-11 * abs(size) else float(f"{value:.13g}")


def _differs(table: Table, column: str, record: Record, value: Any) -> bool:
    old = record.get(column)
    return bool(value != old and not (old is None and value == table[column].null))
