"""Cells that shape the model rather than limit it: shelf lives, lead times, closed doors and a line's first group.

They cannot give way little by little, so each kind is lifted outright, and the model is built again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from dss.arrays import Mask
from dss.inputs.expansion.sources import Sources
from dss.inputs.values import Inputs

_MOST_NAMED = 5

HasPlan = Callable[[Inputs], bool]


def blocking_rules(inputs: Inputs, has_plan: HasPlan) -> list[str]:
    """For each kind whose lifting alone gives a plan, a sentence that names as few of its cells as will do."""
    notes = []
    for table, column, is_set, value, words in _candidates(inputs):

        def works(rows: list[int], cell: tuple[str, str] = (table, column), value: float | None = value) -> bool:
            return has_plan(_lifted(inputs, *cell, rows, value))

        if (rows := np.flatnonzero(is_set).tolist()) and works(rows):
            rows = _fewest(rows, works)
            named = "; ".join(Sources(inputs).name_of(table, row, column) for row in rows[:_MOST_NAMED])
            more = f"; and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
            cells = "The cell to change is" if len(rows) == 1 else "The cells to change are"
            notes.append(f"There would be a plan {words}. {cells} {named}{more}.")
    return notes


def _candidates(inputs: Inputs) -> Iterator[tuple[str, str, Mask, float | None, str]]:
    """The table and column, the rows in which it is set, the value that lifts it, and that in words."""
    oldest = max(inputs[table]["age"].max(initial=1) for table in ("receipts", "initial_ages")) + inputs.horizon
    yield "materials", "shelf_life", inputs["materials"]["shelf_life"] < oldest, oldest, "with a longer shelf life"
    for table in ("sales", "orders"):
        yield table, "max_age", np.isfinite(inputs[table]["max_age"]), np.inf, "if customers took older goods"
    yield "purchases", "lead_time", np.any(inputs["purchases"]["lead_time"] > 0, axis=1), 0, "with a shorter lead time"
    yield "activities", "wait_time", np.any(inputs["activities"]["wait_time"] > 0, axis=1), 0, "with a shorter wait"
    for table in ("sites", "facilities"):
        rows = inputs[table]
        is_shut = (rows["starts_closed"][:, 0] > 0) & np.isnan(rows["open_cost"]).any(axis=1)
        yield table, "open_cost", is_shut, 0, "if what is closed could open"
    has_group = np.array([name is not None for name in inputs["facilities"].names["initial_group"]], dtype=bool)
    yield "facilities", "initial_group", has_group, None, "if a facility began set for another group"


def _lifted(inputs: Inputs, table: str, column: str, rows: list[int], value: float | None) -> Inputs:
    lifted = inputs.copy()
    own = lifted[table]
    if value is None:
        own.names = own.names | {column: [None if row in rows else name for row, name in enumerate(own.names[column])]}
    else:
        own[column][rows] = value
    return lifted


def _fewest(rows: list[int], works: Callable[[list[int]], bool]) -> list[int]:
    """Drops rows in runs that halve, as long as the rest still works."""
    size = len(rows)
    while size > 1:
        size = (size + 1) // 2
        start = 0
        while start < len(rows):
            rest = rows[:start] + rows[start + size :]
            if rest and works(rest):
                rows = rest
            else:
                start += size
    return rows
