"""Goods on their way, as rows of `receipts` and `receipt_ages` under new period numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dss.database.snapshot import Row, Snapshot
from dss.inputs.periods.mapping import PeriodMap
from dss.inputs.periods.rows import Record, as_row, tidy
from dss.inputs.receipts import arrival_period

Ages = dict[int, float]  # quantities by their age on arrival


@dataclass(frozen=True)
class Arrival:
    """Goods that come in the new `period` + `delay`. `source` is their old row, if they were a receipt already."""

    site: str
    material: str
    period: int
    delay: int
    ages: Ages
    unit_cost: float
    source: Record | None = None


@dataclass(frozen=True)
class Receipt:
    """A new row of `receipts`, and the arrivals that it holds."""

    record: Record
    ages: Ages
    arrivals: list[Arrival]

    @property
    def key(self) -> Row:
        return self.record["site"], self.record["material"], self.record["period"]

    @property
    def source(self) -> Record | None:
        """Its old row, if it holds that and nothing else."""
        return self.arrivals[0].source if len(self.arrivals) == 1 else None


def arrivals_of(snapshot: Snapshot, mapping: PeriodMap) -> Iterator[tuple[Arrival, bool]]:
    """Each receipt, and whether its date is past. Such a one is given as arriving in period 1."""
    listed = by_age(snapshot.records("receipt_ages"), "site", "material", "period")
    for row in snapshot.records("receipts"):
        arrives = mapping.first(arrival_period(row))
        period = max(mapping.first(row["period"]), 1)
        ages = listed[row["site"], row["material"], row["period"]]
        ages[row["age"] or 0] += tidy(row["quantity"] - sum(ages.values()), row["quantity"])
        delay = max(arrives - period, 0)
        yield Arrival(row["site"], row["material"], period, delay, ages, row["unit_cost"] or 0, row), arrives < 1


def as_receipts(arrivals: Iterable[Arrival]) -> list[Receipt]:
    """Arrivals of one site, material and period are added up."""
    by_place: dict[Row, list[Arrival]] = defaultdict(list)
    for arrival in arrivals:
        by_place[arrival.site, arrival.material].append(arrival)
    receipts = []
    for own in by_place.values():
        # A key has one delay. Where that will not do, each receipt stands in the period in which it arrives.
        is_folded = len({(each.period, each.delay) for each in own}) > len({each.period for each in own})
        by_period: dict[int, list[Arrival]] = defaultdict(list)
        for each in own:
            by_period[each.period + each.delay * is_folded].append(each)
        for period, together in sorted(by_period.items()):
            receipts.append(_receipt(together, period, 0 if is_folded else together[0].delay))
    return receipts


def receipt_tables(receipts: list[Receipt]) -> dict[str, list[Row]]:
    ages = [
        as_row("receipt_ages", receipt.record | {"age": age, "quantity": part})
        for receipt in receipts
        for age, part in receipt.ages.items()
        if age != (receipt.record["age"] or 0)
    ]
    return {"receipts": [as_row("receipts", receipt.record) for receipt in receipts], "receipt_ages": ages}


def by_age(rows: list[Record], *key: str) -> dict[Row, Ages]:
    ages: dict[Row, Ages] = defaultdict(lambda: defaultdict(float))
    for row in rows:
        ages[tuple(row[name] for name in key)][row["age"]] += row["quantity"]
    return ages


def _receipt(arrivals: list[Arrival], period: int, delay: int) -> Receipt:
    summed: Ages = defaultdict(float)
    for arrival in arrivals:
        for age, part in arrival.ages.items():
            summed[age] += part
    ages = {age: part for age in sorted(summed) if (part := tidy(summed[age]))}
    first = arrivals[0]
    record = dict(first.source or {}, site=first.site, material=first.material, period=period)
    record["delay"] = delay if delay or record.get("delay") == 0 else None
    if first.source is None or len(arrivals) > 1:
        paid = sum(each.unit_cost * sum(each.ages.values()) for each in arrivals)
        whole = sum(summed.values())
        record["quantity"] = tidy(sum(ages.values()))
        record["age"] = min(ages, default=0) or None
        record["unit_cost"] = tidy(paid / whole) if whole else None
    return Receipt(record, ages, arrivals)
