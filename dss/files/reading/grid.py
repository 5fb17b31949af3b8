"""What every kind of source comes down to: rows of cells that know where they came from."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from dss.errors import DataError, Problem, UsageError, shown

TOP_ROWS = 50  # the header is among these
CONTENTS = "contents"  # the first sheet of an exported workbook


@dataclass
class Grid:
    """The rows that are not empty, and the line or row number of each."""

    origin: str
    kind: Literal["text", "sheet", "frame"]
    rows: list[Sequence[Any]]
    lines: list[int]
    separator: str = ""

    @property
    def number_separator(self) -> str:
        """The separator by which its numbers are judged. A program writes them as in a comma-separated file."""
        return "," if self.kind == "frame" else self.separator

    def place(self, row: int, column: int | None = None) -> str:
        line = self.lines[row]
        if self.kind == "sheet" and column is not None and line:
            return f"{self.origin}, cell {letters(column)}{line}"
        return f"{self.origin}, {'line' if self.kind == 'text' else 'row'} {line}" if line else self.origin


def local_path(location: str | os.PathLike[str]) -> Path:
    """With ~ as the home folder. Unlike `Path.expanduser`, it leaves a name such as ~$plan.xlsx as it is."""
    if "\0" in os.fspath(location):
        raise UsageError(f"{shown(os.fspath(location))} is not a path, as it holds a NUL character.")
    return Path(os.path.expanduser(location))


def refusal(place: object, cause: str) -> DataError:
    return DataError(Problem(cause, place=str(place)))


def and_more(count: int) -> str:
    """What follows the first of `count` places."""
    return f" (and {count - 1:,} more)" if count > 1 else ""


def letters(column: int) -> str:
    """A sheet's name for a column counted from 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
