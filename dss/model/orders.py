"""Orders. Those with equal terms form a pool p, whose deliveries go to its orders earliest due first.

owed[p, t] = owed[p, t - 1] + sum over the orders due in t of quantity x (1 - cancel[o]) - deliver[p, t]
owed[p, t] <= sum over the orders that are due and may still be late of quantity x (1 - cancel[o])
balance[site, material, t] -= deliver[p, t]
cost:    late_cost x owed + cancel_cost x cancel
revenue: price x deliver
"""

from __future__ import annotations

from typing import Any

import numpy as np

from dss.algebra.cells import BOTH, UPPER
from dss.algebra.linear import Linear
from dss.inputs.timing import due_periods
from dss.inputs.values import Array, Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution, stored


def generate(plan: Plan, inputs: Inputs) -> None:
    orders, period = inputs["orders"], plan.period
    due, deadline = due_periods(inputs)
    live = inputs.orders_in_scenario()[:, None] & (due < inputs.periods)
    # A pool's variables stand in the row of its first order, so measures select them as they do that order.
    pool = _pools(plan, inputs, live[:, 0], due[:, 0], deadline[:, 0])

    def pooled(per_order: Array) -> Array:
        return Linear(per_order.astype(float)).into(pool, len(orders)).constant > 0

    falls_due = live & (period == due)
    is_open, may_owe = (
        pooled(live & (period >= due) & (period <= deadline)),
        pooled(live & (period >= due) & (period < deadline)),
    )
    delivered = plan.variables("deliver", orders.keys, is_open, integer=inputs.whole_units(orders))
    owed = plan.variables("owed", orders.keys, may_owe)
    may_cancel = ~np.isnan(orders["cancel_cost"])
    cancelled = plan.variables("cancel", orders.keys, falls_due & may_cancel, upper=1.0, integer=True)

    wanted = (cancelled * -1.0 + falls_due) * orders["quantity"]
    backlog = plan.require(
        "backlog", orders.keys, owed - owed.later(1) + delivered - wanted.into(pool, len(orders)), 0, 0, is_open
    )
    capped = may_owe & pooled(live & (period >= deadline))
    allowed = wanted.during((deadline - due) * np.any(capped[pool], axis=1, keepdims=True)).into(pool, len(orders))
    caps = plan.require("deadline", orders.keys, owed - allowed, -np.inf, 0, capped)
    firm = ~may_cancel & (deadline < inputs.periods)
    plan.cite(orders, "quantity", np.where(firm & falls_due, backlog[pool], -1), BOTH)
    plan.cite(orders, "quantity", np.where(firm & live & (period >= due) & (period < deadline), caps[pool], -1), UPPER)

    plan.consume(orders, delivered)
    plan.sell("deliveries", delivered, orders["price"])
    plan.charge("lateness", owed * orders["late_cost"])
    plan.charge("cancellation", cancelled * orders["cancel_cost"])
    plan.decide("deliveries", orders, delivered)
    plan.decide("cancellations", orders, cancelled)
    plan.offer("backlog", orders, owed)

    def report(solution: Solution) -> None:
        is_cancelled = solution[cancelled].sum(axis=1, keepdims=True) > 0
        quantity = orders["quantity"] * (live & ~is_cancelled)
        _report(solution, inputs, pool, due, quantity, solution[delivered], is_cancelled[:, 0])

    plan.reports.append(report)


def _pools(plan: Plan, inputs: Inputs, live: Array, due: Array, deadline: Array) -> Array:
    """For each order, the first order of its pool; -1 if it is not in the plan."""
    orders = inputs["orders"]
    quantity, named = orders["quantity"][:, 0], set(inputs["measure_terms"].names["order_id"])
    alone = (due < plan.settled_through) | (inputs.whole_units(orders)[:, 0] & (quantity % 1 > 0))
    places = orders.tuples("site", "material", "customer")
    pool = np.full(len(orders), -1)
    latest: dict[Any, list[int]] = {}
    for order in np.lexsort((deadline, due)).tolist():
        if not live[order]:
            continue
        terms = (places[order], orders["price"][order].tobytes(), orders["late_cost"][order].tobytes())
        tails = [] if alone[order] or orders.keys[order][0] in named else latest.setdefault(terms, [])
        # Earliest due first is only right if it is also earliest deadline first.
        place = next((place for place, tail in enumerate(tails) if deadline[tail] <= deadline[order]), None)
        if place is None:
            pool[order] = order
            tails.append(order)
        else:
            pool[order], tails[place] = pool[tails[place]], order
    return pool


def _report(
    solution: Solution, inputs: Inputs, pool: Array, due: Array, quantity: Array, by_pool: Array, is_cancelled: Array
) -> None:
    orders, period = inputs["orders"], np.arange(inputs.periods)
    ahead, queued = np.zeros(quantity.shape), np.zeros(len(orders))
    for order in np.lexsort((due_periods(inputs)[1][:, 0], due[:, 0])).tolist():
        ahead[order] = queued[pool[order]]
        queued[pool[order]] += quantity[order, 0]
    received = np.clip(by_pool.cumsum(axis=1)[pool] - ahead, 0, quantity) * (period >= due)
    # What is left of the running sums' rounding must not make an order late.
    noise = np.minimum(1e-7 + 1e-11 * (ahead + quantity), quantity / 2)
    received = np.where(received < noise, 0, np.where(quantity - received < noise, quantity, received))
    deliveries, owed = np.diff(received, axis=1, prepend=0), (quantity - received) * (period >= due)
    solution.by_period("result_deliveries", orders.keys, deliveries > 0, quantity=deliveries)
    solution.by_period("result_backlog", orders.keys, owed > 0, quantity=owed)

    live = np.flatnonzero(pool >= 0)
    late_periods, is_open = (owed > 0).sum(axis=1), owed[:, -1] > 0
    status = np.select([is_cancelled, is_open, late_periods > 0], ["cancelled", "open", "late"], "on_time")
    completed = np.where(is_cancelled | is_open, np.nan, due[:, 0] + 1 + late_periods)
    solution.tables["result_orders"] = {
        **{name: [orders.names[name][row] for row in live] for name in ("order_id", "site", "material", "customer")},
        "status": status[live].tolist(),
        "delivered": stored(received[live, -1]),
        "late_qty": stored(owed[live, due[live, 0]]),
        "completed_period": stored(completed[live], whole=True),
        "due_period": stored(due[live, 0] + 1, whole=True),
        "quantity": stored(orders["quantity"][live, 0]),
    }
