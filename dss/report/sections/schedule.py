"""Batches by facility and trips by vehicle, as the bars of Gantt charts."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from dss.report.stored import NOISE, Section, StoredPlan
from dss.wording import figure


def schedule(plan: StoredPlan) -> Section | None:
    section = {"batches": _batches(plan), "trips": _trips(plan)}
    return section | {"shifts": plan.inputs["times"].names["shift"]} if any(section.values()) else None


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


def _bar(lane: str, start: int, periods: int | None, kind: str, lines: list[str]) -> Section:
    return gantt_bar(lane, start, max(periods or 0, 1), kind, lines)


def gantt_bar(lane: str, start: float, length: float, kind: str, lines: list[str]) -> Section:
    """`start` is a period's number, and `lines` are shown when the pointer is on the bar."""
    return {"lane": lane, "start": start, "length": length, "kind": kind, "label": kind, "lines": lines}
