"""The rows of `times` for a plan's new periods: their dates, labels and shifts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from dss.database.snapshot import Snapshot
from dss.dates import DAY, SATURDAY, Calendar, calendar_of, iso
from dss.errors import DataError
from dss.inputs.periods.labels import date_labeller, following_labels, repeating
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.rows import Record
from dss.limits import LAST_YEAR


@dataclass(frozen=True)
class NewTimes:
    """The records of `times`, and what there is to say of them."""

    records: list[Record]
    notices: list[str]


def continued(calendar: Calendar, first: int, periods: int) -> Calendar:
    """So many periods from the old period `first` on. One that was cut short gets its full length."""
    try:
        *starts, end = (calendar.start(period) for period in range(first, first + periods + 1))
    except (OverflowError, ValueError):
        end = datetime.max
    if end.year > LAST_YEAR:
        raise DataError(f"The new periods would end after the year {LAST_YEAR}.")
    return Calendar(starts, end, calendar.with_time)


def end_date(calendar: Calendar) -> str | None:
    """What settings.end_date must hold: nothing, where the starts alone lead to this end."""
    is_implied = calendar.periods > 1 and Calendar(calendar.starts).end == calendar.end
    return None if is_implied else iso(calendar.end)


def dated_times(before: Snapshot, new: Calendar) -> NewTimes:
    old = before.calendar
    assert old
    mapping = DateMap(old, new)
    numbers: list[int | None] = []
    for start, end in new.bounds():
        was = old.period_of(start)
        is_lengthened = was == old.periods and end > old.end
        is_same = was in mapping.unchanged or is_lengthened or (was > old.periods and old.start(was + 1) == end)
        numbers.append(was if is_same and old.start(was) == start else None)
    records = _times(before, numbers, old.starts, new.starts)
    shifts = before.column("times", "shift")
    for record, start in zip(records, new.starts):
        record["start_date"] = new.text(start)
        if old.starts[0] <= start < old.end:
            record["shift"] = shifts[old.period_of(start) - 1]
    return NewTimes(records, [*_gaps(before, records), *_first_weekend(before, new)])


def numbered_times(before: Snapshot, first: int, periods: int) -> NewTimes:
    """So many periods from the old period `first` on, in a plan that has no dates. Its labels may be dates."""
    labelled = calendar_of(before.column("times", "label"))
    old_starts = labelled.starts if labelled else []
    new_starts = continued(labelled, first, periods).starts if labelled else []
    records = _times(before, range(first, first + periods), old_starts, new_starts)
    return NewTimes(records, list(_gaps(before, records)))


def _times(
    before: Snapshot, numbers: Sequence[int | None], old_starts: list[datetime], new_starts: list[datetime]
) -> list[Record]:
    """`numbers` are the new periods as the old plan counted them; None for one that it would not have had."""
    labels = before.column("times", "label")
    shifts = before.column("times", "shift")
    count = max(max(filter(None, numbers), default=0) - len(labels), 0)
    by_date = date_labeller(labels, old_starts)
    all_labels = dict(enumerate([*labels, *(following_labels(labels, count) or ())], 1))
    all_shifts = dict(enumerate([*shifts, *(repeating(shifts, count) or ())], 1))
    return [
        {
            "period": place + 1,
            "label": by_date(new_starts[place]) if by_date else all_labels.get(number or 0),
            "shift": all_shifts.get(number or 0),
        }
        for place, number in enumerate(numbers)
    ]


def _gaps(before: Snapshot, records: list[Record]) -> Iterator[str]:
    for column in ("label", "shift"):
        given = before.column("times", column)
        if None not in given and any(record[column] is None for record in records):
            yield f"The new periods have no {column}, because the others show no pattern."
        elif any(given) and None in given and repeating(given, 0) is None and records[-1][column] is None:
            yield f"The last periods have no {column}, because the others show no pattern."


def _first_weekend(before: Snapshot, new: Calendar) -> Iterator[str]:
    """A calendar that has never passed a weekend does not show whether it would leave one out."""
    old = before.calendar
    if old is None or before.setting("buckets"):
        return
    had_none = old.length(1) <= DAY and all(start.weekday() < SATURDAY for start in old.starts)
    if had_none and (weekend := next((start for start in new.starts if start.weekday() >= SATURDAY), None)):
        yield (
            f"The new period from {new.text(weekend)} is the plan's first on a weekend. For working days alone, "
            f"set settings.buckets to '{new.periods} workdays' first."
        )
