"""Margins by product, family, customer and site; how they add up to the profit; and each product's cost."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from dss.database.runs import Record
from dss.explain.costing.build_up import build_ups
from dss.explain.margins import makes_loss, margins_by
from dss.report.sections.money import line_name
from dss.report.stored import Section, StoredPlan, listing, titled
from dss.wording import amount_of, counted, percent

_GROUPS = {"material": "Product", "family": "Family", "customer": "Customer", "site": "Site"}
_COSTS = {
    "material_cost": "Material",
    "making_cost": "Making",
    "transport_cost": "Transport",
    "holding_cost": "Holding",
}
_UNASSIGNED = {
    "opening_stock": "Initial stock, paid for earlier",
    "receipts": "Receipts, paid for earlier",
    "closing_stock": "Cost left in closing stock",
    "scrapped_goods": "Cost in scrapped goods",
    "no_output": "Runs with no output",
    "closed_loops": "Goods that circle in a loop",
}
_MOST_BUILT_UP = 120
_MOST_ALIKE = 5
_MOST_BARS = 12


def margins(plan: StoredPlan) -> Section | None:
    family = dict[str, str | None](plan.inputs["materials"].tuples("material", "family"))
    rows = margins_by(plan.rows("margins"), "site", "material", "customer")
    if not rows:
        return None
    for row in rows:
        row["family"] = family[row["material"]] or "No family"
    groups = {name: margins_by(rows, name) for name in _GROUPS}
    products = groups["material"]
    is_priced = any(row["revenue"] > 0 for row in rows)
    built = products[:_MOST_BUILT_UP]
    unassigned = sorted(plan.rows("unassigned"), key=lambda row: -abs(row["amount"]))
    return {
        "lead": _lead(products, plan.currency) if is_priced else "Nothing has a price, so this is the cost to serve.",
        "note": _free_goods(plan),
        "is_priced": is_priced,
        "groups": [
            (_GROUPS[name], _group(plan, name, own, is_priced))
            for name, own in groups.items()
            if name == "material" or len(own) > 1
        ],
        "to_profit": [
            ("Margins", sum(row["margin"] for row in products)),
            *((_UNASSIGNED.get(row["line"]) or line_name(row["line"]), row["amount"]) for row in unassigned),
        ],
        "products": [
            (row["material"], _built_up(row, steps) | {"unit": plan.units[row["material"]]})
            for row, steps in zip(built, build_ups(plan.run.costs, [row["material"] for row in built]))
        ],
        "omits_some": len(built) < len(products),
    }


def _lead(products: list[Record], currency: str) -> str:
    revenue, margin = (sum(row[name] for row in products) for name in ("revenue", "margin"))
    lead = f"Sales and deliveries earn a margin of {amount_of(margin, currency)} over the cost of their goods"
    lead += f", which is {percent(margin / revenue)} of their revenue." if revenue > 0 else "."
    if losing := [row["margin"] for row in products if makes_loss(row)]:
        lose = "loses" if len(losing) == 1 else "lose"
        lead += f" {len(losing):,} of {counted(len(products), 'product')} {lose} {amount_of(-sum(losing), currency)}."
    return lead


def _free_goods(plan: StoredPlan) -> str | None:
    given = {"stocks": ("initial_qty", "initial_cost"), "receipts": ("quantity", "unit_cost")}
    lacking = [
        f"{table}.{cost}"
        for table, (quantity, cost) in given.items()
        if (plan.inputs[table][quantity] * (plan.inputs[table][cost] == 0)).any()
    ]
    note = "Some goods that the plan starts with or receives count as free here, which flatters the margins."
    return f"{note} Fill in {' and '.join(lacking)}." if lacking else None


def _group(plan: StoredPlan, name: str, rows: list[Record], is_priced: bool) -> Section:
    of_product = name == "material"  # quantities of several products may be in different units
    listed = [
        {column: row[column] if any(each[column] for each in rows) else None for column in ("revenue", *_COSTS)}
        | {"name": row[name], "margin": row["margin"], "share": None, "quantity": None, "unit": None, "each": None}
        | ({"share": round(100 * row["margin"] / row["revenue"], 2)} if row["revenue"] > 0 else {})
        | ({"quantity": row["quantity"], "unit": plan.units[row[name]]} if of_product else {})
        | ({"each": (row["revenue"] - row["margin"]) / row["quantity"]} if of_product else {})
        for row in rows
    ]
    losing = sum(map(makes_loss, rows)) if is_priced else 0
    # The worst and the best, so that many loss-makers do not hide who earns.
    worst = rows[: min(losing, max(_MOST_BARS // 2, _MOST_BARS - len(rows) + losing))]
    drawn = [*worst, *rows[losing:][: _MOST_BARS - len(worst)]]
    return {
        "bars": [(row[name], row["margin"]) for row in drawn],
        "count": len(rows),
        "list": listing(
            listed,
            name=_GROUPS[name],
            margin=titled("Margin", plan.currency),
            share="% of revenue",
            revenue="Revenue",
            **_COSTS,
            quantity="Quantity",
            unit="Unit",
            each="Cost per unit",
        ),
    }


def _built_up(product: Record, steps: list[Record]) -> Section:
    least = 0.005 * abs(product["revenue"] - product["margin"])

    def merged() -> Iterator[tuple[str, float, str]]:
        for column, alike in groupby(steps, key=lambda step: step["column"]):
            own = list(alike)
            kept = [step for step in own[:_MOST_ALIKE] if abs(step["amount"]) >= least]
            kept = own if len(own) == len(kept) + 1 else kept
            yield from ((step["step"], step["amount"], _COSTS[column]) for step in kept)
            if rest := own[len(kept) :]:
                yield (
                    f"{len(rest)} other {_COSTS[column].lower()} costs",
                    sum(step["amount"] for step in rest),
                    _COSTS[column],
                )

    quantity = product["quantity"]
    return {
        "steps": [(name, amount / quantity, kind) for name, amount, kind in merged()],
        "price": product["revenue"] / quantity,
    }
