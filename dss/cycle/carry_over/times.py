"""The periods that are left, and those that come on: their dates, labels and shifts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import product
from typing import Any

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.dates import MONTHS, Calendar, calendar_of, iso
from dss.errors import DataError
from dss.limits import LAST_YEAR

_DAYS = ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%d %b", "%b %d", "%a %d %b", "%a", "%A")
_WEEKS = ("%G-W%V", "%GW%V", "W%V", "W%V %G", "wk %V", "week %V", "Week %V", "KW %V", "CW %V")
_MONTHS = ("%Y-%m", "%b %Y", "%B %Y", "%b %y", "%b-%y", "%b", "%B")
_TIMES = ("T%H:%M", " %H:%M", " %H:%M:%S")
_FORMATS = (*_DAYS, *_WEEKS, *_MONTHS, *map("".join, product(_DAYS, _TIMES)), "%H:%M")
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905
_ROUNDS = [[name[:length] for name in names] for names in (MONTHS, _WEEKDAYS) for length in (3, None)]


def move_times(past: ExecutedPlan, tables: Draft) -> None:
    old, through, calendar = past.snapshot.records("times"), past.through, past.snapshot.calendar
    count = tables.periods + through - len(old)
    labels, shifts = ([row[column] for row in old] for column in ("label", "shift"))
    dated = calendar or calendar_of(labels)
    starts = _starts(dated, count) if dated else []
    more = {"label": _labels(labels, starts, count), "shift": _repeated(shifts, count)}
    for column, given in (("label", labels), ("shift", shifts)):
        if count and any(given) and more[column] is None:
            tables.notices.append(f"times: the new periods have no {column}, as the others show no pattern")
    new = [{column: values and values[n] for column, values in more.items()} for n in range(count)]
    if calendar:
        new = [row | {"start_date": calendar.text(start)} for row, start in zip(new, starts[len(old) :])]
    tables.rows("times").clear()
    for period, row in enumerate([*old, *new][through:], 1):
        tables.put("times", row | {"period": period})
    if calendar:
        end = starts[-1] if count else calendar.end
        implied = calendar_of([row["start_date"] for row in tables.records("times")])
        if count or past.snapshot.setting("end_date") is None:
            tables.set("settings", (), end_date=None if implied and implied.end == end else iso(end))


def _starts(calendar: Calendar, count: int) -> list[datetime]:
    """Of all periods, old and new, and of the one after. A last period that was cut short gets its full length."""
    last = calendar.periods
    longer = calendar.end - min(calendar.end, calendar.start(last + 1))
    try:
        starts = [*calendar.starts, *(calendar.start(last + n) + longer for n in range(1, count + 2))]
    except (OverflowError, ValueError):
        starts = [datetime.max]
    if starts[-1].year > LAST_YEAR:
        raise DataError(f"the new periods would end after the year {LAST_YEAR}")
    return starts


def _labels(labels: list[Any], starts: list[datetime], count: int) -> list[Any] | None:
    """In the manner of the others: from their dates, round the months or days, or counting on."""
    if None in labels:
        return None
    for form, is_padded in product(_FORMATS if starts else (), (True, False)):
        if all(_written(start, form, is_padded) == label for start, label in zip(starts, labels)):
            return [_written(start, form, is_padded) for start in starts[len(labels) : -1]]
    for names in (names for names in _ROUNDS if labels[0] in names):
        going = [names[(names.index(labels[0]) + n) % len(names)] for n in range(len(labels) + count)]
        if going[: len(labels)] == labels:
            return going[len(labels) :]
    if found := re.fullmatch(r"(.*?)(\d{1,9})(\D*)", labels[0]):
        going = [f"{found[1]}{int(found[2]) + n:0{len(found[2])}}{found[3]}" for n in range(len(labels) + count)]
        if going[: len(labels)] == labels:
            return going[len(labels) :]
    return _repeated(labels, count)


def _written(start: datetime, form: str, is_padded: bool) -> str:
    return start.strftime(form) if is_padded else re.sub(r"(?<![\d:])0(?=\d)", "", start.strftime(form))


def _repeated(values: Sequence[Any], count: int) -> list[Any] | None:
    """The values that follow, if these go round at least twice."""
    for length in range(1, max(len(values) // 2, 1) + 1):
        if all(values[n] == values[n - length] for n in range(length, len(values))):
            return [values[(len(values) + n) % length] for n in range(count)]
    return None
