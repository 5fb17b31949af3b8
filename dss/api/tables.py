"""What an editor needs of a database: the tables' descriptions, their rows page by page, and a checked save."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from dss.api import catalogue
from dss.database.paging import Page, distinct_names, read_page, read_wide_page
from dss.database.runs import Record
from dss.database.snapshot import Snapshot, read_snapshot
from dss.database.store import Store
from dss.database.structure import require_whole

if TYPE_CHECKING:
    from dss.database.rewriting import Change
    from dss.files.editing import Edit


class Tables:
    """The part of `Database` that works on the input tables row by row."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def tables(self) -> list[Record]:
        """Describes each input table by its `name`, `group`, `description`, `rows`, `selectors` and `columns`."""
        with self._store.reading() as connection:
            require_whole(connection)
            return catalogue.input_tables(connection)

    def page(
        self,
        table: str,
        *,
        wide: str | None = None,
        offset: int = 0,
        limit: int = 200,
        sort: str | None = None,
        descending: bool = False,
        filters: Mapping[str, str] | None = None,
        run_id: int | None = None,
    ) -> Page:
        """Reads part of a table, sorted and filtered by the database.

        Args:
            table: An input table, or "runs".
            wide: A column that changes by period. Each row then has `by_period`, with the values of its `_times` rows.
            offset: The number of rows to skip.
            limit: The largest number of rows to return.
            sort: The column to sort by. Default: the table's key.
            descending: Sort from the largest to the smallest.
            filters: For each column, a part of a name, "=name", or a comparison such as ">= 5".
            run_id: With the table "runs", the only run to read.
        """
        name = table if table == "runs" else catalogue.input_table(table).name
        read = partial(read_wide_page, column=wide) if wide else read_page
        with self._store.reading() as connection:
            return read(
                connection,
                name,
                run_id=run_id,
                offset=offset,
                limit=limit,
                sort=sort,
                descending=descending,
                filters=filters,
            )

    def names(
        self, table: str, column: str, containing: str = "", where: Mapping[str, str] | None = None, limit: int = 500
    ) -> list[str]:
        """Lists the different names in a column.

        Args:
            table: An input table.
            column: One of its columns of names.
            containing: A text that the names must contain.
            where: The values that other columns of the row must have.
            limit: The largest number of names to return.
        """
        with self._store.reading() as connection:
            return distinct_names(connection, catalogue.input_table(table), column, containing, where or {}, limit)

    def edit(self, edits: Iterable[Edit], description: str = "edit", *, decimal: str | None = None) -> Change:
        """Makes all the edits or none, checked as an import is. Raises `ConflictError` if a row has changed meanwhile.

        Args:
            edits: The rows to add, change or delete.
            description: What the `history` calls this change.
            decimal: The decimal mark, "." or ",", of numbers that are given as text.
        """
        from dss.files.editing import save

        return save(self._store, list(edits), description, decimal=decimal)

    def preview(self, steps: Iterable[Mapping[str, Any]], parent: str = "base") -> list[Record]:
        """Lists the cells that a new scenario would change. Stores nothing.

        Args:
            steps: Its rows of `scenario_changes`, without `scenario` and `step`.
            parent: The scenario that it builds on.
        """
        from dss.studies.what_if import preview

        return preview(self._snapshot(), list(steps), parent)

    def _snapshot(self) -> Snapshot:
        with self._store.reading() as connection:
            require_whole(connection)
            return read_snapshot(connection)
