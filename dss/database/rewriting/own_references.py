"""A change of the input tables may not break a user's own foreign key, nor take the user's rows with it.

That holds for ON DELETE CASCADE and SET NULL too, since the undo log could not bring such rows back.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection

from dss.database.foreign_keys import ForeignKey, own_foreign_keys
from dss.database.rewriting.differences import Difference
from dss.database.snapshot import Row
from dss.database.store import execute
from dss.errors import DataError, Problem, cell_name, shown
from dss.schema import TABLES
from dss.schema.ddl import quoted
from dss.wording import counted


class OwnReferences:
    """The users' foreign keys that bear on one change."""

    def __init__(self, connection: Connection, differences: dict[str, Difference]) -> None:
        self._connection = connection
        self._differences = differences
        self._keys = own_foreign_keys(connection)

    @contextmanager
    def guarding(self) -> Iterator[None]:
        """Refuses, before the block that writes the change or after it."""
        is_sqlite = self._connection.dialect.name == "sqlite"
        if not is_sqlite and (parents := {key.parent for key in self._keys if self._lost(key)}):
            # The usual lock would let someone refer to a row between the check and its removal.
            execute(self._connection, f"LOCK TABLE {', '.join(sorted(parents))} IN EXCLUSIVE MODE")
        self.refuse_losses()
        with self._refusing_new_orphans() if is_sqlite else self._refusing_unseen_cascades():
            yield

    def refuse_losses(self) -> None:
        if problems := [problem for key in self._keys if key.is_readable for problem in self._losses(key)]:
            raise DataError(problems)

    def notices(self, is_renumbered: bool) -> list[str]:
        """A row that refers to a period by its number stays with the number, whatever becomes of its date."""
        times = self._differences.get("times")
        if not (is_renumbered or (times and times.changed_in(("start_date",)))):
            return []
        by_number = [key for key in self._keys if key.parent in TABLES and "period" in key.parent_columns]
        return [
            f"The table {shown(name)} refers to periods by their numbers, and these now stand for other periods. "
            "Its rows stay as they are."
            for name in sorted({key.child_name for key in by_number if not key.parent.startswith("result_")})
        ]

    def _lost(self, key: ForeignKey) -> set[Row]:
        """The parent's rows that go, or that change in the columns referred to."""
        parent = self._differences.get(key.parent)
        return {*parent.removed, *parent.changed_in(key.parent_columns)} if parent else set()

    def _losses(self, key: ForeignKey) -> Iterator[Problem]:
        if not (lost := self._lost(key)):
            return
        parent = self._differences[key.parent]
        width = len(parent.table.key)
        selected = [f"parent.{name}" for name in parent.table.key]
        leaving: set[Row] = set()
        if child := self._differences.get(key.child):
            selected += [f"child.{name}" for name in child.table.key]
            leaving = {*child.removed, *child.changed_in(key.columns)}
        pairs = map(tuple, execute(self._connection, f"SELECT {', '.join([*selected, '1'])} FROM {key.joined}"))
        counts = Counter(row[:width] for row in pairs if row[:width] in lost and row[width:-1] not in leaving)
        for row, count in counts.items():
            fate = f"get another {' or '.join(key.parent_columns)}" if row in parent.new else "be removed"
            cause = (
                f"This row would {fate}, but the table {shown(key.child_name)} refers to it in "
                f"{counted(count, 'row')}. Delete or change {'that row' if count == 1 else 'those rows'} first."
            )
            yield Problem(cause, key.parent, dict(zip(parent.table.key, row)))

    @contextmanager
    def _refusing_new_orphans(self) -> Iterator[None]:
        """SQLite checks nothing while the change is written. An editor may have left orphans before."""
        keys = [key for key in self._keys if key.child in self._differences or key.parent in self._differences]
        before = {key: self._orphans(key) for key in keys}
        yield
        problems = [
            Problem(
                f"A row would have {cell_name(None, dict(zip(key.columns, values)))}, which its foreign key does not "
                f"find in the table {shown(key.parent_name)}.",
                key.child_name,
            )
            for key, orphans in before.items()
            for values in self._orphans(key) - orphans
        ]
        if problems:
            raise DataError(problems)

    def _orphans(self, key: ForeignKey) -> Counter[Row]:
        columns = [f"child.{quoted(column)}" for column in key.columns]
        filled = " AND ".join(f"{column} IS NOT NULL" for column in columns)
        query = (
            f"SELECT {', '.join(columns)} FROM {key.child} AS child LEFT JOIN {key.parent} AS parent ON {key.match} "
            f"WHERE {filled} AND parent.{quoted(key.parent_columns[0])} IS NULL"
        )
        return Counter(map(tuple, execute(self._connection, query)))

    @contextmanager
    def _refusing_unseen_cascades(self) -> Iterator[None]:
        """PostgreSQL cascades into rows that this user may not read. Its statistics show whether it has."""
        unseen = [key for key in self._keys if not key.is_readable and key.child not in TABLES and self._lost(key)]
        before = {key: self._rows_touched(key) for key in unseen}
        yield
        problems = [
            Problem(
                f"Rows of this table would be removed or changed, but the table {shown(key.child_name)} refers to "
                "them. You may not read its rows, so ask its owner to delete or change those first.",
                key.parent,
            )
            for key, count in before.items()
            if self._rows_touched(key) > count
        ]
        if problems:
            raise DataError(problems)

    def _rows_touched(self, key: ForeignKey) -> int:
        counts = (f"pg_stat_get_xact_tuples_{how}({key.child_oid})" for how in ("deleted", "updated"))
        return execute(self._connection, f"SELECT {' + '.join(counts)}").scalar_one()
