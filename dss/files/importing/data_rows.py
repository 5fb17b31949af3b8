"""Which rows under the header are data, and whether their cells lie under the right names."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dss.database.snapshot import Snapshot
from dss.errors import Problem, shown
from dss.files.importing.header import Header
from dss.files.parsing.number_formats import is_number, readings
from dss.files.parsing.text import tidy
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid
from dss.files.spelling import TOTAL, known_columns
from dss.progress import notice
from dss.schema import INPUT_TABLES, Table

IsName = Callable[[str, Sequence[Any]], bool]

_SPLIT_NUMBER = re.compile(r"(^|\0)[^\w\0]*[\d.]+\0\d")


def data_rows(
    grid: Grid, table: Table, header: Header, totals: bool | None, is_name: IsName
) -> tuple[list[int], list[Problem]]:
    """The numbers of the rows to read, and the faults of those that cannot be."""
    rows = list(range(header.row + 1, len(grid.rows)))
    if grid.kind == "frame":
        return rows, []
    titles = grid.rows[header.row]
    if len(header.columns) > 1 and grid.rows.count(titles) > 1:
        notice(f"{grid.origin}: skipped repeats of the header")
        rows = [row for row in rows if grid.rows[row] != titles]
    faults = _stray_cells(grid, titles, rows)
    if rows and totals is not False and (label := _totals_label(grid.rows[rows[-1]], table, header)):
        is_totals = totals or _is_totals(grid, table, header, rows, label, is_name)
        if is_totals is None:
            cause = f"{shown(label[1])} may be a name or a row of totals; give --totals or --no-totals"
            faults[rows[-1]] = (label[0], cause)
        elif is_totals:
            notice(f"{grid.place(rows.pop())}: skipped as a row of totals; --no-totals would read it")
    needed = max([*header.columns.values(), *header.periods]) + 1
    if short := [row for row in rows if len(grid.rows[row]) < needed]:
        alike = f" (and {len(short) - 1:,} more)" if short[1:] else ""
        notice(f"{grid.place(short[0])}{alike}: has fewer cells than the header; the last ones are read as empty")
    problems = [Problem(cause, table.name, place=grid.place(row, place)) for row, (place, cause) in faults.items()]
    return [row for row in rows if row not in faults], problems


def occurs_as_name(before: Snapshot, grids: Mapping[str, list[Grid]], text: str, doubtful: Sequence[Any]) -> bool:
    """Whether the database holds this text, or a row of the import that is neither a header nor a row of totals."""
    for name, each in grids.items():
        for grid in each:
            for row in grid.rows:
                if text in row and row is not doubtful and not known_columns(row, INPUT_TABLES[name]):
                    texts = [cell for cell in row if isinstance(cell, str) and cell.strip() and not is_number(cell)]
                    if row is not grid.rows[-1] or len(texts) > 1:
                        return True
    return any(text in row for rows in before.tables.values() for row in rows)


def _stray_cells(grid: Grid, titles: Sequence[Any], rows: list[int]) -> dict[int, tuple[int, str]]:
    width = len(titles)
    lengths = {len(grid.rows[row]) for row in rows}
    unnamed = [place for place in range(max(lengths, default=0)) if place >= width or is_blank(titles[place])]
    if unnamed[:1] == [0] and _counts_rows([grid.rows[row][0] for row in rows]):
        unnamed.pop(0)
    faults = {}
    for row in rows if unnamed else ():
        cells = grid.rows[row]
        stray = next((place for place in unnamed if place < len(cells) and not is_blank(cells[place])), None)
        if stray is not None:
            cause = getattr(cells[stray], "cause", f"{shown(cells[stray])} lies under no column name")
            advice = "; a cell that holds the separator needs quotes" if grid.kind == "text" else ""
            faults[row] = (stray, f"the row has too many cells: {cause}{advice}")
        # An unquoted 1,5 moves the cells after it along, and only an empty one need fall off the end.
        elif grid.separator == "," and len(cells) > max(width, min(lengths)) and _SPLIT_NUMBER.search("\0".join(cells)):
            cause = f"the row has too many cells: {len(cells)} for {width} columns; a number with a comma needs quotes"
            faults[row] = (width, cause)
    return faults


def _counts_rows(cells: list[Any]) -> bool:
    """pandas and R write their row numbers in a first column that has no name."""
    texts = [str(cell).removesuffix(".0") for cell in cells]
    return any(texts == [str(n) for n in range(start, start + len(texts))] for start in (0, 1))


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
    return True if adds_up or not figures else None


def _adds_up(cells: list[Any], total: Any) -> bool:
    def value(cell: Any, mark: str) -> float:
        return readings(cell).values.get(mark, 0.0) if isinstance(cell, str) else cell if is_number(cell) else 0.0

    sums = {mark: sum(value(cell, mark) for cell in cells) for mark in ".,"}
    return any(each and math.isclose(each, value(total, mark), rel_tol=1e-3) for mark, each in sums.items())
