"""Changing the input tables in one transaction, with an entry in the log from which it can be undone."""

from __future__ import annotations

import gc
import gzip
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import takewhile
from typing import Any

from sqlalchemy import Connection, text

from dss.database.runs import records
from dss.database.snapshot import Row, Snapshot, read_snapshot
from dss.database.store import Store, insert
from dss.database.structure import require_whole
from dss.errors import ConflictError, DatabaseError, DataError
from dss.limits import MAX_UNDO_BYTES, MAX_UNDO_STEPS
from dss.progress import show
from dss.schema import INPUT_TABLES, Table

Keyed = dict[Row, Row]


@dataclass(frozen=True)
class TableChange:
    added: int
    changed: int
    removed: int
    rows: int  # in the table afterwards


@dataclass(frozen=True)
class Change:
    """An entry of the log: `kind` is import, advance, restore or save, and `tables` are those that it changed."""

    change_id: int
    kind: str
    made_at: str
    description: str
    tables: dict[str, TableChange]
    run_id: int | None = None  # that an advance followed, or a restore put back
    periods: int | None = None  # by which an advance moved on


class Difference:
    """What turns one table's rows into others."""

    def __init__(self, name: str, before: Snapshot, after: Snapshot) -> None:
        self.table, self.old, self.new = INPUT_TABLES[name], keyed(before, name), keyed(after, name)
        self.added = [key for key in self.new if key not in self.old]
        self.changed = [key for key, row in self.new.items() if self.old.get(key, row) != row]
        self.removed = [key for key in self.old if key not in self.new]
        self.counts = TableChange(len(self.added), len(self.changed), len(self.removed), len(self.new))

    def write(self, connection: Connection) -> None:
        table, mark = self.table, "?" if connection.dialect.name == "sqlite" else "%s"
        width, where = len(table.key), " AND ".join(f"{name} = {mark}" for name in table.key) or "true"
        if self.removed:
            connection.exec_driver_sql(f"DELETE FROM {table.name} WHERE {where}", self.removed)
        if self.changed:
            values = ", ".join(f"{name} = {mark}" for name in table.names[width:])
            columns = _columns(table, [self.new[key] for key in self.changed])
            rows = [row[width:] + row[:width] for row in zip(*columns.values())]
            connection.exec_driver_sql(f"UPDATE {table.name} SET {values} WHERE {where}", rows)
        if self.added:
            # Binding a NULL is slow, so columns that would hold nothing else are left out.
            columns = {
                name: values
                for name, values in _columns(table, [self.new[key] for key in self.added]).items()
                if values.count(None) < len(values) or table[name].default or table[name].kind == "flag" or not width
            }
            insert(connection, table.name, list(columns), zip(*columns.values()))

    def way_back(self) -> dict[str, Any]:
        """The keys to delete and the rows to put back; or, where that is less, all the old rows."""
        if len(self.old) <= len(self.added) + len(self.changed) + len(self.removed):
            return {"columns": self.table.names, "delete": None, "rows": list(self.old.values())}
        rows = [self.old[key] for key in (*self.changed, *self.removed)]
        return {"columns": self.table.names, "delete": self.added, "rows": rows}


class Rewrite:
    """An open transaction. `before` holds the tables as they stand, and no one else can change them."""

    def __init__(self, connection: Connection, dry_run: bool) -> None:
        require_whole(connection)
        self._dry_run = dry_run
        self.connection, self.before = connection, read_snapshot(connection)

    def write(self, after: Snapshot, kind: str, description: str, **details: int) -> Change:
        """Makes the tables hold `after`, which the caller has checked: the database's foreign keys may be off."""
        connection, found = self.connection, self._write(after)
        last = connection.exec_driver_sql("SELECT max(change_id) FROM undo_log").scalar() or 0
        now = datetime.now(UTC).isoformat(timespec="seconds")
        change = Change(last + 1, kind, now, description, _counts(found), **details)
        if self._dry_run:
            return change
        # Read back, because the database may store a value in another type.
        written = read_snapshot(connection, found).tables if found else {}
        stored = Snapshot(self.before.tables | {name: written[name] for name in found})
        way_back = json.dumps({name: each.way_back() for name, each in found.items()}, default=repr)
        row = {
            "change_id": change.change_id,
            "kind": kind,
            "made_at": now,
            "description": description.encode("ascii", "backslashreplace").decode(),  # fits every server's encoding
            "counts": json.dumps({name: vars(counts) for name, counts in change.tables.items()}),
            "tables_hash": stored.hash,
            "data": gzip.compress(way_back.encode(), compresslevel=1, mtime=0),
            **details,
        }
        insert(connection, "undo_log", list(row), [tuple(row.values())])
        _forget_oldest(connection)
        return change

    def _write(self, after: Snapshot) -> dict[str, Difference]:
        found = differences(self.before, after)
        if self._dry_run:
            return found
        if self.connection.dialect.name != "sqlite":
            self.connection.exec_driver_sql("SET CONSTRAINTS ALL DEFERRED")
        for done, (name, difference) in enumerate(found.items()):
            show(f"writing {name}", done, len(found))
            difference.write(self.connection)
        return found


@contextmanager
def rewriting(store: Store, dry_run: bool = False) -> Iterator[Rewrite]:
    # SQLite's own check of references would scan each child table once for every row removed.
    tables, pragmas = [*INPUT_TABLES, "undo_log"], ["foreign_keys = OFF"]
    with collector_paused(), store.reading() if dry_run else store.writing(tables, pragmas=pragmas) as connection:
        yield Rewrite(connection, dry_run)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching millions of them for some takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def differences(before: Snapshot, after: Snapshot) -> dict[str, Difference]:
    return {name: Difference(name, before, after) for name in INPUT_TABLES if before.tables[name] != after.tables[name]}


def keyed(snapshot: Snapshot, name: str) -> Keyed:
    width = len(INPUT_TABLES[name].key)
    return {row[:width]: row for row in snapshot.tables[name]}


def history(connection: Connection) -> list[Change]:
    """The newest first."""
    columns = "change_id, kind, made_at, description, counts, run_id, periods"
    rows = records(connection, f"SELECT {columns} FROM undo_log ORDER BY change_id DESC")
    counts = [{name: TableChange(**each) for name, each in json.loads(row.pop("counts")).items()} for row in rows]
    return [Change(**row, tables=tables) for row, tables in zip(rows, counts)]


def undo(store: Store, dry_run: bool = False, only: tuple[int, str] | None = None) -> Change:
    """Takes back the newest change. The result's `tables` say what that does to each."""
    with rewriting(store, dry_run) as rewrite:
        connection, today = rewrite.connection, rewrite.before
        last = next(iter(history(connection)), None)
        if last is None:
            raise DataError("there is nothing to undo")
        if only not in (None, (last.change_id, last.made_at)):
            raise ConflictError(f"that is no longer the last change; the {last.kind} of {last.made_at} is")
        query = text("SELECT tables_hash, data FROM undo_log WHERE change_id = :id")
        tables_hash, data = connection.execute(query, {"id": last.change_id}).one()
        if tables_hash != today.hash:
            raise DataError(
                f"the tables have been changed in another way since the {last.kind} of {last.made_at}, so it cannot "
                "be undone; `dss restore RUN` puts back the inputs of a run"
            )
        earlier = Snapshot(today.tables | dict(_earlier_rows(today, data)))
        found = rewrite._write(earlier)
        if not dry_run:
            connection.execute(text("DELETE FROM undo_log WHERE change_id = :id"), {"id": last.change_id})
    return replace(last, tables=_counts(found))


def moved_since(connection: Connection, run_id: int) -> int:
    """The periods by which the tables have been advanced since that run, as far as the log knows."""
    moves = takewhile(lambda change: change.kind != "restore", history(connection))
    return sum(change.periods or 0 for change in moves if (change.run_id or 0) >= run_id)


def _counts(found: dict[str, Difference]) -> dict[str, TableChange]:
    return {name: each.counts for name, each in found.items()}


def _earlier_rows(today: Snapshot, data: bytes) -> Iterator[tuple[str, Iterable[Row]]]:
    try:
        for name, back in json.loads(gzip.decompress(data)).items():
            table = INPUT_TABLES[name]
            rows = {} if back["delete"] is None else keyed(today, name)
            for key in back["delete"] or ():
                del rows[tuple(key)]
            newer = (None,) * (len(table.columns) - len(back["columns"]))  # of a later format
            yield name, (rows | {tuple(row[: len(table.key)]): (*row, *newer) for row in back["rows"]}).values()
    except (OSError, EOFError, ValueError, TypeError, KeyError):
        raise DatabaseError("the newest row of undo_log is damaged; nothing was changed") from None


def _forget_oldest(connection: Connection) -> None:
    """The newest entry stays, whatever its size."""
    sizes = connection.exec_driver_sql("SELECT change_id, length(data) FROM undo_log ORDER BY 1 DESC").all()
    total = 0
    for count, (change_id, size) in enumerate(sizes):
        total += size
        if count and (count >= MAX_UNDO_STEPS or total > MAX_UNDO_BYTES):
            connection.execute(text("DELETE FROM undo_log WHERE change_id <= :id"), {"id": change_id})
            return


def _columns(table: Table, rows: list[Row]) -> dict[str, Row]:
    """With flags as PostgreSQL wants them."""
    return {
        column.name: tuple(None if v is None else bool(v) for v in values) if column.kind == "flag" else values
        for column, values in zip(table.columns, zip(*rows))
    }
