"""Patterns of periods such as `13 weeks, 9 months`, and the calendars that they give."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from dss.dates import DAY, SATURDAY, WEEK, Calendar, Step, iso
from dss.errors import did_you_mean, shown
from dss.limits import LAST_YEAR, MAX_PERIODS

_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_KINDS = ("hour", "day", "workday", "week", *_MONTHS)  # the shortest first
_PART = re.compile(r"([0-9]{1,9}) ?([a-z]+?)s?")
_EXAMPLE = "such as '13 weeks, 9 months' or '15 workdays, 10 weeks'"


class BucketsError(ValueError):
    """A pattern cannot be read, or cannot be laid from a date. Its text goes on a sentence that names the pattern."""


@dataclass(frozen=True)
class Buckets:
    """So many periods of each kind, in order."""

    parts: tuple[tuple[int, str], ...]

    @classmethod
    def read(cls, text: str) -> Buckets:
        parts = []
        for part in text.split(","):
            found = _PART.fullmatch(" ".join(part.lower().split()))
            if not found or not int(found[1]):
                raise BucketsError(f"{shown(text)} is not a pattern of periods, {_EXAMPLE}")
            if found[2] not in _KINDS:
                kinds = [f"{kind}s" for kind in _KINDS]
                hint = did_you_mean(f"{found[2]}s", kinds) or f"; the kinds are {', '.join(kinds)}"
                raise BucketsError(f"{shown(text)} has the unknown kind of period {shown(part.strip())}{hint}")
            parts.append((int(found[1]), found[2]))
        ranks = [_KINDS.index(kind) for _, kind in parts]
        if ranks != sorted(set(ranks)):
            raise BucketsError(f"{shown(text)} must name each kind of period once and the shorter first, {_EXAMPLE}")
        if (periods := sum(count for count, _ in parts)) > MAX_PERIODS:
            raise BucketsError(f"{shown(text)} has {periods:,} periods, and the limit is {MAX_PERIODS:,}")
        return cls(tuple(parts))

    def __str__(self) -> str:
        return ", ".join(f"{count} {kind}{'s' * (count > 1)}" for count, kind in self.parts)

    def calendar(self, start: datetime) -> Calendar:
        """The first of a longer kind may be a stub. If that is shorter than the period before, it joins the next."""
        if self.parts[0][1] == "workday" and start.weekday() >= SATURDAY:
            raise BucketsError(f"{shown(str(self))} begins with a workday, but {iso(start)} is a {start:%A}")
        edges = [start]
        has_workdays = False
        for count, kind in self.parts:
            ends = _ends(kind, edges[-1], start, 0 if has_workdays else start.weekday())
            end = next(ends)
            if len(edges) > 1 and kind != "workday" and end - edges[-1] < edges[-1] - edges[-2]:
                end = next(ends)
            for _ in range(count):
                if end.year > LAST_YEAR:
                    raise BucketsError(f"{shown(str(self))} from {iso(start)} would end after the year {LAST_YEAR}")
                edges.append(end)
                end = next(ends)
            has_workdays |= kind == "workday"
        return Calendar(edges[:-1], edges[-1])


def _ends(kind: str, after: datetime, start: datetime, weekday: int) -> Iterator[datetime]:
    """The moments after this one at which a period of this kind ends. All but hours end at `start`'s time of day."""
    day = datetime.combine(after.date(), start.time())
    if kind in _MONTHS:
        step = Step(months=_MONTHS[kind])
        moment = day.replace(month=day.month - (day.month - 1) % _MONTHS[kind], day=1)
    elif kind == "week":
        step = Step(WEEK)
        moment = day - (day.weekday() - weekday) % 7 * DAY
    elif kind == "hour":
        step = Step(timedelta(hours=1))
        moment = after
    else:
        step = Step(DAY)
        moment = day
    while True:
        if moment > after and (kind != "workday" or moment.weekday() < SATURDAY):
            yield moment
        moment = step.after(moment, 1)
