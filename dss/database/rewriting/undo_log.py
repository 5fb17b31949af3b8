"""The log of changes to the input tables, each with the way back."""

from __future__ import annotations

import gzip
import json
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from sqlalchemy import Connection, text

from dss.database.rewriting import own_columns
from dss.database.rewriting.differences import Difference, TableChange, keyed
from dss.database.rewriting.own_columns import OwnValues
from dss.database.runs import records
from dss.database.snapshot import Row, Snapshot
from dss.database.store import insert
from dss.errors import DatabaseError, DataError
from dss.limits import MAX_UNDO_BYTES, MAX_UNDO_STEPS
from dss.option_names import command
from dss.schema import INPUT_TABLES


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


def history(connection: Connection) -> list[Change]:
    """The newest first."""
    columns = "change_id, kind, made_at, description, counts, run_id, periods"
    rows = records(connection, f"SELECT {columns} FROM undo_log ORDER BY change_id DESC")
    counts = [{name: TableChange(**each) for name, each in json.loads(row.pop("counts")).items()} for row in rows]
    return [Change(**row, tables=tables) for row, tables in zip(rows, counts)]


def moved_since(connection: Connection, run_id: int) -> int:
    """The periods by which the tables have been advanced since that run, as far as the log knows."""
    moves = takewhile(lambda change: change.kind != "restore", history(connection))
    return sum(change.periods or 0 for change in moves if (change.run_id or 0) >= run_id)


def way_back(connection: Connection, difference: Difference) -> dict[str, Any]:
    """The keys to delete and the rows to put back; or, where that is less, all the old rows. Call it before writing."""
    back: dict[str, Any] = {"columns": difference.table.names}
    if len(difference.old) <= len(difference.added) + len(difference.changed) + len(difference.removed):
        back["delete"] = None
        back["rows"] = list(difference.old.values())
    else:
        back["delete"] = difference.added
        back["rows"] = [difference.old[key] for key in (*difference.changed, *difference.removed)]
    if difference.removed and (own := own_columns.own_values(connection, difference.table, difference.removed)):
        back["own"] = own.as_json()
    return back


def add_entry(connection: Connection, change: Change, tables_hash: str, ways_back: dict[str, Any]) -> None:
    row = {
        "change_id": change.change_id,
        "kind": change.kind,
        "made_at": change.made_at,
        "description": change.description.encode("ascii", "backslashreplace").decode(),  # fits every server's encoding
        "counts": json.dumps({name: vars(counts) for name, counts in change.tables.items()}),
        "tables_hash": tables_hash,
        "data": gzip.compress(json.dumps(ways_back, default=repr).encode(), compresslevel=1, mtime=0),
        "run_id": change.run_id,
        "periods": change.periods,
    }
    insert(connection, "undo_log", list(row), [tuple(row.values())])
    _forget_oldest(connection)


def remove_entry(connection: Connection, change: Change) -> None:
    connection.execute(text("DELETE FROM undo_log WHERE change_id = :id"), {"id": change.change_id})


def tables_before(connection: Connection, change: Change, today: Snapshot) -> tuple[Snapshot, dict[str, OwnValues]]:
    """The tables as they were before the newest change, and the users' own values in the rows that it removed."""
    query = text("SELECT tables_hash, data FROM undo_log WHERE change_id = :id")
    tables_hash, data = connection.execute(query, {"id": change.change_id}).one()
    if tables_hash != today.hash:
        raise DataError(
            f"The tables have been changed in another way since the {change.kind} of {change.made_at}, so it cannot "
            f"be undone. {command('restore')} puts back the inputs of a run."
        )
    try:
        ways_back = json.loads(gzip.decompress(data))
        earlier = {name: _earlier_rows(today, name, back) for name, back in ways_back.items()}
        own = {
            name: own_columns.from_json(connection, INPUT_TABLES[name], back["own"])
            for name, back in ways_back.items()
            if "own" in back
        }
    except (OSError, EOFError, ValueError, TypeError, LookupError, AttributeError):
        raise DatabaseError("The newest row of undo_log is damaged, so its change cannot be undone.") from None
    return Snapshot(today.tables | earlier), own


def _earlier_rows(today: Snapshot, name: str, back: dict[str, Any]) -> Iterable[Row]:
    table = INPUT_TABLES[name]
    rows = {} if back["delete"] is None else keyed(today, name)
    for key in back["delete"] or ():
        del rows[tuple(key)]
    newer = (None,) * (len(table.columns) - len(back["columns"]))  # of a later format
    return (rows | {tuple(row[: len(table.key)]): (*row, *newer) for row in back["rows"]}).values()


def _forget_oldest(connection: Connection) -> None:
    """The newest entry stays, whatever its size."""
    sizes = connection.exec_driver_sql("SELECT change_id, length(data) FROM undo_log ORDER BY 1 DESC").all()
    total = 0
    for count, (change_id, size) in enumerate(sizes):
        total += size
        if count and (count >= MAX_UNDO_STEPS or total > MAX_UNDO_BYTES):
            connection.execute(text("DELETE FROM undo_log WHERE change_id <= :id"), {"id": change_id})
            return
