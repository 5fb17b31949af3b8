"""Databases of earlier releases, databases of a test's own, and SQL that goes past dss's own checks."""

import gzip
import re
from pathlib import Path
from urllib.parse import quote

from sqlalchemy import make_url

from dss.database import store
from dss.database.address import locate
from dss.database.store import Store
from dss.schema.ddl import quoted
from tests.conftest import POSTGRES


def execute(target, *statements):
    with Store(locate(target)).writing() as connection:
        for statement in statements:
            result = store.execute(connection, statement)
        return [dict(row) for row in result.mappings()] if result.returns_rows else None


def all_rows(target):
    names = "sqlite_master WHERE type = 'table'"
    if "://" in target:
        names = "(SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()) t"
    tables = {row["name"] for row in execute(target, f"SELECT name FROM {names}")} - {"alembic_version"}
    with Store(locate(target)).reading() as connection:
        return {
            name: list(map(dict, store.execute(connection, f"SELECT * FROM {quoted(name)}").mappings()))
            for name in tables
        }


def restored(name, target):
    """Puts a kept database, such as first_format/mill, at a path or URL that has no tables yet."""
    kept = Path(__file__).parent / name
    if "://" in target:
        dump = gzip.decompress(kept.with_suffix(".sql.gz").read_bytes()).decode()
        dump = re.sub(r"^(\\|CREATE SCHEMA).*", "", dump, flags=re.MULTILINE)
        execute(target, dump.replace(f"dss_{kept.parent.name}", Store(locate(target)).address.schema))
    else:
        Path(target).write_bytes(gzip.decompress(kept.with_suffix(".db.gz").read_bytes()))
    return target


def on_server(url, script):
    """On a connection that dss has no part in. Returns the first statement's rows, if it has any."""
    import psycopg

    with psycopg.connect(url, autocommit=True) as server:
        cursor = server.execute(script)
        return cursor.fetchall() if cursor.description else None


def with_parameter(url, name, value):
    return f"{url}{'&' if '?' in url else '?'}{name}={quote(value)}"


def with_options(url, options):
    return with_parameter(url, "options", options)


def new_database(name, encoding="UTF8"):
    on_server(POSTGRES, f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    return make_url(POSTGRES).set(database=name).render_as_string(hide_password=False)
