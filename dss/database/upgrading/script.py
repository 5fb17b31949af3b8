"""Running the SQL file of a migration."""

from __future__ import annotations

import re
from pathlib import Path

from sqlalchemy import Connection

from dss.database.store import execute
from dss.database.upgrading import sqlite
from dss.errors import DatabaseError, Problem

# A row for each table, view or index, and one for each column. The columns of a virtual table may not be readable.
_NAMES = {
    "sqlite": "SELECT lower(name), '' FROM sqlite_master WHERE type <> 'trigger' "
    "UNION ALL SELECT lower(m.name), lower(c.name) FROM sqlite_master m JOIN pragma_table_xinfo(m.name) c "
    "WHERE m.type = 'table' AND m.rootpage > 0",
    "postgresql": "SELECT relname, coalesce(name, '') FROM pg_class, LATERAL (SELECT NULL UNION ALL SELECT attname "
    "FROM pg_attribute WHERE attrelid = pg_class.oid) c (name) "
    "WHERE relnamespace = to_regnamespace(quote_ident(current_schema()))",
}
_NEW_NAME = re.compile(r'(?:CREATE (?:TABLE|VIEW|INDEX)|ALTER TABLE) (\w+)(?: ADD COLUMN "?(\w+)| \(| AS| ON)')


def run_script(connection: Connection, path: Path) -> None:
    script = path.read_text(encoding="utf-8")
    statements = [statement for statement in script.split(";\n\n") if statement.strip()]
    _refuse_taken_names(connection, statements)
    run = sqlite.run if connection.dialect.name == "sqlite" else execute
    for statement in statements:
        run(connection, statement)


def _refuse_taken_names(connection: Connection, statements: list[str]) -> None:
    taken = {tuple(row) for row in connection.exec_driver_sql(_NAMES[connection.dialect.name])}
    needed = [found.groups("") for statement in statements if (found := _NEW_NAME.match(statement))]
    cause = "This is your own, but the new format needs its name. Rename it in an SQL client. Nothing was changed."
    if clashes := [
        Problem(cause, table, column=column or None) for table, column in needed if (table, column) in taken
    ]:
        raise DatabaseError(clashes)
