"""Checks of what a program passes to the API."""

from __future__ import annotations

import functools
import inspect
import operator
import os
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from dss.errors import UsageError, did_you_mean, shown

Rules = Callable[[Any], object] | str | os.PathLike[str]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise UsageError(otherwise)


def run_number(given: Any) -> int:
    """Also takes numpy's integers, which is how a data frame of runs has their numbers."""
    try:
        return operator.index(given)
    except TypeError:
        if isinstance(given, float) and given.is_integer():
            return int(given)
        raise UsageError(f"A run is named by its number, not by {shown(given)}.") from None


def checked_keywords(method: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Answers a misspelt keyword with the nearest that the method has.

    An unknown keyword whose value is None asks for nothing, and is passed over: programs hand one set of options to
    several calls.
    """
    known = inspect.signature(method).parameters

    @functools.wraps(method)
    def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        for name in [name for name in keywords if name not in known]:
            if keywords.pop(name) is not None:
                raise TypeError(f"{method.__name__}() has no keyword {name!r}{did_you_mean(name, known)}")
        return method(*arguments, **keywords)

    return checked
