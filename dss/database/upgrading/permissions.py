"""On PostgreSQL, an upgrade leaves everyone with the rights that they had, and lets no one see more."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from dss.database.store import execute
from dss.errors import shown
from dss.schema import TABLES
from dss.schema.views import views
from dss.wording import some_of

_SCHEMA = "to_regnamespace(quote_ident(current_schema()))"
_RELATIONS = f"""
SELECT relname AS name, relkind = 'v' AS is_view, CAST(CAST(relowner AS regrole) AS text) AS owner,
    coalesce(reloptions, '{{}}') AS options, relrowsecurity AS has_row_security,
    ARRAY(SELECT ARRAY[CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS text) END,
        privilege_type, CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END]
        FROM aclexplode(coalesce(relacl, acldefault('r', relowner)))) AS grants
FROM pg_class WHERE relnamespace = {_SCHEMA} AND relkind IN ('r', 'v')
"""
# For all that replacing a view, a function or a check resets, the statement that sets it as it is now.
_SETTINGS = f"""
SELECT format('ALTER VIEW %I SET (%s)', relname, array_to_string(reloptions, ', '))
    FROM pg_class WHERE relnamespace = {_SCHEMA} AND relkind = 'v' AND reloptions IS NOT NULL
UNION ALL SELECT 'ALTER FUNCTION settings_replace_blank() SECURITY DEFINER'
    FROM pg_proc WHERE oid = to_regprocedure('settings_replace_blank()') AND prosecdef
UNION ALL SELECT format('COMMENT ON CONSTRAINT %I ON %I IS %L', conname, relname, comment)
    FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid,
        obj_description(pg_constraint.oid, 'pg_constraint') AS comment
    WHERE relnamespace = {_SCHEMA} AND comment IS NOT NULL
"""
_SECURITY_OPTIONS = ("security_invoker", "security_barrier")


class _Relation:
    """A table or view of dss, with who owns it and who may use it."""

    def __init__(
        self, name: str, is_view: bool, owner: str, options: list[str], has_row_security: bool, grants: list[list[str]]
    ) -> None:
        self.name = name
        self.is_view = is_view
        self.owner = owner
        self.has_row_security = has_row_security
        values = dict(option.split("=", 1) for option in options)
        self.security = {option for option in _SECURITY_OPTIONS if _is_true(values.get(option, "false"))}
        self.grants = {(role, privilege): grant_option for role, privilege, grant_option in grants}

    @property
    def family(self) -> str:
        """Views of all runs, such as run_service, or views of one plan."""
        return "run" if self.name.startswith("run_") else "plan"


@contextmanager
def permissions_kept(connection: Connection, notices: list[str]) -> Iterator[None]:
    """For the block that runs the migrations. Adds to `notices` what the owner has to look into."""
    old = {} if connection.dialect.name == "sqlite" else _relations(connection)
    settings = _settings(connection) if old else set()
    yield
    if not old:
        return
    for statement in settings - _settings(connection):
        execute(connection, statement)
    new = [relation for name, relation in _relations(connection).items() if name not in old]
    old_views = [relation for relation in old.values() if relation.is_view]
    for relation in new:
        if relation.is_view:
            notices += _secure_view(connection, relation, old_views)
        else:
            alike = old.get("result_activities" if relation.name.startswith("result_") else "activities")
            _grant(connection, relation, alike.grants if alike else {})
    notices += _hand_over(connection, new, old["activities"].owner)
    limited = sorted(name for name, relation in old.items() if relation.has_row_security)
    if limited and (tables := sorted(relation.name for relation in new if not relation.is_view)):
        notices.append(
            f"Row policies limit who sees what in {some_of(limited, 5)}, but the new tables have none. They are "
            f"still empty; add the policies that they need before the next import or run: {', '.join(tables)}."
        )


def _relations(connection: Connection) -> dict[str, _Relation]:
    declared = {*TABLES, *(view.name for view in views("postgresql"))}
    return {row.name: _Relation(**row._asdict()) for row in execute(connection, _RELATIONS) if row.name in declared}


def _settings(connection: Connection) -> set[str]:
    return set(execute(connection, _SETTINGS).scalars())


def _secure_view(connection: Connection, view: _Relation, old_views: list[_Relation]) -> list[str]:
    """A new view shows old rows at once. So it is as strict as the strictest old one, in options and in grants."""
    if security := sorted({option for each in old_views for option in each.security}):
        execute(connection, f"ALTER VIEW {view.name} SET ({', '.join(f'{option} = true' for option in security)})")
    family = [each.grants for each in old_views if each.name.startswith(f"{view.family}_")]
    offered = {right: grant_option for grants in family for right, grant_option in grants.items()}
    shared = {right: min(grants[right] for grants in family) for right in offered if all(right in g for g in family)}
    _grant(connection, view, shared)
    return [
        f"The role {shown(role)} may read only some of the {view.family}_ views, so it was given no right to read "
        "the new ones. GRANT SELECT gives it that."
        for role, privilege in offered.keys() - shared.keys() - view.grants.keys()
        if privilege == "SELECT"
    ]


def _grant(connection: Connection, relation: _Relation, grants: dict[tuple[str, str], str]) -> None:
    for (role, privilege), grant_option in grants.items():
        if role != relation.owner:
            execute(connection, f"GRANT {privilege} ON {relation.name} TO {role}{grant_option}")


def _hand_over(connection: Connection, new: list[_Relation], owner: str) -> list[str]:
    """A view reads with its owner's rights, and only the owner of a table can upgrade it next time."""
    try:
        with connection.begin_nested():
            for relation in new:
                if relation.owner != owner:
                    execute(connection, f"ALTER TABLE {relation.name} OWNER TO {owner}")
    except DBAPIError as error:
        return [f"The new tables and views are yours, since they could not be given to {owner}: {error.orig}."]
    return []


def _is_true(value: str) -> bool:
    """PostgreSQL keeps an option as it was typed."""
    return value.lower() in ("on", "1") or value.lower().startswith(("t", "y"))
