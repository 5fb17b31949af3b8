"""Why an order is late or cancelled: solve again with it on time, and see what gives."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from dss.database.runs import Record
from dss.errors import DataError, shown
from dss.explain.asked import named_row
from dss.explain.findings import Explanation
from dss.inputs.reach import Reach
from dss.planning.solved import Solved
from dss.planning.stored import StoredRun
from dss.studies.shortages.re_solve import ReSolve
from dss.wording import counted, period_span, some_of, units_of


def explain_order(run: StoredRun, order_id: str) -> Explanation:
    inputs = run.inputs.copy()
    orders = inputs["orders"]
    row = named_row(inputs, run.run_id, "orders", order_id)
    if not run.has_plan:
        told = run.explain()
        return replace(told, notes=[f"This run has no plan, so it says nothing about the order {shown(order_id)}."])
    fates = {each["order_id"]: each for each in run.records("orders")}
    if order_id not in fates:
        why = "is due after the last period" if inputs.orders_in_scenario()[row] else "exists only in another scenario"
        return Explanation(run.run_id, "left_out", f"Order {shown(order_id)} {why}, so it is not in this plan.")
    fate = fates[order_id]
    told = Explanation(run.run_id, fate["status"], _fate(fate, run.units.materials[fate["material"]]))
    if fate["status"] == "on_time":
        return told
    if fate["overdue_periods"]:
        told.findings = ["It was overdue before the plan began, so no plan can have it on time."]
        if fate["completed_period"] == 1:
            return told

    first = Reach(inputs).first_of(orders)[row] + 1
    if first > fate["due_period"]:
        when = f"before period {first:g}" if np.isfinite(first) else "at all"
        told.findings += [f"No route can bring {shown(fate['material'])} to {shown(fate['site'])} {when}."]
        return told
    again = ReSolve(run)
    if again.why_not:
        raise DataError(f"{told.headline} The reason cannot be worked out: {again.why_not}.")
    if fate["due_period"] <= again.through:
        told.findings += [f"It fell due in {period_span(1, again.through)}, whose decisions were fixed for this run."]
        return told
    orders["late_cost"][row] = orders["cancel_cost"][row] = np.nan
    forced = again.solve(inputs)
    if forced.solution is not None:
        told.findings = _trade_off(again, forced)
    elif forced.row["status"] == "infeasible":
        told.conflicts, because = again.conflicts(forced, lambda cell: cell["order_id"] == order_id)
        told.findings = [f"It cannot be on time{because}"]
    else:
        told.findings = [f"No plan with it on time was found within {again.seconds:g} seconds."]
    if fate["overdue_periods"]:
        told.findings = [line.replace(" on time", " complete in period 1", 1) for line in told.findings]
    return told


def _fate(order: Record, unit: str | None) -> str:
    amount = partial(units_of, unit=unit, material=order["material"])
    what = f"Order {shown(order['order_id'])}, for {amount(order['quantity'])} of {shown(order['material'])}"
    state = {
        "on_time": "is on time",
        "cancelled": "is cancelled",
        "late": f"is late. It is short by {amount(order['late_qty'])} when due, "
        f"and complete in period {order['completed_period']}",
        "open": f"is late. It is still short by {amount(order['quantity'] - order['delivered'])} when the plan ends",
    }
    due = f"due in period {order['due_period']}"
    if overdue := order["overdue_periods"]:
        due = f"due on {order['due_date']}" if order["due_date"] else f"overdue by {counted(overdue, 'period')}"
    return f"{what} {due}, {state[order['status']]}."


def _trade_off(again: ReSolve, forced: Solved) -> list[str]:
    if (loss := again.loss(forced)) <= 0:
        short = " This run is not the best plan." if loss else ""
        return [
            f"It could be on time at no loss. Raise its late_cost, or clear it, to have it planned that way.{short}"
        ]
    findings = [f"It could be on time, but that would cost {again.loss_in_words(forced)}."]
    findings += again.profit_changes(forced)
    if worse := [shown(order_id) for order_id in again.worse_orders(forced)]:
        findings.append(f"{counted(len(worse), 'other order')} would suffer instead: {some_of(worse, 5)}.")
    if limits := again.tightened(forced):
        findings.append(f"It competes for what is scarce: {'; '.join(limits)}.")
    return findings
