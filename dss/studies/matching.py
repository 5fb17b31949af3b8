"""Two runs matched by date, where their calendars differ."""

from __future__ import annotations

from dataclasses import dataclass

from dss.database.snapshot import Snapshot
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.renumbering import renumber
from dss.inputs.receipts import arrival_period
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import Inputs, read_values
from dss.planning.stored import StoredRun


@dataclass(frozen=True)
class Shared:
    """The periods that begin and end on the same dates in both runs: `periods` maps the first's to the second's."""

    periods: dict[int, int]
    start_date: str | None
    end_date: str | None


def shared_periods(first: StoredRun, second: StoredRun) -> Shared | None:
    """None if matching by number is all there is, or comes to the same."""
    old, new = first.snapshot.calendar, second.snapshot.calendar
    if old is None or new is None or old.bounds() == new.bounds():
        return None
    periods = DateMap(old, new).unchanged
    if not periods:
        return Shared({}, None, None)
    spans = new.spans()
    return Shared(periods, spans[min(periods.values()) - 1][0], spans[max(periods.values()) - 1][1])


def in_periods_of(run: StoredRun, other: Snapshot) -> Inputs:
    """The run's values in force, under the period numbers of other tables. Without dates, they keep their own."""
    old, new = run.snapshot.calendar, other.calendar
    if old is None or new is None or old.bounds() == new.bounds():
        return run.inputs
    mapping = DateMap(old, new)
    to_come = [row for row in run.snapshot.records("receipts") if mapping.first(arrival_period(row)) >= 1]
    own = run.snapshot.replacing(receipts=to_come)
    moved = renumber(own, mapping).tables | {"times": other.tables["times"]}
    return apply_scenario(read_values(Snapshot(own.tables | moved)), run.scenario)[0]
