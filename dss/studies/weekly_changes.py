"""What has changed since a plan with other dates: today's inputs against what that plan led one to expect."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dss.arrays import Values
from dss.database.runs import Record
from dss.database.snapshot import Row
from dss.inputs.flows import Flows
from dss.inputs.periods.mapping import DateMap
from dss.inputs.values import Inputs
from dss.planning.stored import StoredRun
from dss.studies.differences import differing_cells
from dss.studies.effects import Effects
from dss.studies.matching import Shared, in_periods_of

_NOISE = 1e-6
# A planner's cell of days or a date, and the cell of periods that it gives in the same row.
_IN_PERIODS = {"lead_days": "lead_time", "cover_days": "min_cover", "due_date": "due_period"}


def changes_since(base: StoredRun, run: StoredRun, shared: Shared) -> list[Record]:
    """The cells that differ within the shared dates, under `run`'s period numbers, the largest `effect` first."""
    assert base.snapshot.calendar and run.snapshot.calendar
    mapping = DateMap(base.snapshot.calendar, run.snapshot.calendar)
    through = _periods_passed(mapping) if base.has_plan else 0
    before = in_periods_of(base, run.snapshot)
    if through:
        _expect(before, base, through)
    is_shared = shared.parts[1].share == 1
    before, after = _unconsumed(before), _unconsumed(run.inputs)
    effects = Effects(base, run, mapping, (before, after), is_shared)
    cells = [
        cell | {"effect": effects.of_cell(cell)}
        for cell in differing_cells(before, after, (np.flatnonzero(is_shared) + 1).tolist())
        if _is_news(cell, before)
    ]
    expected = _arrivals(before)
    for each in base.costs.under_way(through) if through else ():
        if (period := mapping.first(each["arrival_period"])) <= before.periods:
            expected[each["site"], each["material"]][period - 1] += each["quantity"]
    cells += _receipt_changes(expected, _arrivals(after), is_shared, effects)
    _net_supply(cells)
    return sorted(_in_planners_terms(cells), key=lambda cell: (cell["effect"] is None, -abs(cell["effect"] or 0)))


def _periods_passed(mapping: DateMap) -> int:
    """The old periods that end by the new start; 0 unless one ends just then."""
    period = mapping.old.period_of(mapping.new.starts[0]) - 1
    return period if 1 <= period <= mapping.old_periods and mapping.old.end_of(period) == mapping.new.starts[0] else 0


def _expect(before: Inputs, base: StoredRun, through: int) -> None:
    """Puts in the stock, the waiting demand and the overdue orders that the plan would have left."""
    for table, column, result in (("stocks", "initial_qty", "quantity"), ("sales", "initial_waiting", "waiting")):
        rows = before[table]
        at_end = (row for row in base.records(table) if row["period"] == through)
        left = {tuple(map(row.get, rows.table.key)): row[result] for row in at_end}
        rows[column][:, 0] = [left.get(key) or 0.0 for key in rows.keys]
    orders = before["orders"]
    owed = {row["order_id"]: row["quantity"] for row in base.records("backlog") if row["period"] == through}
    for row in np.flatnonzero(orders["due_period"][:, 0] < 1).tolist():
        orders["quantity"][row] = owed.get(orders.keys[row][0], 0.0)


def _unconsumed(inputs: Inputs) -> Inputs:
    """With the forecast as it was given, since what a new order takes off it is no change of its own."""
    if "consumed" not in inputs["sales"].numbers:
        return inputs
    whole = inputs.copy()
    sales = whole["sales"]
    sales.numbers["max_qty"] = np.round(sales["max_qty"] + sales["consumed"], 9)
    return whole


def _is_news(cell: Record, before: Inputs) -> bool:
    """Receipts are compared by their arrival, and what goods have cost does not change a plan."""
    if cell["table"] == "receipts" or cell["column"] == "initial_cost":
        return False
    if cell["table"] == "orders" and cell["after"] == "absent":
        orders = before["orders"]
        return bool(orders["quantity"][orders.position[cell["key"]["order_id"],], 0] > _NOISE)
    is_carried = cell["column"] in ("initial_qty", "initial_waiting", "quantity") and None not in (
        cell["before"],
        cell["after"],
    )
    return not is_carried or bool(abs(cell["after"] - cell["before"]) > _NOISE * max(1, cell["before"]))


def _arrivals(inputs: Inputs) -> dict[Row, Values]:
    """By site and material, what is received in each period."""
    received = Flows(inputs).received
    found: dict[Row, Values] = defaultdict(lambda: np.zeros(inputs.periods))
    for place, quantities in zip(received.places, np.asarray(received.given)):
        found[place] += quantities
    return found


def _receipt_changes(
    expected: dict[Row, Values], found: dict[Row, Values], is_shared: Values, effects: Effects
) -> Iterator[Record]:
    """One for each site and material. Goods that only come at another time are a change of `period`."""
    for place in sorted({*expected, *found}):
        change = (found[place] - expected[place]) * is_shared
        change[np.abs(change) <= _NOISE * np.maximum(expected[place], 1)] = 0
        if not (at := np.flatnonzero(change)).size:
            continue
        cell: Record = {
            "table": "receipts",
            "key": dict(zip(("site", "material"), place)),
            "periods": (at + 1).tolist(),
        }
        if abs(change.sum()) <= _NOISE * np.abs(change).sum():
            before, after = _first_move(expected[place], found[place], int(at[0]))
            cell |= {"column": "period", "unit": "", "before": before, "after": after}
        else:
            was, now = (float(each[place][at[0]]) for each in (expected, found))
            cell |= {"column": "quantity", "unit": "units", "before": was, "after": now}
        yield cell | {"effect": effects.of_supply(place, change)}


def _first_move(expected: Values, found: Values, first: int) -> tuple[int, int]:
    """When the first goods that have moved were expected, and when they come now; from 1."""
    sooner, later = (expected, found) if expected[first] > found[first] else (found, expected)
    caught_up = int(np.argmax(later.cumsum() >= sooner[: first + 1].sum() * (1 - _NOISE)))
    return (first + 1, caught_up + 1) if sooner is expected else (caught_up + 1, first + 1)


def _net_supply(cells: list[Record]) -> None:
    """Goods that are still a receipt, and not yet in stock, are no loss and no gain. The larger cell has the rest."""
    stocks = {tuple(cell["key"].values()): cell for cell in cells if cell["column"] == "initial_qty"}
    for receipt in (cell for cell in cells if (cell["table"], cell["column"]) == ("receipts", "quantity")):
        stock = stocks.get(tuple(receipt["key"].values()))
        if stock and (stock["effect"] or 0) * (receipt["effect"] or 0) < 0:
            smaller, larger = sorted((stock, receipt), key=lambda cell: abs(cell["effect"]))
            larger["effect"] += smaller["effect"]
            smaller["effect"] = 0.0


def _in_planners_terms(cells: list[Record]) -> list[Record]:
    """A change of days takes the place, and the effect, of the change of periods that follows from it."""
    by_name = {(cell["table"], *cell["key"].values(), cell["column"]): cell for cell in cells}
    for (*row, column), cell in list(by_name.items()):
        if column in _IN_PERIODS and None in (cell["before"], cell["after"]):
            del by_name[*row, column]
        elif column in _IN_PERIODS and (following := by_name.pop((*row, _IN_PERIODS[column]), None)):
            cell["effect"] = following["effect"]
    return list(by_name.values())
