"""The input tables at one moment: read in one transaction, and kept with each run."""

from __future__ import annotations

import gzip
import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from sqlalchemy import Connection, text

from dss.dates import Calendar, calendar_of
from dss.errors import DatabaseError, DataError, Problem
from dss.limits import MAX_ROWS
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Column, Table
from dss.schema.made_up_names import work_in_progress

Row = tuple[Any, ...]

_FIRST_FLAGS = ("whole_units", "is_batch")  # hashes of the first format count these even when all are false


class Snapshot:
    """The input tables' rows, unchecked: tuples in the declared order of columns, sorted by key. NULL is None."""

    def __init__(self, tables: Mapping[str, Iterable[Sequence[Any]]]) -> None:
        self.tables: dict[str, list[Row]] = {
            name: _sorted(table, [tuple(row) for row in tables.get(name, ())]) for name, table in INPUT_TABLES.items()
        }

    @classmethod
    def from_records(cls, tables: Mapping[str, Iterable[Mapping[str, Any]]]) -> Snapshot:
        """As if the records had been inserted into a new database."""
        rows = {name: [_row(INPUT_TABLES[name], record) for record in records] for name, records in tables.items()}
        return cls(rows).with_default_rows()

    def with_default_rows(self) -> Snapshot:
        """Other rows may name `main`, `market` and `base` even where someone has deleted them."""
        completed = {
            name: [*self.tables[name], _row(INPUT_TABLES[name], {INPUT_TABLES[name].key[0]: default})]
            for name, default in DEFAULT_ROWS.items()
            if all(row[0] != default for row in self.tables[name])
        }
        return Snapshot(self.tables | completed) if completed else self

    def with_selected_work_in_progress(self) -> Snapshot:
        """A selector may name what a routing passes on. Its foreign key then needs a row of materials."""
        if not self.tables["routings"]:
            return self
        selected = {*self.column("measure_terms", "material"), *self.column("scenario_changes", "material")}
        if selected := selected - {None, *self.column("materials", "material")}:
            selected &= {work_in_progress(*row[:2]) for row in self.tables["routings"]}
        added = [_row(INPUT_TABLES["materials"], {"material": name}) for name in selected]
        return Snapshot(self.tables | {"materials": [*self.tables["materials"], *added]}) if added else self

    def records(self, table: str) -> list[dict[str, Any]]:
        names = INPUT_TABLES[table].names
        return [dict(zip(names, row)) for row in self.tables[table]]

    def column(self, table: str, name: str) -> list[Any]:
        place = INPUT_TABLES[table].names.index(name)
        return [row[place] for row in self.tables[table]]

    def setting(self, name: str) -> Any:
        return next(iter(self.column("settings", name)), None)

    @cached_property
    def calendar(self) -> Calendar | None:
        return calendar_of(self.column("times", "start_date"), self.setting("end_date"))

    def replacing(self, **tables: Iterable[Mapping[str, Any]]) -> Snapshot:
        """A copy in which these tables hold other records."""
        changed = {name: [_row(INPUT_TABLES[name], record) for record in records] for name, records in tables.items()}
        return Snapshot(self.tables | changed)

    @property
    def is_empty(self) -> bool:
        """True if it holds no more than a new database does."""
        return all(
            value is None or value == (0 if column.kind == "flag" else DEFAULT_ROWS.get(name))
            for name, rows in self.tables.items()
            for row in rows
            for column, value in zip(INPUT_TABLES[name].columns, row)
        )

    @cached_property
    def hash(self) -> str:
        return hashlib.sha256(self._json).hexdigest()

    def packed(self) -> bytes:
        return gzip.compress(self._json, compresslevel=3, mtime=0)

    @classmethod
    def unpacked(cls, data: bytes) -> Snapshot:
        return cls.of_tables(unpacked_tables(data))

    @classmethod
    def of_tables(cls, stored: Mapping[str, Any]) -> Snapshot:
        return cls.from_records(
            {name: [dict(zip(table["columns"], row)) for row in table["rows"]] for name, table in stored.items()}
        )

    @cached_property
    def _json(self) -> bytes:
        # Columns that say nothing are left out, so a column added in a later format keeps the hash.
        document = {}
        for name, rows in self.tables.items():
            columns = zip(INPUT_TABLES[name].columns, zip(*rows))
            filled = {column.name: values for column, values in columns if _is_filled(column, values)}
            if filled:
                document[name] = {"columns": list(filled), "rows": list(zip(*filled.values()))}
        return json.dumps(document, separators=(",", ":"), default=repr).encode()


def read_snapshot(connection: Connection, tables: Iterable[str] = INPUT_TABLES) -> Snapshot:
    names = list(tables)
    counting = ", ".join(f"(SELECT count(*) FROM {name})" for name in names)
    too_long = [
        Problem(f"This table has {count:,} rows, and the limit is {MAX_ROWS:,}.", name)
        for name, count in zip(names, connection.exec_driver_sql(f"SELECT {counting}").one())
        if count > MAX_ROWS
    ]
    if too_long:
        raise DataError(too_long)
    return Snapshot({name: _read(connection, INPUT_TABLES[name]) for name in names})


def keep_snapshot(connection: Connection, inputs_hash: str, packed: bytes) -> None:
    connection.execute(
        text("INSERT INTO snapshots (inputs_hash, data) VALUES (:hash, :data) ON CONFLICT DO NOTHING"),
        {"hash": inputs_hash, "data": packed},
    )


def kept_snapshot(connection: Connection, inputs_hash: str) -> Snapshot:
    return Snapshot.of_tables(kept_tables(connection, inputs_hash))


def kept_tables(connection: Connection, inputs_hash: str) -> dict[str, Any]:
    query = text("SELECT data FROM snapshots WHERE inputs_hash = :hash")
    data = connection.execute(query, {"hash": inputs_hash}).scalar()
    try:
        return unpacked_tables(bytes(data or b""))
    except (OSError, EOFError, ValueError, TypeError):
        raise DatabaseError(
            f"The inputs that were kept with this run or sweep are damaged, or missing from the table snapshots "
            f"(inputs_hash {inputs_hash[:12]}...)."
        ) from None


def unpacked_tables(data: bytes) -> dict[str, Any]:
    """Each table that holds anything, with its `columns` and `rows`. Far quicker to get than a `Snapshot`."""
    return dict(json.loads(gzip.decompress(data)))


def _is_filled(column: Column, values: Row) -> bool:
    if column.kind == "flag" and column.name not in _FIRST_FLAGS:
        return any(values)
    return values.count(None) < len(values)


def _read(connection: Connection, table: Table) -> list[Any]:
    # SQLite gives flags as 0 and 1; the same here keeps the hash equal on both databases.
    as_number = connection.dialect.name != "sqlite"
    columns = [f"CAST({c.name} AS integer)" if c.kind == "flag" and as_number else c.name for c in table.columns]
    cursor = connection.connection.cursor()
    cursor.execute(f"SELECT {', '.join(columns)} FROM {table.name}")
    return list(cursor.fetchall())


def _row(table: Table, record: Mapping[str, Any]) -> Row:
    return tuple(record.get(column.name, column.default if column.key else None) for column in table.columns)


def _sorted(table: Table, rows: list[Row]) -> list[Row]:
    width = len(table.key)
    try:
        return sorted(rows, key=lambda row: row[:width])
    except TypeError:  # keys of mixed types, which the checks will name
        return sorted(rows, key=lambda row: repr(row[:width]))
