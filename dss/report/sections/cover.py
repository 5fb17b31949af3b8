"""Stock against the cover that it needs."""

from __future__ import annotations

from dss.explain.cell_words import phrase
from dss.explain.cover import cover_finding, covers
from dss.report.stored import Section, StoredPlan, listing


def cover(plan: StoredPlan) -> Section | None:
    rows = covers(plan.inputs, plan.rows)
    if not rows:
        return None
    stocks = plan.inputs["stocks"]
    held = plan.grid("stocks")
    needed = plan.grid("stocks", "cover_needed")
    listed = [row | {"when": plan.when(row["short"]), "worst": plan.periods[row["period"] - 1]} for row in rows]
    return {
        "lead": plan.as_on_axes(cover_finding(rows, plan.units) or "Every stock has its cover in every period."),
        "each": [
            {"name": phrase("{material}< at {site}>", row), "unit": plan.units[row["material"]]}
            | {"stock": held[at], "needed": needed[at]}
            for row in rows
            for at in [stocks.position[row["site"], row["material"]]]
        ],
        "list": listing(
            listed,
            material="Material",
            site="Site",
            when="Short in",
            worst="Period with least cover",
            stock="Stock then",
            needed="Needed then",
        ),
    }
