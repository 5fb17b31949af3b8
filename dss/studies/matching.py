"""Two runs matched by date, where their calendars differ."""

from __future__ import annotations

from dataclasses import dataclass

from dss.database.snapshot import Snapshot
from dss.inputs.periods.renumbering import Renumbering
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
    one, other = first.snapshot.calendar, second.snapshot.calendar
    if one is None or other is None or one.starts == other.starts:
        return None
    position = {span: period for period, span in enumerate(zip(other.starts, [*other.starts[1:], other.end]), 1)}
    spans = enumerate(zip(one.starts, [*one.starts[1:], one.end]), 1)
    periods = {period: position[span] for period, span in spans if span in position}
    dates = [other.spans()[period - 1] for period in (min(periods.values()), max(periods.values()))] if periods else []
    return Shared(periods, dates[0][0] if dates else None, dates[1][1] if dates else None)


def in_periods_of(run: StoredRun, other: StoredRun) -> Inputs:
    """The run's values in force, under the other's period numbers."""
    own, old, new = run.snapshot, run.snapshot.calendar, other.snapshot.calendar
    assert old and new
    moved = Renumbering.between(old, new).tables(own) | {"times": other.snapshot.tables["times"]}
    receipts = {row[:3] for row in moved["receipts"]}
    moved["receipt_ages"] = [row for row in moved["receipt_ages"] if row[:3] in receipts]
    return apply_scenario(read_values(Snapshot(own.tables | moved)), run.scenario)[0]
