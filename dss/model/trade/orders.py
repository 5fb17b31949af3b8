"""Orders. Those with equal terms form a pool p, whose deliveries go to its orders earliest due first.

owed[p, t] = owed[p, t - 1] + sum over the orders due in t of quantity x (1 - cancel[o]) - deliver[p, t]
owed[p, t] <= sum over the orders that are due and may still be late of quantity x (1 - cancel[o])
balance[site, material, t] -= deliver[p, t]
cost:    late_cost x owed + cancel_cost x cancel
revenue: price x deliver
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import BOTH, UPPER
from dss.algebra.linear import Linear, Variables
from dss.algebra.parameter import Parameter
from dss.arrays import Index, Mask
from dss.dates import calendar_of, from_iso
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan
from dss.model.solution import Solution, stored
from dss.model.trade.order_pools import Pools


def generate(plan: Plan, inputs: Inputs) -> None:
    orders = inputs["orders"]
    pools = Pools(inputs, plan.settled_through)
    delivered = _deliver(plan, orders, pools)
    owed = _owe(plan, orders, pools)
    cancelled = _cancel(plan, orders, pools)
    wanted = (pools.falls_due - cancelled) * orders["quantity"]
    _carry_backlog(plan, orders, pools, wanted, delivered, owed)
    _meet_deadlines(plan, orders, pools, wanted, owed)
    plan.report(_report, pools, delivered, cancelled)


def _deliver(plan: Plan, orders: Rows, pools: Pools) -> Variables:
    whole = plan.inputs.whole_units(orders)
    delivered = plan.variables("deliver", orders.keys, pools.any(pools.is_open), integer=whole)
    plan.move(plan.flows.delivered, delivered)
    plan.sell("deliveries", delivered, orders["price"])
    plan.decide("deliveries", orders, delivered)
    return delivered


def _owe(plan: Plan, orders: Rows, pools: Pools) -> Variables:
    owed = plan.variables("owed", orders.keys, pools.any(pools.may_be_late))
    plan.charge("lateness", owed * orders["late_cost"])
    plan.offer("backlog", orders, owed)
    return owed


def _cancel(plan: Plan, orders: Rows, pools: Pools) -> Variables:
    may_cancel = pools.falls_due & ~np.isnan(orders["cancel_cost"])
    cancelled = plan.variables("cancel", orders.keys, may_cancel, upper=1.0, integer=True)
    plan.charge("cancellation", cancelled * orders["cancel_cost"])
    plan.decide("cancellations", orders, cancelled)
    return cancelled


def _carry_backlog(
    plan: Plan, orders: Rows, pools: Pools, wanted: Linear, delivered: Variables, owed: Variables
) -> None:
    rule = owed == owed.later(1) + pools.sum(wanted) - delivered
    rows = plan.require("backlog", orders.keys, rule, delivered.exists)
    plan.conserve(rows, orders.names["material"])
    cited = _is_firm(plan, orders, pools) & pools.falls_due
    plan.cite(Parameter(orders, "quantity"), np.where(cited, rows[pools.pool], -1), BOTH)


def _meet_deadlines(plan: Plan, orders: Rows, pools: Pools, wanted: Linear, owed: Variables) -> None:
    """It takes a rule only once some order of the pool is past its deadline."""
    capped = owed.exists & pools.any(pools.live & (plan.period >= pools.deadline))
    grace = (pools.deadline - pools.due) * np.any(capped[pools.pool], axis=1, keepdims=True)
    rows = plan.require("deadline", orders.keys, owed <= pools.sum(wanted.during(grace)), capped)
    cited = _is_firm(plan, orders, pools) & pools.may_be_late
    plan.cite(Parameter(orders, "quantity"), np.where(cited, rows[pools.pool], -1), UPPER)


def _is_firm(plan: Plan, orders: Rows, pools: Pools) -> Mask:
    return np.isnan(orders["cancel_cost"]) & (pools.deadline < plan.periods)


def _report(solution: Solution, pools: Pools, delivered: Variables, cancelled: Variables) -> None:
    orders = solution.inputs["orders"]
    period = np.arange(solution.inputs.periods)
    due = pools.due
    is_cancelled = solution[cancelled].sum(axis=1) > 0
    quantity = orders["quantity"] * (pools.live & ~is_cancelled[:, None])
    received = pools.handed_back(solution[delivered], quantity)
    deliveries = np.diff(received, axis=1, prepend=0)
    owed = (quantity - received) * (period >= due)
    solution.by_period("result_deliveries", orders.keys, deliveries > 0, quantity=deliveries)
    solution.by_period("result_backlog", orders.keys, owed > 0, quantity=owed)

    live = np.flatnonzero(pools.live)
    late_periods = (owed > 0).sum(axis=1)
    is_open = owed[:, -1] > 0
    overdue_periods = np.maximum(1 - orders["due_period"][:, 0], 0)
    is_late = (late_periods > 0) | (overdue_periods > 0)
    status = np.select([is_cancelled, is_open, is_late], ["cancelled", "open", "late"], "on_time")
    completed = np.where(is_cancelled | is_open, np.nan, due[:, 0] + 1 + late_periods)
    solution.tables["result_orders"] = {
        **{name: [orders.names[name][row] for row in live] for name in ("order_id", "site", "material", "customer")},
        "status": status[live].tolist(),
        "delivered": stored(received[live, -1]),
        "late_qty": stored(np.where(overdue_periods[live] > 0, quantity[live, 0], owed[live, due[live, 0]])),
        "completed_period": stored(completed[live], whole=True),
        "due_period": stored(due[live, 0] + 1, whole=True),
        "quantity": stored(orders["quantity"][live, 0]),
        "price": stored(orders["price"][live, due[live, 0]]),
        "overdue_periods": stored(overdue_periods[live], whole=True),
        "due_date": _due_dates(solution.inputs, live),
    }


def _due_dates(inputs: Inputs, rows: Index) -> list[str | None]:
    """An order's own date, unless a scenario has moved it to another period. Else the start of its period."""
    calendar = calendar_of(inputs["times"].names["start_date"], inputs["settings"].names["end_date"][0])
    if calendar is None:
        return [None] * len(rows)
    orders = inputs["orders"]

    def due_date(row: int) -> str | None:
        period = int(orders["due_period"][row, 0])
        own = orders.names["due_date"][row]
        is_own = (moment := from_iso(own)) is not None and calendar.period_of(moment) == period
        return own if is_own else calendar.start_text(period)

    return [due_date(row) for row in rows.tolist()]
