"""What becomes of the forecasts, which the next plan spreads, rounds and consumes anew."""

from __future__ import annotations

import numpy as np

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.inputs.periods.rows import rows_in_words


def compare(past: ExecutedPlan, draft: Draft) -> None:
    old = past.inputs["sales"]
    if not past.snapshot.tables["forecasts"] and "consumed" not in old.numbers:
        return
    new = draft.in_force["sales"]
    rows = old.rows_in(new)
    then, now = (
        np.array(list(each), dtype=int) - 1 for each in (draft.mapping.unchanged, draft.mapping.unchanged.values())
    )
    differs = ~np.isclose(old["max_qty"][:, then], new["max_qty"][rows][:, now], rtol=1e-9).all(axis=1)
    if keys := [old.key(row) for row in np.flatnonzero(differs).tolist()]:
        draft.notices.append(
            f"The demand of {rows_in_words('sales', keys)} is not carried exactly: its forecast is rounded and "
            "consumed anew, without the periods and the orders that are past."
        )
    if draft.new_periods and "max_qty" in new.derived:
        asked = new["max_qty"] + new.numbers.get("consumed", 0)
        has_run_out = new.derived["max_qty"][rows, -1] & (asked[rows, -1] == 0) & (old["max_qty"][:, -1] > 0)
        if keys := [old.key(row) for row in np.flatnonzero(has_run_out).tolist()]:
            draft.notices.append(f"The forecasts of {rows_in_words('sales', keys)} give no demand in the last period.")
