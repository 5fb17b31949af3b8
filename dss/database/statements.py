"""Running a user's own SQL statement."""

from __future__ import annotations

import re
import sqlite3
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from dss.database.store import Store
from dss.errors import DatabaseError, Problem
from dss.schema import INPUT_TABLES

_WRITES = re.compile(r"\b(insert|update|delete|replace|create|drop|alter)\b(?!\s*\()", re.IGNORECASE)
_NO_TRANSACTION = re.compile(
    r"\s*(vacuum|cluster|reindex|pragma\s+[\w.]*journal_mode"
    r"|(create|drop)\s+(database|(unique\s+)?index\s+concurrently))\b",
    re.IGNORECASE,
)
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"|--[^\n]*|/\*.*?\*/", re.DOTALL)


@dataclass(frozen=True)
class Answer:
    columns: list[str]  # empty if the statement returns no rows
    rows: list[tuple[Any, ...]]
    changed: int

    def records(self) -> list[dict[str, Any]]:
        """A name that two columns share is numbered the second time, so that no value is lost."""
        names: list[str] = []
        for name in self.columns:
            names.append(f"{name}_{len(names) + 1}" if name in names else name)
        return [dict(zip(names, row)) for row in self.rows]


def run_statement(store: Store, statement: str, parameters: Any = None) -> Answer:
    words = _QUOTED.sub(" ", statement)
    if _NO_TRANSACTION.match(words):
        transaction = store.outside_transaction()
    else:
        transaction = store.writing() if _WRITES.search(words) else store.reading()
    with transaction as connection:
        cursor: Any = connection.connection.cursor()
        if store.is_sqlite:
            _run_on_sqlite(cursor, statement, parameters or ())
        else:
            cursor.execute(statement, parameters, prepare=True)  # a prepared statement cannot be two
        if cursor.description is None:
            is_uncounted = store.is_sqlite and cursor.rowcount < 0  # the driver does not count after WITH
            return Answer(
                [], [], cursor.execute("SELECT changes()").fetchone()[0] if is_uncounted else max(cursor.rowcount, 0)
            )
        rows = [
            tuple(float(value) if isinstance(value, Decimal) else value for value in row) for row in cursor.fetchall()
        ]
        return Answer([column[0] for column in cursor.description], rows, 0)


def _run_on_sqlite(cursor: Any, statement: str, parameters: Any) -> None:
    cursor.connection.set_progress_handler(lambda: None, 100_000)  # lets Python hear Ctrl-C
    try:
        cursor.execute(statement, parameters)
    except sqlite3.IntegrityError as error:
        if error.sqlite_errorname != "SQLITE_CONSTRAINT_FOREIGNKEY":
            raise
        # SQLite does not say which reference failed, so look at what the statement would leave, then roll back.
        cursor.execute("PRAGMA defer_foreign_keys = ON")
        cursor.execute(statement, parameters).fetchall()
        broken = cursor.execute("SELECT * FROM pragma_foreign_key_check LIMIT 10").fetchall()
        problems = [
            _dangling(cursor, table, rowid, parent) for table, rowid, parent, _ in broken if table in INPUT_TABLES
        ]
        raise DatabaseError(problems or str(error)) from None


def _dangling(cursor: Any, table: str, rowid: int, parent: str) -> Problem:
    declared = INPUT_TABLES[table]
    row = dict(
        zip(
            declared.names,
            cursor.execute(f"SELECT {', '.join(declared.names)} FROM {table} WHERE rowid = ?", (rowid,)).fetchone(),
        )
    )
    columns = ", ".join(name for each in declared.references if each.table == parent for name in each.columns)
    key = {name: row[name] for name in declared.key}
    return Problem(f"would break a foreign key: no such row in {parent}; nothing was changed", table, key, columns)
