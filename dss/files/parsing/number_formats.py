"""One number as countries and ERP exports write it, read with a decimal point and with a decimal comma."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from dss.files.parsing.text import tidy

# Each currency's other spellings.
_CURRENCIES = {
    "$": "USD US$ U$S", "€": "EUR Euro", "£": "GBP", "¥": "JPY ￥ 円", "₹": "INR Rs", "CHF": "Fr SFr", "zł": "PLN zl",
    "Kč": "CZK Kc", "kr": "Dkr Nkr Skr", "HUF": "Ft", "RON": "lei", "BGN": "лв", "₽": "RUB руб р", "₴": "UAH грн",
    "₺": "TRY TL", "CNY": "RMB 元 CN¥", "₩": "KRW 원", "₪": "ILS NIS", "₫": "VND đ", "₱": "PHP", "₦": "NGN", "฿": "THB",
    "IDR": "Rp", "MYR": "RM", "ZAR": "R", "BRL": "R$", "CAD": "C$ CA$", "AUD": "A$ AU$", "NZD": "NZ$", "HKD": "HK$",
    "SGD": "S$", "MXN": "MX$", "TWD": "NT$", "PEN": "S/", "KES": "KSh", "RSD": "din", "KZT": "₸", "BDT": "৳",
}  # fmt: skip
_SPELLINGS = {each: name for name, others in _CURRENCIES.items() for each in (name, *others.split())}
_SPELLINGS |= {code: code for code in ("SEK", "NOK", "DKK", "ISK", "AED", "SAR", "QAR", "EGP", "MAD", "PKR")}
_SPELLINGS |= {code: code for code in ("ARS", "CLP", "COP")}
_SPELLINGS |= {each.lower(): _SPELLINGS[each] for each in ("EUR", "Euro", "USD", "GBP", "CHF", "Fr", "Rs")}
_SPELLINGS |= {"Kr": "kr", "EURO": "€"}
_CURRENCY = re.compile(r"[^-+()<>#%.]+")

_PARTS = re.compile(r"([^0-9]*?)([.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)(?:[eE]([+-]?[0-9]{1,4}))?([^0-9]*)")
# What may stand around the digits (#), and the sign that it gives. ¤ is any currency.
_PLUS = "# +# ¤# #¤ +¤# ¤+# +#¤ #% +#% %#"
_MINUS = "-# #- (#) <#> -¤# ¤-# ¤#- -#¤ #-¤ #¤- (¤#) ¤(#) (#¤) (#)¤ <¤#> -#% #-% #%- (#%) (#)% -%# %-#"
_SIGNS = dict.fromkeys(_PLUS.split(), "") | dict.fromkeys(_MINUS.split(), "-")
_NO_CENTS = re.compile(r"(?<=[0-9])([.,:/]) ?[-=]{1,2}(?![-=0-9])")  # 12,-  12.--  12:-  500/-
_CURRENCY_AS_MARK = re.compile(r"(-?[0-9]+)€([0-9]{2})")
_LOOKALIKES = str.maketrans(
    {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full width
    | dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\u2015", "-")
    | dict.fromkeys("\u2019\u2018\u02bc\u00b4`\u066c", "'")
    | dict.fromkeys("\u2009\u200a\u3000", " ")
    | dict.fromkeys("\u200e\u200f\u061c\u202a\u202b\u202c", "")  # marks of direction
    | {"\u066b": ".", "\u066a": "%"}
)
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])\d{{3}}(?:(?P=gap)\d{{3}})*{indian})"
        rf"(?:[{mark}](?P<part>\d*))?"
    )
    for mark, other, indian in ((".", ",", r"|[1-9]\d?(?:,\d\d)+,\d{3}"), (",", ".", ""))
}


@dataclass(frozen=True, slots=True)
class Reading:
    """What a cell's text could mean as a number."""

    values: dict[str, float]  # by decimal mark; empty if it is no number
    currency: str | None = None
    is_plain: bool = True  # as a program writes CSV, and not as a report shows money
    hint: str | None = None  # the decimal mark in 12,-
    doubt: str | None = None  # why it has no value, although it looks like a number


def readings(cell: str) -> Reading:
    text = _spelling(cell) if len(cell) < 400 else ""
    if (currency := _SPELLINGS.get(text.replace("-", "", 1).strip())) and "-" in text and not currency.isalpha():
        return Reading(dict.fromkeys(".,", 0.0), currency)  # 0 in a spreadsheet's accounting format
    no_cents = _NO_CENTS.search(text)
    parts = _PARTS.fullmatch(_NO_CENTS.sub("", text, count=1))
    if not parts:
        return Reading({})
    before, digits, exponent, after = parts.groups()
    if digits[0] == "." and before[-1:].isalpha():  # in Rs.50 the point belongs to the currency
        before = before + "."
        digits = digits[1:]
    frame, currency = _frame(before, after)
    if doubt := _doubt(frame, currency, digits):
        return Reading({}, doubt=doubt)
    sign = "" if frame == "#+" and re.search(r"[.,]\d", digits) else _SIGNS.get(frame)  # but 12+ is "12 or more"
    # Shifting the exponent, unlike dividing by 100, gives the very number that 0.07 would.
    shift = int(exponent or 0) - 2 * ("%" in frame)
    values = {
        mark: float(f"{sign}0{re.sub(r'[^0-9]', '', found['whole'])}.{found['part'] or 0}e{shift}")
        for mark, pattern in _DIGITS.items()
        if sign is not None and (found := pattern.fullmatch(digits))
        if not (exponent and found["gap"])  # nobody groups thousands before an exponent
        if not (no_cents and (exponent or found["part"] is not None))
    }
    if not values:
        return Reading({})
    if no_cents:
        hint = no_cents[1] if no_cents[1] in ".," and no_cents[1] not in digits else None
        return Reading(dict.fromkeys(".,", next(iter(values.values()))), currency, False, hint)
    return Reading(values, currency, is_plain=frame in ("#", "+#", "-#") or "%" in frame)


def is_number(cell: Any) -> bool:
    return bool(readings(cell).values) if isinstance(cell, str) else isinstance(cell, int | float)


def _spelling(cell: str) -> str:
    text = tidy(cell).translate(_LOOKALIKES).strip().removeprefix("'")
    if not text.isascii():  # Arabic, Persian and Indian digits
        text = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
    if text.startswith('="') and text.endswith('"'):  # how exports keep Excel from reformatting it
        return text[2:-1]
    return f"{found[1]},{found[2]}€" if (found := _CURRENCY_AS_MARK.fullmatch(text)) else text


def _frame(before: str, after: str) -> tuple[str, str | None]:
    frame = f"{before}#{after}".replace(" ", "")
    found = _CURRENCY.search(frame)
    if not found or found[0] not in _SPELLINGS:
        return frame.replace("¤", "?"), None
    rest = frame[found.end() :]
    return f"{frame[: found.start()]}¤{rest if found[0] in '$€£¥' else rest.removeprefix('.')}", _SPELLINGS[found[0]]


def _doubt(frame: str, currency: str | None, digits: str) -> str | None:
    if re.fullmatch(r"[^#]*#(cr|dr|db|[sh])\.?", frame, re.IGNORECASE):
        return "is a debit or a credit, whose sign depends on the account. Write it with a minus, or without."
    if "-#" in frame and (re.fullmatch(r",\d\d", digits) or (re.fullmatch(r"\.\d\d", digits) and currency == "CHF")):
        return f"may be negative, or have a dash for its 0. Write -0{digits} or 0{digits}."
    if frame == "¤#-" and currency in ("¥", "CNY", "₩", "₹", "CHF") and not re.search(r"[.,]\d\d?$", digits):
        return "may be negative, or have a dash that closes the amount. Put the minus first, or leave it out."
    return None
