"""Stock with its ages and cost, and the goods that are under way."""

from __future__ import annotations

from collections.abc import Iterator

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.inputs.periods.receipts import Arrival, arrivals_of, as_receipts, by_age, receipt_tables
from dss.inputs.periods.rows import tidy
from dss.schema import INPUT_TABLES


def carry(past: ExecutedPlan, draft: Draft) -> None:
    _stock(past, draft)
    _receipts(past, draft)
    _name_work_in_progress(draft)


def _stock(past: ExecutedPlan, draft: Draft) -> None:
    left = {(row["site"], row["material"]): tidy(row["quantity"]) for row in past.records("stocks", past.through)}
    costs = past.costs.of_stock(past.through)
    ages = by_age(past.records("ages", past.through), "site", "material")
    draft.rows("initial_ages").clear()
    for key in past.inputs["stocks"].keys:
        quantity = left.get(key, 0.0)
        older = {age + 1: part for age, each in ages[key].items() if age and quantity and (part := tidy(each))}
        if older:
            quantity = max(quantity, sum(older.values())) if tidy(ages[key].get(0, 0)) else sum(older.values())
        draft.set("stocks", key, initial_qty=quantity, initial_cost=tidy(costs[key]) if quantity else None)
        for age, part in older.items():
            draft.put("initial_ages", {"site": key[0], "material": key[1], "age": age, "quantity": part})


def _receipts(past: ExecutedPlan, draft: Draft) -> None:
    still_to_come = [arrival for arrival, has_arrived in arrivals_of(past.snapshot, draft.mapping) if not has_arrived]
    draft.receipts = as_receipts([*still_to_come, *_under_way(past)])
    draft.replace(receipt_tables(draft.receipts))
    for receipt in draft.receipts:
        before = (receipt.arrivals[0].source or {}).get("quantity")
        if receipt.record["quantity"] != before:
            draft.note("receipts", receipt.key, "quantity", before, receipt.record["quantity"])


def _name_work_in_progress(draft: Draft) -> None:
    """A routing makes up its materials, but a stock or a receipt can only name one that has a row."""
    for _, material, *_ in (*draft.rows("stocks"), *draft.rows("receipts")):
        if (material,) not in draft.rows("materials"):
            flags = {column.name: 0 for column in INPUT_TABLES["materials"].columns if column.kind == "flag"}
            draft.put("materials", {"material": material} | flags)


def _under_way(past: ExecutedPlan) -> Iterator[Arrival]:
    shipped = by_age(past.records("arc_ages"), *INPUT_TABLES["arcs"].key, "period")
    for each in past.under_way:
        ages = {0: each["quantity"]}
        if each["kind"] == "shipment" and (on_leaving := shipped[*each["key"].values(), each["period"]]):
            ages = {age + each["arrival_period"] - each["period"]: part for age, part in on_leaving.items()}
        if tidy(each["quantity"]):
            period = each["arrival_period"] - past.through
            yield Arrival(each["site"], each["material"], period, 0, ages, each["unit_cost"])
