"""The values in columns that users have added to the input tables, so that a removed row can come back whole."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, text

from dss.database.snapshot import Row
from dss.database.store import execute
from dss.schema import Table
from dss.schema.ddl import quoted

# Neither lists generated columns, which cannot be written.
_COLUMNS = {
    "sqlite": "SELECT name FROM pragma_table_info(:table)",
    "postgresql": "SELECT attname FROM pg_attribute WHERE attrelid = to_regclass(:table) AND attnum > 0 "
    "AND NOT attisdropped AND attgenerated = '' AND has_column_privilege(attrelid, attnum, 'SELECT') ORDER BY attnum",
}


@dataclass(frozen=True)
class OwnValues:
    """The user's own columns of a table, and their values by the key of the row."""

    columns: list[str]
    rows: dict[Row, Row]

    def as_json(self) -> dict[str, Any]:
        rows = [[key, [_encoded(value) for value in values]] for key, values in self.rows.items()]
        return {"columns": self.columns, "rows": rows}


def own_values(connection: Connection, table: Table, keys: Iterable[Row]) -> OwnValues | None:
    """None if the table has no such columns."""
    if not (columns := _own_columns(connection, table)):
        return None
    # PostgreSQL reads a value of any type back from its text.
    form = "{}" if connection.dialect.name == "sqlite" else "CAST({} AS text)"
    selected = ", ".join([*table.key, *(form.format(quoted(column)) for column in columns)])
    width = len(table.key)
    found = {
        row[:width]: row[width:] for row in map(tuple, execute(connection, f"SELECT {selected} FROM {table.name}"))
    }
    return OwnValues(columns, {key: found[key] for key in keys})


def from_json(connection: Connection, table: Table, stored: dict[str, Any]) -> OwnValues:
    """Without the columns that have been dropped since."""
    present = _own_columns(connection, table)
    kept = {place: column for place, column in enumerate(stored["columns"]) if column in present}
    rows = {tuple(key): tuple(_decoded(values[place]) for place in kept) for key, values in stored["rows"]}
    return OwnValues(list(kept.values()), rows)


def _own_columns(connection: Connection, table: Table) -> list[str]:
    names = connection.execute(text(_COLUMNS[connection.dialect.name]), {"table": table.name}).scalars()
    return [name for name in names if name not in table]


def _encoded(value: Any) -> Any:
    return {"hex": value.hex()} if isinstance(value, bytes) else value


def _decoded(value: Any) -> Any:
    return bytes.fromhex(value["hex"]) if isinstance(value, dict) else value
