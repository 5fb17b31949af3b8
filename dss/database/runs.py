"""Writing one run in one transaction, and reading runs back."""

from __future__ import annotations

import itertools
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, text

from dss.database import rescue
from dss.database.foreign_keys import ForeignKey, own_foreign_keys
from dss.database.snapshot import Snapshot, keep_snapshot
from dss.database.store import Store, execute, insert
from dss.errors import DatabaseError, DataError, UsageError, shown
from dss.limits import MAX_NAME_LENGTH
from dss.option_names import command
from dss.schema import RECORD_TABLES, RESULT_TABLES, TABLES, listed
from dss.schema.views import NEWEST_RUN
from dss.wording import counted

RESULTS_WAIT = 30.0  # a finished solve is worth a longer wait than other writes

Columns = dict[str, list[Any]]
Record = dict[str, Any]
Reader = Callable[[str], list[Record]]  # gives a run's rows of a result table, by its short name


@dataclass
class NewRun:
    """A run that is not stored yet: its row of `runs`, its result tables by column, and its inputs."""

    row: Record
    results: dict[str, Columns]
    snapshot: Snapshot


def store_runs(store: Store, runs: Sequence[NewRun]) -> list[int]:
    """Stores all or none. If the database will not take them, they go to a file that the error names."""
    try:
        return _write(store, runs)
    except DatabaseError as error:
        raise DatabaseError(f"{error} {_rescue(runs)}") from None
    except KeyboardInterrupt:
        raise DatabaseError(f"Storing the run was interrupted. {_rescue(runs)}") from None


def load_rescued(store: Store, path: Path) -> list[int]:
    return _write(store, [NewRun(*run) for run in rescue.read(path)])


def add_record(connection: Connection, table: str, row: Record) -> int:
    """Inserts a row unless its key is taken. For a table that numbers its rows, returns the number."""
    values = ", ".join(f":{name}" for name in row)
    statement = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({values}) ON CONFLICT DO NOTHING"
    if connection.dialect.name == "sqlite":
        return connection.execute(text(statement), row).lastrowid
    return connection.execute(text(f"{statement} RETURNING {TABLES[table].key[0]}"), row).scalar() or 0


def records(connection: Connection, query: str, **parameters: Any) -> list[Record]:
    result = connection.execute(text(query), parameters)
    names = list(result.keys())
    return [dict(zip(names, row)) for row in result.fetchall()]


def find_run(connection: Connection, run_id: int | None) -> Record:
    """The row of `runs`; by default that of the newest plan."""
    if run_id is None:
        found = records(connection, f"SELECT * FROM runs WHERE run_id = ({NEWEST_RUN})")
    else:
        found = records(connection, "SELECT * FROM runs WHERE run_id = :id", id=run_id) if abs(run_id) < 2**63 else []
    if found:
        return found[0]
    if run_id is None:
        raise DataError(f"There is no run yet. {command('optimize')} makes one.")
    raise DataError(f"There is no run {run_id}. {command('runs')} lists the runs.")


def read_results(connection: Connection, run_id: int, table: str) -> list[Record]:
    declared = RESULT_TABLES[table]
    query = f"SELECT {listed(declared.names)} FROM {table} WHERE run_id = :id ORDER BY {listed(declared.key)}"
    return records(connection, query, id=run_id)


def read_columns(connection: Connection, run_id: int, table: str) -> Columns:
    """As `read_results`, but by column and in no order, which is far quicker."""
    names = RESULT_TABLES[table].names
    rows = connection.execute(text(f"SELECT {listed(names)} FROM {table} WHERE run_id = :id"), {"id": run_id})
    return dict(zip(names, map(list, zip(*rows.fetchall()))))


def checked_name(store: Store, name: object) -> str | None:
    """A run's name as it is stored. Call it before a solve, so that a bad name costs none."""
    if name is None:
        return None
    if not isinstance(name, str) or not re.fullmatch(r"[^\x00-\x1f\x7f-\x9f]*", name):
        raise UsageError(f"A run's name must be one line of text, and {shown(name)} is not.")
    if len(name) > MAX_NAME_LENGTH:
        raise UsageError(f"A run's name can have up to {MAX_NAME_LENGTH} characters, and this one has {len(name):,}.")
    with store.reading() as connection:  # fails if the database's encoding lacks one of its characters
        connection.execute(text("SELECT CAST(:name AS text)"), {"name": name})
    return name.strip() or None


def rename_run(store: Store, run_id: int, name: str | None) -> None:
    name = checked_name(store, name)
    with store.writing(["runs"]) as connection:
        find_run(connection, run_id)
        connection.execute(text("UPDATE runs SET name = :name WHERE run_id = :id"), {"name": name, "id": run_id})


def delete_runs(store: Store, run_ids: Sequence[int]) -> None:
    with store.writing(RECORD_TABLES) as connection:
        keys = own_foreign_keys(connection)
        for run_id in dict.fromkeys(run_ids):
            find_run(connection, run_id)
            _refuse_if_referred_to(connection, keys, run_id)
            for table in (*RESULT_TABLES, "runs"):
                connection.execute(text(f"DELETE FROM {table} WHERE run_id = :id"), {"id": run_id})
        in_use = "SELECT inputs_hash FROM runs UNION SELECT inputs_hash FROM sweeps"
        for key in keys:
            if key.parent == "snapshots" and key.is_readable:
                in_use += f" UNION SELECT parent.inputs_hash FROM {key.joined}"
        execute(connection, f"DELETE FROM snapshots WHERE inputs_hash NOT IN ({in_use})")


def _refuse_if_referred_to(connection: Connection, keys: list[ForeignKey], run_id: int) -> None:
    """SQLite would not name the table. A key that cascades may do so, since a deleted run never comes back."""
    for key in keys:
        if key.parent in ("runs", *RESULT_TABLES) and key.is_readable and not key.cascades:
            query = f"SELECT count(*) FROM {key.joined} WHERE parent.run_id = {run_id:d}"
            if count := execute(connection, query).scalar_one():
                raise DataError(
                    f"Run {run_id} cannot be deleted, because the table {shown(key.child_name)} refers to it in "
                    f"{counted(count, 'row')}."
                )


def _write(store: Store, runs: Sequence[NewRun]) -> list[int]:
    packed = {run.row["inputs_hash"]: run.snapshot.packed() for run in runs}
    with store.writing(RECORD_TABLES, wait=RESULTS_WAIT) as connection:
        for inputs_hash, data in packed.items():
            keep_snapshot(connection, inputs_hash, data)
        return [_write_one(connection, run) for run in runs]


def _write_one(connection: Connection, run: NewRun) -> int:
    started = time.perf_counter()
    run_id = add_record(connection, "runs", run.row)
    for table, columns in run.results.items():
        # Binding a NULL costs SQLite's driver more than any value does.
        filled = {name: values for name, values in columns.items() if any(value is not None for value in values)}
        if filled:
            insert(connection, table, ["run_id", *filled], zip(itertools.repeat(run_id), *filled.values()))
    connection.execute(
        text("UPDATE runs SET write_seconds = write_seconds + :seconds WHERE run_id = :id"),
        {"seconds": time.perf_counter() - started, "id": run_id},
    )
    return run_id


def _rescue(runs: Sequence[NewRun]) -> str:
    return rescue.write([(run.row, run.results, run.snapshot) for run in runs])
