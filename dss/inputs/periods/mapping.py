"""Which of the new periods hold the dates of each old one."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property
from itertools import pairwise

from dss.dates import MINUTE, Calendar


@dataclass(frozen=True)
class Overlap:
    """The part of a new period that lay in one `old` period; 0 for days that the old plan did not cover."""

    old: int
    start: datetime
    end: datetime


class PeriodMap:
    """Old period numbers as new ones, where the plan has `moved` on by whole periods. Below 1 is the past."""

    def __init__(self, old_periods: int, periods: int, moved: int = 0) -> None:
        self.old_periods = old_periods
        self.periods = periods
        self._moved = moved

    def first(self, period: int) -> int:
        """The new period in which an old one begins."""
        return period - self._moved

    def last(self, period: int) -> int:
        """The new period in which an old one ends."""
        return period - self._moved

    def keeps_start(self, period: int) -> bool:
        """Whether a new period begins when this old one does."""
        return True

    def keeps_end(self, period: int) -> bool:
        return True

    @property
    def added(self) -> range:
        """The new periods that come after all of the old ones."""
        return range(max(self.last(self.old_periods), 0) + 1, self.periods + 1)

    @cached_property
    def unchanged(self) -> dict[int, int]:
        """The new number of each old period that is still one whole period of the plan."""
        moved = {period: self.first(period) for period in range(1, self.old_periods + 1)}
        return {old: new for old, new in moved.items() if 1 <= new <= self.periods}

    @cached_property
    def recut(self) -> dict[int, list[int]]:
        """For each old period that is split, joined or cut short, the new periods that have some of its days."""
        return {}


class DateMap(PeriodMap):
    """Old period numbers as new ones, by the dates of two calendars."""

    def __init__(self, old: Calendar, new: Calendar) -> None:
        super().__init__(old.periods, new.periods)
        self.old = old
        self.new = new
        self._place = cache(self._find)

    def first(self, period: int) -> int:
        return self._place(period, False)[0]

    def last(self, period: int) -> int:
        return self._place(period, True)[0]

    def keeps_start(self, period: int) -> bool:
        return self._place(period, False)[1]

    def keeps_end(self, period: int) -> bool:
        return self._place(period, True)[1]

    @cached_property
    def unchanged(self) -> dict[int, int]:
        numbers = {bounds: period for period, bounds in enumerate(self.new.bounds(), 1)}
        return {period: numbers[bounds] for period, bounds in enumerate(self.old.bounds(), 1) if bounds in numbers}

    @cached_property
    def recut(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for period, overlaps in self.overlaps.items():
            for overlap in overlaps:
                if overlap.old:
                    found.setdefault(overlap.old, []).append(period)
        return found

    @cached_property
    def overlaps(self) -> dict[int, list[Overlap]]:
        """The parts, in order, of each new period that was not one whole old period."""
        old, new = self.old, self.new
        same = set(self.unchanged.values())
        cuts = sorted({*old.starts, old.end, *new.starts, new.end})
        found: dict[int, list[Overlap]] = {}
        for start, end in pairwise(cuts):
            if new.starts[0] <= start < new.end and (period := new.period_of(start)) not in same:
                was = old.period_of(start) if old.starts[0] <= start < old.end else 0
                found.setdefault(period, []).append(Overlap(was, start, end))
        return found

    def _find(self, period: int, is_end: bool) -> tuple[int, bool]:
        """The new period that holds an old one's start or end, and whether it starts or ends then too."""
        try:
            moment = _edge(self.old, period, is_end)
            found = self.new.period_of(moment - MINUTE * is_end)
            return found, _edge(self.new, found, is_end) == moment
        except (OverflowError, ValueError):  # a number such as 999999 stands for "never", in any calendar
            return period, True


def _edge(calendar: Calendar, period: int, is_end: bool) -> datetime:
    return calendar.end_of(period) if is_end else calendar.start(period)
