"""Prices that make it pay to deliver late."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Mask
from dss.errors import Problem, shown
from dss.inputs.timing import due_periods
from dss.inputs.values import Inputs, Rows


def worth_the_wait(inputs: Inputs) -> Iterator[Problem]:
    period = np.arange(inputs.periods)
    due, deadline = due_periods(inputs)
    is_owed = (period >= due) & (period < deadline) & inputs.orders_in_scenario()[:, None]
    yield from _rises_above_late_cost(inputs["sales"], inputs["sales"]["max_qty"].cumsum(axis=1) > 0)
    yield from _rises_above_late_cost(inputs["orders"], is_owed)


def _rises_above_late_cost(rows: Rows, may_wait: Mask) -> list[Problem]:
    rise = np.diff(rows["price"], axis=1, append=rows["price"][:, -1:])

    def cause(row: int, period: int) -> str:
        return (
            f"waiting for one period costs {shown(rows['late_cost'][row, period])} a unit, but the price then rises "
            f"by {shown(rise[row, period])}, so it pays to keep customers waiting"
        )

    return rows.warnings("late_cost", may_wait & (rise > rows["late_cost"] + 1e-9 * np.abs(rows["price"])), cause)
