"""What an editor needs of a database: the tables' descriptions, their rows page by page, and a checked save."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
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
    from dss.files.round_trip import Upload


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

    def versions(self, table: str, rows: Sequence[Mapping[str, Any]]) -> list[str]:
        """Gives each row's `Edit.version`: a text that changes whenever the row's values by period do.

        Args:
            table: An input table.
            rows: Some of its rows. Only their keys are needed.
        """
        from dss.files.related_rows import versions

        with self._store.reading() as connection:
            return versions(connection, catalogue.input_table(table), rows)

    def dependents(self, table: str, rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Record]]:
        """Lists, by table, what has to be deleted with these rows, and the activities that would make nothing.

        Args:
            table: An input table.
            rows: Some of its rows. Only their keys are needed.
        """
        from dss.files.related_rows import dependents

        with self._store.reading() as connection:
            return dependents(connection, catalogue.input_table(table), rows)

    def rename(self, table: str, old: str, new: str) -> None:
        """Renames a row in every table that names it. Like a change in SQL, this is no part of the `history`.

        Args:
            table: An input table whose key is one name, such as "materials".
            old: The row's name.
            new: Its new name.
        """
        from dss.files.related_rows import rename

        rename(self._store, catalogue.input_table(table), old, new)

    def download(self, path: str | Path, *, table: str | None = None, wide: str | None = None) -> None:
        """Writes a workbook to edit and `upload` again. It remembers the state of the tables that it was made from.

        Args:
            path: The .xlsx file to write.
            table: The only input table to write.
            wide: With a `_times` table, the column to lay out by period. The rows' own values fill the gaps, in grey.
        """
        from dss.files.round_trip import download

        download(self._store, Path(path), None if table is None else catalogue.input_table(table), wide)

    def upload(
        self,
        paths: Sequence[str | Path],
        options: Mapping[str, Any] | None = None,
        *,
        dry_run: bool = False,
        version: str | None = None,
    ) -> Upload:
        """Imports files as `load` does, and tells what is deleted, overwritten or in conflict with others' changes.

        A column that is laid out by period is always merged, so that the table's other columns stay.

        Args:
            paths: The files.
            options: Keywords of `load`.
            dry_run: Only tell what would change.
            version: That of a dry run. Raises `ConflictError` if the tables have changed since.
        """
        from dss.files.round_trip import upload

        return upload(self._store, [Path(path) for path in paths], options or {}, dry_run, version)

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
