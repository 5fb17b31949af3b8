"""Laying a plan's periods from a date, with every row kept on its own dates."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from dss.buckets import Buckets, BucketsError
from dss.database.snapshot import Snapshot
from dss.dates import Calendar, iso
from dss.errors import DataError, Problem, UsageError, refuse_errors
from dss.inputs.cells import check_cells
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.new_periods import NewPeriods
from dss.inputs.periods.notices import dropped_ranges, horizon_notices, recut_notices
from dss.inputs.periods.renumbering import FOLLOWING, WITH_PERIODS, Renumbered, is_overdue, renumber
from dss.inputs.periods.rows import as_record, as_row, rows_in_words
from dss.inputs.periods.scenario_steps import follow
from dss.inputs.periods.times import continued, dated_times, end_date
from dss.option_names import option
from dss.schema import INPUT_TABLES
from dss.wording import counted


@dataclass(frozen=True)
class Laid:
    """The tables under new periods, and what a planner should know of that, in sentences."""

    snapshot: Snapshot
    notices: list[str]


def lay_calendar(
    before: Snapshot,
    start: datetime,
    buckets: str | None = None,
    replaced: Collection[str] = (),
    hold_last: bool | None = None,
) -> Laid:
    """The tables with periods from `start` on. It writes nothing, so the caller can go on in its own transaction.

    Args:
        before: The tables as they stand. They may be empty.
        start: When period 1 begins.
        buckets: A pattern, which is also stored. Default: settings.buckets, or else periods like today's.
        replaced: Tables that the caller is about to replace. They are renumbered too, but get no notices.
        hold_last: Whether new periods at the end get the last one's values; None if the caller does not offer that.
    """
    if buckets is not None:
        try:
            pattern = Buckets.read(buckets)
            new = pattern.calendar(start)
        except BucketsError as error:
            raise UsageError(f"{option('buckets')} cannot be used: {error}.") from None
        before = _with_settings(before, buckets=str(pattern))
    else:
        refuse_errors(check_cells(before, ["times"]))
        new = in_buckets(before, start) or _like(before.calendar, start)
    refuse_errors(check_cells(before, ["settings", "times", *FOLLOWING]))
    if before.calendar is None:
        return _first_dates(before, new)
    laid = relay(before, new, replaced)
    mapping = DateMap(before.calendar, new)
    new_periods = NewPeriods(before, laid.snapshot, mapping, replaced)
    told = [*laid.notices, *new_periods.notices(hold_last), *horizon_notices(before, mapping, replaced)]
    if start != before.calendar.starts[0] and "stocks" not in replaced and any(before.column("stocks", "initial_qty")):
        told.append(f"The initial_qty of stocks is now taken for the stock on {new.text(start)}.")
    return Laid(new_periods.with_held_cells() if hold_last else laid.snapshot, told)


def in_buckets(snapshot: Snapshot, start: datetime) -> Calendar | None:
    """The periods that settings.buckets gives from this date; None if it is empty."""
    pattern = snapshot.setting("buckets")
    try:
        return None if pattern is None else Buckets.read(pattern).calendar(start)
    except BucketsError as error:
        raise DataError(Problem(str(error), "settings", column="buckets")) from None


def relay(before: Snapshot, new: Calendar, replaced: Collection[str] = ()) -> Laid:
    """Dated tables under another calendar. Orders and receipts of the past become overdue; its other rows go."""
    assert before.calendar
    mapping = DateMap(before.calendar, new)
    renumbered = renumber(before, mapping)
    times = dated_times(before, new)
    after = Snapshot(before.tables | renumbered.tables | {"times": [as_row("times", row) for row in times.records]})
    after = _with_settings(after, end_date=end_date(new))
    followed = follow(before, after, mapping, renumbered.receipts)
    after = Snapshot(after.tables | followed.tables)
    told = [
        *times.notices,
        *_dropped_values(renumbered, replaced),
        *dropped_ranges(renumbered),
        *_overdue(before, after, renumbered, replaced),
        *followed.notices,
        *recut_notices(before, mapping, renumbered, replaced),
    ]
    return Laid(after, told)


def _like(old: Calendar | None, start: datetime) -> Calendar:
    """As many periods as there are, and of their kind."""
    needs = f"Give a pattern such as '13 weeks, 9 months' in {option('buckets')} or settings.buckets."
    if old is None:
        raise DataError(f"The plan has no dated periods to go by. {needs}")
    if old.start(old.period_of(start)) == start:
        return continued(old, old.period_of(start), old.periods)
    length = old.length(1)
    if any(later - earlier != length for earlier, later in pairwise(old.starts)):
        raise DataError(f"No period begins on {iso(start)}, and the periods differ in length. {needs}")
    return continued(Calendar([start + n * length for n in range(3)]), 1, old.periods)


def _first_dates(before: Snapshot, new: Calendar) -> Laid:
    """Without dates to go by, rows keep their numbers."""
    old = before.records("times")
    mapping = PeriodMap(len(old), new.periods)
    renumbered = renumber(before, mapping, [name for name in WITH_PERIODS if INPUT_TABLES[name].companion_of])
    kept = {row["period"]: row for row in old}
    times = [kept.get(t, {}) | {"period": t, "start_date": new.text(start)} for t, start in enumerate(new.starts, 1)]
    after = _with_settings(Snapshot(before.tables | renumbered.tables).replacing(times=times), end_date=end_date(new))
    names = [name for name in WITH_PERIODS if before.tables[name]]
    told = [f"The periods had no dates, so the rows of {', '.join(names)} keep their numbers."] if old and names else []
    return Laid(after, [*told, *_dropped_values(renumbered, ())])


def _with_settings(snapshot: Snapshot, **settings: str | None) -> Snapshot:
    rows = snapshot.records("settings") or [{}]
    return snapshot.replacing(settings=[rows[0] | settings])


def _dropped_values(renumbered: Renumbered, replaced: Collection[str]) -> Iterator[str]:
    dropped = [
        f"{counted(len(rows), 'row')} of {name}"
        for name, rows in renumbered.outside.items()
        if rows and name not in replaced and INPUT_TABLES[name].companion_of
    ]
    if dropped:
        yield f"Dropped {', '.join(dropped)}, whose periods are no longer in the plan."


def _overdue(before: Snapshot, after: Snapshot, renumbered: Renumbered, replaced: Collection[str]) -> Iterator[str]:
    if "orders" not in replaced:
        orders = [row for row in after.records("orders") if is_overdue(row, after.calendar)]
        were = {row["order_id"] for row in before.records("orders") if is_overdue(row, before.calendar)}
        if fallen := [row for row in orders if row["order_id"] not in were]:
            yield f"These orders are now overdue: {rows_in_words('orders', fallen)}."
    if renumbered.overdue and "receipts" not in replaced:
        named = rows_in_words("receipts", [as_record("receipts", row) for row in renumbered.overdue])
        yield f"These receipts are overdue, and now arrive in period 1: {named}."
