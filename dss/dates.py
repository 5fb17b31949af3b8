"""The calendar: when periods begin and end, and how it goes on before the first and after the last."""

from __future__ import annotations

import re
from bisect import bisect_right
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import pairwise, takewhile

from dss.limits import FIRST_YEAR, LAST_YEAR

MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
MINUTE = timedelta(minutes=1)  # the least by which two dates differ
DAY = timedelta(days=1)
WEEK = timedelta(weeks=1)
SATURDAY = 5  # as `weekday` counts
_A_MONDAY = datetime(2001, 1, 1)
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
        pair = starts[:2]
        length = abs(starts[1] - starts[0])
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


@dataclass(frozen=True)
class WeeklyPattern:
    """Periods that start at the same times in every week, such as working days or shifts.

    `slots` are those times, counted from Monday at midnight. The view `periods` has the same rule in SQL.
    """

    slots: tuple[timedelta, ...]

    @classmethod
    def found_in(cls, starts: Sequence[datetime]) -> WeeklyPattern | None:
        """The pattern at one end of a calendar, whose starts are given from that end inwards."""
        lengths = list(takewhile(WEEK.__gt__, (abs(one - other) for one, other in pairwise(starts))))
        seen = starts[: len(lengths) + 1]
        span = sum(lengths, timedelta())
        if len(set(lengths)) < 2 or span < DAY:
            return None
        # One period that passes over a usual start is a weekend or a holiday. Two in a row are a longer step.
        cycle = WEEK if span >= WEEK else DAY
        if all(_passes_over(seen, cycle, *sorted(pair)) for pair in pairwise(seen[:3])):
            return None
        first, last = min(seen), max(seen)
        daily = (start + days * DAY for start in seen for days in range(1, 7)) if span < WEEK else ()
        rest_of_week = [start for start in daily if last < start < first + WEEK]
        return cls(tuple(sorted({(start - _A_MONDAY) % WEEK for start in (*seen, *rest_of_week)})))

    def after(self, moment: datetime, count: int) -> datetime:
        weeks, slot = divmod(self._rank(moment) + count, len(self.slots))
        return _A_MONDAY + weeks * WEEK + self.slots[slot]

    def count(self, start: datetime, moment: datetime) -> int:
        """Whole steps from `start` to `moment`, rounded down."""
        return self._rank(moment) - self._rank(start)

    def _rank(self, moment: datetime) -> int:
        weeks, rest = divmod(moment - _A_MONDAY, WEEK)
        return weeks * len(self.slots) + bisect_right(self.slots, rest) - 1


class Calendar:
    """The dates of a plan's periods. Their numbers go on below 1 and above N, in the step at that end.

    `starts` rise, and a single one needs an `end`.
    """

    def __init__(self, starts: Sequence[datetime], end: datetime | None = None, with_time: bool = False) -> None:
        self.starts = list(starts)
        self.periods = len(starts)
        self.with_time = with_time or any(each.time() != time() for each in self.starts)
        self.step_before, self.step_after = _steps(self.starts, end)
        usual_end = self.step_after.after(self.starts[-1], 1)
        self.end = end or usual_end
        self._overhang = max(self.end - usual_end, timedelta())  # by which an end_date lengthens the last period

    def start(self, period: int) -> datetime:
        """As if settings.end_date cut nothing short."""
        if period < 1:
            return self.step_before.after(self.starts[0], period - 1)
        if period > self.periods:
            return self.step_after.after(self.starts[-1], period - self.periods) + self._overhang
        return self.starts[period - 1]

    def end_of(self, period: int) -> datetime:
        return self.end if period == self.periods else self.start(period + 1)

    def period_of(self, moment: datetime) -> int:
        if moment < self.starts[0]:
            return 1 + self.step_before.count(self.starts[0], moment)
        if moment >= self.end:
            return self.periods + max(1, self.step_after.count(self.starts[-1], moment - self._overhang))
        return bisect_right(self.starts, moment)

    def length(self, period: int) -> timedelta:
        return self.end_of(period) - self.start(period)

    def text(self, moment: datetime) -> str:
        return iso(moment, self.with_time)

    def start_text(self, period: int) -> str | None:
        """None for a number so large that it stands for no date."""
        try:
            return self.text(self.start(period))
        except (OverflowError, ValueError):
            return None

    def bounds(self) -> list[tuple[datetime, datetime]]:
        """Each period's start and end. The end is no part of it."""
        return list(pairwise([*self.starts, self.end]))

    def spans(self) -> list[tuple[str, str]]:
        """The bounds, as the tables hold dates."""
        return list(pairwise(self.text(each) for each in (*self.starts, self.end)))


def calendar_of(start_dates: Sequence[object], end_date: object = None) -> Calendar | None:
    """None if the periods have no dates, or dates that the checks refuse."""
    starts = [moment for text in start_dates if (moment := from_iso(text))]
    end = from_iso(end_date)
    moments = [*starts, end] if end else starts
    if len(starts) < len(start_dates) or len(moments) < 2 or moments != sorted(set(moments)):
        return None
    return Calendar(starts, end)


def _steps(starts: list[datetime], end: datetime | None) -> tuple[Step | WeeklyPattern, Step | WeeklyPattern]:
    """How the calendar goes on before its first period, and after its last."""
    known = starts if len(starts) > 1 or end is None else [*starts, end]
    before, after = _step_at(known), _step_at(known[::-1])
    if end is None or end == (usual_end := after.after(starts[-1], 1)):
        return before, after
    # An end that the starts do not imply may show a month, or a Friday that lasts until Monday.
    told = _step_at([end, *starts[::-1]])
    if isinstance(told, Step):
        return before, told if told.months else after
    if end > usual_end or len(starts) == 2:
        return _step_at([*starts, end]), told
    return before, after


def _step_at(starts: Sequence[datetime]) -> Step | WeeklyPattern:
    return WeeklyPattern.found_in(starts) or Step.between(starts[:3])


def _passes_over(starts: Sequence[datetime], cycle: timedelta, start: datetime, end: datetime) -> bool:
    """Whether any of `starts`, repeated in every cycle, falls within this period."""
    return any(cycle - (start - each) % cycle < end - start for each in starts)


def _month(moment: datetime) -> int:
    return moment.year * 12 + moment.month - 1


def _is_on(moment: datetime, day: int) -> bool:
    return moment.day == min(day, monthrange(moment.year, moment.month)[1])
