"""What every kind of source comes down to: rows of cells that know where they came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from dss.errors import DataError, Problem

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

    def place(self, row: int, column: int | None = None) -> str:
        line = self.lines[row]
        if self.kind == "sheet" and column is not None:
            return f"{self.origin}, cell {letters(column)}{line}"
        return f"{self.origin}, {'line' if self.kind == 'text' else 'row'} {line}" if line else self.origin


def refusal(place: object, cause: str) -> DataError:
    return DataError(Problem(cause, place=str(place)))


def letters(column: int) -> str:
    """A sheet's name for a column counted from 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
