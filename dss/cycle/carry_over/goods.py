"""Stock with its ages and cost, and the goods that are under way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from dss.cycle.carry_over.draft import Draft, tidy
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.database.runs import Record
from dss.database.snapshot import Row
from dss.schema import INPUT_TABLES

Ages = dict[int, float]


@dataclass
class _Arrival:
    """Goods that come in the new `period` + `delay`. `row` is the receipt, if they were one already."""

    period: int
    delay: int
    ages: Ages
    unit_cost: float
    row: Record | None = None


def carry(past: ExecutedPlan, tables: Draft) -> None:
    _stock(past, tables)
    _receipts(past, tables)


def _stock(past: ExecutedPlan, tables: Draft) -> None:
    left = {(row["site"], row["material"]): tidy(row["quantity"]) for row in past.records("stocks", past.through)}
    costs, ages = past.costs.of_stock(past.through), _by_age(past.records("ages", past.through), "site", "material")
    tables.rows("initial_ages").clear()
    for key in past.inputs["stocks"].keys:
        quantity = left.get(key, 0.0)
        older = {age + 1: part for age, each in ages[key].items() if age and quantity and (part := tidy(each))}
        if older:
            quantity = max(quantity, sum(older.values())) if tidy(ages[key].get(0, 0)) else sum(older.values())
        tables.set("stocks", key, initial_qty=quantity, initial_cost=tidy(costs[key]) if quantity else None)
        for age, part in older.items():
            tables.put("initial_ages", {"site": key[0], "material": key[1], "age": age, "quantity": part})


def _receipts(past: ExecutedPlan, tables: Draft) -> None:
    arrivals: dict[Row, list[_Arrival]] = defaultdict(list)
    for place, arrival in (*_still_to_come(past), *_under_way(past)):
        arrivals[place].append(arrival)
    tables.rows("receipts").clear()
    tables.rows("receipt_ages").clear()
    for place, own in arrivals.items():
        # A key has one delay. Where that will not do, each receipt stands in the period in which it arrives.
        is_folded = len({(each.period, each.delay) for each in own}) > len({each.period for each in own})
        by_period: dict[int, list[_Arrival]] = defaultdict(list)
        for each in own:
            by_period[each.period + each.delay * is_folded].append(each)
        for period, together in sorted(by_period.items()):
            _receive(tables, (*place, period), together, 0 if is_folded else together[0].delay)


def _still_to_come(past: ExecutedPlan) -> Iterator[tuple[Row, _Arrival]]:
    listed = _by_age(past.snapshot.records("receipt_ages"), "site", "material", "period")
    for row in past.snapshot.records("receipts"):
        arrives = row["period"] + (row["delay"] or 0) - past.through
        if arrives >= 1:
            ages, period = listed[row["site"], row["material"], row["period"]], max(row["period"] - past.through, 1)
            ages[row["age"] or 0] += tidy(row["quantity"] - sum(ages.values()), row["quantity"])
            yield (row["site"], row["material"]), _Arrival(period, arrives - period, ages, row["unit_cost"] or 0, row)


def _under_way(past: ExecutedPlan) -> Iterator[tuple[Row, _Arrival]]:
    shipped = _by_age(past.records("arc_ages"), *INPUT_TABLES["arcs"].key, "period")
    for each in past.under_way:
        ages = {0: each["quantity"]}
        if each["kind"] == "shipment" and (on_leaving := shipped[*each["key"].values(), each["period"]]):
            ages = {age + each["arrival_period"] - each["period"]: part for age, part in on_leaving.items()}
        if tidy(each["quantity"]):
            arrival = _Arrival(each["arrival_period"] - past.through, 0, ages, each["unit_cost"])
            yield (each["site"], each["material"]), arrival


def _receive(tables: Draft, key: Row, arrivals: list[_Arrival], delay: int) -> None:
    ages: Ages = defaultdict(float)
    for arrival in arrivals:
        for age, part in arrival.ages.items():
            ages[age] += part
    paid, whole = sum(each.unit_cost * sum(each.ages.values()) for each in arrivals), sum(ages.values())
    parts = {age: part for age in sorted(ages) if (part := tidy(ages[age]))}
    names, old = dict(zip(INPUT_TABLES["receipts"].key, key)), arrivals[0].row
    record = (old or {}) | names | {"delay": delay if delay or (old and old["delay"] == 0) else None}
    if old is None or len(arrivals) > 1:
        record |= {"age": min(parts, default=0) or None, "unit_cost": tidy(paid / whole) if whole else None}
    tables.put("receipts", record)
    if old is None or len(arrivals) > 1:
        tables.set("receipts", key, quantity=tidy(sum(parts.values())))
    for age, part in parts.items():
        if age != (record["age"] or 0):
            tables.put("receipt_ages", names | {"age": age, "quantity": part})


def _by_age(rows: list[Record], *key: str) -> dict[Row, Ages]:
    ages: dict[Row, Ages] = defaultdict(lambda: defaultdict(float))
    for row in rows:
        ages[tuple(row[name] for name in key)][row["age"]] += row["quantity"]
    return ages
