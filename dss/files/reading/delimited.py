"""CSV text to a grid, and rows to CSV text."""

from __future__ import annotations

import csv
import io
import itertools
import re
from contextlib import suppress

from dss.errors import DataError
from dss.files.reading.grid import TOP_ROWS, Grid, refusal
from dss.files.spelling import known_columns
from dss.limits import MAX_CELLS, MAX_ROWS
from dss.progress import show
from dss.schema import Table

_SEPARATORS = ",;\t|"
_TOO_LARGE = f"is too large; the limits are {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t| ]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(text: str, origin: str, table: Table) -> Grid:
    if text.startswith("```"):  # the fence around text copied from a chat or a README
        text = text.rstrip().removesuffix("```")
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text[:200_000], table)
    lines = _breaks(text)
    if lines > MAX_ROWS + TOP_ROWS or text.count(separator) > MAX_CELLS:
        raise refusal(origin, _TOO_LARGE)
    try:
        return _split(text, origin, separator, lines)
    except DataError:
        # Padding after a closing quote is harmless, but a reader lax enough for it would swallow rows.
        return _split(re.sub(rf'"[ \u00a0]+(?={re.escape(separator)}|[\r\n]|$)', '"', text), origin, separator, lines)


def _split(text: str, origin: str, separator: str, total: int) -> Grid:
    grid = Grid(origin, "text", [], [], separator)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            if "".join(row).strip():
                grid.rows.append(row)
                grid.lines.append(line)
            # Two stray quotation marks in one column make a valid cell of the rows between them.
            if reader.line_num > line and any(0 < c.count(separator) == _breaks(c) * (len(row) - 1) for c in row):
                raise csv.Error("its cell takes in whole rows")
            if line % 50_000 == 0:
                show(f"reading {origin}", line, total)
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f'a quotation mark is out of place or never closed ({error}); inside a quoted cell, write it as ""'
        raise refusal(f"{origin}, line {line}", cause) from None
    widths = list(map(len, grid.rows))
    if len(widths) * max(widths, default=0) > MAX_CELLS:
        raise refusal(origin, _TOO_LARGE)
    if len(widths) > 2 and widths[-1] < min(widths[-20:-1]) and not text.endswith(("\n", "\r")):
        raise refusal(grid.place(-1), "the file ends in the middle of a row; if nothing is missing, end the line")
    return grid


def _breaks(text: str) -> int:
    return max(text.count("\n"), text.count("\r"))


def _separator(start: str, table: Table) -> str:
    """The one that brings out most of the table's column names; the first of equals."""

    def fit(separator: str) -> tuple[int, int]:
        best = (0, 0)
        with suppress(csv.Error):
            reader = csv.reader(io.StringIO(start, newline=""), delimiter=separator, skipinitialspace=True)
            for row in itertools.islice(filter(any, reader), TOP_ROWS):
                if known := known_columns(row, table):
                    best = max(best, (known, len(row)))
        return best

    fits = {separator: fit(separator) for separator in _SEPARATORS if separator == "," or separator in start}
    return max(fits, key=fits.__getitem__ if max(fits.values())[0] else start.count)
