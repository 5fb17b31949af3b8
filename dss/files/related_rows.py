"""What goes with a row when an editor deletes or renames it."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, text

from dss.database.runs import Record
from dss.database.snapshot import Row, Snapshot, read_snapshot
from dss.database.store import Store
from dss.errors import ConflictError, DataError, Problem, UsageError, shown
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Table

_KEYS_AT_ONCE = 200  # SQLite limits the depth of an expression


def versions(connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """For each row, a digest of its values by period, which go when it is deleted. Empty if the table has none."""
    if not table.companion:
        return [""] * len(rows)
    keys = [_key(table, row) for row in rows]
    by_period: dict[Row, list[Row]] = defaultdict(list)
    for start in range(0, len(keys), _KEYS_AT_ONCE):
        for row in _rows_by_period(connection, table, keys[start : start + _KEYS_AT_ONCE]):
            by_period[row[: len(table.key)]].append(row)
    return [hashlib.sha256(repr(by_period[key]).encode()).hexdigest()[:16] for key in keys]


def _rows_by_period(connection: Connection, table: Table, keys: list[Row]) -> Iterator[Row]:
    companion = INPUT_TABLES[table.companion or ""]
    values = {f"{name}_{at}": each for at, key in enumerate(keys) for name, each in zip(table.key, key)}
    matches = (" AND ".join(f"{name} = :{name}_{at}" for name in table.key) for at in range(len(keys)))
    query = f"SELECT {', '.join(companion.names)} FROM {companion.name} WHERE {' OR '.join(matches)} ORDER BY period"
    return map(tuple, connection.execute(text(query), values))


def dependents(connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Record]]:
    """By table, the rows that name these rows, those that name them in turn, and activities left with nothing to make.

    Rows of `_times` tables are not listed, as they go with their own row.
    """
    names = _tables_that_follow(table.name)
    snapshot = read_snapshot(connection, names)
    stored = {name: {_key(INPUT_TABLES[name], row): row for row in snapshot.records(name)} for name in names}
    chosen = {_key(table, row) for row in rows}
    going: dict[str, set[Row]] = defaultdict(set, {table.name: set(chosen)})
    while more := [(name, key) for name, key in _left_hanging(table, stored, going) if key not in going[name]]:
        for name, key in more:
            going[name].add(key)
    going[table.name] -= chosen
    return {name: [row for key, row in stored[name].items() if key in going[name]] for name in names if going[name]}


def _tables_that_follow(name: str) -> list[str]:
    found = [name, "activities"] if name == "materials" else [name]
    for each in found:
        found += [
            table.name
            for table in INPUT_TABLES.values()
            if table.name not in found and not table.companion_of
            if any(reference.table == each for reference in table.references)
        ]
    return [each for each in INPUT_TABLES if each in found]


def _left_hanging(
    start: Table, stored: dict[str, dict[Row, Record]], going: dict[str, set[Row]]
) -> Iterator[tuple[str, Row]]:
    for name, rows in stored.items():
        for reference in INPUT_TABLES[name].references:
            if gone := going[reference.table]:
                yield from ((name, key) for key, row in rows.items() if tuple(map(row.get, reference.columns)) in gone)
    if start.name == "materials":
        lost = going["activity_outputs"]
        still_making = {key[:-1] for key in stored["activity_outputs"] if key not in lost}
        yield from (("activities", key[:-1]) for key in lost if key[:-1] not in still_making)


def rename(store: Store, table: Table, old: str, new: str) -> None:
    """The database's own references carry the name on, so users' columns and tables keep their place too."""
    from dss.inputs.checks import check

    if len(table.key) != 1 or table[table.key[0]].kind != "name":
        raise UsageError(f"The rows of {table.name} have no name of their own to change.")
    (column,) = table.key
    new = new.strip()

    def errors(snapshot: Snapshot) -> list[Problem]:
        return [problem for problem in check(snapshot) if problem.severity == "error"]

    if not new:
        raise DataError("The new name is empty.")
    if old == DEFAULT_ROWS.get(table.name):
        raise DataError(f"{shown(old)} is in every database, and cannot be renamed.")
    with store.writing(INPUT_TABLES) as connection:
        before = read_snapshot(connection)
        names = before.column(table.name, column)
        if old not in names:
            raise ConflictError(f"Someone else has renamed or deleted {shown(old)} meanwhile.")
        if new != old and new in names:
            raise DataError(f"The table {table.name} already has a row called {shown(new)}.")
        statement = f"UPDATE {table.name} SET {column} = :new WHERE {column} = :old"
        connection.execute(text(statement), {"old": old, "new": new})
        # A few cells hold the name without a reference, such as a step that selects the activity "pump/10".
        if found := errors(read_snapshot(connection)):
            known = {(problem.table, problem.column) for problem in errors(before)}
            if caused := [problem for problem in found if (problem.table, problem.column) not in known]:
                raise DataError([Problem("Nothing was renamed, because the new name would cause this:"), *caused])


def _key(table: Table, row: Mapping[str, Any]) -> Row:
    return tuple(row.get(name, table[name].default) for name in table.key)
