"""How much of the demand is served, and who goes short."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from dss.database.runs import Reader, Record
from dss.errors import shown
from dss.explain.cell_words import phrase
from dss.inputs.values import Inputs
from dss.wording import amount_of, counted, figure, joined, percent, units_of

KEY = ("site", "material", "customer")
_SUMS = ("demand", "served", "served_late", "unserved", "demand_value", "unserved_value")


@dataclass(frozen=True)
class Service:
    """A plan's rows of run_service. An outlet that is paid to take goods away is no demand, and is left out.

    `optional` has the keys whose shortfall is only market left unsold: no order is missed, and the sale has no
    penalty, forecast or service level.
    """

    rows: list[Record]
    optional: frozenset[tuple[str, ...]] = frozenset()

    @classmethod
    def of(cls, rows: Iterable[Record]) -> Service:
        return cls([row for row in rows if row["demand"] > 0 and row["demand_value"] >= 0])

    @classmethod
    def of_run(cls, read: Reader, inputs: Inputs) -> Service:
        sales = inputs["sales"]
        has_penalty = (sales["lost_cost"] > 0) | ~np.isnan(sales["late_cost"])
        free = {key for key, periods in zip(sales.tuples(*KEY), has_penalty) if not periods.any()}
        has_target = ~np.isnan(sales["service_level"][:, 0])
        free -= {key for key, is_owed in zip(sales.tuples(*KEY), has_target) if is_owed}
        free -= set(inputs["forecasts"].tuples(*KEY))
        missed = {_key(order) for order in read("orders") if order["status"] != "on_time"}
        return cls(cls.of(read("service")).rows, frozenset(free - missed))

    @classmethod
    def of_results(cls, sales: Iterable[Record], orders: Iterable[Record]) -> Service:
        """As the view has it, for a plan that is not stored."""
        asked = [
            (row, row["max_qty"], row["quantity"], row["quantity"] - row["max_qty"], row["lost"])
            for row in sales
            if row["max_qty"] is not None
        ]
        for row in orders:
            owed = row["quantity"] - row["delivered"]
            asked.append((row, row["quantity"], row["delivered"], row["late_qty"] - owed, owed))
        parts = []
        for row, demand, served, late, unserved in asked:
            late = late * (late > 1e-9 * served)
            unserved = unserved * (unserved > 1e-9 * demand)
            sums = demand, served, late, unserved, demand * row["price"], unserved * row["price"]
            parts.append(row | dict(zip(_SUMS, sums)))
        return cls.of(cls(parts).by(*KEY))

    def by(self, *names: str) -> list[Record]:
        """The sums for each value of these columns, those who miss the most money first."""
        groups: dict[tuple[str, ...], list[Record]] = defaultdict(list)
        for row in self.rows:
            groups[tuple(row[name] for name in names)].append(row)
        found = []
        for key, rows in groups.items():
            sums = {name: float(sum(row[name] for row in rows)) for name in _SUMS}
            rate = sums["served"] / sums["demand"] if sums["demand"] else None
            found.append(dict(zip(names, key)) | sums | {"fill_rate": rate})
        return sorted(found, key=lambda row: (-row["unserved_value"], -row["unserved"], -row["served_late"]))

    @property
    def total(self) -> Record | None:
        """None if nothing is asked for."""
        return next(iter(self.by()), None)

    @property
    def shortages(self) -> list[Record]:
        short = (row for row in self.by(*KEY) if row["unserved"] or row["served_late"])
        return [row | {"is_optional": _key(row) in self.optional} for row in short]

    def in_words(self, units: Mapping[str, str | None], currency: str | None) -> str | None:
        """`units` are by material."""
        if (total := self.total) is None:
            return None
        if not (shortages := self.shortages):
            return "The fill rate is 100%: all demand is served on time."
        unit, *other_units = {units[row["material"]] for row in self.rows}
        rate = percent(total["fill_rate"])
        if other_units and total["demand_value"]:
            rate += f" ({percent(1 - total['unserved_value'] / total['demand_value'])} by value)"
        amount = None if other_units else units_of(total["unserved"], unit, shortages[0]["material"])
        worth = amount_of(total["unserved_value"], currency) if total["unserved_value"] else None
        if all(row["is_optional"] for row in shortages):
            rest = f"The rest, {amount}," if amount else "The rest"
            earns = f", and would bring in {worth} before its costs" if worth else ""
            return (
                f"The plan sells {rate} of the most that the market would take (the fill rate). "
                f"{rest} is not on order and carries no penalty{earns}."
            )
        missed = []
        if total["unserved"]:
            missed.append(
                f"demand{f' for {amount}' if amount else ''}{f' worth {worth}' if worth else ''} goes unserved"
            )
        if total["served_late"]:
            missed.append(f"{percent(total['served_late'] / total['demand'])} of all demand is served late")
        told = f"The fill rate is {rate}: {', and '.join(missed)}."
        unserved = [row for row in shortages if row["unserved"]]
        if unserved and all(row["is_optional"] for row in unserved):
            told += " What is unserved is not on order and carries no penalty."
        elif optional := sum(row["unserved_value"] for row in unserved if row["is_optional"]):
            told += f" Of what is unserved, {amount_of(optional, currency)} is not on order and carries no penalty."
        customers = self.by("customer")
        worst = min(customers, key=lambda row: row["fill_rate"])
        if len(customers) > 1 and worst["unserved"]:
            told += f" The customer {shown(worst['customer'])} fares worst, with {percent(worst['fill_rate'])}."
        return told


def _key(row: Record) -> tuple[str, ...]:
    return tuple(row[name] for name in KEY)


def sale_name(row: Record) -> str:
    return phrase("{material}< to {customer}>< at {site}>", row)


def largest_in_words(shortages: Iterable[Record]) -> str | None:
    return next((f"{figure(row['unserved'])} of {sale_name(row)}" for row in shortages), None)


def order_service(orders: list[Record]) -> str | None:
    if not orders:
        return None
    fates = Counter(order["status"] for order in orders)
    if fates["on_time"] == len(orders):
        subject = {1: "The order is", 2: "Both orders are"}.get(len(orders), f"All {len(orders):,} orders are")
        return f"{subject} on time."
    words = {"on_time": "on time", "late": "late", "open": "still open at the end", "cancelled": "cancelled"}
    listed = [
        f"{fates[status]:,} {'is' if fates[status] == 1 else 'are'} {word}"
        for status, word in words.items()
        if fates[status]
    ]
    return f"Of {counted(len(orders), 'order')}, {joined(listed)}."
