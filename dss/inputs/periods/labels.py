"""Labels and shifts for new periods, in the manner of the old ones."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from itertools import product
from typing import Any

from dss.dates import MONTHS

_DAYS = ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%d %b", "%b %d", "%a %d %b", "%a", "%A")
_WEEKS = ("%G-W%V", "%GW%V", "W%V", "W%V %G", "wk %V", "week %V", "Week %V", "KW %V", "CW %V")
_MONTHS = ("%Y-%m", "%b %Y", "%B %Y", "%b %y", "%b-%y", "%b", "%B")
_TIMES = ("T%H:%M", " %H:%M", " %H:%M:%S")
_FORMATS = (*_DAYS, *_WEEKS, *_MONTHS, *map("".join, product(_DAYS, _TIMES)), "%H:%M")
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905
_ROUNDS = [[name[:length] for name in names] for names in (MONTHS, _WEEKDAYS) for length in (3, None)]


def date_labeller(labels: Sequence[Any], starts: Sequence[datetime]) -> Callable[[datetime], str] | None:
    """What writes a period's label from its start, if all these labels are written so."""
    for form, is_padded in product(_FORMATS if starts else (), (True, False)):
        if all(_written(form, is_padded, start) == label for start, label in zip(starts, labels)):
            return partial(_written, form, is_padded)
    return None


def following_labels(labels: list[Any], count: int) -> list[Any] | None:
    """Round the months or days, counting on, or repeating; None if the labels show no pattern."""
    if None in labels:
        return None
    for names in (names for names in _ROUNDS if labels[0] in names):
        going = [names[(names.index(labels[0]) + n) % len(names)] for n in range(len(labels) + count)]
        if going[: len(labels)] == labels:
            return going[len(labels) :]
    if found := re.fullmatch(r"(.*?)(\d{1,9})(\D*)", labels[0]):
        going = [f"{found[1]}{int(found[2]) + n:0{len(found[2])}}{found[3]}" for n in range(len(labels) + count)]
        if going[: len(labels)] == labels:
            return going[len(labels) :]
    return repeating(labels, count)


def repeating(values: Sequence[Any], count: int) -> list[Any] | None:
    """The values that follow, if these go round at least twice."""
    length = _shortest_cycle(values)
    if length > max(len(values) // 2, 1):
        return None
    return [values[(len(values) + n) % length] for n in range(count)]


def _shortest_cycle(values: Sequence[Any]) -> int:
    """In linear time, by the prefix function of Knuth, Morris and Pratt ("Fast Pattern Matching in Strings")."""
    border = [0]  # for each prefix, the length of the longest shorter one that it ends with
    for value in values[1:]:
        length = border[-1]
        while length and value != values[length]:
            length = border[length - 1]
        border.append(length + (value == values[length]))
    return len(values) - border[-1]


def _written(form: str, is_padded: bool, start: datetime) -> str:
    return start.strftime(form) if is_padded else re.sub(r"(?<![\d:])0(?=\d)", "", start.strftime(form))
