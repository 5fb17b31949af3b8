"""What the options do to cells before they are read: fill them down, pick lines, join them, and map them."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from dss.errors import Problem, shown
from dss.files.importing.layout.titles import Places, Titles
from dss.files.importing.options import Options
from dss.files.parsing.cells import as_name
from dss.files.parsing.number_formats import is_number
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.unreadable import CellError, Unreadable, is_blank
from dss.files.reading.grid import Grid, and_more
from dss.files.spelling import words
from dss.option_names import option
from dss.progress import notice
from dss.wording import some_of

_ANY = "*"
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_WHOLE = re.compile(r"^([0-9]+)[.,]0$")  # a line's number, once a program has taken it for a float
_PADDED = re.compile(r"0[0-9]")


class Cells:
    """The cells of a grid's rows of data, by column."""

    def __init__(self, grid: Grid, titles: Titles, rows: list[int], options: Options) -> None:
        self.rows = rows  # the lines that pass, as rows of the grid
        self.problems: list[Problem] = []
        self._grid = grid
        self._options = options
        columns = zip_longest(titles.cells, *(grid.rows[row] for row in rows))
        self._columns: list[Sequence[Any]] = [column[1:] for column in columns]
        for place in (place for name in options.fill_down for place in titles.find(name)):
            self._columns[place] = _filled_down(self._columns[place])
        for title in options.where if titles.cells else ():
            if places := titles.find(title):
                self._pick(title, places)
            else:
                notice(f"{grid.origin}: The file has no column {shown(title)}, so no line is left out for it.")

    def at(self, places: Places) -> Sequence[Any]:
        if len(places) == 1:
            return self._columns[places[0]]
        return [_joined(cells) for cells in zip(*(self._columns[place] for place in places))]

    def warn_of_gaps(self, places: Places) -> None:
        """A document's number is often on its first line only, and the other lines' joined names then lack it."""
        first, *others = (self._columns[place] for place in places)
        gaps = [n for n, cell in enumerate(first) if is_blank(cell) and not all(is_blank(own[n]) for own in others)]
        if gaps:
            notice(
                f"warning: {self._grid.place(self.rows[gaps[0]], places[0])}{and_more(len(gaps))}: The first of the "
                f"joined cells is empty. If it is the one above, choose {option('fill_down')} for its column."
            )

    def mapped(self, cells: Sequence[Any], replacements: Mapping[str, Any]) -> dict[int, str]:
        """For each cell that is replaced, the key of its replacement."""
        matches = self._matches(cells, [old for old in replacements if old != _ANY])
        rest = _ANY if _ANY in replacements else None
        found = (rest if match is None else match for match in matches)
        return {n: old for n, old in enumerate(found) if old is not None and not isinstance(cells[n], Unreadable)}

    def _pick(self, title: str, places: Places) -> None:
        cells = self.at(places)
        any_of, none_of = self._options.where[title]
        wanted = self._matches(cells, any_of)
        unwanted = self._matches(cells, none_of)
        kept = []
        for number, cell in enumerate(cells):
            if isinstance(cell, Unreadable):
                self.problems.append(Problem(cell.cause, place=self._grid.place(self.rows[number], places[0])))
            elif (wanted[number] is not None or not any_of) and unwanted[number] is None:
                kept.append(number)
        if cells and not kept:
            there = some_of([shown(text) for text, _ in Counter(map(_text, cells)).most_common()], 5)
            cause = f"No line passes {option('where')}, as the column {shown(title)} holds only {there}."
            notice(f"warning: {self._grid.origin}: {cause}")
        unmatched = [cell for cell, one, other in zip(cells, wanted, unwanted) if one is None and other is None]
        if pair := _nearly(unmatched, any_of + none_of):
            cause = f"For {option('where')}, {shown(pair[0])} does not count as {shown(pair[1])}."
            notice(f"warning: {self._grid.origin}: {cause}")
        self.rows = [self.rows[number] for number in kept]
        self._columns = [[column[number] for number in kept] for column in self._columns]

    def _matches(self, cells: Sequence[Any], values: Iterable[Any]) -> list[str | None]:
        """The value that each cell equals: as text, in any case, or as a number if the whole column is numbers."""
        exact = {_text(value): str(value) for value in values}
        if not exact:
            return [None] * len(cells)
        keys = list(zip(map(type, cells), cells))  # True and 1 are one key of a dict
        distinct = dict(zip(keys, cells))
        any_case = {_any_case(text): value for text, value in exact.items()}
        by_number = {float(text): value for text, value in exact.items() if _NUMBER.fullmatch(text)}
        numbers = self._numbers(distinct) if by_number else {}
        found = {key: by_number.get(number) for key, number in numbers.items()}
        for key, cell in distinct.items():
            text = _text(cell)
            found[key] = exact.get(text, any_case.get(_any_case(text), found.get(key)))
        return [found[key] for key in keys]

    def _numbers(self, cells: dict[Any, Any]) -> dict[Any, Any]:
        filled = {key: cell for key, cell in cells.items() if not is_blank(cell)}
        if not all(is_number(cell) and not _PADDED.match(_text(cell)) for cell in filled.values()):
            return {}
        texts = [cell for cell in filled.values() if isinstance(cell, str)]
        numbers = Numbers(texts, self._options.decimal, self._grid.number_separator)
        try:
            return {key: numbers.value(cell) if isinstance(cell, str) else cell for key, cell in filled.items()}
        except CellError as error:
            self.problems.append(Problem(str(error), place=self._grid.origin))
            return {}


def _text(cell: Any) -> str:
    try:
        return "" if cell is None else as_name(cell, dates=True) or ""
    except CellError:
        return str(cell).strip()


def _any_case(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _nearly(cells: list[Any], values: tuple[Any, ...]) -> tuple[str, str] | None:
    """A cell and a word that differ only in spaces and punctuation."""
    by_words = {"".join(words(text)): text for text in map(_text, values) if any(map(str.isalpha, text))}
    texts = map(_text, dict.fromkeys(cells)) if by_words else ()
    return next(((text, value) for text in texts if (value := by_words.get("".join(words(text))))), None)


def _filled_down(cells: Sequence[Any]) -> list[Any]:
    filled: list[Any] = []
    for cell in cells:
        filled.append(filled[-1] if filled and is_blank(cell) else cell)
    return filled


def _joined(cells: tuple[Any, ...]) -> str | Unreadable | None:
    for cell in cells:
        if isinstance(cell, Unreadable):
            return cell
    try:
        names = ["" if cell is None else as_name(cell, dates=True) or "" for cell in cells]
    except CellError as error:
        return Unreadable(str(error))
    return "/".join(_WHOLE.sub(r"\1", name) for name in names) if any(names) else None
