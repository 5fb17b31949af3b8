"""The calendar: when periods begin and end, and how it goes on before the first and after the last."""

from __future__ import annotations

import re
from bisect import bisect_right
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from dss.limits import FIRST_YEAR, LAST_YEAR

MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ]([01][0-9]|2[0-3]):[0-9]{2}(:00)?)?")


def from_iso(text: object) -> datetime | None:
    """A date as the tables hold it; None if this is not one."""
    try:
        moment = datetime.fromisoformat(text) if isinstance(text, str) and _ISO.fullmatch(text) else None
    except ValueError:
        return None
    return moment if moment and FIRST_YEAR <= moment.year <= LAST_YEAR else None


def iso(moment: datetime, with_time: bool = False) -> str:
    return moment.isoformat(timespec="minutes") if with_time or moment.time() != time() else moment.date().isoformat()


@dataclass(frozen=True)
class Step:
    """A fixed `length`, or whole `months` that each begin on `day`, or on their last day if they are shorter."""

    length: timedelta = timedelta()
    months: int = 0
    day: int = 1

    @classmethod
    def between(cls, starts: Sequence[datetime]) -> Step:
        """The step between the first two. A third tells four weeks from a February."""
        pair, length = starts[:2], abs(starts[1] - starts[0])
        months = abs(_month(pair[1]) - _month(pair[0]))
        day = 31 if all(_is_on(each, 31) for each in pair) else max(each.day for each in pair)
        is_even = len(starts) > 2 and abs(starts[2] - starts[1]) == length
        if months and pair[0].time() == pair[1].time() and all(_is_on(each, day) for each in starts[: 2 + is_even]):
            return cls(months=months, day=day)
        return cls(length)

    def after(self, moment: datetime, count: int) -> datetime:
        if not self.months:
            return moment + count * self.length
        year, month = divmod(_month(moment) + count * self.months, 12)
        return moment.replace(year, month + 1, min(self.day, monthrange(year, month + 1)[1]))

    def count(self, start: datetime, moment: datetime) -> int:
        """Whole steps from `start` to `moment`, rounded down."""
        if not self.months:
            return (moment - start) // self.length
        count = (_month(moment) - _month(start)) // self.months
        return count - (self.after(start, count) > moment)


class Calendar:
    """Period numbers go on below 1 and above N. `starts` rise, and a single one needs an `end`."""

    def __init__(self, starts: Sequence[datetime], end: datetime | None = None, with_time: bool = False) -> None:
        self.starts, self.periods = list(starts), len(starts)
        known = self.starts if len(starts) > 1 or end is None else [*starts, end]
        self._before, self._after = Step.between(known[:3]), Step.between(known[::-1][:3])
        self.end = end or self._after.after(self.starts[-1], 1)
        self.with_time = with_time or any(each.time() != time() for each in self.starts)

    def start(self, period: int) -> datetime:
        """As if settings.end_date cut nothing short."""
        if period < 1:
            return self._before.after(self.starts[0], period - 1)
        if period > self.periods:
            return self._after.after(self.starts[-1], period - self.periods)
        return self.starts[period - 1]

    def period_of(self, moment: datetime) -> int:
        if moment < self.starts[0]:
            return 1 + self._before.count(self.starts[0], moment)
        if moment >= self.end:
            return self.periods + max(1, self._after.count(self.starts[-1], moment))
        return bisect_right(self.starts, moment)

    def text(self, moment: datetime) -> str:
        return iso(moment, self.with_time)

    def spans(self) -> list[tuple[str, str]]:
        """Each period's start and end. The end is no part of it."""
        texts = [self.text(each) for each in (*self.starts, self.end)]
        return list(zip(texts, texts[1:]))  # noqa: RUF007


def calendar_of(start_dates: Sequence[object], end_date: object = None) -> Calendar | None:
    """None if the periods have no dates, or dates that the checks refuse."""
    starts, end = [moment for text in start_dates if (moment := from_iso(text))], from_iso(end_date)
    moments = [*starts, end] if end else starts
    if len(starts) < len(start_dates) or len(moments) < 2 or moments != sorted(set(moments)):
        return None
    return Calendar(starts, end)


def _month(moment: datetime) -> int:
    return moment.year * 12 + moment.month - 1


def _is_on(moment: datetime, day: int) -> bool:
    return moment.day == min(day, monthrange(moment.year, moment.month)[1])
