"""The likely effect of a changed input on the profit, without solving again.

A changed limit or supply is priced at its dual, and a changed price at the quantity that it applies to. Both are
averaged over the plan before and the plan after, as the trapezoid rule does for an integral.
"""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cache, cached_property

import numpy as np

from dss.arrays import Index, Mask, Values
from dss.database.runs import Record
from dss.database.snapshot import Row
from dss.inputs.expansion.consumption import is_consuming, sale_of_orders
from dss.inputs.periods.mapping import DateMap
from dss.inputs.values import Inputs
from dss.planning.stored import StoredRun
from dss.schema import RESULT_TABLES

# Money for each unit of a row's own quantity, and its sign in the profit.
_PRICES = {
    ("purchases", "price"): -1,
    ("sales", "price"): 1,
    ("activities", "cost"): -1,
    ("conversions", "cost"): -1,
    ("arcs", "cost"): -1,
    ("stocks", "holding_cost"): -1,
}
# Limits that have their dual in the row's result, and the sign that it has while that limit is the one that binds.
_LIMITS = {"max_qty": 1, "max_capacity": 1, "min_qty": -1, "min_capacity": -1, "safety_stock": -1}
_PER_UNIT = {"activity_inputs": -1, "activity_outputs": 1}


class Effects:
    """Estimates for the change between two `inputs`: those of `base` and of `run`, both in the periods of `run`."""

    def __init__(
        self, base: StoredRun, run: StoredRun, mapping: DateMap, inputs: tuple[Inputs, Inputs], is_shared: Mask
    ) -> None:
        self._runs = base, run
        self._renumbered = mapping.unchanged, {period: period for period in range(1, mapping.periods + 1)}
        self._inputs = inputs
        self._is_shared = is_shared
        self._have_plans = base.has_plan and run.has_plan
        self._is_linear = base.dual_kind == run.dual_kind == "exact"
        self._results = cache(self._read)

    def of_cell(self, cell: Record) -> float | None:
        """Of a record from `differing_cells`; None if there is no estimate for its kind."""
        if not self._have_plans:
            return None
        with np.errstate(invalid="ignore", divide="ignore"):
            return _rounded(self._estimate(cell["table"], tuple(cell["key"].values()), cell["column"]))

    def of_supply(self, place: Row, change: Values) -> float | None:
        """Of so much more arriving at a site in each period."""
        if not self._have_plans:
            return None
        worth = self._worth(place)
        effect = float(change @ worth)
        if not self._is_linear:
            # A cost is the same in each period, and so misses a delay. What the old plan now lacks must be bought.
            stock = np.nan_to_num(self._results(0, "stocks", "quantity").get(place, np.zeros(len(change))))
            lacking = np.maximum(-(stock + change.cumsum()), 0) * self._is_shared
            effect = min(effect, -float((lacking * worth).max())) if lacking.any() else effect
        return _rounded(effect)

    def _estimate(self, table: str, key: Row, column: str | None) -> float | None:
        if table == "orders":
            return self._order_margin(1, key) - self._order_margin(0, key) if _moves_margin(column) else None
        if column is None or column not in self._inputs[0][table].numbers:
            return None
        before, after = (inputs[table][column][inputs[table].position[key]] for inputs in self._inputs)
        change = np.where(self._is_shared & (before != after), after - before, 0)
        if (table, column) == ("stocks", "initial_qty"):
            return self.of_supply(key, change * (np.arange(len(change)) == 0))
        if (table, column) in _PRICES:
            return _PRICES[table, column] * float(change @ self._average(table, key))
        if column in _LIMITS and f"result_{table}" in RESULT_TABLES:
            return self._of_limit(table, key, _LIMITS[column], change)
        if column == "per_unit" and table in _PER_UNIT:
            rows = self._inputs[1][table]
            worth = self._worth((rows.names["site"][rows.position[key]], key[2]))
            return _PER_UNIT[table] * float(change @ (self._average("activities", key[:2]) * worth))
        if (table, column) == ("activities", "rate"):
            hours = np.where(self._is_shared, 1 / after - 1 / before, 0) * self._average(table, key)
            return -float(hours @ self._average("facilities", key[:1], "dual"))
        if column == "lead_time":
            return self._of_lead_time(table, key, before, after)
        return None

    def _of_limit(self, table: str, key: Row, sign: int, change: Values) -> float:
        """A limit that comes or goes counts by how much the quantity has moved."""
        column = "used" if table == "facilities" else "quantity"
        before, after = (self._results(side, table, column).get(key, np.zeros(len(change))) for side in (0, 1))
        change = np.where(np.isfinite(change), change, np.nan_to_num(after - before))
        if table == "sales" and sign > 0 and not self._is_linear:
            # Demand that is met in whole units has no dual, but it has a margin.
            margin = self._average(table, key, "price") - self._worth(key[:2])
            return float(change @ np.maximum(margin, 0))
        return float(change @ (sign * np.maximum(sign * self._average(table, key, "dual"), 0)))

    def _of_lead_time(self, table: str, key: Row, before: Values, after: Values) -> float | None:
        """What the old plan could still start sooner is no loss, so only the first arrivals count as missing."""
        periods = len(self._is_shared)
        started = np.nan_to_num(self._results(0, table, "quantity").get(key, np.zeros(periods))) * self._is_shared
        arrival = np.minimum(np.arange(periods) + before, periods).astype(int)
        earliest = int(min(after[0], periods))
        change = np.zeros(periods + 1)
        np.subtract.at(change, arrival, started)
        np.add.at(change, np.maximum(arrival, earliest), started)
        return self.of_supply(key[:2] if table == "purchases" else (key[1], key[3]), change[:periods])

    def _order_margin(self, side: int, key: Row) -> float:
        inputs = self._inputs[side]
        orders = inputs["orders"]
        row = orders.position.get(key)
        if row is None or not inputs.orders_in_scenario()[row]:
            return 0.0
        due = max(int(orders["due_period"][row, 0]), 1) - 1
        if due >= inputs.periods or not self._is_shared[due]:
            return 0.0
        worth = self._worth((orders.names["site"][row], orders.names["material"][row]))[due]
        if (sale := self._consumed_sales[side][row]) >= 0 and inputs["sales"]["max_qty"][sale, due] > 0:
            worth = inputs["sales"]["price"][sale, due]  # it only takes the place of a forecast sale
        return float(orders["quantity"][row, 0] * (orders["price"][row, due] - worth))

    @cached_property
    def _consumed_sales(self) -> list[Index]:
        """On each side, the sale whose forecast each order consumes; -1 if none."""
        return [np.where(is_consuming(inputs), sale_of_orders(inputs), -1) for inputs in self._inputs]

    def _worth(self, place: Row) -> Values:
        """Of one more unit in each period. Beside whole numbers duals say little, so there it is the goods' cost."""
        if self._is_linear:
            return self._average("balances", place, "dual")
        return np.full(len(self._is_shared), self._unit_costs.get(place, 0.0))

    @cached_property
    def _unit_costs(self) -> dict[Row, float]:
        return _unit_costs(self._runs[0]) | _unit_costs(self._runs[1])

    def _average(self, table: str, key: Row, column: str = "quantity") -> Values:
        """Over both plans where both have the period, and else today's."""
        nothing = np.full(len(self._is_shared), np.nan)
        before, after = (self._results(side, table, column).get(key, nothing) for side in (0, 1))
        return np.nan_to_num(np.where(np.isnan(before), after, np.where(np.isnan(after), before, (before + after) / 2)))

    def _read(self, side: int, table: str, column: str) -> dict[Row, Values]:
        """A result column by key, in today's periods; NaN where that run has none. Duals get the profit's sign."""
        run = self._runs[side]
        renumbered = self._renumbered[side]
        names = [name for name in RESULT_TABLES[f"result_{table}"].key if name not in ("run_id", "period")]
        sign = run.sense if column == "dual" else 1
        found: dict[Row, Values] = defaultdict(lambda: np.full(len(self._is_shared), np.nan))
        for row in run.records(table):
            if row["period"] in renumbered and row[column] is not None:
                found[tuple(row[name] for name in names)][renumbered[row["period"]] - 1] = sign * row[column]
        return dict(found)


def _unit_costs(run: StoredRun) -> dict[Row, float]:
    """By site and material, the average cost of all that the plan takes from there."""
    goods = run.costs.goods
    place = goods.takes.balance % max(len(goods.places), 1)
    cost = np.bincount(place, run.costs.in_takes.sum(axis=1), len(goods.places))
    quantity = np.bincount(place, goods.takes.quantity, len(goods.places))
    return {key: float(cost[at] / quantity[at]) for key, at in goods.places.items() if cost[at] > 0}


def _moves_margin(column: str | None) -> bool:
    return column in (None, "quantity", "price", "due_period")


def _rounded(effect: float | None) -> float | None:
    return None if effect is None or not math.isfinite(effect) else float(f"{effect:.6g}") + 0.0
