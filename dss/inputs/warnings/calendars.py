"""Working hours that look wrong, or that nothing reads."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem
from dss.inputs.values import Inputs
from dss.schema.input_tables.calendars import WEEKDAYS

_HOURS_IN_A_DAY = 24


def doubtful_hours(inputs: Inputs) -> Iterator[Problem]:
    cause = f"a day has only {_HOURS_IN_A_DAY} hours. For several machines or people, use facilities.machines"
    for table, columns in (("calendars", WEEKDAYS), ("calendar_days", ("hours",))):
        for column in columns:
            yield from inputs[table].warnings(column, inputs[table][column] > _HOURS_IN_A_DAY, cause)
    facilities = inputs["facilities"]
    has_calendar = facilities.is_filled("calendar")
    for column in ("machines", "efficiency", "overtime_share"):
        is_idle = (facilities[column][:, 0] != facilities.table[column].null) & ~has_calendar
        yield from facilities.warnings(column, is_idle, "this has no effect: the facility has no calendar")
    has_cost = ~np.isnan(facilities["vendor_cost"]).all(axis=1)
    has_share = facilities["overtime_share"][:, 0] > 0
    cause = "no overtime can be worked, since the facility has no vendor_cost: what an hour of it costs extra"
    yield from facilities.warnings("overtime_share", has_calendar & has_share & ~has_cost, cause)
