"""CSV text to a grid, and rows to CSV text."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Set
from contextlib import suppress

from dss.errors import DataError
from dss.files.parsing.text import is_ruling
from dss.files.reading.grid import TOP_ROWS, Grid, refusal
from dss.files.spelling import count_known
from dss.limits import MAX_CELLS, MAX_ROWS
from dss.progress import show

_SEPARATORS = ",;\t|│"
_TOO_LARGE = f"The file is too large. The limits are {MAX_ROWS:,} rows and {MAX_CELLS:,} cells."
_RULE_STARTS = frozenset("-=+|:(") | {chr(code) for code in range(0x2500, 0x2580)}
_COLUMN_RULES = re.compile(r"^(.*)\n( *-{2,}(?: +-+)+) *\r?$", re.MULTILINE)  # titles, each underlined
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t| ]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(text: str, origin: str, titles: Set[str], width: int = 0) -> Grid:
    """`titles` are the folded names that the header may have. A file with no header has `width` columns or more."""
    if text.startswith("```"):  # the fence around text copied from a chat or a README
        text = text.rstrip().removesuffix("```")
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    start = text[:200_000]
    separator = declared[1] if declared else _even_separator(start, width) if width else _separator(start, titles)
    underlined = _COLUMN_RULES.search("\n".join(start.split("\n", TOP_ROWS)[:TOP_ROWS]))
    if (
        underlined
        and '"' not in start[: underlined.start(2)]
        and _is_aligned(underlined[1], underlined[2], separator, titles)
    ):
        text = _with_tabs(text, underlined[2])
        separator = "\t"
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
            content = "".join(row).strip()
            if content and not (content[0] in _RULE_STARTS and is_ruling(content)):
                grid.rows.append(row)
                grid.lines.append(line)
            # Two stray quotation marks in one column make a valid cell of the rows between them.
            if reader.line_num > line and any(0 < c.count(separator) == _breaks(c) * (len(row) - 1) for c in row):
                raise csv.Error("its cell takes in whole rows")
            if line % 50_000 == 0:
                show(f"reading {origin}", line, total)
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f'A quotation mark is out of place or never closed ({error}). Inside a quoted cell, write it as "".'
        raise refusal(f"{origin}, line {line}", cause) from None
    widths = list(map(len, grid.rows))
    if len(widths) * max(widths, default=0) > MAX_CELLS:
        raise refusal(origin, _TOO_LARGE)
    if len(widths) > 2 and widths[-1] < min(widths[-20:-1]) and grid.lines[-1] == line - 1 and text[-1] not in "\r\n":
        raise refusal(grid.place(-1), "The file ends in the middle of a row. If nothing is missing, end the line.")
    return grid


def _breaks(text: str) -> int:
    return max(text.count("\n"), text.count("\r"))


def _is_aligned(header: str, rules: str, separator: str, titles: Set[str]) -> bool:
    """Whether only spaces set the titles apart."""
    return separator not in header and count_known(_with_tabs(header, rules).split("\t"), titles) > 0


def _with_tabs(text: str, rules: str) -> str:
    """Cuts each line where a rule under the header begins. A line with no space there stays whole."""
    cuts = [found.start() for found in re.finditer(r"-+", rules)][1:]

    def cut(line: str) -> str:
        if any(line[place - 1 : place].strip() for place in cuts):
            return line
        return "\t".join(line[start:end] for start, end in zip([0, *cuts], [*cuts, len(line)]))

    return "".join(f"{cut(line)}\n" for line in re.split(r"\r\n?|\n", text))


def _top_rows(start: str, separator: str) -> list[list[str]]:
    rows = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(start, newline=""), delimiter=separator, skipinitialspace=True)
        for row in itertools.islice(filter(any, reader), TOP_ROWS):
            rows.append(row)
    return rows


def _even_separator(start: str, width: int) -> str:
    """The one that cuts most rows into as many cells as there are columns, or more. A comma may be a decimal one."""

    def fit(separator: str) -> tuple[int, bool]:
        widths = Counter(len(row) for row in _top_rows(start, separator) if len(row) >= max(width, 2))
        return max(widths.values(), default=0), separator != ","

    return max(_SEPARATORS, key=fit)


def _separator(start: str, titles: Set[str]) -> str:
    """The one that brings out most of the table's column names; the first of equals."""

    def fit(separator: str) -> tuple[int, int]:
        counts = ((count_known(row, titles), len(row)) for row in _top_rows(start, separator))
        return max((each for each in counts if each[0]), default=(0, 0))

    fits = {separator: fit(separator) for separator in _SEPARATORS if separator == "," or separator in start}
    return max(fits, key=fits.__getitem__ if max(fits.values())[0] else start.count)
