"""What becomes of the forecasts, which the next plan spreads, rounds and consumes anew."""

from __future__ import annotations

import numpy as np

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.inputs.periods.rows import rows_in_words
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import read_values


def compare(past: ExecutedPlan, draft: Draft) -> None:
    old = past.inputs["sales"]
    if not past.snapshot.tables["forecasts"] and "consumed" not in old.numbers:
        return
    new = apply_scenario(read_values(draft.snapshot()), "base")[0]["sales"]
    rows = old.rows_in(new)
    same = draft.mapping.unchanged
    then = np.array(list(same), dtype=int) - 1
    now = np.array(list(same.values()), dtype=int) - 1
    differs = ~np.isclose(old["max_qty"][:, then], new["max_qty"][rows][:, now], rtol=1e-9).all(axis=1)
    if keys := [old.key(row) for row in np.flatnonzero(differs).tolist()]:
        draft.notices.append(
            f"The demand of {rows_in_words('sales', keys)} is not carried exactly: its forecast is rounded and "
            "consumed anew, without the periods and the orders that are past."
        )
    if draft.mapping.added and "max_qty" in new.derived:
        asked = new["max_qty"] + new.numbers.get("consumed", 0)
        has_run_out = new.derived["max_qty"][rows, -1] & (asked[rows, -1] == 0) & (old["max_qty"][:, -1] > 0)
        if keys := [old.key(row) for row in np.flatnonzero(has_run_out).tolist()]:
            draft.notices.append(f"The forecasts of {rows_in_words('sales', keys)} give no demand in the last period.")
