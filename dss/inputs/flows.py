"""How goods move: what each kind of step takes and gives, where, by what factor and after what delay.

The model, costing, the report, reachability, loops and `advance` all read this. Only the verifier says it again.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dss.arrays import Index, Numbers, Values
from dss.database.snapshot import Row
from dss.inputs.receipts import arrival_period
from dss.inputs.values import Inputs, Rows

# Each kind of step, and the input table whose rows make such steps. Scrap has none.
STEPS = {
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


@dataclass(frozen=True, eq=False)
class Flow:
    """One way into or out of the balances. Each of `rows` moves `factor` x a quantity of period t, in t + `delay`."""

    kind: str  # of step
    rows: Rows
    gives: bool
    quantity: str | None  # the plan's decision, named as its result table is; None if it is `given`
    site: str = "site"  # the columns that say which balance
    material: str = "material"
    factor: Numbers = 1.0
    delay: Numbers = 0
    given: Values | float = 0.0  # by row and period
    step: Index | None = None  # each row's row in the step's table; None if these are the same table
    has_own_quantity: bool = True  # if not, it has that of its step

    @cached_property
    def places(self) -> list[Row]:
        """Each row's site and material."""
        return self.rows.tuples(self.site, self.material)

    @property
    def step_rows(self) -> Index:
        return np.arange(len(self.rows)) if self.step is None else self.step

    def amounts(self, quantity: Values) -> Values:
        """What each row moves, in the period in which its step starts."""
        return (quantity if self.has_own_quantity else quantity[self.step_rows]) * self.factor

    def delays(self, periods: int) -> Index:
        """By row and period of a start."""
        return np.broadcast_to(self.delay, (len(self.rows), periods)).astype(int)

    def arrivals(self, periods: int) -> Index:
        """For each row and period of a start, the period in which the goods move."""
        return np.arange(periods) + self.delays(periods)

    def moved(self, quantity: Values) -> Values:
        """What each row moves, in the period in which it does. What would come after the plan is left out."""
        amounts = self.amounts(quantity)
        arrival = self.arrivals(amounts.shape[1])
        row, start = np.nonzero((arrival < amounts.shape[1]) & (amounts != 0))
        moved = np.zeros(amounts.shape)
        np.add.at(moved, (row, arrival[row, start]), amounts[row, start])
        return moved


class Flows:
    """The flows of one scenario, each made when it is asked for."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs

    def __iter__(self) -> Iterator[Flow]:
        """All but scrap, which needs no row of any table. Those of one kind of step stand together."""
        yield from (self.opening_stock, self.received, self.bought, self.used, self.blended, self.made)
        yield from (self.converted_from, self.converted_to, self.shipped, self.arrived)
        yield from (self.kept, self.carried_over, self.sold, self.delivered)

    @cached_property
    def opening_stock(self) -> Flow:
        stocks = self._inputs["stocks"]
        given = stocks["initial_qty"] * (np.arange(self._inputs.periods) == 0)
        return Flow("opening_stock", stocks, gives=True, quantity=None, given=given)

    @cached_property
    def received(self) -> Flow:
        receipts = self._inputs["receipts"]
        given = receipts["quantity"] * (np.arange(self._inputs.periods) == receipt_periods(receipts))
        return Flow("receipt", receipts, gives=True, quantity=None, given=given)

    @cached_property
    def bought(self) -> Flow:
        purchases = self._inputs["purchases"]
        return Flow("purchase", purchases, gives=True, quantity="purchases", delay=purchases["lead_time"])

    @cached_property
    def used(self) -> Flow:
        return self._per_unit_of_run(self._inputs["activity_inputs"], gives=False)

    @cached_property
    def blended(self) -> Flow:
        ingredients = self._inputs["blend_inputs"]
        activity = ingredients.rows_in(self._inputs["activities"])
        return Flow("run", ingredients, gives=False, quantity="blend_inputs", step=activity)

    @cached_property
    def made(self) -> Flow:
        outputs = self._inputs["activity_outputs"]
        delay = self._inputs.output_delays() + self._inputs.of_activity(outputs, "wait_time")
        return self._per_unit_of_run(outputs, gives=True, delay=delay)

    @cached_property
    def converted_from(self) -> Flow:
        return Flow("conversion", self._inputs["conversions"], gives=False, quantity="conversions")

    @cached_property
    def converted_to(self) -> Flow:
        rows = self._inputs["conversions"]
        yields = rows["yield_rate"]
        return Flow("conversion", rows, gives=True, quantity="conversions", material="to_material", factor=yields)

    @cached_property
    def shipped(self) -> Flow:
        return Flow("shipment", self._inputs["arcs"], gives=False, quantity="arcs", site="origin")

    @cached_property
    def arrived(self) -> Flow:
        arcs = self._inputs["arcs"]
        return Flow("shipment", arcs, gives=True, quantity="arcs", site="destination", delay=arcs["lead_time"])

    @cached_property
    def kept(self) -> Flow:
        return Flow("stock", self._inputs["stocks"], gives=False, quantity="stocks")

    @cached_property
    def carried_over(self) -> Flow:
        return Flow("stock", self._inputs["stocks"], gives=True, quantity="stocks", delay=1)

    @cached_property
    def sold(self) -> Flow:
        return Flow("sale", self._inputs["sales"], gives=False, quantity="sales")

    @cached_property
    def delivered(self) -> Flow:
        return Flow("delivery", self._inputs["orders"], gives=False, quantity="deliveries")

    def longest_delay(self, through: int) -> int:
        """Of all that starts in the first `through` periods."""
        return max(int(np.max(np.atleast_2d(flow.delay)[:, :through], initial=0)) for flow in self)

    def _per_unit_of_run(self, rows: Rows, *, gives: bool, delay: Numbers = 0) -> Flow:
        activity = rows.rows_in(self._inputs["activities"])
        factor = rows["per_unit"]
        return Flow("run", rows, gives, "activities", factor=factor, delay=delay, step=activity, has_own_quantity=False)


def scrapped(heaps: Rows) -> Flow:
    """`heaps` are the sites and materials in question."""
    return Flow("scrap", heaps, gives=False, quantity="scrap")


def receipt_periods(receipts: Rows) -> Index:
    """The period in which each receipt arrives, from 0, as rows x 1."""
    return np.asarray(arrival_period(receipts.numbers) - 1, dtype=int)
