"""Opening, making and upgrading a database."""

from __future__ import annotations

import itertools
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, inspect

from dss import resources
from dss.database.address import Address
from dss.database.store import Store
from dss.errors import DatabaseError

# Oldest first. Listed here so that opening a database need not import Alembic.
FORMATS = ("dss_0001",)

# With foreign keys on, rebuilding a table would delete its children; without the legacy rule, views would stop it.
_REBUILD_PRAGMAS = ("foreign_keys = OFF", "legacy_alter_table = ON")


@dataclass(frozen=True)
class Upgrade:
    old_format: str
    new_format: str
    backup: Path | None


def open_store(address: Address) -> Store:
    store = _existing(address)
    with store.reading() as connection:
        _require_current(_format(connection, address), address)
    return store


@contextmanager
def creating(address: Address) -> Iterator[Store]:
    """The database, made if need be. If the block fails, a file made here is removed again."""
    path = address.path
    is_new = path is not None and not path.exists()
    try:
        if path is not None and is_new:
            path.touch()
    except OSError as error:
        raise DatabaseError(f"{address} cannot be made: {error.strerror}") from None
    try:
        store = _existing(address)
        with store.reading() as connection:
            found = _format(connection, address)
        if found is None:
            with _migrating(store) as connection:
                if _format(connection, address) is None:
                    _migrate(connection)
        else:
            _require_current(found, address)
        yield store
    except BaseException:
        if path is not None and is_new:
            path.unlink(missing_ok=True)
        raise


def upgrade(address: Address) -> Upgrade:
    store = _existing(address)
    with store.reading() as connection:
        found = _format(connection, address)
        if found is None or found == FORMATS[-1]:
            _require_current(found, address)
            return Upgrade(FORMATS[-1], FORMATS[-1], None)
        backup = _back_up(connection, address.path, found) if address.path else None
    with _migrating(store) as connection:
        _migrate(connection)
    return Upgrade(found, FORMATS[-1], backup)


def _existing(address: Address) -> Store:
    if address.path is not None and address.path.is_dir():
        raise DatabaseError(f"{address} is a folder, not a database")
    if address.path is not None and not address.path.exists():
        raise DatabaseError(f"there is no database at {address}; `dss init`, `dss import` or `dss demo` makes one")
    return Store(address)


def _format(connection: Connection, address: Address) -> str | None:
    """The database's format, or None if it has no tables at all."""
    tables = inspect(connection).get_table_names()
    if not tables:
        return None
    found = ""
    if "alembic_version" in tables:
        found = str(connection.exec_driver_sql("SELECT max(version_num) FROM alembic_version").scalar() or "")
    if found in FORMATS:
        return found
    if found.startswith("dss_") or (found and {"runs", "snapshots", "scenario_changes"} <= set(tables)):
        raise DatabaseError(f"{address} was written by a newer dss (format {found!r}); install a newer release")
    raise DatabaseError(f"{address} holds other tables and is not a dss database; choose another with --db")


def _require_current(found: str | None, address: Address) -> None:
    if found is None:
        raise DatabaseError(f"{address} has no tables; `dss init` makes them")
    if found != FORMATS[-1]:
        raise DatabaseError(f"{address} was written by an older dss (format {found}); run `dss upgrade`")


@contextmanager
def _migrating(store: Store) -> Iterator[Connection]:
    with store.writing(pragmas=_REBUILD_PRAGMAS) as connection:
        if not store.is_sqlite:
            connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext(current_schema() || ' dss'))")
        yield connection


def _migrate(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(resources.folder("migrations")).replace("%", "%%"))
    command.upgrade(config, FORMATS[-1])


def _back_up(connection: Connection, path: Path, found: str) -> Path:
    names = (path.with_name(f"{path.name}.{found}{f'-{n}' if n else ''}.bak") for n in itertools.count())
    backup = next(name for name in names if not name.exists())
    partial = backup.with_suffix(".part")
    source = connection.connection.driver_connection
    assert source is not None
    try:
        partial.unlink(missing_ok=True)
        with closing(sqlite3.connect(partial)) as copy:
            source.backup(copy)
        return partial.rename(backup)
    except (OSError, sqlite3.Error) as error:
        raise DatabaseError(f"the backup {backup} cannot be written ({error}); nothing was changed") from None
    finally:
        partial.unlink(missing_ok=True)
