"""Which rows under the header are data, and whether their cells lie under the right names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from dss.errors import Problem, shown
from dss.files.importing.layout.header import Header
from dss.files.importing.layout.totals import Faults, IsName, without_totals
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid, and_more
from dss.progress import notice
from dss.schema import Table

_SPLIT_NUMBER = re.compile(r"(^|\0)[^\w\0]*[\d.]+\0\d")


def data_rows(
    grid: Grid, table: Table, header: Header, totals: bool | None, is_name: IsName
) -> tuple[list[int], list[Problem]]:
    """The numbers of the rows to read, and the faults of those that cannot be."""
    rows = list(range(header.row + 1, len(grid.rows)))
    if grid.kind == "frame":
        return rows, []
    titles = grid.rows[header.row]
    if sum(not is_blank(title) for title in titles) > 1 and grid.rows.count(titles) > 1:
        notice(f"{grid.origin}: The rows that repeat the header are skipped.")
        rows = [row for row in rows if grid.rows[row] != titles]
    faults = _stray_cells(grid, titles, rows)
    rows, unclear = without_totals(grid, table, header, rows, totals, is_name)
    faults |= unclear
    needed = max(header.read) + 1
    if short := [row for row in rows if len(grid.rows[row]) < needed]:
        place = f"{grid.place(short[0])}{and_more(len(short))}"
        notice(f"{place}: The row has fewer cells than the header, so its last ones are read as empty.")
    problems = [Problem(cause, table.name, place=grid.place(row, place)) for row, (place, cause) in faults.items()]
    return [row for row in rows if row not in faults], problems


def _stray_cells(grid: Grid, titles: Sequence[Any], rows: list[int]) -> Faults:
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
            what = "a cell" if isinstance(cells[stray], Unreadable) else shown(cells[stray])
            advice = " A cell that holds the separator needs quotes." if grid.kind == "text" else ""
            faults[row] = (stray, f"The row has too many cells: {what} lies under no column name.{advice}")
        # An unquoted 1,5 moves the cells after it along, and only an empty one need fall off the end.
        elif grid.separator == "," and len(cells) > max(width, min(lengths)) and _SPLIT_NUMBER.search("\0".join(cells)):
            cause = f"The row has too many cells: {len(cells)} for {width} columns. A number with a comma needs quotes."
            faults[row] = (width, cause)
    return faults


def _counts_rows(cells: list[Any]) -> bool:
    """pandas and R write their row numbers in a first column that has no name."""
    texts = [str(cell).removesuffix(".0") for cell in cells]
    return any(texts == [str(n) for n in range(start, start + len(texts))] for start in (0, 1))
