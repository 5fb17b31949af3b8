"""Running a user's own SQL statement."""

from __future__ import annotations

import re
import sqlite3
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection

from dss.database.store import Store
from dss.errors import DatabaseError, Problem
from dss.schema import INPUT_TABLES
from dss.schema.ddl import quoted

_WRITES = re.compile(r"\b(insert|update|delete|replace|create|drop|alter)\b(?!\s*\()", re.IGNORECASE)
_NO_TRANSACTION = re.compile(
    r"\s*(vacuum|cluster|reindex|pragma\s+[\w.]*journal_mode"
    r"|(create|drop)\s+(database|(unique\s+)?index\s+concurrently))\b",
    re.IGNORECASE,
)
# Of those, the ones that name no table or index.
_NO_NAMES = re.compile(
    r"\s*((create|drop)\s+database\b.*|reindex\s+(\([^)]*\)\s*)?(database|system|schema)\b.*"
    r"|(vacuum|cluster)(\s*\([^)]*\)|\s+(full|freeze|verbose|analy[sz]e)\b)*[\s;]*)",
    re.IGNORECASE | re.DOTALL,
)
_FOR_THE_SESSION = re.compile(r"\s*(set|reset|listen|create\s+(or\s+replace\s+)?temp(orary)?)\b", re.IGNORECASE)
_QUOTED = re.compile(r"('[^']*'|\"[^\"]*\")|--[^\n]*|/\*.*?\*/", re.DOTALL)


@dataclass(frozen=True)
class Answer:
    """The rows that a statement returns, or the number of rows that it has `changed`."""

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
    words = _QUOTED.sub(lambda found: " _ " if found[1] else " ", statement)
    if is_outside := _NO_TRANSACTION.match(words):
        transaction = store.outside_transaction()
    else:
        transaction = store.writing() if _WRITES.search(words) else store.reading()
    with transaction as connection:
        cursor: Any = connection.connection.cursor()
        if store.is_sqlite:
            _run_on_sqlite(cursor, statement, parameters or ())
        else:
            if is_outside:
                _require_known_schema(connection, str(store.address.schema), words)
            with cursor.connection.pipeline():  # which, unlike a plain query, cannot hold two statements
                cursor.execute(statement, parameters)
            if _FOR_THE_SESSION.match(words):
                cursor.connection.rollback()  # the session ends here, but a pooler would pass it on to another client
        if cursor.description is None:
            is_uncounted = store.is_sqlite and cursor.rowcount < 0  # the driver does not count after WITH
            return Answer(
                [], [], cursor.execute("SELECT changes()").fetchone()[0] if is_uncounted else max(cursor.rowcount, 0)
            )
        rows = [
            tuple(float(value) if isinstance(value, Decimal) else value for value in row) for row in cursor.fetchall()
        ]
        return Answer([column[0] for column in cursor.description], rows, 0)


def _require_known_schema(connection: Connection, schema: str, words: str) -> None:
    """Outside a transaction a pooler keeps no search path, so a bare name could reach another plant's table."""
    if _NO_NAMES.fullmatch(words) or "." in words:
        return
    if connection.exec_driver_sql("SELECT CAST(current_schemas(false) AS text[])").scalar() != [schema]:
        raise DatabaseError(
            "Through a connection pooler, this statement needs the schema before each name, "
            f"as in {quoted(schema)}.sales."
        )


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
        problems = [_dangling(cursor, table, rowid, parent) for table, rowid, parent, _ in broken]
        raise DatabaseError(list({str(problem): problem for problem in problems}.values()) or str(error)) from None


def _dangling(cursor: Any, table: str, rowid: int, parent: str) -> Problem:
    cause = f"The statement would break a foreign key: there would be no such row in {parent}."
    declared = INPUT_TABLES.get(table)
    if declared is None or not declared.key:
        return Problem(cause, table)
    key = cursor.execute(f"SELECT {', '.join(declared.key)} FROM {table} WHERE rowid = ?", (rowid,)).fetchone()
    columns = ", ".join(name for each in declared.references if each.table == parent for name in each.columns)
    return Problem(cause, table, dict(zip(declared.key, key)), columns)
