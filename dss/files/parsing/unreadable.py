"""Cells that give no value: blank ones, and those that cannot be read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Unreadable:
    """Stands in for a cell that has no value to trust. It is a fault only in a column that is read."""

    cause: str


class CellError(ValueError):
    """Why a cell cannot be converted."""


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())
