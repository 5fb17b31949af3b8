"""What a sheet holds beyond its values. calamine gives an error cell, or a formula with no value, as an empty cell."""

from __future__ import annotations

from dataclasses import dataclass, field

from dss.files.parsing.unreadable import Unreadable

Cell = tuple[int, int]  # row and column, from 0

NO_VALUE = Unreadable(
    "The cell holds a formula with no stored value. Recalculate the workbook in a spreadsheet, and save it."
)


def error_value(text: str | None) -> Unreadable:
    return Unreadable(
        f"The cell holds the spreadsheet error {text}." if text else "The cell holds a spreadsheet error."
    )


def padded_width(number_format: str) -> int:
    """3 for the format 000, which shows 7 as 007; otherwise 0."""
    return len(number_format) if set(number_format) == {"0"} and 1 < len(number_format) < 30 else 0


@dataclass
class Survey:
    """The size of a sheet, and the cells that show something other than their value."""

    height: int = 0
    width: int = 0
    faults: dict[Cell, Unreadable] = field(default_factory=dict)
    padded: dict[Cell, int] = field(default_factory=dict)  # whole numbers that show with this many digits
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)  # first and last cell

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
