"""The numbers of one file: together they say which decimal mark and which currency hold."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from dss.errors import shown
from dss.files.parsing.number_formats import Reading, readings
from dss.files.parsing.text import refuse_error_value, tidy
from dss.files.parsing.unreadable import CellError
from dss.option_names import option

_MARKS = {".": "point", ",": "comma"}
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Numbers:
    """The numbers of one file or sheet, given every text in its number columns."""

    def __init__(self, cells: Iterable[str], decimal: str | None, separator: str) -> None:
        self._read = {cell: _quickly(cell) or readings(cell) for cell in cells}
        self._given = decimal
        self._comma_separated = separator == ","
        self._evidence: dict[str, list[str]] = {}
        for cell, reading in self._read.items():
            if len(reading.values) == 1:
                self._evidence.setdefault(next(iter(reading.values)), []).append(cell)
        self._mark = decimal or max(self._evidence, key=lambda mark: (len(self._evidence[mark]), mark), default=None)
        hints = {reading.hint for reading in self._read.values() if reading.hint}
        self._marks_seen = {*self._evidence, *hints}
        self._has_dashes = bool(hints)
        self._groups_by_point = any("." in cell for cell in self._evidence.get(",", ()))
        currencies = Counter(reading.currency for reading in self._read.values() if reading.currency)
        self.currency = max(currencies, key=currencies.__getitem__, default=None)

    def value(self, cell: str) -> float:
        reading = self._read[cell]
        values = reading.values
        if not values:
            raise CellError(f"{shown(cell)} {reading.doubt}" if reading.doubt else _not_a_number(tidy(cell)))
        if self._has_dashes and re.search(r"[-\u2013\u2014]\.\d\d\b", cell):
            raise CellError(f"{shown(cell)} may be negative, or have a dash for its 0. Write the 0.")
        if reading.currency not in (None, self.currency):
            raise CellError(f"{shown(cell)} is in {reading.currency}, but other amounts here are in {self.currency}.")
        if len(values) == 2 and values["."] == values[","]:
            return values["."]
        mark = self._mark if len(values) == 1 else self._settled(cell)
        if mark is None:
            raise CellError(
                f"{shown(cell)} is {shown(values['.'])} with a decimal point and {shown(values[','])} with a decimal "
                f"comma, and no other number shows which is meant. Choose {option('decimal', '.')} or "
                f"{option('decimal', ',')} for this file."
            )
        if mark not in values:
            witness = (
                f"{option('decimal')} gives"
                if self._given
                else f"{shown(self._evidence[mark][0])} in the same file has"
            )
            raise CellError(f"{shown(cell)} does not fit the decimal {_MARKS[mark]} that {witness}.")
        return values[mark]

    def _settled(self, cell: str) -> str | None:
        """The mark for a number such as 1.234, which reads both ways."""
        if self._given:
            return self._given
        if len(self._marks_seen) == 2:
            return None
        mark = next(iter(self._marks_seen), None)
        if self._comma_separated and "." in cell and self._read[cell].is_plain and not self._groups_by_point:
            # This is how plain CSV writes a fraction, so a stray "2,5" must not turn it into thousands.
            return None if mark == "," else "."
        return mark


def _quickly(cell: str) -> Reading | None:
    """Plain numbers are nearly all numbers, and need no more than this."""
    plain = _PLAIN.fullmatch(cell)
    if not plain or len(plain[1] or "") == len(".000"):
        return None
    return Reading(dict.fromkeys("." if plain[1] else ".,", float(cell)))


def _not_a_number(text: str) -> str:
    refuse_error_value(text)
    if text.startswith("="):
        return f"{shown(text)} is a formula, but its value is needed. Save the file with values only."
    return f"{shown(text)} is not a number." + (
        "" if re.search(r"\d", text) else " Write one, or leave the cell empty."
    )
