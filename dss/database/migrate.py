"""Opening, making and upgrading a database."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, inspect
from sqlalchemy.exc import DBAPIError

from dss import resources
from dss.database.address import Address
from dss.database.store import READ_COMMITTED, Store, execute
from dss.database.upgrading.backup import back_up
from dss.database.upgrading.permissions import permissions_kept
from dss.errors import DatabaseError, Problem, shown
from dss.option_names import caller, command, option
from dss.progress import notice
from dss.schema.ddl import quoted

# Oldest first. Listed here so that opening a database need not import Alembic.
FORMATS = ("dss_0001", "dss_0002", "dss_0003")

UPGRADE_WAIT = 60.0  # another program may be upgrading the same file

# With foreign keys on, rebuilding a table would delete its children; without the legacy rule, views would stop it.
_REBUILD_PRAGMAS = ("foreign_keys = OFF", "legacy_alter_table = ON")


@dataclass(frozen=True)
class Upgrade:
    """What an upgrade has done. The formats are equal if there was nothing to do. Only a file gets a `backup`."""

    old_format: str
    new_format: str
    backup: Path | None


def open_store(address: Address) -> Store:
    store = _existing(address)
    with store.reading() as connection:
        found = _format(connection, store.address)
    _make_current(store, found)
    return store


@contextmanager
def creating(address: Address, *, upgrading: bool = True) -> Iterator[Store]:
    """The database, made if need be. If the block fails, a file made here is removed again.

    Without `upgrading`, one of an older format is refused, and stays as it is.
    """
    path = address.path
    is_new = path is not None and not path.exists()
    try:
        if path is not None and is_new:
            path.touch()
    except OSError as error:
        raise DatabaseError(f"The database {address} cannot be made: {error.strerror}.") from None
    try:
        store = _existing(address)
        with store.reading() as connection:
            found = _format(connection, store.address)
        if found is None:
            with _migrating(store) as connection:
                if _format(connection, store.address) is None:
                    _migrate(connection)
        elif found == FORMATS[-1] or upgrading:
            _make_current(store, found)
        else:
            raise DatabaseError(f"{address} is already a database, of an older dss. {_choose_another()}")
        yield store
    except BaseException:
        if path is not None and is_new:
            path.unlink(missing_ok=True)
        raise


def upgrade(address: Address) -> Upgrade:
    store = _existing(address)
    with store.reading() as connection:
        found = _format(connection, store.address)
    if found in FORMATS[:-1]:
        return _upgrade(store)
    _make_current(store, found)
    return Upgrade(FORMATS[-1], FORMATS[-1], None)


def _upgrade(store: Store) -> Upgrade:
    """One transaction, whose lock also covers the backup. Of two programs, the second finds the work done."""
    address = store.address
    backup = None
    notices: list[str] = []
    try:
        with _migrating(store) as connection:
            found = str(_format(connection, address))
            if found != FORMATS[-1]:
                backup = back_up(address.path, found) if address.path else None
                broken = _broken_views(connection)
                with permissions_kept(connection, notices):
                    _migrate(connection)
                for name in sorted(_broken_views(connection) - broken):
                    notices.append(f"Your view {shown(name)} needs mending: it no longer works with the new columns.")
    except DatabaseError as error:
        if backup:
            backup.unlink()  # nothing has changed, and each further try would leave another
        raise DatabaseError(
            [Problem(f"{address} is of an older format, and could not be upgraded."), *error.problems]
        ) from None
    for line in dict.fromkeys(notices):
        notice(line)
    return Upgrade(found, FORMATS[-1], backup)


def _broken_views(connection: Connection) -> set[str]:
    """SQLite looks up a view's columns at each use, so a new column can break it. PostgreSQL has settled them."""
    broken = set()
    for name in inspect(connection).get_view_names() if connection.dialect.name == "sqlite" else ():
        try:
            execute(connection, f"SELECT * FROM {quoted(name)} LIMIT 0")
        except DBAPIError:
            broken.add(name)
    return broken


def _existing(address: Address) -> Store:
    if address.path is not None and address.path.is_dir():
        raise DatabaseError(f"{address} is a folder, not a database.")
    if address.path is not None and not address.path.exists():
        raise DatabaseError(f"There is no database at {address}. {_ways_to_make_one()} makes one.")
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
        raise DatabaseError(
            f"{address} was written by a newer dss, in the format {shown(found)}. Install a newer release."
        )
    raise DatabaseError(f"{address} is not a dss database: it holds other tables. {_choose_another()}")


def _make_current(store: Store, found: str | None) -> None:
    """A file is upgraded on first use. A server is not: colleagues may still run an older dss."""
    address = store.address
    if found is None:
        raise DatabaseError(f"{address} has no tables. {command('init')} makes them.")
    if found == FORMATS[-1]:
        return
    if not store.is_sqlite:
        raise DatabaseError(
            f"{address} was written by an older dss, in the format {found}. "
            f"The owner of its tables must run {command('upgrade')} first."
        )
    if backup := _upgrade(store).backup:
        notice(
            f"{address} was upgraded from the format {found} to {FORMATS[-1]}. A copy from before that is in {backup}."
        )


def _choose_another() -> str:
    return f"Choose another with {option('db')}."


def _ways_to_make_one() -> str:
    return "`dss.create()`" if caller() == "python" else "`dss init`, `dss import` or `dss demo`"


@contextmanager
def _migrating(store: Store) -> Iterator[Connection]:
    if store.is_sqlite:
        # IMMEDIATE keeps writers out, and lets the backup read.
        opening = [*(f"PRAGMA {pragma}" for pragma in _REBUILD_PRAGMAS), "BEGIN IMMEDIATE"]
    else:
        opening = [READ_COMMITTED, "SELECT pg_advisory_xact_lock(hashtext(current_schema() || ' dss'))"]
    with store.transaction(opening, UPGRADE_WAIT) as connection:
        yield connection


def _migrate(connection: Connection) -> None:
    from alembic.command import upgrade as upgrade_to
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(resources.folder("migrations")).replace("%", "%%"))
    upgrade_to(config, FORMATS[-1])
