"""How full each facility is, and what easing each binding limit is worth."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from dss.report.cells import described, in_words
from dss.report.sections.answer import when
from dss.report.stored import NOISE, Section, StoredPlan, listing, titled


def capacity(plan: StoredPlan) -> Section | None:
    utilization = plan.grid("facilities", "utilization", missing=np.nan)
    used, dual = plan.grid("facilities", "used"), plan.grid("facilities", "dual")
    rows, worth = plan.inputs["facilities"], np.maximum(dual * plan.run.sense, 0)
    facilities = [
        {
            "facility": name,
            "by_period": utilization[row],
            "used": used[row],
            "capacity": rows["max_capacity"][row],
            "worth": worth[row],
            "mean": np.nanmean(utilization[row]),
        }
        for row, name in enumerate(rows.names["facility"])
        if not np.isnan(utilization[row]).all()
    ]
    facilities.sort(key=lambda each: (-round(each["worth"].sum(), 6), -each["mean"]))
    full = int((utilization >= 1 - 1e-6).any(axis=1).sum())
    return {"facilities": facilities, "full": full} if facilities else None


def bottlenecks(plan: StoredPlan) -> Section | None:
    told = plan.explanation()
    per_percent: dict[str, float] = defaultdict(float)
    for row in plan.rows("bottlenecks"):
        per_percent[f"{row['direction'].capitalize()} the {in_words(row)}"] += row["worth_per_percent"] or 0
    limits = [described(row) | {"when": when(row["periods"])} for row in told.bottlenecks]
    reasons = {"forced": "sold only to meet a minimum", "not_sold": "not sold"}
    products = [
        row | {"reason": reasons[row["reason"]], "site": row["site"] if plan.has_sites else None}
        for row in told.products_needing_attention
    ]
    section = {
        "levers": sorted((each for each in per_percent.items() if each[1] > NOISE), key=lambda each: -each[1])[:8],
        "limits": listing(
            limits,
            limit="Limit",
            direction="To ease",
            worth=titled("Worth per unit", plan.worth_unit),
            period="Best period",
            limit_value="Now",
            range_low="Holds from",
            range_high="Holds to",
            when="Binds in periods",
            column="Edit in",
        ),
        "products": listing(
            products,
            material="Product",
            site="Site",
            customer="Customer",
            reason="Why",
            period="Nearest period",
            price=titled("Price", plan.currency),
            break_even_price=titled("Pays from", plan.currency),
        ),
    }
    return section if limits or products else None
