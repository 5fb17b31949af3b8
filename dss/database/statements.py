"""Running a user's own SQL statement."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from dss.database.store import Store

_WRITES = re.compile(r"\b(insert|update|delete|replace|create|drop|alter)\b(?!\s*\()", re.IGNORECASE)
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
    if _WRITES.search(words):
        transaction = store.writing()
    else:
        # VACUUM cannot run inside SQLite's transactions.
        transaction = store.transaction([]) if words.strip().lower().startswith("vacuum") else store.reading()
    with transaction as connection:
        cursor: Any = connection.connection.cursor()
        if store.is_sqlite:
            connection.connection.driver_connection.set_progress_handler(lambda: None, 100_000)  # type: ignore[union-attr]
            cursor.execute(statement, parameters or ())
        else:
            cursor.execute(statement, parameters, prepare=True)  # a prepared statement cannot be two
        if cursor.description is None:
            return Answer([], [], max(cursor.rowcount, 0))
        rows = [
            tuple(float(value) if isinstance(value, Decimal) else value for value in row) for row in cursor.fetchall()
        ]
        return Answer([column[0] for column in cursor.description], rows, 0)
