"""Two runs matched by date, where their calendars differ."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from dss.arrays import Index, Values
from dss.database.snapshot import Snapshot
from dss.dates import Calendar
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.renumbering import renumber
from dss.inputs.receipts import arrival_period
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import Inputs, read_values
from dss.planning.stored import StoredRun


@dataclass(frozen=True)
class SharedPart:
    """One run's periods within the shared dates. Each has a `share` of its days there, in one `stretch`."""

    share: Values
    stretch: Index

    @property
    def periods(self) -> Index:
        """Those with any shared day, from 0."""
        return np.flatnonzero(self.share)

    def totals(self, by_period: Values) -> Values:
        """For each stretch. A period at the edge counts by its days."""
        return np.bincount(self.stretch[self.periods], (by_period * self.share)[self.periods]).astype(float)

    @property
    def first_periods(self) -> Index:
        return self.periods[np.diff(self.stretch[self.periods], prepend=-1) > 0]

    @property
    def last_periods(self) -> Index:
        return self.periods[np.diff(self.stretch[self.periods], append=len(self.share)) > 0]


@dataclass(frozen=True)
class Shared:
    """The dates that two runs both cover, cut into stretches wherever both begin a period.

    Where the runs have the same periods, each stretch is one of them. With no day in common, the dates are None.
    """

    parts: tuple[SharedPart, SharedPart]
    start_date: str | None
    end_date: str | None
    is_by_days: bool  # some period is split differently in the two runs


def shared_periods(first: StoredRun, second: StoredRun) -> Shared | None:
    """None if matching by number is all there is, or comes to the same."""
    one, other = first.snapshot.calendar, second.snapshot.calendar
    if one is None or other is None or one.bounds() == other.bounds():
        return None
    start = max(one.starts[0], other.starts[0])
    end = min(one.end, other.end)
    cuts = sorted(each for each in {*one.starts} & {*other.starts} if start < each)
    parts = _part(one, start, end, cuts), _part(other, start, end, cuts)
    if start >= end:
        return Shared(parts, None, None, False)
    is_by_days = any(len(part.periods) > len(cuts) + 1 or part.share[part.periods].min() < 1 for part in parts)
    return Shared(parts, other.text(start), other.text(end), bool(is_by_days))


def in_periods_of(run: StoredRun, other: Snapshot) -> Inputs:
    """The run's values in force, in the periods of other tables. Without dates, they keep their own numbers."""
    old, new = run.snapshot.calendar, other.calendar
    if old is None or new is None or old.bounds() == new.bounds():
        return run.inputs
    mapping = DateMap(old, new)
    to_come = [row for row in run.snapshot.records("receipts") if mapping.first(arrival_period(row)) >= 1]
    own = run.snapshot.replacing(receipts=to_come)
    moved = Snapshot(own.tables | renumber(own, mapping).tables | {"times": other.tables["times"]})
    settings = (own.records("settings") or [{}])[0] | {"end_date": other.setting("end_date")}
    return apply_scenario(read_values(moved.replacing(settings=[settings])), run.scenario)[0]


def _part(calendar: Calendar, start: datetime, end: datetime, cuts: list[datetime]) -> SharedPart:
    bounds = calendar.bounds()
    share = [max(min(last, end) - max(first, start), timedelta()) / (last - first) for first, last in bounds]
    return SharedPart(np.array(share), np.array([bisect_right(cuts, first) for first, _ in bounds]))
