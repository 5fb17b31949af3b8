"""A plan as steps that take goods out of balances and give goods to them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from dss.arrays import Index, Mask, Numbers, Values
from dss.database.runs import Columns
from dss.database.snapshot import Row
from dss.inputs.values import Inputs, Rows, places

# Each kind of step, and the input table whose rows make such steps. Scrap has the rows of `Goods.places`.
KINDS = {
    "opening_stock": "stocks",
    "receipt": "receipts",
    "purchase": "purchases",
    "run": "activities",
    "conversion": "conversions",
    "shipment": "arcs",
    "stock": "stocks",
    "sale": "sales",
    "delivery": "orders",
    "scrap": None,
}
_NAMES = list(KINDS)


@dataclass(frozen=True)
class Moves:
    """Quantities between steps and balances. Of what a step gives, each part bears a `share` of the step's cost."""

    step: Index
    balance: Index
    quantity: Values
    share: Values


class Goods:
    """A step is a row's quantity in a period, where that is above 0. Periods count from 0.

    A balance is numbered period x len(places) + place. `read` gives a result table by column.
    """

    def __init__(self, inputs: Inputs, read: Callable[[str], Columns]) -> None:
        self.inputs, self.read = inputs, cache(read)
        self.places: dict[Row, int] = {}
        self.steps: dict[str, Index] = {}  # by kind: the step of each row in each period, or -1
        self._steps: list[tuple[Any, ...]] = []
        self._moves: dict[str, list[tuple[Any, ...]]] = {"takes": [], "gives": []}
        self._bring_in()
        self._make()
        self._move_and_keep()
        self._hand_out()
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
        found, needed = np.zeros(len(self), dtype=bool), np.zeros(self.balances, dtype=bool)
        while not found[steps].all():
            found[steps] = True
            needed[self.takes.balance[found[self.takes.step]]] = True
            steps = self.gives.step[needed[self.gives.balance]]
        return found

    def kind_of(self, step: int) -> str:
        return _NAMES[self.kind[step]]

    def names_of(self, step: int) -> dict[str, Any]:
        """The names in the step's row, by column."""
        table, row = KINDS[self.kind_of(step)], self.row[step]
        if table is None:
            return dict(zip(("site", "material"), self.place_keys[row]))
        rows = self.inputs[table]
        more = {"orders": ("site", "material", "customer"), "activities": ("site",)}.get(table, ())
        return {name: rows.names[name][row] for name in (*rows.table.key, *more) if name != "period"}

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
        each, passed = repeated(np.minimum(length, self.inputs.periods - start))
        row, start = row[each], start[each]
        step = self.steps["run"][activity[row], start]
        used = self.quantity[step] * per_unit[row, start] + setup_time[row, start] * (passed == 0)
        return step, facility[row], start + passed, used

    def _bring_in(self) -> None:
        stocks, receipts, purchases = (self.inputs[table] for table in ("stocks", "receipts", "purchases"))
        period = np.arange(self.inputs.periods)
        self._add("gives", stocks, *self._new("opening_stock", stocks["initial_qty"] * (period == 0)))
        arrives = receipts["period"] + receipts["delay"] == period + 1
        self._add("gives", receipts, *self._new("receipt", receipts["quantity"] * arrives))
        self._add("gives", purchases, *self._new("purchase", self.grid("purchases")), delay=purchases["lead_time"])

    def _make(self) -> None:
        inputs = self.inputs
        takes, mixes, gives = (inputs[table] for table in ("activity_inputs", "blend_inputs", "activity_outputs"))
        steps, run = self._new("run", self.grid("activities"))
        taker, mixer, giver = (rows.rows_in(inputs["activities"]) for rows in (takes, mixes, gives))
        self._add("takes", takes, steps[taker], run[taker] * takes["per_unit"])
        self._add("takes", mixes, steps[mixer], self.grid("blend_inputs"))
        shares = cost_shares(gives, giver, len(steps))
        self._add("gives", gives, steps[giver], run[giver] * gives["per_unit"], inputs.output_delays(), shares)

        conversions = inputs["conversions"]
        steps, converted = self._new("conversion", self.grid("conversions"))
        self._add("takes", conversions, steps, converted)
        self._add("gives", conversions, steps, converted * conversions["yield_rate"], material="to_material")

    def _move_and_keep(self) -> None:
        arcs, stocks = self.inputs["arcs"], self.inputs["stocks"]
        shipped, kept = self._new("shipment", self.grid("arcs")), self._new("stock", self.grid("stocks"))
        self._add("takes", arcs, *shipped, site="origin")
        self._add("gives", arcs, *shipped, delay=arcs["lead_time"], site="destination")
        self._add("takes", stocks, *kept)
        self._add("gives", stocks, *kept, delay=1)

    def _hand_out(self) -> None:
        self._add("takes", self.inputs["sales"], *self._new("sale", self.grid("sales")))
        self._add("takes", self.inputs["orders"], *self._new("delivery", self.grid("deliveries", of="orders")))
        steps, scrapped = self._new("scrap", self._grid("scrap", "quantity", ("site", "material"), self.places))
        place, period = np.nonzero(steps >= 0)
        self._moves["takes"].append((steps[place, period], place, period, scrapped[place, period], np.ones(len(place))))

    def _new(self, kind: str, quantity: Values) -> tuple[Index, Values]:
        row, period = np.nonzero(quantity > 0)
        steps = self.steps[kind] = np.full(quantity.shape, -1)
        steps[row, period] = sum(len(each[0]) for each in self._steps) + np.arange(len(row))
        self._steps.append((np.full(len(row), _NAMES.index(kind)), row, period, quantity[row, period]))
        return steps, quantity

    def _add(
        self,
        way: str,
        rows: Rows,
        steps: Index,
        quantity: Values,
        delay: Numbers = 0,
        share: Numbers = 1.0,
        site: str = "site",
        material: str = "material",
    ) -> None:
        keys = rows.tuples(site, material)
        place = np.array([self.places.setdefault(key, len(self.places)) for key in keys], dtype=int)
        arrival = np.broadcast_to(np.arange(self.inputs.periods) + delay, steps.shape)
        at = np.nonzero((steps >= 0) & (quantity > 0) & (arrival < self.inputs.periods))
        shares = np.broadcast_to(share, steps.shape)[at]
        self._moves[way].append((steps[at], place[at[0]], arrival[at].astype(int), quantity[at], shares))

    def _joined(self, way: str) -> Moves:
        step, place, period, quantity, share = map(np.concatenate, zip(*self._moves[way]))
        order = np.argsort(step, kind="stable")
        return Moves(step[order], (period * len(self.places) + place)[order], quantity[order], share[order])

    def _grid(self, table: str, column: str, key: tuple[str, ...], position: dict[Row, int]) -> Values:
        columns, grid = self.read(table), np.zeros((len(position), self.inputs.periods))
        values = np.nan_to_num(np.array(columns.get(column, ()), dtype=float))
        if filled := np.flatnonzero(values).tolist():
            *names, period = ([columns[name][each] for each in filled] for name in (*key, "period"))
            row, period = places(zip(*names), position), np.array(period) - 1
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

    per_unit, is_stated = outputs["per_unit"], ~np.isnan(outputs["cost_share"])
    stated, others = np.nan_to_num(outputs["cost_share"]) * (per_unit > 0), per_unit * ~is_stated
    is_largest = 1.0 * ((others > 0) & (others == of_activity(np.maximum, others)))
    left = np.maximum(1 - of_activity(np.add, stated), 0)
    shares = stated + left * ratio(is_largest, of_activity(np.add, is_largest))
    return ratio(shares, of_activity(np.add, shares))


def ratio(part: Values, whole: Values) -> Values:
    """0 where the whole is."""
    return part / np.where(whole != 0, whole, np.inf)


def repeated(counts: Index) -> tuple[Index, Index]:
    """Each position as often as its count says, and which repeat that is, from 0."""
    each = np.repeat(np.arange(len(counts)), counts)
    return each, np.arange(len(each)) - (np.cumsum(counts) - counts)[each]
