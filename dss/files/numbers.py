"""Numbers written as text. Each is read with a decimal point and with a decimal comma; its file says which holds."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from dss.errors import shown
from dss.files.grid import CellError
from dss.files.text import refuse_error_value, tidy

_MARKS = {".": "point", ",": "comma"}
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_CURRENCY = (
    r"(?:US|CA|AU|NZ|HK|[ACRS])?\$|[€£¥₹₽₩₺₪₫₴₱₦฿￥]|zł|Kč|kr\.?|Fr\.|Rs\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR"
)
_SAME_CURRENCY = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "INR": "₹", "PLN": "zł"}
_PARTS = re.compile(r"([^0-9]*?)([.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)(?:[eE]([+-]?[0-9]{1,4}))?([^0-9]*)")
# What may stand around the digits (#), and the sign that it gives. ¤ is any currency.
_FRAMES = dict.fromkeys(["#", "+#", "¤#", "#¤", "+¤#", "¤+#", "+#¤", "#%", "+#%"], "") | dict.fromkeys(
    ["-#", "#-", "(#)", "-¤#", "¤-#", "¤#-", "-#¤", "#-¤", "(¤#)", "¤(#)", "(#¤)", "(#)¤", "-#%", "(#%)", "(#)%"], "-"
)
_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
_LOOKALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u2009": " "} | _FULL_WIDTH)
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])\d{{3}}(?:(?P=gap)\d{{3}})*{indian})"
        rf"(?:[{mark}](?P<part>\d*))?"
    )
    for mark, other, indian in ((".", ",", r"|[1-9]\d?(?:,\d\d)+,\d{3}"), (",", ".", ""))
}


@dataclass(frozen=True, slots=True)
class Reading:
    values: dict[str, float]  # by decimal mark; empty if it is no number
    currency: str | None = None


def readings(cell: str) -> Reading:
    parts = _PARTS.fullmatch(tidy(cell).translate(_LOOKALIKES).removeprefix("'")) if len(cell) < 400 else None
    if not parts:
        return Reading({})
    before, digits, exponent, after = parts.groups()
    if digits[0] == "." and before[-1:].isalpha():  # in Rs.50 the point belongs to the currency
        before, digits = before + ".", digits[1:]
    frame = f"{before}#{after}".replace(" ", "")
    currency = re.search(_CURRENCY, frame)
    sign = _FRAMES.get(frame.replace(currency[0], "¤") if currency else frame)
    # Shifting the exponent, unlike dividing by 100, gives the very number that 0.07 would.
    shift = int(exponent or 0) - 2 * ("%" in frame)
    values = {
        mark: float(f"{sign}0{re.sub(r'[^0-9]', '', found['whole'])}.{found['part'] or 0}e{shift}")
        for mark, pattern in _DIGITS.items()
        if sign is not None and (found := pattern.fullmatch(digits))
        # Nobody groups thousands before an exponent.
        if not (exponent and found["gap"])
    }
    return Reading(values, _SAME_CURRENCY.get(currency[0], currency[0]) if currency and values else None)


class Numbers:
    """The numbers of one file or sheet, given every text in its number columns."""

    def __init__(self, cells: Iterable[str], decimal: str | None, separator: str) -> None:
        self._read = {cell: _quickly(cell) or readings(cell) for cell in cells}
        self._given = decimal
        self._comma_separated = separator == ","
        self._proof: dict[str, list[str]] = {}
        for cell, reading in self._read.items():
            if len(reading.values) == 1:
                self._proof.setdefault(next(iter(reading.values)), []).append(cell)
        self._mark = decimal or max(self._proof, key=lambda mark: (len(self._proof[mark]), mark), default=None)
        self._groups_by_point = any("." in cell for cell in self._proof.get(",", ()))
        currencies = Counter(reading.currency for reading in self._read.values() if reading.currency)
        self._currency = max(currencies, key=currencies.__getitem__, default=None)

    def value(self, cell: str) -> float:
        reading = self._read[cell]
        values = reading.values
        if not values:
            raise CellError(_not_a_number(tidy(cell)))
        if reading.currency not in (None, self._currency):
            raise CellError(f"{shown(cell)} is in {reading.currency}, but other amounts here are in {self._currency}")
        if len(values) == 2 and values["."] == values[","]:
            return values["."]
        mark = self._mark if len(values) == 1 else self._settled(cell)
        if mark is None:
            raise CellError(
                f"{shown(cell)} is {shown(values['.'])} with a decimal point and {shown(values[','])} with a decimal "
                "comma, and the rest of the file does not settle it; give --decimal . or --decimal ,"
            )
        if mark not in values:
            witness = "--decimal gives" if self._given else f"{shown(self._proof[mark][0])} in the same file has"
            raise CellError(f"{shown(cell)} does not fit the decimal {_MARKS[mark]} that {witness}")
        return values[mark]

    def _settled(self, cell: str) -> str | None:
        """The mark for a number such as 1.234, which reads both ways."""
        if self._given:
            return self._given
        if len(self._proof) == 2:
            return None
        if self._comma_separated and "." in cell and not self._groups_by_point:
            # This is how plain CSV writes a fraction, so a stray "2,5" must not turn it into thousands.
            return None if self._mark == "," else "."
        return self._mark


def _quickly(cell: str) -> Reading | None:
    """Plain numbers are nearly all numbers, and need no more than this."""
    plain = _PLAIN.fullmatch(cell)
    if not plain or len(plain[1] or "") == len(".000"):
        return None
    return Reading(dict.fromkeys("." if plain[1] else ".,", float(cell)))


def _not_a_number(text: str) -> str:
    refuse_error_value(text)
    if text.startswith("="):
        return f"{shown(text)} is a formula, not its value"
    return f"{shown(text)} is not a number" + ("" if re.search(r"\d", text) else "; write one, or leave the cell empty")
