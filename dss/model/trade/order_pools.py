"""Orders with equal terms form a pool, whose deliveries are handed back to them earliest due first.

A pool's variables stand in the row of its first order, so measures select them as they do that order.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from dss.algebra.linear import Linear, constant
from dss.arrays import Index, Mask, Values
from dss.inputs.timing import due_periods
from dss.inputs.values import Inputs


class Pools:
    """The orders of a plan, grouped by their terms.

    Orders that fall due in the first `settled_through` periods stay alone, as each one's fate is held.
    """

    def __init__(self, inputs: Inputs, settled_through: int) -> None:
        period = np.arange(inputs.periods)
        self.due, self.deadline = due_periods(inputs)
        self.live = inputs.orders_in_scenario()[:, None] & (self.due < inputs.periods)
        # For each order, the first order of its pool; -1 if it is not in the plan.
        self.pool = _first_orders(inputs, settled_through, self.live[:, 0], self.due[:, 0], self.deadline[:, 0])
        self.falls_due = self.live & (period == self.due)
        self.is_open = self.live & (period >= self.due) & (period <= self.deadline)
        self.may_be_late = self.is_open & (period < self.deadline)

    def sum(self, by_order: Linear) -> Linear:
        """For each pool, the sum over its orders."""
        return by_order.into(self.pool, len(self.pool))

    def any(self, by_order: Mask) -> Mask:
        """For each pool, whether it holds for any of its orders."""
        return self.sum(constant(by_order)).constant > 0

    def handed_back(self, delivered: Values, quantity: Values) -> Values:
        """How much of its `quantity` each order has received by each period, given each pool's deliveries."""
        ahead = np.zeros(quantity.shape)
        queued = np.zeros(len(self.pool))
        for order in np.lexsort((self.deadline[:, 0], self.due[:, 0])).tolist():
            ahead[order] = queued[self.pool[order]]
            queued[self.pool[order]] += quantity[order, 0]
        is_due = np.arange(delivered.shape[1]) >= self.due
        received = np.clip(delivered.cumsum(axis=1)[self.pool] - ahead, 0, quantity) * is_due
        # What is left of the running sums' rounding must not make an order late.
        noise = np.minimum(1e-7 + 1e-11 * (ahead + quantity), quantity / 2)
        return np.where(received < noise, 0, np.where(quantity - received < noise, quantity, received))


def _first_orders(inputs: Inputs, settled_through: int, live: Mask, due: Index, deadline: Index) -> Index:
    orders = inputs["orders"]
    quantity = orders["quantity"][:, 0]
    named = set(inputs["measure_terms"].names["order_id"])
    alone = (due < settled_through) | (inputs.whole_units(orders)[:, 0] & (quantity % 1 > 0))
    alone |= (inputs.in_own_rules("deliver") | inputs.in_own_rules("owed")).any(axis=1)
    places = orders.tuples("site", "material", "customer")
    pool = np.full(len(orders), -1)
    latest: dict[Any, list[int]] = {}
    for order in np.lexsort((deadline, due)).tolist():
        if not live[order]:
            continue
        terms = (places[order], *(orders[column][order].tobytes() for column in ("price", "late_cost", "max_age")))
        tails = [] if alone[order] or orders.keys[order][0] in named else latest.setdefault(terms, [])
        # Earliest due first is only right if it is also earliest deadline first.
        place = next((place for place, tail in enumerate(tails) if deadline[tail] <= deadline[order]), None)
        if place is None:
            pool[order] = order
            tails.append(order)
        else:
            pool[order] = pool[tails[place]]
            tails[place] = order
    return pool
