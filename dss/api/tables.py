"""What an editor needs of a database: the tables' descriptions, their rows page by page, and a checked save."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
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
        """Each input table with its `group`, `description`, number of `rows`, scenario `selectors` and `columns`."""
        with self._store.reading() as connection:
            require_whole(connection)
            return catalogue.input_tables(connection)

    def page(self, table: str, *, wide: str | None = None, **options: Any) -> Page:
        """Part of an input table, or of `runs`. The options are offset, limit, sort, descending and filters.

        `filters` maps columns to a part of a name, "=name", or a comparison such as ">= 5". With `wide`, each row
        also has `by_period`: the values of that column in its `_times` rows.
        """
        name = table if table == "runs" else catalogue.input_table(table).name
        with self._store.reading() as connection:
            if wide:
                return read_wide_page(connection, name, wide, **options)
            return read_page(connection, name, **options)

    def names(
        self, table: str, column: str, containing: str = "", where: Mapping[str, str] | None = None, limit: int = 500
    ) -> list[str]:
        """The different names in a column, among the rows that equal `where`."""
        with self._store.reading() as connection:
            return distinct_names(connection, catalogue.input_table(table), column, containing, where or {}, limit)

    def edit(self, edits: Iterable[Edit], description: str = "edit", *, decimal: str | None = None) -> Change:
        """All the edits or none, checked as an import is. Raises ConflictError if a row is no longer as it was seen."""
        from dss.files.editing import save

        return save(self._store, list(edits), description, decimal=decimal)

    def preview(self, steps: Iterable[Mapping[str, Any]], parent: str = "base") -> list[Record]:
        """The cells that a scenario with these rows of `scenario_changes` would change. Stores nothing."""
        from dss.studies.what_if import preview

        return preview(self._snapshot(), list(steps), parent)

    def _snapshot(self) -> Snapshot:
        with self._store.reading() as connection:
            require_whole(connection)
            return read_snapshot(connection)
