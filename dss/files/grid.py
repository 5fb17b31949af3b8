"""What every kind of source comes down to: rows of cells that know where they came from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from dss.errors import DataError, Problem, UsageError

CONTENTS = "contents"  # the first sheet of an exported workbook


@dataclass(frozen=True)
class Options:
    """What the user says about the files. None leaves it to what they show."""

    table: str | None = None
    wide: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    periods: str | None = None
    totals: bool | None = None
    blank: float | None = None
    merge: bool = False
    sum: bool = False
    date_order: str | None = None
    rename: Mapping[str, str] = field(default_factory=dict)  # a title's column; # to skip it
    set: Mapping[str, Any] = field(default_factory=dict)  # a column's value in every row

    def __post_init__(self) -> None:
        if self.blank is not None and self.wide is None:
            raise UsageError("--blank says what an empty cell of a wide layout means, and so needs --wide")
        if self.decimal not in (None, ".", ","):
            raise UsageError(f"--decimal takes '.' or ',', not {self.decimal!r}")
        if self.periods not in (None, "numbers", "labels"):
            raise UsageError(f"--periods takes numbers or labels, not {self.periods!r}")
        if self.date_order not in (None, "dmy", "mdy", "ymd"):
            raise UsageError(f"--date-order takes dmy, mdy or ymd, not {self.date_order!r}")
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, ValueError):
            raise UsageError(f"{self.encoding!r} is not an encoding; try utf-8, cp1252 or cp1250") from None


@dataclass(frozen=True)
class Unreadable:
    """Stands in for a cell that has no value to trust. It is a fault only in a column that is read."""

    cause: str


class CellError(ValueError):
    """Why a cell cannot be converted."""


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


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def letters(column: int) -> str:
    """A sheet's name for a column counted from 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
