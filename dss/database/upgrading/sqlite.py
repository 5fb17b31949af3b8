"""The statements of a migration that SQLite lacks: replacing a view or a check, and dropping NOT NULL.

The table or view is made again from the SQL that the file holds, so users' own columns, indexes and triggers stay.
Foreign keys must be off and `legacy_alter_table` on, so that child rows and views are left as they are.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from sqlalchemy import Connection, text

from dss.database.store import execute
from dss.schema.ddl import quoted

_TOKEN = re.compile(
    r"""--[^\n]*|/\*.*?\*/|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|\w+|\S""",
    re.DOTALL,
)
_OBJECTS = """
SELECT sql FROM sqlite_master WHERE lower(tbl_name) = :name AND sql NOT NULL
ORDER BY type NOT IN ('table', 'view'), rowid
"""


def run(connection: Connection, statement: str) -> None:
    if found := re.match(r"ALTER TABLE (\w+) DROP CONSTRAINT (\w+), ADD (.*)", statement):
        table, name, check = found.groups()
        _rebuild(connection, table, lambda sql: _with_check(sql, name, check))
    elif found := re.match(r"ALTER TABLE (\w+) ALTER COLUMN (\w+) DROP NOT NULL", statement):
        table, column = found.groups()
        _rebuild(connection, table, lambda sql: _nullable(sql, column))
    elif found := re.match(r"CREATE OR REPLACE VIEW (\w+)", statement):
        triggers = _definitions(connection, found[1])[1:]
        for step in (f"DROP VIEW IF EXISTS {found[1]}", statement.replace(" OR REPLACE", "", 1), *triggers):
            execute(connection, step)
    else:
        execute(connection, statement)


def _definitions(connection: Connection, name: str) -> list[str]:
    """The SQL of a table or view, and then that of its indexes and triggers."""
    return list(connection.execute(text(_OBJECTS), {"name": name}).scalars())


def _rebuild(connection: Connection, table: str, edit: Callable[[str], str]) -> None:
    columns = connection.execute(text("SELECT name FROM pragma_table_info(:table)"), {"table": table}).scalars()
    listed = ", ".join(["_rowid_", *map(quoted, columns)])
    definitions = _definitions(connection, table)
    execute(connection, f"ALTER TABLE {table} RENAME TO dss_rebuilt")
    execute(connection, edit(definitions[0]))
    execute(connection, f"INSERT INTO {table} ({listed}) SELECT {listed} FROM dss_rebuilt")
    execute(connection, "DROP TABLE dss_rebuilt")
    for index_or_trigger in definitions[1:]:
        execute(connection, index_or_trigger)


def _with_check(sql: str, name: str, check: str) -> str:
    """An editor that has rebuilt the table may have dropped the check; then it stays dropped."""
    for clause in _clauses(sql):
        if found := _find(clause, "constraint", name, "check", "(", ")"):
            return sql[: found[0]] + check + sql[found[1] :]
    return sql


def _nullable(sql: str, column: str) -> str:
    for clause in _clauses(sql):
        if _word(clause[0]) == column and (found := _find(clause, "not", "null")):
            return sql[: found[0]].rstrip(" ") + sql[found[1] :]
    return sql


def _clauses(sql: str) -> Iterator[list[re.Match[str]]]:
    """The tokens of each column or constraint of a CREATE TABLE, without comments and what stands in brackets."""
    clause: list[re.Match[str]] = []
    depth = 0
    for token in _TOKEN.finditer(sql):
        depth -= token[0] == ")"
        if clause and (depth, token[0]) in ((1, ","), (0, ")")):
            yield clause
            clause = []
        elif depth == 1 and not token[0].startswith(("--", "/*")):
            clause.append(token)
        depth += token[0] == "("


def _find(clause: list[re.Match[str]], *words: str) -> tuple[int, int] | None:
    """Where in the SQL these words begin and end."""
    for start in range(len(clause)):
        tokens = clause[start : start + len(words)]
        if tuple(map(_word, tokens)) == words:
            return tokens[0].start(), tokens[-1].end()
    return None


def _word(token: re.Match[str]) -> str:
    return token[0].strip("\"`[]'").lower()
