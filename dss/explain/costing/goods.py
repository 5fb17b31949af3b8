"""A plan as steps that take goods out of balances and give goods to them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from dss.arrays import Index, Mask, Values, spread
from dss.database.runs import Columns
from dss.database.snapshot import Row
from dss.inputs.expansion.operations import Operations
from dss.inputs.flows import STEPS, Flow, Flows, scrapped
from dss.inputs.values import Inputs, Rows, places

_NAMES = list(STEPS)


@dataclass(frozen=True)
class Moves:
    """Quantities between steps and balances. Of what a step gives, each part bears a `share` of the step's cost."""

    step: Index
    balance: Index
    quantity: Values
    share: Values


class Goods:
    """A plan's steps, each a row's quantity in a period where that is above 0. Periods count from 0.

    A balance is numbered period x len(places) + place. `read` gives a result table by column.
    """

    def __init__(self, inputs: Inputs, read: Callable[[str], Columns]) -> None:
        self.inputs = inputs
        self.read = cache(read)
        self.places: dict[Row, int] = {}
        self.steps: dict[str, Index] = {}  # by kind: the step of each row in each period, or -1
        self._steps: list[tuple[Any, ...]] = []
        self._moves: dict[str, list[tuple[Any, ...]]] = {"takes": [], "gives": []}
        self._quantities: dict[str, Values] = {}
        for flow in Flows(inputs):
            self._add(flow)
        self._add(scrapped(inputs.goods_at(list(self.places))))
        self._quantities.clear()
        self.kind, self.row, self.period, self.quantity = map(np.concatenate, zip(*self._steps))
        self.balances = len(self.places) * inputs.periods
        self.takes, self.gives = self._joined("takes"), self._joined("gives")

    def __len__(self) -> int:
        return len(self.kind)

    def grid(self, table: str, column: str = "quantity", of: str | None = None) -> Values:
        """A column of `result_<table>` as rows x periods, in the order of the input table `of` (by default `table`)."""
        rows = self.inputs[of or table]
        return self._grid(table, column, rows.table.key, rows.position)

    def are(self, *kinds: str) -> Index:
        """The steps of these kinds."""
        return np.flatnonzero(np.isin(self.kind, [_NAMES.index(kind) for kind in kinds]))

    def behind(self, steps: Index) -> Mask:
        """These steps, and all whose goods go into them."""
        found = np.zeros(len(self), dtype=bool)
        needed = np.zeros(self.balances, dtype=bool)
        while not found[steps].all():
            found[steps] = True
            needed[self.takes.balance[found[self.takes.step]]] = True
            steps = self.gives.step[needed[self.gives.balance]]
        return found

    def kind_of(self, step: int) -> str:
        return _NAMES[self.kind[step]]

    def names_of(self, step: int) -> dict[str, Any]:
        """The names in the step's row, by column."""
        table = STEPS[self.kind_of(step)]
        row = self.row[step]
        if table is None:
            return dict(zip(("site", "material"), self.place_keys[row]))
        rows = self.inputs[table]
        more = {"orders": ("site", "material", "customer"), "activities": ("site",)}.get(table, ())
        return {name: rows.names[name][row] for name in (*rows.table.key, *more) if name != "period"}

    @cached_property
    def operations(self) -> Operations:
        return Operations(self.inputs["routings"])

    @cached_property
    def place_keys(self) -> list[Row]:
        return list(self.places)

    @cached_property
    def outflow(self) -> Values:
        """All that leaves each balance, its stock at the end of the period included."""
        return np.bincount(self.takes.balance, self.takes.quantity, self.balances).astype(float)

    @cached_property
    def inflow(self) -> Values:
        return np.bincount(self.gives.balance, self.gives.quantity, self.balances).astype(float)

    @cached_property
    def capacity_used(self) -> tuple[Index, Index, Index, Values]:
        """The step, facility, period and capacity of each use that a run makes of its facility or of a resource."""
        activities, resources, facilities = (self.inputs[t] for t in ("activities", "activity_resources", "facilities"))
        activity = np.append(np.arange(len(activities)), resources.rows_in(activities))
        facility = np.append(activities.rows_in(facilities), resources.rows_in(facilities, "resource"))
        per_unit = np.vstack([1 / activities["rate"], resources["per_unit"]]) * (
            1 + activities["rework_rate"][activity]
        )
        setup_time = np.vstack([activities["setup_time"], resources["setup_time"]])
        row, start = np.nonzero(self.steps["run"][activity] >= 0)
        length = np.maximum(activities["duration"][activity[row], start], 1).astype(int)
        each, passed = spread(np.minimum(length, self.inputs.periods - start))
        row = row[each]
        start = start[each]
        step = self.steps["run"][activity[row], start]
        used = self.quantity[step] * per_unit[row, start] + setup_time[row, start] * (passed == 0)
        return step, facility[row], start + passed, used

    def _add(self, flow: Flow) -> None:
        """The first flow of a kind of step has the step's own quantity."""
        quantity = self._quantity(flow)
        if flow.kind not in self.steps:
            self._add_steps(flow.kind, quantity)
        steps = self.steps[flow.kind][flow.step_rows]
        amounts = flow.amounts(quantity)
        place = np.array([self.places.setdefault(key, len(self.places)) for key in flow.places], dtype=int)
        arrival = flow.arrivals(self.inputs.periods)
        at = np.nonzero((steps >= 0) & (amounts > 0) & (arrival < self.inputs.periods))
        is_output = flow.kind == "run" and flow.gives
        shares = cost_shares(flow.rows, flow.step_rows, len(quantity))[at] if is_output else np.ones(len(at[0]))
        self._moves["gives" if flow.gives else "takes"].append(
            (steps[at], place[at[0]], arrival[at], amounts[at], shares)
        )

    def _quantity(self, flow: Flow) -> Values:
        if flow.quantity is None:
            return np.asarray(flow.given)
        if flow.quantity not in self._quantities:
            rows = flow.rows if flow.has_own_quantity else self.inputs[str(STEPS[flow.kind])]
            key = ("site", "material") if flow.kind == "scrap" else rows.table.key
            self._quantities[flow.quantity] = self._grid(flow.quantity, "quantity", key, rows.position)
        return self._quantities[flow.quantity]

    def _add_steps(self, kind: str, quantity: Values) -> None:
        row, period = np.nonzero(quantity > 0)
        steps = self.steps[kind] = np.full(quantity.shape, -1)
        steps[row, period] = sum(len(each[0]) for each in self._steps) + np.arange(len(row))
        self._steps.append((np.full(len(row), _NAMES.index(kind)), row, period, quantity[row, period]))

    def _joined(self, way: str) -> Moves:
        step, place, period, quantity, share = map(np.concatenate, zip(*self._moves[way]))
        order = np.argsort(step, kind="stable")
        return Moves(step[order], (period * len(self.places) + place)[order], quantity[order], share[order])

    def _grid(self, table: str, column: str, key: tuple[str, ...], position: dict[Row, int]) -> Values:
        columns = self.read(table)
        grid = np.zeros((len(position), self.inputs.periods))
        values = np.nan_to_num(np.array(columns.get(column, ()), dtype=float))
        if filled := np.flatnonzero(values).tolist():
            *names, period = ([columns[name][each] for each in filled] for name in (*key, "period"))
            row = places(zip(*names), position)
            period = np.array(period) - 1
            # Only an edited result table has other rows, and `dss verify` names those.
            known = (row >= 0) & (period >= 0) & (period < self.inputs.periods)
            grid[row[known], period[known]] = values[filled][known]
        return grid


def cost_shares(outputs: Rows, activity: Index, activities: int) -> Values:
    """What the stated shares leave goes to the largest of the other outputs, in equal parts if several are as large."""

    def of_activity(how: np.ufunc, values: Values) -> Values:
        joined = np.zeros((activities, values.shape[1]))
        how.at(joined, activity, values)
        return joined[activity]

    per_unit = outputs["per_unit"]
    is_stated = ~np.isnan(outputs["cost_share"])
    stated = np.nan_to_num(outputs["cost_share"]) * (per_unit > 0)
    others = per_unit * ~is_stated
    is_largest = 1.0 * ((others > 0) & (others == of_activity(np.maximum, others)))
    left = np.maximum(1 - of_activity(np.add, stated), 0)
    shares = stated + left * ratio(is_largest, of_activity(np.add, is_largest))
    return ratio(shares, of_activity(np.add, shares))


def ratio(part: Values, whole: Values) -> Values:
    """0 where the whole is."""
    return part / np.where(whole != 0, whole, np.inf)
