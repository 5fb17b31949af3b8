"""What turns one table's rows into others, and writing just that."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from dss.database.rewriting.own_columns import OwnValues
from dss.database.snapshot import Row, Snapshot
from dss.database.store import insert
from dss.schema import INPUT_TABLES
from dss.schema.ddl import TYPES, quoted

Keyed = dict[Row, Row]

# PostgreSQL takes no 1 for true, and an array must hold values of one type.
_CONVERSIONS: dict[str, Callable[[Any], Any]] = {"number": float, "whole": int, "flag": bool}


@dataclass(frozen=True)
class TableChange:
    """How many rows of one table a change has added, changed and removed, and how many `rows` it has afterwards."""

    added: int
    changed: int
    removed: int
    rows: int


class Difference:
    """The keys of the rows in which a table differs between two snapshots."""

    def __init__(self, name: str, before: Snapshot, after: Snapshot) -> None:
        self.table = INPUT_TABLES[name]
        self.old = keyed(before, name)
        self.new = keyed(after, name)
        self.added = [key for key in self.new if key not in self.old]
        self.changed = [key for key, row in self.new.items() if self.old.get(key, row) != row]
        self.removed = [key for key in self.old if key not in self.new]
        self.counts = TableChange(len(self.added), len(self.changed), len(self.removed), len(self.new))

    def changed_in(self, columns: tuple[str, ...]) -> set[Row]:
        """The keys of the rows that stay, but with another value in one of these columns."""
        places = [place for place, name in enumerate(self.table.names) if name in columns]
        return {key for key in self.changed if any(self.old[key][at] != self.new[key][at] for at in places)}

    def write(self, connection: Connection, own: OwnValues | None = None) -> None:
        """`own` has values for the user's own columns in the rows that are added."""
        if self.removed:
            self._delete(connection)
        if self.changed:
            self._update(connection)
        with_own = [key for key in self.added if key in own.rows] if own else []
        if own and with_own:
            columns = self._filled_columns(with_own)
            rows = ((*row, *own.rows[key]) for row, key in zip(zip(*columns.values()), with_own))
            insert(connection, self.table.name, [*columns, *map(quoted, own.columns)], rows)
        if others := [key for key in self.added if key not in own.rows] if own else self.added:
            columns = self._filled_columns(others)
            insert(connection, self.table.name, list(columns), zip(*columns.values()))

    def _delete(self, connection: Connection) -> None:
        table = self.table
        if not table.key:
            connection.exec_driver_sql(f"DELETE FROM {table.name}")
        elif connection.dialect.name == "sqlite":
            where = " AND ".join(f"{name} = ?" for name in table.key)
            connection.exec_driver_sql(f"DELETE FROM {table.name} WHERE {where}", self.removed)
        else:
            source, arrays = self._unnested(dict(zip(table.key, zip(*self.removed))))
            connection.exec_driver_sql(f"DELETE FROM {table.name} USING {source} WHERE {self._same_key()}", arrays)

    def _update(self, connection: Connection) -> None:
        table = self.table
        old = dict(zip(table.names, zip(*(self.old[key] for key in self.changed))))
        new = dict(zip(table.names, zip(*(self.new[key] for key in self.changed))))
        names = [name for name in table.names if old[name] != new[name]]
        columns = {name: new[name] for name in (*names, *table.key)}
        if connection.dialect.name == "sqlite":
            values = ", ".join(f"{name} = ?" for name in names)
            where = " AND ".join(f"{name} = ?" for name in table.key) or "true"
            connection.exec_driver_sql(f"UPDATE {table.name} SET {values} WHERE {where}", list(zip(*columns.values())))
        else:
            values = ", ".join(f"{name} = given.{name}" for name in names)
            source, arrays = self._unnested(columns)
            statement = f"UPDATE {table.name} SET {values} FROM {source} WHERE {self._same_key()}"
            connection.exec_driver_sql(statement, arrays)

    def _unnested(self, columns: dict[str, Row]) -> tuple[str, dict[str, list[Any]]]:
        """The columns as a table named `given`, and its parameters.

        A statement for each row would be quick only if it were prepared, which a connection pooler does not allow.
        """
        arrays = {}
        for name, values in columns.items():
            convert = _CONVERSIONS.get(self.table[name].kind, str)
            arrays[name] = [None if value is None else convert(value) for value in values]
        casts = ", ".join(f"CAST(%({name})s AS {TYPES[self.table[name].kind]}[])" for name in columns)
        return f"unnest({casts}) AS given ({', '.join(columns)})", arrays

    def _same_key(self) -> str:
        return " AND ".join(f"{self.table.name}.{name} = given.{name}" for name in self.table.key) or "true"

    def _filled_columns(self, keys: list[Row]) -> dict[str, Row]:
        """Binding a NULL is slow, so columns that would hold nothing else are left out, unless they have a default."""
        filled = {}
        for column, values in zip(self.table.columns, zip(*(self.new[key] for key in keys))):
            if column.kind == "flag":
                filled[column.name] = tuple(None if value is None else bool(value) for value in values)
            elif values.count(None) < len(values) or column.default or not self.table.key:
                filled[column.name] = values
        return filled


def differences(before: Snapshot, after: Snapshot) -> dict[str, Difference]:
    return {name: Difference(name, before, after) for name in INPUT_TABLES if before.tables[name] != after.tables[name]}


def keyed(snapshot: Snapshot, name: str) -> Keyed:
    width = len(INPUT_TABLES[name].key)
    return {row[:width]: row for row in snapshot.tables[name]}
