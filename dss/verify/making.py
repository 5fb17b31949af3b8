"""Conversions, activities and the capacity of facilities."""

from __future__ import annotations

import math
from collections import Counter, defaultdict

from dss.errors import shown
from dss.verify import changeovers, opening
from dss.verify.audit import Audit, Entry, exceeds
from dss.verify.data import Row

Used = dict[str, dict[int, float]]  # capacity, by facility and period


def check(audit: Audit) -> None:
    for conversion in audit.data["conversions"]:
        _conversion(audit, conversion)
    entries = {facility: audit.entries(facility) for facility in audit.data["facilities"]}
    used: Used = defaultdict(lambda: defaultdict(float))
    for facility in entries:
        opening.facility(audit, facility, entries[facility])
    for facility in entries:
        sequence = changeovers.follow(audit, facility, entries[facility], used[facility.facility])
        running: Counter[int] = Counter()
        for activity in audit.data.where("activities", facility=facility.facility):
            _activity(audit, facility, activity, sequence, running, used)
            _materials(audit, facility.site, activity)
        for activity in audit.data.where("activities", facility=facility.facility):
            _under_way(audit, facility, activity, sequence, running)
        for t, count in sorted(running.items()):
            if facility.is_batch and count > 1:
                audit.broken(
                    facility,
                    "is_batch",
                    t,
                    f"the plan runs {count} batches at once, but the facility can hold only one",
                )
    for facility in entries:
        _capacity(audit, facility, entries[facility], used[facility.facility])


def _conversion(audit: Audit, row: Row) -> None:
    for t, entry in audit.entries(row):
        quantity = entry.quantity()
        audit.limits(row, t, entry, quantity)
        entry.expect(cost=row.cost[t], amount=quantity * row.cost[t])
        audit.note("conversions", row, t, quantity)
        audit.take(row, row.site, t, quantity)
        audit.bring(row.site, row.to_material, t, quantity * row.yield_rate[t], "converted_in_qty")
        audit.pay("conversion", t, quantity * row.cost[t])


def _activity(
    audit: Audit, facility: Row, row: Row, sequence: changeovers.Sequence, running: Counter[int], used: Used
) -> None:
    data = audit.data
    draws = data.where("activity_resources", facility=row.facility, activity=row.activity)
    for t, entry in audit.entries(row):
        quantity = entry.quantity()
        duration = row.duration[t]
        length = max(duration, 1)
        too_late = t + duration + row.wait_time[t] > data.last
        crosses_shifts = facility.is_batch and not data.in_one_shift(t, length)
        audit.limits(row, t, entry, quantity, waived=too_late or crosses_shifts)
        entry.expect(cost=row.cost[t], amount=quantity * row.cost[t], duration=duration)
        audit.note("activities", row, t, quantity)
        audit.pay("activities", t, quantity * row.cost[t])
        if not entry.decision("setup", quantity):
            continue
        if too_late or crosses_shifts:
            end = "after the last period" if too_late else "in another shift"
            column = "wait_time" if too_late and t + duration <= data.last else "duration"
            audit.broken(row, column, t, f"the plan starts a run that would end {end}")
        audit.at_least(row, "min_batch", t, quantity)
        audit.lots(row, t, quantity)
        audit.note("setups", row, t, 1)
        audit.pay("setups", t, row.setup_cost[t])
        periods = range(t, min(t + length, data.last + 1))
        if quantity > 0:
            sequence.require(audit, facility, row, t, len(periods))
        running.update(periods)
        needs = [(draw.resource, draw.setup_time[t], draw.per_unit[t]) for draw in draws]
        for name, setup_time, per_unit in [(row.facility, row.setup_time[t], 1 / row.rate[t]), *needs]:
            used[name][t] += setup_time
            for busy in periods:
                used[name][busy] += quantity * (1 + row.rework_rate[t]) * per_unit


def _under_way(audit: Audit, facility: Row, row: Row, sequence: changeovers.Sequence, running: Counter[int]) -> None:
    data = audit.data
    group = row.setup_group or row.activity
    for t in (t for t in data.periods if row.under_way[t] > 0):
        draws = data.where("activity_resources", facility=row.facility, activity=row.activity)
        needed = [facility, *(data.row("facilities", draw.resource) for draw in draws if draw.per_unit[t] > 0)]
        faults = [f"{shown(each.facility)} is closed" for each in needed if not audit.is_open(each, t)]
        if group not in sequence.groups.get(t, [group])[: 1 if facility.is_batch else None]:
            faults.append(f"the facility is not set for {shown(group)}")
        if facility.is_batch and running[t]:
            faults.append("another batch runs")
        for fault in faults:
            audit.broken(row, "under_way", t, f"a run of {shown(row.under_way[t])} is under way, but {fault}")


def _materials(audit: Audit, site: str, activity: Row) -> None:
    key = {"facility": activity.facility, "activity": activity.activity}
    started = audit.noted("activities", activity).items()
    for row in audit.data.where("activity_inputs", **key):
        for t, quantity in started:
            audit.take(row, site, t, quantity * row.per_unit[t])
            audit.note("inputs", row, t, quantity * row.per_unit[t])
    for row in audit.data.where("activity_outputs", **key):
        for t, quantity in started:
            ready = t + (activity.duration[t] if row.delay[t] is None else row.delay[t]) + activity.wait_time[t]
            audit.bring(site, row.material, ready, quantity * row.per_unit[t], "made_qty")
            audit.note("outputs", row, ready, quantity * row.per_unit[t])


def _capacity(audit: Audit, row: Row, entries: list[tuple[int, Entry]], used: dict[int, float]) -> None:
    for t, entry in entries:
        own = row.max_capacity[t]
        vendored = max(used[t] - own, 0.0)
        if audit.is_open(row, t):
            audit.at_least(row, "min_capacity", t, used[t])
        elif exceeds(used[t], 0):
            capacity = audit.amount(used[t], row, "max_capacity")
            audit.broken(row, None, t, f"the facility is closed, but the plan uses {capacity} of its capacity")
        if row.vendor_cost[t] is None:
            audit.at_most(row, "max_capacity", t, used[t])
        else:
            if exceeds(vendored, row.vendor_max[t], used[t]):
                needed, most = (audit.amount(each, row, "vendor_max") for each in (vendored, row.vendor_max[t]))
                cause = f"the plan needs {needed} of bought-in capacity, which is above this maximum of {most}"
                audit.broken(row, "vendor_max", t, cause)
            audit.pay("vendoring", t, vendored * row.vendor_cost[t])
        audit.pay("facilities", t, used[t] * row.usage_cost[t])
        audit.note("facilities", row, t, used[t])
        entry.expect(used[t], used=used[t], vendored=vendored)
        utilization = used[t] / own if 0 < own < math.inf else None
        entry.expect(
            min_capacity=row.min_capacity[t] * audit.is_open(row, t), max_capacity=own, utilization=utilization
        )
