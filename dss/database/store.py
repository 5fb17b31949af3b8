"""Transactions on SQLite and PostgreSQL, and waiting for their locks."""

from __future__ import annotations

import itertools
import os
import sqlite3
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, CursorResult, Engine, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from dss.database.address import Address, sqlite_uri
from dss.database.faults import in_words, is_lock
from dss.database.postgres import driver_url, is_pooled, settled_schema
from dss.errors import DatabaseError, UsageError, shown
from dss.interrupts import ctrl_c_held
from dss.progress import notice
from dss.schema import listed
from dss.schema.ddl import quoted

LOCK_WAIT = 10.0
# Whatever the server's default: after waiting for a lock, a transaction must see what its holder has written.
READ_COMMITTED = "SET TRANSACTION ISOLATION LEVEL READ COMMITTED"
_POLL = 0.2  # seconds; short waits inside the driver keep Ctrl-C working


class Store:
    """One database. It holds no connection, and so no lock, between transactions."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self.is_sqlite = address.path is not None
        self._engine = _engine(address)
        self._settings: list[str] = []
        if not self.is_sqlite:
            with self.transaction([]) as connection:
                schema = settled_schema(connection, address)
            self.address = replace(address, schema=schema)
            # With no other schema on the path, no statement can reach another plant's tables.
            # A server may be set to round the numbers that it sends.
            self._settings = [f"search_path = {quoted(schema)}", "extra_float_digits = 3"]

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A transaction that sees one state of the database."""
        if self.is_sqlite:
            opening = ["PRAGMA foreign_keys = ON", "BEGIN", "SELECT count(*) FROM sqlite_master"]
        else:
            opening = ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"]
        with self.transaction(opening) as connection:
            yield connection

    @contextmanager
    def writing(
        self, tables: Iterable[str] = (), *, wait: float = LOCK_WAIT, foreign_keys: bool = True
    ) -> Iterator[Connection]:
        """All of the change or none, with other writers kept out of `tables` meanwhile.

        Only SQLite can do without checking `foreign_keys`.
        """
        if self.is_sqlite:
            # EXCLUSIVE does all the waiting here; otherwise a reader could still fail the commit.
            opening = [f"PRAGMA foreign_keys = {'ON' if foreign_keys else 'OFF'}", "BEGIN EXCLUSIVE"]
        else:
            names = ", ".join(tables)
            opening = [READ_COMMITTED, f"LOCK TABLE {names} IN SHARE ROW EXCLUSIVE MODE"] if names else []
        with self.transaction(opening, wait) as connection:
            yield connection

    @contextmanager
    def transaction(self, opening: Sequence[str], wait: float = LOCK_WAIT) -> Iterator[Connection]:
        """Runs `opening` as soon as no lock is in its way, and commits if the block ends well."""
        wait = _lock_wait(wait)
        try:
            with self._engine.connect() as connection:
                self._begin(connection, opening, wait)
                yield connection
                with ctrl_c_held():  # SQLAlchemy fails an assertion if one comes in the midst of a commit
                    connection.commit()
        except (DBAPIError, self._engine.dialect.loaded_dbapi.Error) as error:
            raise DatabaseError(in_words(getattr(error, "orig", error), self.address, wait)) from None
        except UnicodeEncodeError as error:
            raise DatabaseError(f"{shown(error.object)} is not valid text. Is the terminal set to UTF-8?") from None

    @contextmanager
    def outside_transaction(self) -> Iterator[Connection]:
        """For statements such as VACUUM. Behind a pooler they run with the server's own settings."""
        with self.transaction([]) as connection:
            if not self.is_sqlite:
                # A pooler would lose a setting of the session before the next statement, and pass it on to others.
                settings = [] if is_pooled(connection) else [*self._settings, self._timeout(_lock_wait(LOCK_WAIT))]
                connection.rollback()
                driver: Any = connection.connection.driver_connection
                driver.autocommit = True
                for setting in settings:
                    driver.execute(f"SET {setting}")
            yield connection

    def _timeout(self, seconds: float) -> str:
        """The setting that limits the wait for a lock. PostgreSQL would take 0 for no limit."""
        return f"{'busy_timeout' if self.is_sqlite else 'lock_timeout'} = {int(seconds * 1000) + 1}"

    def _begin(self, connection: Connection, opening: Sequence[str], wait: float) -> None:
        set_here = "PRAGMA" if self.is_sqlite else "SET LOCAL"  # SET LOCAL ends with the transaction, as a pooler needs
        settings = [f"{set_here} {setting}" for setting in (self._timeout(_POLL), *self._settings)]
        deadline = time.monotonic() + wait
        for attempt in itertools.count():
            try:
                for statement in (*settings, *opening, f"{set_here} {self._timeout(wait)}"):
                    execute(connection, statement)
                return
            except DBAPIError as error:
                connection.rollback()
                if not is_lock(error.orig) or time.monotonic() >= deadline:
                    raise
                if attempt == 1:
                    notice(f"{self.address} is locked by another program. Waiting for up to {wait:g} seconds.")
                time.sleep(0.02)


def execute(connection: Connection, statement: str) -> CursorResult[Any]:
    """Runs SQL that has no parameters, so that a % or a : in it is only text."""
    return connection.exec_driver_sql(statement, execution_options={"no_parameters": True})


def insert(connection: Connection, table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Bulk insert through the driver, several times as fast as bound statements. Names come from the schema."""
    driver: Any = connection.connection.driver_connection
    target = f"{table} ({listed(columns)})"
    if connection.dialect.name == "sqlite":
        driver.executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * len(columns))})", rows)
        return
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def _lock_wait(usual: float) -> float:
    given = os.environ.get("DSS_LOCK_WAIT") or str(usual)
    if not given.replace(".", "", 1).isdecimal():
        raise UsageError(f"DSS_LOCK_WAIT must be a number of seconds, not {shown(given)}.")
    return min(float(given), 86_400)


def _engine(address: Address) -> Engine:
    if address.url is not None:
        arguments: dict[str, Any] = {
            "client_encoding": "utf8",  # or else the driver would give bytes for text under SQL_ASCII
            "prepare_threshold": None,  # behind a pooler, a prepared statement would stay with the next client
        }
        if "connect_timeout" not in address.url.query:
            arguments["connect_timeout"] = 10
        try:
            return create_engine(driver_url(address.url), poolclass=NullPool, connect_args=arguments)
        except ImportError:
            raise DatabaseError("PostgreSQL needs a driver. Install it with `pip install 'psycopg[binary]'`.") from None
    assert address.path is not None
    # mode=rw never creates the file; with no isolation level the driver leaves BEGIN to us, for DDL too.
    uri = f"{sqlite_uri(address.path.absolute())}?mode=rw"
    return create_engine(
        "sqlite://", poolclass=NullPool, creator=lambda: sqlite3.connect(uri, uri=True, isolation_level=None)
    )
