"""Text in a cell: tidied on the way in, and marked on the way out wherever tidying would change it."""

from __future__ import annotations

import json
import re
import unicodedata
from contextlib import suppress

from dss.files.parsing.unreadable import CellError

_ERROR = re.compile(
    r"#(N/A|N/D|NV|(DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL|VALEUR|ERROR)!|(NAME|NOM)\?)|Err:5\d\d"
)
_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u202f", " ") | dict.fromkeys("\u200b\u2060\ufeff"))
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_GUARDED = re.compile(r"'+[=+\-@]")
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep Excel from dropping leading zeros
# What would not come back from a file as written: control characters, a workbook's own escapes and markup,
# and a cell of several lines that looks like several rows.
_FRAGILE = re.compile(r"[\x00-\x09\x0b-\x1f\ufffe\uffff]|_x[0-9A-Fa-f]{4}|^<r>|\n.*,|,.*\n")
# The lines that rule a printed list or a table in Markdown, and the count of rows that psql or sqlcmd puts under one.
_RULING = re.compile(r"(?=.*[-=─═]{3})[-=+|:\s\u2500-\u257f]+|\(\d+ rows?( affected)?\)")


def tidy(cell: str) -> str:
    """Without padding, and with one spelling for what looks alike."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_SPACES))
    return cell.strip().replace("\r\n", "\n").replace("\r", "\n")


def is_error_value(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


def is_ruling(line: str) -> bool:
    return bool(_RULING.fullmatch(line))


def refuse_error_value(text: str) -> None:
    if is_error_value(text):
        raise CellError(f"The cell holds the spreadsheet error {text}.")


def read_text(cell: str) -> str | None:
    text = tidy(cell)
    if text.startswith("'\""):
        with suppress(ValueError):
            exact = json.loads(text[1:])
            exact.encode()
            return exact
    if _GUARDED.match(text):
        return text[1:]
    if quoted := _QUOTED_FORMULA.fullmatch(text):
        return quoted[1] or None
    refuse_error_value(text)
    return text or None


def written(text: str) -> str:
    """The plainest cell that `read_text` turns into this text."""
    for cell in () if _FRAGILE.search(text) or is_ruling(text) else (text, f"'{text}"):
        with suppress(CellError):
            if read_text(cell) == text:
                return cell
    return verbatim(text)


def verbatim(text: str) -> str:
    """An apostrophe and a JSON string, which an import takes exactly as it stands."""
    return "'" + json.dumps(text).replace("_x", r"\u005fx")


def guarded(text: str) -> str:
    """For CSV, where a spreadsheet would otherwise run the text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text
