"""Numbers whose meaning depends on how long the periods are."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Values
from dss.errors import Problem
from dss.inputs.expansion.days import IN_PERIODS
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.rates import stated_rates
from dss.inputs.expansion.timeline import ROUNDING, Timeline
from dss.inputs.timing import activity_starts, arc_starts, purchase_starts
from dss.inputs.values import Array, Inputs, Rows, places
from dss.wording import counted

_UNEVEN = 1.5  # the longest period over the shortest
_IN_DAYS = {periods: days for (_, days), periods in IN_PERIODS.items()}


def uneven_periods(inputs: Inputs) -> Iterator[Problem]:
    """One warning for each column."""
    timeline = Timeline.of(inputs)
    if timeline is None or timeline.lengths.max() <= _UNEVEN * timeline.lengths.min() + ROUNDING:
        return
    lengths = f"the periods last from {timeline.lengths.min():.4g} to {timeline.lengths.max():.4g} days"
    if inputs["settings"].names["rates_per"][0] is None:
        advice = "Set settings.rates_per to say whether it is for a day or a week"
        for rows, column, is_own in stated_rates(inputs):
            yield from _of_column(rows, column, is_own, f"this is the same for each period, but {lengths}. {advice}")
    for rows in inputs.tables.values():
        for column in (column.name for column in rows.table.columns if column.unit == "periods"):
            is_own = ~rows.blank[column] & ~rows.timed.get(column, np.array(False))
            is_own = is_own & (rows[column] != rows.table[column].null)
            advice = f". Give {_IN_DAYS[column]} in its place" if column in _IN_DAYS else ""
            yield from _of_column(rows, column, is_own, f"this is counted in periods, but {lengths}{advice}")


def _of_column(rows: Rows, column: str, is_own: Array, cause: str) -> Iterator[Problem]:
    found = np.flatnonzero((is_own & np.isfinite(rows[column]) & (rows[column] != 0)).any(axis=1))
    if len(found):
        more = f". The same goes for {counted(len(found) - 1, 'more row')}" if len(found) > 1 else ""
        yield Problem(cause + more, rows.table.name, rows.key(found[0]), column, "warning")


def shortened(inputs: Inputs) -> Iterator[Problem]:
    """Days that rounding to whole periods has made fewer. One notice for each table."""
    if (timeline := Timeline.of(inputs)) is None:
        return
    for table, starts in (("purchases", purchase_starts), ("arcs", arc_starts)):
        rows = inputs[table]
        if "lead_time" in rows.derived:
            yield from _shortened(timeline, rows, "lead_time", rows["lead_days"], starts(inputs))
    activities = inputs["activities"]
    routings = inputs["routings"]
    if routings["wait_days"].any():
        days = routings["wait_days"][places(activities.keys, Operations(routings).row_of)]
        yield from _shortened(timeline, activities, "wait_time", days, activity_starts(inputs))


def _shortened(timeline: Timeline, rows: Rows, column: str, days: Values, may_start: Array) -> Iterator[Problem]:
    period = np.arange(may_start.shape[1])
    arrival = np.minimum(period + rows[column], len(timeline.starts)).astype(int)
    missing = np.where(rows.derived[column] & may_start, days - (timeline.bounds[arrival] - timeline.starts[period]), 0)
    if count := int((missing > ROUNDING).any(axis=1).sum()):
        start = int((missing > ROUNDING).any(axis=0).argmax())
        row = int(missing[:, start].argmax())
        cause = (
            f"rounding to whole periods shortens the days of {counted(count, 'row')}, such as this one: "
            f"in period {start + 1}, its {days[row, 0]:g} days count as {days[row, 0] - missing[row, start]:.4g}"
        )
        yield Problem(cause, rows.table.name, rows.key(row), column, "notice")
