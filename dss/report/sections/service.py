"""How much of the demand is served, and who goes short."""

from __future__ import annotations

import numpy as np

from dss.database.runs import Record
from dss.explain.service import KEY, Service
from dss.inputs.values import Array
from dss.report.stored import Section, StoredPlan, listing, titled

_GROUPS = {"Sale": KEY, "Customer": ("customer",), "Product": ("material",), "Site": ("site",)}


def service(plan: StoredPlan) -> Section | None:
    served = Service.of_run(plan.rows, plan.inputs)
    if served.total is None:
        return None
    groups = {title: served.by(*names) for title, names in _GROUPS.items()} if served.shortages else {}
    return {
        "lead": served.in_words(plan.units, plan.currency),
        "groups": [
            (title, _listed(plan, served.shortages if title == "Sale" else rows))
            for title, rows in groups.items()
            if title == "Sale" or 1 < len(rows) < len(served.rows)
        ],
        "missed": _missed(plan),
    }


def _listed(plan: StoredPlan, rows: list[Record]) -> Section | None:
    listed = [
        dict.fromkeys(KEY)
        | row
        | {name: row[name] or None for name in ("served_late", "unserved", "unserved_value")}
        | {
            "fill_rate": min(round(100 * row["fill_rate"], 2), 99.99 if row["unserved"] else 100),
            "unit": plan.units.get(row.get("material", "")),
        }
        for row in rows
    ]
    return listing(
        listed,
        material="Product",
        customer="Customer",
        site="Site",
        fill_rate="Fill rate, %",
        unserved_value=titled("Revenue missed", plan.currency),
        demand="Demand",
        unserved="Unserved",
        served_late="Served late",
        unit="Unit",
    )


def _missed(plan: StoredPlan) -> list[tuple[str, Array]]:
    """The worth of the forecast that is given up or waits in each period. The section on orders has their backlog."""
    if plan.inputs.periods == 1:
        return []
    price = np.maximum(plan.inputs["sales"]["price"], 0)
    worth = {"Given up": "lost", "Waiting": "waiting"}
    by_period = {name: (plan.grid("sales", column) * price).sum(axis=0) for name, column in worth.items()}
    return [(name, amounts) for name, amounts in by_period.items() if (amounts > 1e-6).any()]
