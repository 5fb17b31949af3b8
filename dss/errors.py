"""Faults, told in the planner's tables, rows and columns."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Severity = Literal["error", "warning", "notice"]


@dataclass(frozen=True)
class Problem:
    """One error, warning or notice about the data.

    Attributes:
        cause: What is wrong.
        table, key, column: The cell, as far as there is one.
        severity: "error", "warning" or "notice".
        place: The file and line, or sheet and cell, that it came from.
    """

    cause: str
    table: str | None = None
    key: Mapping[str, Any] = field(default_factory=dict)
    column: str | None = None
    severity: Severity = "error"
    place: str | None = None

    def __str__(self) -> str:
        where = cell_name(self.table, self.key, self.column)
        return ": ".join(part for part in (self.place, where, self.cause) if part)


class DataError(Exception):
    """The data, a file or the database is at fault, and nothing was changed. `problems` lists each `Problem`."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class DatabaseError(DataError):
    """The database cannot be reached, read or written."""


class ConflictError(DataError):
    """Someone else has changed rows since they were read for editing."""


class UsageError(ValueError):
    """An argument makes no sense, whatever the data."""


def refuse_errors(problems: Iterable[Problem]) -> None:
    errors = [problem for problem in problems if problem.severity == "error"]
    if errors:
        raise DataError(errors)


def cell_name(table: str | None, key: Mapping[str, Any], column: str | None = None) -> str:
    row = ", ".join(f"{name}={shown(value)}" for name, value in key.items())
    return " ".join(part for part in (table, f"[{row}]" if row else None, column) if part)


def shown(value: Any) -> str:
    """A value as a message quotes it: short, and with control characters spelt out."""
    if value is None:
        return "NULL"
    if isinstance(value, float):
        return f"{value:.12g}"
    text = repr(value) if isinstance(value, str | bytes) else str(value)
    return text if len(text) <= 80 else f"{text[:77]}..."


def did_you_mean(name: object, known: Iterable[object]) -> str:
    """The end of a message about an unknown name; empty if no known name is near."""
    by_spelling = {str(candidate).casefold(): candidate for candidate in known}
    near = difflib.get_close_matches(str(name).strip().casefold(), by_spelling, n=1, cutoff=0.7)
    return f"; did you mean {shown(by_spelling[near[0]])}?" if near else ""
