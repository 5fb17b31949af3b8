"""Rows that an import was not given, but that depend on it: on its labels, and on its counts of stock."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from dss.database.rewriting import Keyed
from dss.database.snapshot import Row, Snapshot
from dss.errors import Problem, shown
from dss.option_names import command
from dss.schema import INPUT_TABLES
from dss.wording import counted

AGED = {"initial_ages": ("stocks", "initial_qty"), "receipt_ages": ("receipts", "quantity")}


def under_other_labels(before: Snapshot, after: Snapshot, replaced: Collection[str]) -> Iterator[str]:
    """With no dates to go by, rows keep their numbers."""
    labels = zip(before.column("times", "label"), after.column("times", "label"))
    moved = next(((n, old, new) for n, (old, new) in enumerate(labels, 1) if old and new and old != new), None)
    if not moved:
        return
    from dss.inputs.periods.renumbering import WITH_PERIODS  # loads numpy

    kept = [name for name in WITH_PERIODS if name not in replaced and before.tables[name]]
    if kept and not (before.calendar and after.calendar and before.calendar.starts != after.calendar.starts):
        period, old, new = moved
        yield (
            f"warning: times: Period {period} was {shown(old)} and is now {shown(new)}. The rows of {', '.join(kept)} "
            "keep their numbers, so everything is now under another label. With times.start_date they would keep "
            f"their dates, and {command('advance')} moves a plan on."
        )


def within_count(name: str, ages: list[Row], owners: Keyed) -> tuple[list[Row], list[Problem]]:
    """A count that is less than its parts by age takes from the youngest, so that no goods seem fresher for it."""
    owner, column = AGED[name]
    place = INPUT_TABLES[owner].names.index(column)
    kept = []
    cut = set()
    left: dict[Row, float] = {}
    for *key, age, quantity in reversed(ages):
        count = (owners[own][place] or 0) if (own := tuple(key)) in owners else 0
        if not isinstance(count, int | float) or not isinstance(quantity, int | float):
            return ages, []
        room = left.setdefault(own, count)
        if quantity > room + 1e-12 * count or own not in owners:
            cut.add(own)
            quantity = room if room > 1e-12 * count else 0
        left[own] -= quantity
        kept += [(*own, age, quantity)] if quantity or own not in cut else []
    cause = f"This listed more than there now is of {counted(len(cut), owner[:-1])}; the youngest parts are taken off."
    return (kept, [Problem(cause, name, severity="warning")]) if cut else (ages, [])
