"""A save: rows set and rows deleted, as an editor hands them over. Values are taken as they are, and checked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from dss.database.postgres import unstorable
from dss.database.rewriting import Change, keyed, rewriting
from dss.database.snapshot import Row, Snapshot
from dss.database.store import Store
from dss.errors import DataError, Problem, did_you_mean, refuse_errors, shown
from dss.files.outcome import check_outcome
from dss.schema import INPUT_TABLES, Table

Records = Mapping[str, Iterable[Mapping[str, Any]]]


def save(store: Store, rows: Records, deleted: Records, description: str) -> Change:
    with rewriting(store) as rewrite:
        before = rewrite.before
        tables = {
            name: _saved(before, _table(name), rows.get(name, ()), deleted.get(name, ())) for name in {*rows, *deleted}
        }
        after = Snapshot(before.tables | tables)
        problems = check_outcome(before, after, {name: [] for name in tables}, [], set())
        refuse_errors([*problems, *(() if store.is_sqlite else unstorable(rewrite.connection, tables))])
        return rewrite.write(after, "save", description)


def _table(name: str) -> Table:
    if name not in INPUT_TABLES:
        raise DataError(f"{shown(name)} is not an input table{did_you_mean(name, INPUT_TABLES)}")
    return INPUT_TABLES[name]


def _saved(
    before: Snapshot, table: Table, records: Iterable[Mapping[str, Any]], deleted: Iterable[Mapping[str, Any]]
) -> list[Row]:
    def key_of(record: Mapping[str, Any]) -> Row:
        for name in record.keys() - set(table.names):
            raise DataError(Problem(f"has no column {shown(name)}{did_you_mean(name, table.names)}", table.name))
        return tuple(record.get(name, table[name].default) for name in table.key)

    rows, blank = keyed(before, table.name), tuple(0 if c.kind == "flag" else c.default for c in table.columns)
    for key in map(key_of, deleted):
        if rows.pop(key, None) is None:
            raise DataError(Problem("there is no such row to delete", table.name, dict(zip(table.key, key))))
    for record in records:
        key = key_of(record)
        rows[key] = tuple(record.get(name, kept) for name, kept in zip(table.names, rows.get(key, blank)))
    return list(rows.values())
