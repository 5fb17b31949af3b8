"""Orders: deliveries, backlog and each order's fate."""

from __future__ import annotations

from datetime import datetime

from dss.verify.audit import Audit, differs, exceeds
from dss.verify.data import Row


def check(audit: Audit) -> None:
    data = audit.data
    for order in data["orders"]:
        if order.scenario in (None, *data.lineage) and order.due_period <= data.last:
            _order(audit, order, max(order.due_period, 1))


def _order(audit: Audit, order: Row, due: int) -> None:
    entry = audit.entry("result_orders", order.order_id)
    cancelled = entry.get("status") == "cancelled"
    if cancelled:
        if order.cancel_cost is None:
            audit.broken(
                order, "cancel_cost", None, "the plan cancels the order, which is not allowed without a cancel_cost"
            )
        audit.pay("cancellation", due, order.cancel_cost or 0)
        audit.note("cancellations", order, due, 1)

    wanted = 0.0 if cancelled else order.quantity
    delivered = 0.0
    for t in audit.data.periods:
        delivered += _delivery(audit, order, t, due)
        if t >= due:
            _backlog(audit, order, t, due, max(wanted - delivered, 0.0))
    if exceeds(delivered, wanted):
        fate = "cancelled" if cancelled else f"for {audit.goods(wanted, order.material)}"
        cause = f"the order is {fate}, but the plan delivers {audit.goods(delivered, order.material)}"
        audit.broken(order, "quantity", None, cause)

    owed = audit.noted("backlog", order)
    completed = next((t for t in range(due, audit.data.last + 1) if t not in owed and not cancelled), None)
    overdue_periods = due - order.due_period if audit.is_third_format else 0  # older runs counted from period 1
    is_late = overdue_periods > 0 or completed != due
    status = "cancelled" if cancelled else "open" if completed is None else "late" if is_late else "on_time"
    late_qty = wanted if overdue_periods else owed.get(due, 0.0)
    entry.expect(order.quantity, delivered=delivered, late_qty=late_qty, quantity=order.quantity)
    entry.expect(status=status, completed_period=completed, due_period=due)
    entry.expect(site=order.site, material=order.material, customer=order.customer)
    if audit.is_past_first_format:
        entry.expect(price=order.price[due])
    if audit.is_third_format:
        entry.expect(overdue_periods=overdue_periods, due_date=_due_date(audit, order))


def _due_date(audit: Audit, order: Row) -> str | None:
    """The planner's own date, unless a scenario has moved the order to another period."""
    if (calendar := audit.data.calendar) is None:
        return None
    if order.due_date and calendar.period_of(datetime.fromisoformat(order.due_date)) == order.due_period:
        return str(order.due_date)
    return calendar.start_text(order.due_period)


def _delivery(audit: Audit, order: Row, t: int, due: int) -> float:
    entry = audit.optional("result_deliveries", order.order_id, t)
    if entry is None:
        return 0.0
    quantity = entry.quantity(audit.data.is_whole(order, t))
    if t < due:
        cause = (
            f"the plan delivers {audit.goods(quantity, order.material)}, but the order is not due until period {due}"
        )
        audit.broken(order, "due_period", t, cause)
    audit.take(order, order.site, t, quantity)
    audit.earn("deliveries" if order.price[t] >= 0 else "disposal", t, quantity * order.price[t])
    audit.note("deliveries", order, t, quantity)
    return quantity


def _backlog(audit: Audit, order: Row, t: int, due: int, owed: float) -> None:
    """Notes the stored figure where it is right, so that a rounding error cannot change the order's status."""
    claim = audit.entry if exceeds(owed, 0, order.quantity) else audit.optional
    entry = claim("result_backlog", order.order_id, t)
    if entry is None:
        return
    entry.expect(order.quantity, quantity=owed)
    stored = entry.get("quantity")
    if isinstance(stored, (int, float)) and stored >= 0 and not differs(stored, owed, order.quantity):
        owed = stored
    audit.note("backlog", order, t, owed)
    audit.pay("lateness", t, owed * (order.late_cost[t] or 0))
    if exceeds(owed, 0, order.quantity):
        owing = f"the plan still owes {audit.goods(owed, order.material)}"
        if order.late_cost[t] is None:
            audit.broken(order, "late_cost", t, f"{owing}, but without a late_cost the order may not be late")
        if order.latest_period is not None and t == max(order.latest_period, due):
            audit.broken(order, "latest_period", t, f"{owing} at the end of the order's latest period")
