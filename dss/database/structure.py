"""Tables, columns and views that someone has dropped or renamed by hand."""

from __future__ import annotations

from sqlalchemy import Connection

from dss.errors import DatabaseError, Problem
from dss.schema import TABLES
from dss.schema.views import views

# A virtual table has no root page. Asked for its columns, it fails unless its module is loaded.
_COLUMNS = {
    "sqlite": "SELECT m.name, c.name FROM sqlite_master m JOIN pragma_table_info(m.name) c WHERE m.type = 'table' "
    "AND m.rootpage > 0 UNION ALL SELECT name, NULL FROM sqlite_master WHERE type = 'view'",
    "postgresql": "SELECT relname, attname FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid "
    "WHERE relnamespace = to_regnamespace(quote_ident(current_schema())) AND attnum > 0",
}


def require_whole(connection: Connection) -> None:
    dialect = connection.dialect.name
    found = {(table, column) for table, column in connection.exec_driver_sql(_COLUMNS[dialect])}
    present = {table for table, _ in found}
    schema = None if dialect == "sqlite" else connection.exec_driver_sql("SELECT current_schema()").scalar()
    where = "the database" if schema is None else f"the database (schema {schema})"
    advice = f"Make it again as `python -m dss.schema.ddl {dialect}` prints it."
    expected = dict.fromkeys(TABLES, "table") | {view.name: "view" for view in views(dialect)}
    problems = [
        Problem(f"This {kind} is missing from {where}. {advice}", name)
        for name, kind in expected.items()
        if name not in present
    ]
    problems += [
        Problem(f"This column is missing from {where}. {advice}", name, column=column)
        for name, table in TABLES.items()
        for column in table.names
        if name in present and (name, column) not in found
    ]
    if problems:
        raise DatabaseError(problems)
