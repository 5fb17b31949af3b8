"""Who does what when: batches by facility, trips by vehicle, and the list of work for each period."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from dss.report.stored import NOISE, Section, StoredPlan, in_use
from dss.wording import figure


def schedule(plan: StoredPlan) -> Section | None:
    section = {"batches": _batches(plan), "trips": _trips(plan)}
    return section | {"shifts": plan.inputs["times"].names["shift"]} if any(section.values()) else None


def work(plan: StoredPlan) -> Section | None:
    """Each decision that someone must carry out, with its quantity in every period."""
    wordings = {
        "purchases": ("Buy", "{material}", "from {supplier}" + (", at {site}" if plan.has_sites else "")),
        "activities": ("Run", "{activity}", "on {facility}"),
        "conversions": ("Convert", "{material}", "to {to_material}" + (", at {site}" if plan.has_sites else "")),
        "arcs": ("Ship", "{material}", "from {origin} to {destination} by {mode}"),
        "sales": ("Sell", "{material}", "to {customer}" + (", at {site}" if plan.has_sites else "")),
    }
    tasks = []
    for table, (verb, what, where) in wordings.items():
        amounts = plan.grid(table)
        for row in in_use(amounts):
            key = plan.inputs[table].key(row)
            unit = plan.units[key["material"]] if "material" in key else None
            tasks.append((verb, what.format_map(key), where.format_map(key), unit, amounts[row]))
    return {"tasks": tasks} if tasks else None


def _batches(plan: StoredPlan) -> list[Section]:
    facilities = plan.inputs["facilities"]
    in_batches = {name for name, is_batch in zip(facilities.names["facility"], facilities["is_batch"]) if is_batch[0]}
    return [
        _bar(row["facility"], row["period"], row["duration"], row["activity"], [f"Quantity {figure(row['quantity'])}"])
        for row in plan.rows("activities")
        if row["facility"] in in_batches and row["quantity"] > NOISE
    ]


def _trips(plan: StoredPlan) -> list[Section]:
    trips: dict[tuple[str, int], list[Any]] = defaultdict(list)
    for row in plan.rows("trips"):
        trips[row["vehicle"], row["period"]].append(row)

    def load(row: Section) -> str:
        amount = f"{figure(row['quantity'])} {plan.units[row['material']] or ''}".rstrip()
        return f"{row['material']}: {amount} from {row['origin']} to {row['destination']}"

    return [
        _bar(vehicle, period, loads[0]["busy_periods"], f"From {loads[0]['origin']}", list(map(load, loads)))
        | {"label": ", ".join(dict.fromkeys(row["destination"] for row in loads))}
        for (vehicle, period), loads in trips.items()
    ]


def _bar(lane: str, start: int, length: int | None, kind: str, lines: list[str]) -> Section:
    return {"lane": lane, "start": start, "length": max(length or 0, 1), "kind": kind, "label": kind, "lines": lines}
