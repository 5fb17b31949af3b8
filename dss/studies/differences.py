"""The input cells in which two runs differ, by the values in force."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from dss.database.runs import Record
from dss.inputs.expansion.sources import only_repeats
from dss.inputs.values import Inputs, Rows, places
from dss.model.solution import stored


def differing_cells(before: Inputs, after: Inputs, only: Collection[int] | None = None) -> Iterator[Record]:
    """One record for each cell, with the `periods` in which it differs and its values in the first of them."""
    periods = min(before.periods, after.periods)
    counts = np.ones(periods, dtype=bool) if only is None else np.isin(np.arange(1, periods + 1), list(only))
    for name in before.tables:
        if name in ("scenarios", "scenario_changes", "actuals"):
            continue  # a scenario's effect shows in the other tables, and actuals have none
        old, new = before[name], after[name]
        had = _present(before, old)
        has = _present(after, new)
        yield from (_cell(old, row, None, "present", "absent") for key, row in had.items() if key not in has)
        yield from (_cell(new, row, None, "absent", "present") for key, row in has.items() if key not in had)
        shared = [key for key in had if key in has]
        here = places(shared, had)
        there = places(shared, has)
        for column in (column for column in old.table.columns if not column.key):
            if column.name in old.names:
                pairs = ((a, old.names[column.name][a], new.names[column.name][b]) for a, b in zip(here, there))
                yield from (_cell(old, row, column.name, was, now) for row, was, now in pairs if was != now)
                continue
            was, now = np.broadcast_arrays(old[column.name][here, :periods], new[column.name][there, :periods])
            differs = (was != now) & ~(np.isnan(was) & np.isnan(now)) & (counts if column.by_period else True)
            differs &= ~(
                only_repeats(old, column.name)[here, :periods] & only_repeats(new, column.name)[there, :periods]
            )
            for row in np.flatnonzero(differs.any(axis=1)).tolist():
                at = np.flatnonzero(differs[row])
                values = stored(np.array([was[row, at[0]], now[row, at[0]]]))
                yield _cell(old, here[row], column.name, *values) | {"periods": (at + 1).tolist() * column.by_period}


def _present(inputs: Inputs, rows: Rows) -> dict[Any, int]:
    exists = inputs.orders_in_scenario() if rows.table.name == "orders" else np.ones(len(rows), dtype=bool)
    return {key: row for key, row in rows.position.items() if exists[row]}


def _cell(rows: Rows, row: int, column: str | None, *values: Any) -> Record:
    unit = rows.table[column].unit if column else ""
    cell = {"table": rows.table.name, "key": rows.key(row), "column": column, "unit": unit}
    return cell | {"periods": [], "before": values[0], "after": values[1]}
