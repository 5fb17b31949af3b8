"""The periods that are left, and those that come on."""

from __future__ import annotations

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.database.snapshot import Snapshot
from dss.dates import Calendar, WeeklyPattern
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.rows import as_row
from dss.inputs.periods.times import continued, dated_times, end_date, numbered_times


def next_periods(before: Snapshot, through: int, keep_end: bool) -> PeriodMap:
    """The periods once the first `through` have passed."""
    periods = len(before.tables["times"])
    old = before.calendar
    if old is None:
        return PeriodMap(periods, periods - through if keep_end else periods, through)
    if keep_end:
        return DateMap(old, Calendar(old.starts[through:], old.end, old.with_time))
    return DateMap(old, continued(old, through + 1, periods))


def write_times(past: ExecutedPlan, draft: Draft) -> None:
    mapping = draft.mapping
    if isinstance(mapping, DateMap):
        times = dated_times(past.snapshot, mapping.new)
        if mapping.new.end != mapping.old.end or past.snapshot.setting("end_date") is None:
            draft.set("settings", (), end_date=end_date(mapping.new))
        _keep_pattern(mapping, draft)
    else:
        times = numbered_times(past.snapshot, past.through + 1, mapping.periods)
    draft.replace({"times": [as_row("times", record) for record in times.records]})
    draft.notices += times.notices


def _keep_pattern(mapping: DateMap, draft: Draft) -> None:
    """A plan shorter than a week can come to lie between two weekends, and then no longer shows that it skips them."""
    pattern = mapping.old.step_after
    if not isinstance(pattern, WeeklyPattern):
        return
    new = mapping.new
    if any(new.start(new.periods + n) != pattern.after(new.starts[-1], n) for n in range(1, len(pattern.slots) + 1)):
        draft.notices.append(
            "The plan is too short to show which days and hours it leaves out, so later periods may include them."
        )
