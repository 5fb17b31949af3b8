"""Conversions, activities and the capacity of facilities."""

from __future__ import annotations

import math
from collections import Counter, defaultdict

from dss.errors import shown
from dss.verify.audit import Audit, exceeds
from dss.verify.data import Row


def check(audit: Audit) -> None:
    for conversion in audit.data["conversions"]:
        _conversion(audit, conversion)
    for facility in audit.data["facilities"]:
        running: Counter[int] = Counter()
        used: dict[int, float] = defaultdict(float)
        for activity in audit.data.where("activities", facility=facility.facility):
            _activity(audit, facility, activity, running, used)
            _materials(audit, facility.site, activity)
        for t, count in sorted(running.items()):
            if facility.is_batch and count > 1:
                audit.broken(facility, "is_batch", t, f"{count} batches run at once")
        _capacity(audit, facility, used)


def _conversion(audit: Audit, row: Row) -> None:
    for t, entry in audit.entries(row):
        quantity = entry.quantity()
        audit.limits(row, t, entry, quantity)
        entry.expect(cost=row.cost[t], amount=quantity * row.cost[t])
        audit.note("conversions", row, t, quantity)
        audit.move(row.site, row.material, t, -quantity)
        audit.move(row.site, row.to_material, t, quantity * row.yield_rate[t])
        audit.pay("conversion", t, quantity * row.cost[t])


def _activity(audit: Audit, facility: Row, row: Row, running: Counter[int], used: dict[int, float]) -> None:
    data = audit.data
    for t, entry in audit.entries(row):
        quantity, duration = entry.quantity(), row.duration[t]
        length = max(duration, 1)
        too_late = t + duration > data.last
        crosses_shifts = facility.is_batch and not data.in_one_shift(t, length)
        audit.limits(row, t, entry, quantity, waived=too_late or crosses_shifts)
        entry.expect(cost=row.cost[t], amount=quantity * row.cost[t], duration=duration)
        audit.note("activities", row, t, quantity)
        audit.pay("activities", t, quantity * row.cost[t])
        if not entry.decision("setup", quantity):
            continue
        if too_late or crosses_shifts:
            end = "after the last period" if too_late else "in another shift"
            audit.broken(row, "duration", t, f"is {duration}, so what the plan starts here would end {end}")
        audit.at_least(row, "min_batch", t, quantity)
        audit.lots(row, t, quantity)
        audit.note("setups", row, t, 1)
        audit.pay("setups", t, row.setup_cost[t])
        used[t] += row.setup_time[t]
        for busy in range(t, min(t + length, data.last + 1)):
            running[busy] += 1
            used[busy] += quantity * (1 + row.rework_rate[t]) / row.rate[t]


def _materials(audit: Audit, site: str, activity: Row) -> None:
    key = {"facility": activity.facility, "activity": activity.activity}
    started = audit.noted("activities", activity).items()
    for row in audit.data.where("activity_inputs", **key):
        for t, quantity in started:
            audit.move(site, row.material, t, -quantity * row.per_unit[t])
            audit.note("inputs", row, t, quantity * row.per_unit[t])
    for row in audit.data.where("activity_outputs", **key):
        for t, quantity in started:
            ready = t + (activity.duration[t] if row.delay[t] is None else row.delay[t])
            audit.move(site, row.material, ready, quantity * row.per_unit[t])
            audit.note("outputs", row, ready, quantity * row.per_unit[t])


def _capacity(audit: Audit, row: Row, used: dict[int, float]) -> None:
    for t, entry in audit.entries(row):
        own = row.max_capacity[t]
        vendored = max(used[t] - own, 0.0)
        audit.at_least(row, "min_capacity", t, used[t])
        if row.vendor_cost[t] is None:
            audit.at_most(row, "max_capacity", t, used[t])
        else:
            if exceeds(vendored, row.vendor_max[t], used[t]):
                cause = f"is {shown(row.vendor_max[t])}, but the plan needs {shown(vendored)}"
                audit.broken(row, "vendor_max", t, cause)
            audit.pay("vendoring", t, vendored * row.vendor_cost[t])
        audit.note("facilities", row, t, used[t])
        entry.expect(used[t], used=used[t], vendored=vendored)
        utilization = used[t] / own if 0 < own < math.inf else None
        entry.expect(min_capacity=row.min_capacity[t], max_capacity=own, utilization=utilization)
