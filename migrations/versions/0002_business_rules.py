"""The second format. Tables are altered in place, so that users' own columns, views, triggers and grants stay."""

import re
from pathlib import Path

from alembic import op
from sqlalchemy import Connection, text

from dss.errors import DatabaseError, Problem

revision = "dss_0002"
down_revision = "dss_0001"

_NAMES = {
    "sqlite": "SELECT lower(name), '' FROM sqlite_master WHERE type <> 'trigger' "
    "UNION ALL SELECT m.name, lower(c.name) FROM sqlite_master m JOIN pragma_table_xinfo(m.name) c "
    "WHERE m.type = 'table' AND m.rootpage > 0",
    "postgresql": "SELECT relname, coalesce(name, '') FROM pg_class, LATERAL (SELECT NULL UNION ALL SELECT attname "
    "FROM pg_attribute WHERE attrelid = pg_class.oid) c (name) "
    "WHERE relnamespace = to_regnamespace(quote_ident(current_schema()))",
}
_GRANTS = """
SELECT format('GRANT %s ON %I TO %s%s', privilege_type, CAST(:new AS text),
    CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS text) END,
    CASE WHEN is_grantable AND grantee <> 0 THEN ' WITH GRANT OPTION' END)
FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
WHERE oid = to_regclass(:old) AND grantee <> (SELECT oid FROM pg_roles WHERE rolname = current_user)
"""


def upgrade() -> None:
    connection = op.get_bind()
    dialect = connection.dialect.name
    statements = Path(__file__).with_suffix(f".{dialect}.sql").read_text(encoding="utf-8").split(";\n\n")
    _refuse_taken_names(connection, statements)
    for statement in statements:
        if dialect == "sqlite":
            _run_on_sqlite(connection, statement)
        else:
            connection.exec_driver_sql(statement)
            if new := re.match(r"CREATE (?:TABLE|VIEW) (\w+)", statement):
                _grant_alike(connection, new[1])


def _refuse_taken_names(connection: Connection, statements: list[str]) -> None:
    taken = {tuple(row) for row in connection.exec_driver_sql(_NAMES[connection.dialect.name])}
    new = r'(?:CREATE (?:TABLE|VIEW|INDEX)|ALTER TABLE) (\w+)(?: ADD COLUMN "?(\w+)| \(| AS| ON)'
    names = [found.groups("") for statement in statements if (found := re.match(new, statement))]
    cause = "is your own, but the new format needs its name; rename it in an SQL client. Nothing was changed"
    if clashes := [Problem(cause, name[0], column=name[1] or None) for name in names if name in taken]:
        raise DatabaseError(clashes)


def _run_on_sqlite(connection: Connection, statement: str) -> None:
    """SQLite can neither change a check nor replace a view, so these are dropped and made again."""
    check = re.match(r"ALTER TABLE (\w+) DROP CONSTRAINT (\w+), ADD (.*)", statement)
    view = re.match(r"CREATE OR REPLACE VIEW (\w+)", statement)
    if not (changed := check or view):
        connection.exec_driver_sql(statement)
        return
    query = text("SELECT sql FROM sqlite_master WHERE lower(tbl_name) = :name AND sql NOT NULL ORDER BY name <> :name")
    own, *attached = connection.execute(query, {"name": changed[1]}).scalars()
    if check:
        table = check[1]
        columns = connection.exec_driver_sql(f"SELECT name FROM pragma_table_info('{table}')").scalars()
        listed = ", ".join(map(connection.dialect.identifier_preparer.quote_identifier, columns))
        steps = [
            f"ALTER TABLE {table} RENAME TO dss_rebuilt",
            _with_check(own, check[2], check[3]),
            f"INSERT INTO {table} (rowid, {listed}) SELECT rowid, {listed} FROM dss_rebuilt",
            "DROP TABLE dss_rebuilt",
        ]
    else:
        steps = [f"DROP VIEW {changed[1]}", statement.replace(" OR REPLACE", "", 1)]
    for step in (*steps, *attached):
        connection.exec_driver_sql(step)


def _with_check(table: str, name: str, check: str) -> str:
    """An editor that has rebuilt the table may have quoted the check's name, or dropped it."""
    found = re.search(rf"CONSTRAINT\s+\W?{name}\W?\s+CHECK\s*\(", table, re.IGNORECASE)
    if found is None:
        return table
    end, depth = found.end(), 1
    while depth:
        depth += (table[end] == "(") - (table[end] == ")")
        end += 1
    return table[: found.start()] + check + table[end:]


def _grant_alike(connection: Connection, name: str) -> None:
    """Colleagues may do with a new table or view what they may do with the old ones of its kind."""
    alike = {"result": "result_activities", "plan": "plan_activities", "run": "run_figures"}
    old = alike.get(name.partition("_")[0], "activities")
    for grant in connection.execute(text(_GRANTS), {"new": name, "old": old}).scalars().all():
        connection.exec_driver_sql(grant.replace("%", "%%"))
