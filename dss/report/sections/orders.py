"""The fate of the orders, and what is owed over time."""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from dss.inputs.values import Array
from dss.report.stored import Section, StoredPlan, largest, listing

_FATES = {"cancelled": "cancelled", "open": "still open", "late": "late", "on_time": "on time"}  # the worst first


def backlog_by_material(plan: StoredPlan) -> dict[str, Array]:
    material = {row["order_id"]: row["material"] for row in plan.rows("orders")}
    owed: dict[str, Array] = defaultdict(lambda: np.zeros(plan.inputs.periods))
    for row in plan.rows("backlog"):
        owed[material[row["order_id"]]][row["period"] - 1] += row["quantity"]
    return owed


def orders(plan: StoredPlan) -> Section | None:
    rows = sorted(plan.rows("orders"), key=lambda row: (list(_FATES).index(row["status"]), row["due_period"]))
    if not rows:
        return None
    due = Counter((row["status"], row["due_period"] - 1) for row in rows)
    listed = [
        row
        | {"status": _FATES[row["status"]], "unit": plan.units[row["material"]], "late_qty": row["late_qty"] or None}
        | {"due_period": row["due_period"] - (row["overdue_periods"] or 0)}
        for row in rows
    ]
    is_by_date = any(row["overdue_periods"] and row["due_date"] for row in rows)  # no period holds such a date
    owed = backlog_by_material(plan)
    units = {plan.units[material] for material in owed}
    return {
        "fates": [(word, [due[fate, t] for t in range(plan.inputs.periods)]) for fate, word in _FATES.items()][::-1],
        "has_trouble": rows[0]["status"] != "on_time",
        "backlog": largest(owed, 6),
        "unit": units.pop() if len(units) == 1 else None,
        "list": listing(
            listed,
            order_id="Order",
            status="Status",
            customer="Customer",
            site="Site",
            material="Material",
            quantity="Ordered",
            delivered="Delivered",
            late_qty="Not on time",
            unit="Unit",
            **{"due_date" if is_by_date else "due_period": "Due"},
            completed_period="Completed",
        ),
    }
