"""Rates for a day or a week become amounts for each period, in proportion to its length."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.inputs.expansion.timeline import Timeline
from dss.inputs.residues import as_meant
from dss.inputs.values import Array, Inputs, Rows

DAYS_IN = {"day": 1.0, "week": 7.0}


def expand(inputs: Inputs, timeline: Timeline) -> None:
    settings = inputs["settings"]
    if (unit := settings.names["rates_per"][0]) is None:
        return
    length = timeline.lengths / DAYS_IN[unit]
    for rows, column, is_rate in stated_rates(inputs):
        if column == "interest_rate":
            settings.numbers[column] = np.expm1(np.log1p(settings[column]) * length)
        else:
            np.copyto(rows[column], as_meant(rows[column] * length), where=is_rate & (length != 1))
            rows.derived[column] = is_rate & (length != 1)


def stated_rates(inputs: Inputs) -> Iterator[tuple[Rows, str, Array]]:
    """Each column of rates, and where its value is the row's own."""
    for rows in inputs.tables.values():
        for column in (column.name for column in rows.table.columns if column.is_rate):
            is_own = ~rows.blank[column] & ~rows.timed.get(column, np.array(False))
            if rows.table.name == "activities":  # on a batch facility, the limits are the size of a batch
                is_own &= inputs["facilities"]["is_batch"][rows.rows_in(inputs["facilities"])] == 0
            if is_own.any():
                yield rows, column, is_own
