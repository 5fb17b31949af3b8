"""How full each facility is, and what easing each binding limit is worth."""

from __future__ import annotations

import numpy as np

from dss.explain.bottlenecks import STEP, levers
from dss.explain.cell_words import described, in_words
from dss.inputs.values import Array
from dss.report.stored import NOISE, Section, StoredPlan, listing, titled


def capacity(plan: StoredPlan) -> Section | None:
    """Facilities and storage areas with a capacity. For a facility with none, its activities' maximums stand in."""
    facilities = plan.inputs["facilities"]
    activities = plan.inputs["activities"]
    rows = _loads(plan, "facilities", "used", "max_capacity", "{facility}", np.full(len(facilities), True))
    critical = {row["facility"] for row in plan.explanation().critical_facilities}
    if plan.explanation().caution:
        rows = [row if row["name"] in critical else row | {"worth": 0 * row["worth"]} for row in rows]
    open_ended = np.isinf(facilities["max_capacity"]).all(axis=1) & (facilities["is_batch"][:, 0] == 0)
    stand_in = open_ended[activities.rows_in(facilities)]
    areas = np.full(len(plan.inputs["storage_areas"]), True)
    rows += _loads(plan, "storage_areas", "quantity", "max_qty", "storage in {storage_area}", areas)
    if stand_in.any():
        rows += _loads(plan, "activities", "quantity", "max_qty", "{activity} on {facility}", stand_in)
    rows.sort(key=lambda each: (-round(each["step"], 6), -each["mean"]))
    section = {
        "rows": rows,
        "lead": _lead(rows, plan.inputs.periods),
        "has_worth": any(each["worth"].any() for each in rows),
        "has_excess": any((each["by_period"] > 1 + 1e-6).any() for each in rows),
        "has_blanks": any(np.isnan(each["by_period"]).any() for each in rows),
    }
    return section if rows else None


def _lead(rows: list[Section], periods: int) -> str:
    full = [(each["name"], count) for each in rows if (count := int((each["by_period"] >= 1 - 1e-6).sum()))]
    if not full:
        return "There is spare capacity throughout."
    when = f", which is full in {full[0][1]} of {periods} periods" if periods > 1 else ", which is full"
    others = f" Another {len(full) - 1} of the {len(rows)} reach their limit too." if len(full) > 2 else ""
    return f"The tightest capacity is {full[0][0]}{when}.{others}"


def _loads(plan: StoredPlan, table: str, column: str, maximum: str, name: str, wanted: Array) -> list[Section]:
    own = plan.inputs[table]
    used = plan.grid(table, column)
    limit = own[maximum]
    worth = np.maximum(plan.grid(table, "dual") * plan.run.sense, 0)
    has_limit = np.isfinite(limit) & (limit > 0)
    share = np.divide(used, limit, out=np.full(used.shape, np.nan), where=has_limit)
    return [
        {
            "name": name.format_map(own.key(row)),
            "by_period": share[row],
            "used": used[row],
            "capacity": limit[row],
            "worth": worth[row],
            "step": (worth[row] * np.where(has_limit[row], limit[row], 0)).sum() / 100,
            "unit": own.names["unit"][row] if "unit" in own.names else None,
            "mean": used[row, has_limit[row]].sum() / limit[row, has_limit[row]].sum(),
        }
        for row in np.flatnonzero(wanted & has_limit.any(axis=1)).tolist()
    ]


def bottlenecks(plan: StoredPlan) -> Section | None:
    told = plan.explanation()
    timeless = {} if len(plan.periods) > 1 else {"period": None, "when": None}
    limits = [described(row) | {"when": plan.when(row["periods"])} | timeless for row in told.bottlenecks]
    reasons = {"forced": "sold only to meet a minimum", "not_sold": "not sold"}
    has_customers = len(set(plan.inputs["sales"].names["customer"])) > 1
    products = [
        row
        | {"reason": reasons[row["reason"]], "buyer": row["customer"] if has_customers else None}
        | (timeless if row["break_even_price"] is not None else {"period": None})
        for row in told.products_needing_attention
    ]
    section = {
        "levers": [
            (f"{row['direction'].capitalize()} the {in_words(row)}", row[STEP])
            for row in levers(told.bottlenecks, 8)
            if row[STEP] > NOISE
        ],
        "limits": listing(
            limits,
            limit="Limit",
            direction="To ease",
            total_worth_per_percent=titled("Worth of 1%", plan.worth_unit),
            worth=titled("Worth per unit", plan.worth_unit),
            period="Best period",
            limit_value="Now",
            unit="Unit",
            range_low="Worth holds from",
            range_high="Worth holds to",
            when="Binds in",
            column="Edit in",
        ),
        "products": listing(
            products,
            material="Product",
            site="Site",
            buyer="Customer",
            reason="Why",
            period="Closest to break-even in",
            price=titled("Price", plan.currency),
            break_even_price=titled("Break-even price", plan.currency),
        ),
    }
    return section if limits or products else None
