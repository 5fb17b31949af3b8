"""Helpers that all tests share."""

import subprocess
import sys

from dss.database.snapshot import Snapshot
from dss.database.store import insert
from dss.inputs.checks import checked_inputs
from dss.model.build import build
from dss.schema import INPUT_TABLES

DSS = [sys.executable, "-m", "dss"]
_NAMED_BY_USE = ("sites", "materials", "suppliers", "customers", "facilities", "constituents", "measures", "scenarios")


def snapshot_of(tables):
    """`tables` maps names to lists of records. `times` may be a count, and names that are only used get their rows."""
    tables = dict(tables)
    if isinstance(periods := tables.get("times", 1), int):
        tables["times"] = [{"period": period} for period in range(1, periods + 1)]
    for name, records in list(tables.items()):
        assert all(set(record) <= set(INPUT_TABLES[name].names) for record in records), f"unknown column in {name}"
        for column in INPUT_TABLES[name].columns:
            if column.refers in _NAMED_BY_USE:
                key, listed = INPUT_TABLES[column.refers].key[0], tables.get(column.refers, [])
                used = {record.get(column.name) for record in records} - {None} - {row[key] for row in listed}
                tables[column.refers] = [*listed, *({key: each} for each in sorted(used))]
    return Snapshot.from_records(tables)


def fill(db, tables):
    """Replaces all input rows of `db`, without the importer. Takes what `snapshot_of` takes, or a snapshot."""
    snapshot = tables if isinstance(tables, Snapshot) else snapshot_of(tables)
    with db._store.writing() as connection:
        defer = "PRAGMA defer_foreign_keys = ON" if db._store.is_sqlite else "SET CONSTRAINTS ALL DEFERRED"
        connection.exec_driver_sql(defer)
        for name in reversed(INPUT_TABLES):
            connection.exec_driver_sql(f"DELETE FROM {name}")
        for name, rows in snapshot.tables.items():
            if rows:
                insert(connection, name, INPUT_TABLES[name].names, rows)
    return db


def solved(db, **options):
    """Optimises to a gap of 0. A fixture in conftest.py verifies every plan that is stored."""
    return db.optimize(**({"gap": 0} | options))


def run_dss(*arguments, **options):
    """The command as a user runs it, in a process of its own."""
    done = subprocess.run([*DSS, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def stopped_at(db, bound, status="feasible"):
    """Rewrites every run as if its search had ended at this bound, and returns the newest."""
    given = "NULL" if bound is None else bound
    gap = f"abs({given} - objective_value) / nullif(objective_value, 0)"
    db.query(f"UPDATE runs SET status = '{status}', bound = {given}, gap = {gap}")
    return db.run()


def model_of(tables):
    inputs, _ = checked_inputs(snapshot_of(tables), "base")
    return build(inputs, inputs.objective)


def matrix_of(tables):
    return model_of(tables).matrix
