"""What is still owed or allowed: orders, waiting demand, and what is left of each total."""

from __future__ import annotations

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.renumbering import is_overdue
from dss.inputs.periods.rows import tidy
from dss.limits import NO_LIMIT
from dss.schema import INPUT_TABLES
from dss.wording import counted


def carry(past: ExecutedPlan, draft: Draft) -> None:
    _orders(past, draft)
    for row in past.records("sales", past.through):
        key = row["site"], row["material"], row["customer"]
        draft.set("sales", key, initial_waiting=tidy(row["waiting"] or 0.0) or None)
    for name in ("purchases", "sales", "measures"):
        _totals(past, draft, name)


def _orders(past: ExecutedPlan, draft: Draft) -> None:
    """An order that has fallen due without being cancelled can be cancelled no more."""
    owed = {row["order_id"]: row["quantity"] for row in past.records("backlog", past.through)}
    calendar = draft.mapping.new if isinstance(draft.mapping, DateMap) else None
    due = [order for order in draft.records("orders") if is_overdue(order, calendar)]
    for order in due:
        key = (order["order_id"],)
        if left := tidy(owed.get(order["order_id"], 0.0), order["quantity"]):
            draft.set("orders", key, quantity=left, cancel_cost=None)
        else:
            draft.drop("orders", key)
    by_period = draft.rows("order_times")
    for key in [key for key in by_period if key[:1] not in draft.rows("orders")]:
        del by_period[key]
    if others := sum(order["scenario"] not in (None, "base") for order in due):
        draft.notices.append(
            f"Dropped {counted(others, 'order')} of other scenarios than base, whose due date is past."
        )


def _totals(past: ExecutedPlan, draft: Draft, name: str) -> None:
    table = INPUT_TABLES[name]
    limited = [row for row in draft.records(name) if row["total_min"] is not None or row["total_max"] is not None]
    so_far = past.totals(name, *table.key) if limited else {}
    for row in limited:
        key = tuple(row[column] for column in table.key)
        for column in ("total_min", "total_max"):
            if row[column] is not None and row[column] < NO_LIMIT and so_far.get(key):
                left = max(tidy(row[column] - so_far[key], so_far[key]), table[column].low)
                draft.set(name, key, **{column: float(left)})
