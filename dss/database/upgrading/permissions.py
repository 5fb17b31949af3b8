"""On PostgreSQL, an upgrade leaves everyone with the rights that they had."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, text

from dss.database.store import execute
from dss.schema.ddl import quoted

_RELATIONS = """
SELECT relname FROM pg_class
WHERE relnamespace = to_regnamespace(quote_ident(current_schema())) AND relkind IN ('r', 'v')
"""
_GRANTS = """
SELECT format('GRANT %s ON %I TO %s%s', privilege_type, CAST(:new AS text),
    CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS text) END,
    CASE WHEN is_grantable AND grantee <> 0 THEN ' WITH GRANT OPTION' END)
FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
WHERE oid = to_regclass(:old) AND grantee <> (SELECT oid FROM pg_roles WHERE rolname = current_user)
"""
# By the first word of its name, the old table or view that a new one is like. All others are input tables.
_ALIKE = {"result": "result_activities", "plan": "plan_activities", "agreed": "plan_activities", "run": "run_figures"}


@contextmanager
def permissions_kept(connection: Connection) -> Iterator[None]:
    if connection.dialect.name == "sqlite":
        yield
        return
    before = set(connection.exec_driver_sql(_RELATIONS).scalars())
    yield
    for name in set(connection.exec_driver_sql(_RELATIONS).scalars()) - before if before else ():
        alike = _ALIKE.get(name.partition("_")[0], "activities")
        for grant in connection.execute(text(_GRANTS), {"new": name, "old": quoted(alike)}).scalars().all():
            execute(connection, grant)
