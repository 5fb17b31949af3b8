"""The options of an import."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dss.errors import UsageError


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
