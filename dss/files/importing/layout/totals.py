"""Rows that say that they are totals: the last row, and those that a spreadsheet puts under each group."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence, Set
from typing import Any

from dss.database.snapshot import Snapshot
from dss.errors import shown
from dss.files.importing.layout.header import Header
from dss.files.parsing.number_formats import is_number, readings
from dss.files.parsing.text import tidy
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid, and_more
from dss.files.spelling import TOTAL, count_known, total_of
from dss.option_names import option
from dss.progress import notice
from dss.schema import Table

IsName = Callable[[str, Sequence[Any]], bool]
Faults = dict[int, tuple[int, str]]  # by row: the place of the cell at fault, and the cause


def without_totals(
    grid: Grid, table: Table, header: Header, rows: list[int], totals: bool | None, is_name: IsName
) -> tuple[list[int], Faults]:
    if totals is False or not table.key:
        return rows, {}
    advice = f"To read it as data, choose {option('totals', False)}."
    if subtotals := _subtotals(grid, table, header, rows, is_name):
        place = f"{grid.place(min(subtotals))}{and_more(len(subtotals))}"
        notice(f"{place}: This row is skipped, as it is a subtotal. {advice}")
        rows = [row for row in rows if row not in subtotals]
    if rows and (label := _totals_label(grid.rows[rows[-1]], table, header)):
        is_totals = totals or _is_totals(grid, table, header, rows, label, is_name)
        if is_totals is None:
            choices = f"Choose {option('totals', True)} to skip it, or {option('totals', False)} to read it."
            return rows, {rows[-1]: (label[0], f"{shown(label[1])} may be a name or a row of totals. {choices}")}
        if is_totals:
            notice(f"{grid.place(rows[-1])}: This row is skipped, as it holds totals. {advice}")
            return rows[:-1], {}
    return rows, {}


def occurs_as_name(
    before: Snapshot, grids: Iterable[tuple[Grid, Set[str]]], text: str, doubtful: Sequence[Any]
) -> bool:
    """Whether the database holds this text, or a row of the import that is neither a header nor a row of totals.

    Each grid comes with the titles by which its header is known.
    """
    for grid, titles in grids:
        holding = [row for row in grid.rows if text in row]
        is_own = doubtful in holding  # its other such rows may be subtotals
        for row in holding:
            if row != doubtful and not count_known(row, titles):
                texts = [cell for cell in row if isinstance(cell, str) and cell.strip() and not is_number(cell)]
                if len(texts) > 1 or not (is_own or row is grid.rows[-1]):
                    return True
    return any(text in row for rows in before.tables.values() for row in rows)


def _subtotals(grid: Grid, table: Table, header: Header, rows: list[int], is_name: IsName) -> set[int]:
    """Rows named "bolt Total", or "Total" before the end, that add up the rows since the last such."""
    found: set[int] = set()
    numbers = [*header.periods, *(place for name, place in header.columns.items() if table[name].kind == "number")]
    for place in (place for name, place in reversed(header.columns.items()) if table[name].kind == "name" and numbers):
        cells = [grid.rows[row][place] if place < len(grid.rows[row]) else None for row in rows]
        labels = {cell: of for cell in set(cells) if isinstance(cell, str) and (of := total_of(cell)) is not None}
        candidates: dict[str, list[int]] = {}
        since = 0
        for number, cell in enumerate(cells) if labels else ():
            if cell not in labels:
                continue
            own = dict(enumerate(grid.rows[rows[number]]))
            group = [dict(enumerate(grid.rows[row])) for row in rows[since:number] if row not in found]
            is_named = any(str(row.get(place)).strip().removesuffix(".0") == labels[cell] for row in group)
            is_inner = not labels[cell] and (number < len(rows) - 1 or cell in candidates)
            sums = (_adds_up([row.get(at) for row in group], own[at]) for at in numbers if is_number(own.get(at)))
            if (is_named or is_inner) and any(sums):
                candidates.setdefault(cell, []).append(rows[number])
            since = number + 1
        for cell, own_rows in candidates.items():
            # "Total" may be an oil company whose price happens to be the sum of those above.
            if not is_name(cell, grid.rows[own_rows[0]]):
                found.update(own_rows)
    return found


def _totals_label(row: Sequence[Any], table: Table, header: Header) -> tuple[int, str] | None:
    """The place and text of a word such as Total, if no other cell says whose row this is."""
    filled = {place: cell for place, cell in enumerate(row) if not is_blank(cell) and not isinstance(cell, Unreadable)}
    place = next((p for p, cell in filled.items() if isinstance(cell, str) and TOTAL.fullmatch(tidy(cell))), None)
    if place is None or not table.key:
        return None
    for name, other in header.columns.items():
        column = table[name]
        # Totals are often drawn across every column of numbers, periods and numbered names included.
        is_summed = other > place and is_number(filled.get(other)) and place in header.columns.values()
        if other != place and other in filled and (column.key or column.kind in ("name", "text")) and not is_summed:
            return None
    return place, tidy(row[place])


def _is_totals(
    grid: Grid, table: Table, header: Header, rows: list[int], label: tuple[int, str], is_name: IsName
) -> bool | None:
    """None if the row could as well be data: Total is an oil company, too."""
    *above, last = (dict(enumerate(grid.rows[row])) for row in rows)
    names = [place for name, place in header.columns.items() if table[name].kind == "name"]
    needed = [place for name, place in header.columns.items() if table[name].null_means == "required"]
    if label[0] not in names or any(is_blank(last.get(place)) for place in needed):
        return True
    figures = [place for place in [*header.columns.values(), *header.periods] if is_number(last.get(place))]
    adds_up = any(_adds_up([row.get(place) for row in above], last[place]) for place in figures)
    if is_name(label[1], grid.rows[rows[-1]]) or not above:
        return None if adds_up else False
    return True if adds_up or not figures or label[1].casefold().startswith("grand") else None


def _adds_up(cells: list[Any], total: Any) -> bool:
    def value(cell: Any, mark: str) -> float:
        return readings(cell).values.get(mark, 0.0) if isinstance(cell, str) else cell if is_number(cell) else 0.0

    sums = {mark: sum(value(cell, mark) for cell in cells) for mark in ".,"}
    return any(each and math.isclose(each, value(total, mark), rel_tol=1e-3) for mark, each in sums.items())
