"""Printing. Users' text stays text: no markup is read, and control characters are spelt out."""

from __future__ import annotations

import json
import logging
import math
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from dss import progress
from dss.errors import Problem
from dss.wording import figure

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def plain(text: object) -> str:
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], str(text))


def say(*lines: object) -> None:
    """Data, to standard output."""
    for line in lines or [""]:
        print(plain(line))


def tell(line: object) -> None:
    """A notice or an error, to standard error."""
    print(plain(line), file=sys.stderr)


def problem_lines(problems: Iterable[Problem], most_alike: int = 100) -> Iterator[str]:
    """All problems, except that one column's hundreds of faults do not bury the others."""
    seen: Counter[tuple[Any, ...]] = Counter()
    for problem in problems:
        seen[kind := (problem.severity, problem.table, problem.column)] += 1
        if seen[kind] <= most_alike:
            yield f"{problem.severity}: {problem}"
    for (severity, table, column), count in seen.items():
        if count > most_alike:
            where = " ".join(filter(None, (table, column))) or "all"
            yield f"{severity}: and {count - most_alike:,} more in {where}; --json lists them all"


def say_json(value: Any) -> None:
    print(json.dumps(_finite(value), default=str, allow_nan=False))


def say_table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], *, exact: bool = False, right: Sequence[int] = ()
) -> None:
    """Numbers and the columns `right` are right-aligned. Numbers are rounded unless `exact`; nothing is cut."""
    rows = list(rows)
    alike = [] if exact else [[value for value in column if isinstance(value, float)] for column in zip(*rows)]
    cells = [list(map(plain, header))]
    cells += [[plain(_cell(value, alike[place] if alike else None)) for place, value in enumerate(row)] for row in rows]
    widths = [max(_width(row[place]) for row in cells) for place in range(len(header))]
    numeric = [
        place in right or any(isinstance(row[place], int | float) for row in rows) for place in range(len(header))
    ]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths)]
        print("  ".join(gap + cell if flush else cell + gap for cell, gap, flush in zip(row, gaps, numeric)).rstrip())


def say_filled(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """A table without the columns that are empty throughout."""
    filled = [place for place in range(len(header)) if any(row[place] is not None for row in rows)]
    say_table([header[place] for place in filled], [[row[place] for place in filled] for row in rows])


@contextmanager
def reporting() -> Iterator[None]:
    """Shows notices and, on a terminal, a line of progress."""
    handler = _Notices()
    progress.log.addHandler(handler)
    try:
        if sys.stderr.isatty():
            with _progress_line():
                yield
        else:
            yield
    finally:
        progress.log.removeHandler(handler)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def _progress_line() -> Iterator[None]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(20), TimeElapsedColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        whole = None

        def listen(text: str, done: int | None, total: int | None) -> None:
            nonlocal task, whole
            if total != whole:
                bar.remove_task(task)
                task = bar.add_task("", total=total, completed=done or 0)
                whole = total
            bar.update(task, description=plain(text), completed=done or 0)

        with progress.listening(listen):
            yield


def _cell(value: Any, beside: list[float] | None) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.12g}" if beside is None else figure(value, beside)
    return f"<{len(value)} bytes>" if isinstance(value, bytes) else str(value)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
