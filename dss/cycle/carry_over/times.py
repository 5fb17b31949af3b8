"""The periods that are left, and those that come on."""

from __future__ import annotations

from dss.buckets import Buckets
from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.database.snapshot import Snapshot
from dss.dates import DAY, SATURDAY, Calendar, WeeklyPattern
from dss.inputs.periods.laying import in_buckets, relay
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.rows import as_row
from dss.inputs.periods.times import continued, dated_times, end_date, numbered_times


def next_periods(before: Snapshot, through: int, keep_end: bool) -> tuple[PeriodMap, Calendar | None]:
    """The periods once the first `through` have passed; and the pattern's own, if settings.buckets cuts them anew.

    A plan can only be carried into the periods that it was made for, so the pattern is laid afterwards.
    """
    periods = len(before.tables["times"])
    old = before.calendar
    if old is None:
        return PeriodMap(periods, periods - through if keep_end else periods, through), None
    if keep_end:
        return DateMap(old, Calendar(old.starts[through:], old.end, old.with_time)), None
    pattern = in_buckets(before, old.end_of(through))
    if pattern is None:
        return DateMap(old, continued(old, through + 1, periods)), None
    later = [each for each in (*pattern.starts, pattern.end) if each > old.end]
    edges = [*old.starts[through:], old.end, *later]
    return DateMap(old, Calendar(edges[:-1], edges[-1], old.with_time)), pattern


def write_times(past: ExecutedPlan, draft: Draft) -> None:
    mapping = draft.mapping
    if isinstance(mapping, DateMap):
        times = dated_times(past.snapshot, mapping.new)
        if mapping.new.end != mapping.old.end or past.snapshot.setting("end_date") is None:
            draft.set("settings", (), end_date=end_date(mapping.new))
        if past.snapshot.setting("buckets") is None:
            _keep_weekly_pattern(mapping, draft)
    else:
        times = numbered_times(past.snapshot, past.through + 1, mapping.periods)
    draft.replace({"times": [as_row("times", record) for record in times.records]})
    draft.notices += times.notices


def lay_pattern(pattern: Calendar, draft: Draft) -> None:
    carried = draft.snapshot()
    assert carried.calendar
    if carried.calendar.bounds() == pattern.bounds():
        return
    laid = relay(carried, pattern)
    draft.replace(laid.snapshot.tables)
    draft.notices += [line for line in laid.notices if line not in draft.notices]
    mapping = DateMap(carried.calendar, pattern)
    for cell in draft.cells:
        if "period" in cell["key"]:
            cell["key"]["period"] = mapping.first(cell["key"]["period"])
        elif cell["column"] == "end_date":
            cell["after"] = end_date(pattern)


def _keep_weekly_pattern(mapping: DateMap, draft: Draft) -> None:
    """A plan shorter than a week can come to lie between two weekends, and then no longer shows that it skips them."""
    pattern = mapping.old.step_after
    new = mapping.new
    if not isinstance(pattern, WeeklyPattern):
        return
    week = range(1, len(pattern.slots) + 1)
    if all(new.start(new.periods + n) == pattern.after(new.starts[-1], n) for n in week):
        return
    if pattern.slots == tuple(pattern.slots[0] % DAY + day * DAY for day in range(SATURDAY)):
        draft.set("settings", (), buckets=str(Buckets(((new.periods, "workday"),))))
    else:
        draft.notices.append(
            "The plan is too short to show which days and hours it leaves out, so later periods may include them."
        )
