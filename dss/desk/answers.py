"""Results and faults of the API, as JSON."""

from __future__ import annotations

import dataclasses
import decimal
import math
from typing import Any

import dss

_MOST_PROBLEMS = 1_000


def plain(value: Any) -> Any:
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, float | decimal.Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, dss.Problem):
        return plain(vars(value) | {"key": dict(value.key), "text": str(value)})
    return plain(vars(value)) if dataclasses.is_dataclass(value) else str(value)


def listed(problems: list[dss.Problem]) -> dict[str, Any]:
    return {"problems": plain(problems[:_MOST_PROBLEMS]), "count": len(problems)}


def failure(error: BaseException) -> tuple[int, dict[str, Any]]:
    """The HTTP status, and what to tell the planner."""
    if isinstance(error, dss.DataError):
        return 409 if isinstance(error, dss.ConflictError) else 422, listed(error.problems)
    if isinstance(error, dss.UsageError):
        return 400, listed([dss.Problem(str(error))])
    if isinstance(error, MemoryError):
        return 500, listed([dss.Problem("The server has too little memory for this job.")])
    return 500, listed([dss.Problem(f"Something went wrong in dss itself ({type(error).__name__}: {error}).")])
