"""How much of the demand is served, and who goes short."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from dss.database.runs import Record
from dss.errors import shown
from dss.explain.cell_words import phrase
from dss.wording import amount_of, counted, figure, percent, units_of

KEY = ("site", "material", "customer")
_SUMS = ("demand", "served", "served_late", "unserved", "demand_value", "unserved_value")


@dataclass(frozen=True)
class Service:
    """Rows of run_service. An outlet that is paid to take goods away is no demand, and is left out."""

    rows: list[Record]

    @classmethod
    def of(cls, rows: Iterable[Record]) -> Service:
        return cls([row for row in rows if row["demand"] > 0 and row["demand_value"] >= 0])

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
            late, unserved = late * (late > 1e-9 * served), unserved * (unserved > 1e-9 * demand)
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
        return [row for row in self.by(*KEY) if row["unserved"] or row["served_late"]]

    def in_words(self, units: Mapping[str, str | None], currency: str | None) -> str | None:
        """`units` are by material."""
        if (total := self.total) is None:
            return None
        if not self.shortages:
            return "The fill rate is 100%: all demand is served on time."
        rate, missed = percent(total["fill_rate"]), []
        unit, *others = {units[row["material"]] for row in self.rows}
        if others and total["demand_value"]:
            rate += f" ({percent(1 - total['unserved_value'] / total['demand_value'])} by value)"
        if total["unserved"]:
            material = self.shortages[0]["material"]
            what = "demand" if others else f"demand for {units_of(total['unserved'], unit, material)}"
            worth = f" worth {amount_of(total['unserved_value'], currency)}" if total["unserved_value"] else ""
            missed.append(f"{what}{worth} goes unserved")
        if total["served_late"]:
            missed.append(f"{percent(total['served_late'] / total['demand'])} of all demand is served late")
        customers = self.by("customer")
        worst, who = min(customers, key=lambda row: row["fill_rate"]), ""
        if len(customers) > 1 and worst["unserved"]:
            who = f" The customer {shown(worst['customer'])} fares worst, with {percent(worst['fill_rate'])}."
        return f"The fill rate is {rate}: {', and '.join(missed)}.{who}"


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
    listed = ", ".join(f"{fates[status]:,} {word}" for status, word in words.items() if fates[status])
    return f"Of {counted(len(orders), 'order')}: {listed}."
