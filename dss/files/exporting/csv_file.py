"""Rows as CSV text."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterable, Sequence
from typing import IO, Any

from dss.files.parsing.text import guarded


def write_csv(stream: IO[str], header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Numbers keep all their digits, NULL is empty, and no text runs as a formula when a spreadsheet opens it."""
    plain = csv.writer(stream, lineterminator="\n")
    quoted = csv.writer(stream, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in itertools.chain([header], rows):
        cells = [_cell(value) for value in row]
        # Where a semicolon or a tab is the separator, a formula could begin inside an unquoted cell.
        (quoted if re.search(r"[;\t\r]", "".join(cells)) else plain).writerow(cells)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else value.hex() if isinstance(value, bytes) else str(value)
