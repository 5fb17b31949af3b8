"""Laying the periods anew from a date: how a week begins where the ERP brings the new stocks and orders."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from dss.cycle.own_columns import own_column_notices
from dss.database.rewriting import TableChange, rewriting
from dss.database.store import Store
from dss.files.new_times import read_start
from dss.inputs.periods.laying import lay_calendar
from dss.progress import notice


@dataclass(frozen=True)
class NewCalendar:
    """The periods that have been laid, and what that has changed.

    Attributes:
        start_date: When period 1 begins.
        end_date: When the last period ends; no part of it.
        periods: The number of periods.
        buckets: Their pattern, if the plan has one.
        dry_run: True if nothing was written.
        tables: The rows added, changed and removed in each table.
        notices: What the planner should know, in sentences.
    """

    start_date: str
    end_date: str
    periods: int
    buckets: str | None
    dry_run: bool
    tables: dict[str, TableChange]
    notices: list[str]


def calendar(store: Store, start: date | str, buckets: str | None, *, hold_last: bool, dry_run: bool) -> NewCalendar:
    first = read_start(start)
    with rewriting(store, dry_run) as rewrite:
        laid = lay_calendar(rewrite.before, first, buckets, hold_last=hold_last)
        assert laid.snapshot.calendar
        spans = laid.snapshot.calendar.spans()
        change = rewrite.write(laid.snapshot, "calendar", f"calendar from {spans[0][0]}")
        told = [*laid.notices, *own_column_notices(rewrite.connection, change)]
    for line in told:
        notice(f"notice: {line}")
    pattern = laid.snapshot.setting("buckets")
    return NewCalendar(spans[0][0], spans[-1][1], len(spans), pattern, dry_run, change.tables, told)
