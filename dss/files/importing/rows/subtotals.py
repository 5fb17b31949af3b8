"""Among the lines that are to be added up, those that already hold the sum of the others."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from dss.errors import Problem, Severity
from dss.files.importing.table_part import TablePart
from dss.files.parsing.unreadable import is_blank
from dss.files.reading.grid import and_more
from dss.files.spelling import total_of
from dss.inputs.cells import key_of
from dss.option_names import option

Amounts = tuple[float, ...]


def drop_subtotals(part: TablePart) -> Iterator[Problem]:
    """A subtotal shows in a column that is not read, such as the bin: it says Total there, or nothing.

    The first kind is skipped. The second may as well be goods in no bin, so the user has to say which.
    """
    if part.options.totals is False:
        return
    lines = _Lines(part)
    labelled, blank = lines.marked()
    if part.options.totals:
        labelled = labelled | blank or lines.unmarked()
    elif blank:
        yield from (_doubt(part, number, "error") for number in sorted(blank))
    elif not labelled and (unmarked := sorted(lines.unmarked())):
        # Once, it may well be chance: 1, 1 and 2.
        yield from (_doubt(part, number, "error" if unmarked[1:] else "warning") for number in unmarked)
    if labelled:
        place = f"{part.place(min(labelled))}{and_more(len(labelled))}"
        cause = f"This line is skipped, as it is a subtotal. To read it as data, choose {option('totals', False)}."
        yield Problem(cause, severity="notice", place=place)
        part.keep([number for number in range(len(part.rows)) if number not in labelled])


class _Lines:
    """A part's lines in groups by key, with what they add."""

    def __init__(self, part: TablePart) -> None:
        self._part = part
        columns = enumerate(part.table.columns)
        added = [place for place, each in columns if each.when_summed.startswith("add") and each.name in part.given]
        self._amounts: list[Amounts] = [tuple(row[place] or 0.0 for place in added) for row in part.rows]
        groups: dict[Any, list[int]] = {}
        for number, key in enumerate(part.keys):
            groups.setdefault((key, part.places[number] if part.places else None), []).append(number)
        self._groups = [numbers for numbers in groups.values() if len(numbers) > 1 and added]
        self._unread = set(range(len(part.grid.rows[part.header.row]))) - part.header.read

    def marked(self) -> tuple[set[int], set[int]]:
        """The subtotals that say so, and those that only leave a cell empty."""
        labelled: set[int] = set()
        blank: set[int] = set()
        for place in self._unread:
            cells = {number: self._cell(number, place) for numbers in self._groups for number in numbers}
            labels = {cell for cell in set(cells.values()) if _says_total(cell)}
            labelled |= self._sums({number for number, cell in cells.items() if cell in labels})
            empty = {number for number, cell in cells.items() if is_blank(cell)}
            found = self._sums(empty)
            if 2 * len(found) >= len(empty):  # a column of notes is empty in many lines, and some add up by chance
                blank |= found
        return labelled, blank - labelled

    def unmarked(self) -> set[int]:
        """With nothing to mark them, the last lines of the keys, if every one is the sum of those before it."""
        are_sums = (_same(self._amounts[numbers[-1]], self._total(numbers[:-1])) for numbers in self._groups)
        if self._part.dates or all(len(numbers) == 2 for numbers in self._groups) or not all(are_sums):
            return set()
        return {numbers[-1] for numbers in self._groups}

    def _sums(self, marked: set[int]) -> set[int]:
        """Those that add up the key's other lines, or the ones just above or below."""
        found = set()
        for numbers in self._groups if marked else ():
            runs: list[list[int]] = [[]]
            for number in numbers:
                if number in marked:
                    runs.append([])
                else:
                    runs[-1].append(number)
            whole = self._total([number for run in runs for number in run])
            for at, number in enumerate(number for number in numbers if number in marked):
                if any(_same(self._amounts[number], each) for each in (whole, *map(self._total, runs[at : at + 2]))):
                    found.add(number)
        return found

    def _total(self, numbers: list[int]) -> Amounts:
        return tuple(map(sum, zip(*(self._amounts[number] for number in numbers))))

    def _cell(self, number: int, place: int) -> Any:
        row = self._part.grid.rows[self._part.sources[number]]
        return row[place] if place < len(row) else None


def _says_total(cell: Any) -> bool:
    return isinstance(cell, str) and (total_of(cell) is not None or set(cell.strip()) == {"*"})


def _same(amounts: Amounts, total: Amounts) -> bool:
    """Not to the last digit: a printed total adds up the numbers as they were before they were rounded."""
    return any(total) and all(math.isclose(one, other, rel_tol=1e-4) for one, other in zip(amounts, total))


def _doubt(part: TablePart, number: int, severity: Severity) -> Problem:
    cause = (
        "This line looks like a subtotal of the others with its key, which would then count twice. "
        f"Choose {option('totals', True)} to skip such lines, or {option('totals', False)} to add them too."
    )
    return Problem(cause, part.table.name, key_of(part.table, part.rows[number]), None, severity, part.place(number))
