"""Changing the input tables in one transaction, with an entry in the log from which it can be undone."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime

from sqlalchemy import Connection

from dss.database.rewriting import undo_log
from dss.database.rewriting.differences import Difference, Keyed, TableChange, differences, keyed
from dss.database.rewriting.own_columns import OwnValues
from dss.database.rewriting.own_references import OwnReferences
from dss.database.rewriting.undo_log import Change, history, moved_since
from dss.database.snapshot import Snapshot, read_snapshot
from dss.database.store import Store
from dss.database.structure import require_whole
from dss.errors import ConflictError, DataError
from dss.progress import notice, show
from dss.schema import INPUT_TABLES


class Rewrite:
    """An open transaction. `before` holds the tables as they stand, and no one else can change them."""

    def __init__(self, connection: Connection, dry_run: bool) -> None:
        require_whole(connection)
        self.connection = connection
        self.before = read_snapshot(connection)
        self._dry_run = dry_run

    def write(self, after: Snapshot, kind: str, description: str, **details: int) -> Change:
        """Makes the tables hold `after`, which the caller has checked: the database's foreign keys may be off."""
        connection = self.connection
        found = differences(self.before, after.with_selected_work_in_progress())
        last = connection.exec_driver_sql("SELECT max(change_id) FROM undo_log").scalar() or 0
        now = datetime.now(UTC).isoformat(timespec="seconds")
        change = Change(last + 1, kind, now, description, _counts(found), **details)
        ways_back = {} if self._dry_run else {name: undo_log.way_back(connection, each) for name, each in found.items()}
        self._apply(found, change, {})
        if not self._dry_run:
            # Read back, because the database may store a value in another type.
            written = read_snapshot(connection, found).tables if found else {}
            stored = Snapshot(self.before.tables | {name: written[name] for name in found})
            undo_log.add_entry(connection, change, stored.hash, ways_back)
        return change

    def undo(self, change: Change) -> Change:
        earlier, own = undo_log.tables_before(self.connection, change, self.before)
        found = differences(self.before, earlier)
        self._apply(found, change, own)
        if not self._dry_run:
            undo_log.remove_entry(self.connection, change)
        return replace(change, tables=_counts(found))

    def _apply(self, found: dict[str, Difference], change: Change, own: Mapping[str, OwnValues]) -> None:
        references = OwnReferences(self.connection, found)
        if self._dry_run:
            references.refuse_losses()
        else:
            with references.guarding():
                self._write(found, own)
        for line in references.notices(is_renumbered=bool(change.periods)):
            notice(f"notice: {line}")

    def _write(self, found: dict[str, Difference], own: Mapping[str, OwnValues]) -> None:
        if self.connection.dialect.name != "sqlite":
            self.connection.exec_driver_sql("SET CONSTRAINTS ALL DEFERRED")
        for done, (name, difference) in enumerate(found.items()):
            show(f"writing {name}", done, len(found))
            difference.write(self.connection, own.get(name))


@contextmanager
def rewriting(store: Store, dry_run: bool = False) -> Iterator[Rewrite]:
    # SQLite's own check of references would scan each child table once for every row removed.
    transaction = store.reading() if dry_run else store.writing([*INPUT_TABLES, "undo_log"], foreign_keys=False)
    with collector_paused(), transaction as connection:
        yield Rewrite(connection, dry_run)


def undo(store: Store, dry_run: bool = False, only: tuple[int, str] | None = None) -> Change:
    """Takes back the newest change. The result's `tables` say what that does to each."""
    with rewriting(store, dry_run) as rewrite:
        last = next(iter(history(rewrite.connection)), None)
        if last is None:
            raise DataError("There is nothing to undo.")
        if only not in (None, (last.change_id, last.made_at)):
            raise ConflictError(f"That is no longer the last change: the {last.kind} of {last.made_at} is.")
        return rewrite.undo(last)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching millions of them for some takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _counts(found: dict[str, Difference]) -> dict[str, TableChange]:
    return {name: each.counts for name, each in found.items()}


__all__ = [
    "Change",
    "Keyed",
    "Rewrite",
    "TableChange",
    "collector_paused",
    "history",
    "keyed",
    "moved_since",
    "rewriting",
    "undo",
]
