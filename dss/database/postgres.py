"""What PostgreSQL leaves open: which schema is meant, whether a pooler is between, and which text it can hold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import URL, Connection, text
from sqlalchemy.exc import DBAPIError

from dss.database.address import Address
from dss.errors import DatabaseError, Problem, did_you_mean, shown
from dss.schema import INPUT_TABLES
from dss.schema.ddl import quoted

# A planner's own schema may well hold a table named sales, or another program's alembic_version.
_SCHEMAS = """
SELECT nspname, has_schema_privilege(oid, 'USAGE') AS is_usable,
    (SELECT count(*) >= 3 FROM pg_class WHERE relnamespace = pg_namespace.oid AND relkind = 'r'
        AND relname IN ('alembic_version', 'snapshots', 'scenario_changes', 'result_balances')) AS is_dss
FROM pg_namespace
"""
_LONGEST_NAME = 63
# In `options`, a backslash keeps a space from ending the value.
_PATH_OPTION = re.compile(r"(?<!\S)(?:-c\s*|--)search[_-]path=((?:\\.|\S)*)", re.IGNORECASE)


def driver_url(url: URL) -> URL:
    """Without the schema, which each transaction sets for itself: a pooler refuses it at the login, or ignores it."""
    options = _PATH_OPTION.sub("", _options(url)).strip()
    plain = url.difference_update_query(["schema", "options"])
    return plain.update_query_dict({"options": options}) if options else plain


def is_pooled(connection: Connection) -> bool:
    """A pooler makes up the process number that the client is told at the login."""
    driver: Any = connection.connection.driver_connection
    return connection.exec_driver_sql("SELECT pg_backend_pid()").scalar() != driver.info.backend_pid


def settled_schema(connection: Connection, address: Address) -> str:
    """The one that the URL names. Otherwise the first on the search path with dss's tables, or else a usable one."""
    known = {row.nspname: row for row in connection.execute(text(_SCHEMAS))}
    setting, user = connection.execute(text("SELECT current_setting('search_path'), current_user")).one()
    candidates = _named_schemas(address, user)
    if len(candidates) > 1:
        raise DatabaseError(f"{address} names the schemas {' and '.join(map(shown, candidates))}. Name only one.")
    if not candidates:
        path = _names(setting, user)
        found = [name for name in path if name in known]
        plants = [name for name in found if known[name].is_dss]
        usable = [name for name in found if known[name].is_usable]
        candidates = plants or usable or found or path[-1:]
    if not candidates or not candidates[0]:
        raise DatabaseError(f"It is not clear which schema of {address} is meant. End the URL in ?schema=NAME.")
    schema = candidates[0]
    if schema not in known:
        hint = did_you_mean(schema, known) or ". CREATE SCHEMA makes one."
        raise DatabaseError(f"{address} has no schema {shown(schema)}{hint}")
    if not known[schema].is_usable:
        grant = f"GRANT USAGE ON SCHEMA {quoted(schema)} TO {quoted(user)}"
        raise DatabaseError(f"You may not use the schema {shown(schema)} of {address}. Its owner can allow it: {grant}")
    return schema


def unstorable(connection: Connection, tables: Mapping[str, Sequence[Sequence[Any]]]) -> Iterator[Problem]:
    """The cells of these input rows that have a character which the database's encoding lacks."""
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
    if encoding in ("UTF8", "SQL_ASCII"):
        return
    holds: dict[str, bool] = {}
    for name, rows in tables.items():
        table = INPUT_TABLES[name]
        for row in rows:
            for column, value in zip(table.names, row):
                for character in value if isinstance(value, str) and not value.isascii() else ():
                    if character not in holds:
                        holds[character] = _holds(connection, character)
                    if not holds[character]:
                        cause = f"A database in the encoding {encoding} cannot hold the character {shown(character)}."
                        advice = "Change the text, or use a database made with ENCODING 'UTF8'."
                        yield Problem(f"{cause} {advice}", name, dict(zip(table.key, row)), column)
                        break


def _holds(connection: Connection, character: str) -> bool:
    try:
        with connection.begin_nested():
            connection.execute(text("SELECT CAST(:character AS text)"), {"character": character})
    except DBAPIError:
        return False
    return True


def _options(url: URL) -> str:
    return " ".join(url.normalized_query.get("options", ()))


def _named_schemas(address: Address, user: str) -> list[str]:
    """The URL's `schema`, and the first of a search path in its `options`."""
    assert address.url is not None
    named = list(address.url.normalized_query.get("schema", ()))
    if paths := _PATH_OPTION.findall(_options(address.url)):
        named += _names(re.sub(r"\\(.)", r"\1", paths[-1]), user)[:1] or [""]
    return list(dict.fromkeys(named))


def _names(search_path: str, user: str) -> list[str]:
    """As the server reads them: in lower case unless quoted."""
    names = [
        exact.replace('""', '"') or re.sub("[A-Z]", lambda letter: letter[0].lower(), bare)
        for exact, bare in re.findall(r'"((?:[^"]|"")*)"|([^,\s]+)', search_path)
    ]
    return [user if name == "$user" else name[:_LONGEST_NAME] for name in names if name]
