"""Tables as the cells to write, spelt so that an import reads the same values back."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from dss.database.snapshot import Row, Snapshot
from dss.files.parsing.periods import Periods, holds_periods
from dss.files.parsing.text import verbatim, written
from dss.files.spelling import named, total_of
from dss.schema import RESULT_TABLES, Column, Table


class Inherited(float):
    """A row's own value, shown in a period that has none. A workbook has it in grey."""


@dataclass
class Page:
    """One file or sheet. `columns` says what lies under each cell of the header."""

    table: Table
    header: Sequence[str | int]
    columns: Sequence[Column]
    rows: Sequence[Row]


def input_page(table: Table, snapshot: Snapshot, *, for_wide: bool = False) -> Page:
    periods = Periods(snapshot.tables["times"])

    texts = {value for row in snapshot.tables[table.name] for value in row if isinstance(value, str)} | {""}

    @functools.cache
    def text(value: str) -> str:
        """Neither "Total" nor "bolt Total", under "bolt", may pass for a row of totals."""
        return verbatim(value) if total_of(value) in texts else written(value)

    def cell(column: Column, value: Any) -> Any:
        if isinstance(value, str):
            return text(value)
        if value is not None and column.kind == "flag":
            return "true" if value else "false"
        if column.kind == "whole" and value is not None and not for_wide and holds_periods(table, column):
            return periods.written(value)
        return value

    rows = [tuple(map(cell, table.columns, row)) for row in snapshot.tables[table.name] if set(row) != {None}]
    # A row that looks like the header would be skipped as a repeat of it.
    rows = [tuple(map(verbatim, row)) if row == table.names else row for row in rows]
    return Page(table, table.names, table.columns, rows)


def result_page(table: Table, records: list[dict[str, Any]], dates: dict[int, str | None]) -> Page:
    """Where the run has dates, each row ends in that of its period."""
    rows = [tuple(record[name] for name in table.names) for record in records]
    if "period" not in table or "start_date" in table or not any(dates.values()):
        return Page(table, table.names, table.columns, rows)
    rows = [(*row, dates.get(record["period"])) for row, record in zip(rows, records)]
    return Page(
        table, (*table.names, "start_date"), (*table.columns, RESULT_TABLES["result_times"]["start_date"]), rows
    )


def widened(page: Page, column: str, snapshot: Snapshot) -> Page:
    """One column's values, with a column for each period."""
    table = page.table
    times = snapshot.tables["times"]
    keys = [place for place, name in enumerate(table.key) if name != "period"]
    period = table.names.index("period")
    value = table.names.index(column)
    values: dict[Row, dict[int, Any]] = {}
    for row in page.rows:
        values.setdefault(tuple(row[place] for place in keys), {})[row[period]] = row[value]
    numbers = sorted({row[0] for row in times} | {row[period] for row in page.rows})
    return Page(
        table,
        [*(table.names[place] for place in keys), *_period_titles(table, numbers, snapshot)],
        [*(table.columns[place] for place in keys), *[table[column]] * len(numbers)],
        [(*key, *map(by_period.get, numbers)) for key, by_period in values.items()],
    )


def _period_titles(table: Table, numbers: list[int], snapshot: Snapshot) -> Sequence[str | int]:
    """Labels if each leads back to its period, else dates if those do, else numbers."""
    periods = Periods(snapshot.tables["times"], calendar=snapshot.calendar)
    for column in ("label", "start_date"):
        names = {row["period"]: written(row[column]) for row in snapshot.records("times") if row[column]}
        titles = [names.get(number, "") for number in numbers]
        if list(periods.read(titles).values()) == numbers and not any(named(title, table.names) for title in titles):
            return titles
    return [periods.written(number) for number in numbers]
