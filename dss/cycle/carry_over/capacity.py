"""Facilities and vehicles: what is still busy, what each is set for, and what is open."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from dss.arrays import Values
from dss.cycle.carry_over.draft import Draft, tidy
from dss.cycle.carry_over.executed import ExecutedPlan


def carry(past: ExecutedPlan, tables: Draft) -> None:
    _take_off_capacity(past, tables, _runs(past, tables))
    _trips(past, tables)
    _groups(past, tables)
    for name, column in (("sites", "is_open"), ("facilities", "is_kept_open")):
        for row in past.records(name, past.through):
            if row[column] is not None:  # runs of the first format do not say
                tables.set(name, (row[past.inputs[name].table.key[0]],), starts_closed=1 - row[column])


def _runs(past: ExecutedPlan, tables: Draft) -> Values:
    """Marks the runs that go on, and returns the capacity that they use, by facility and old period."""
    goods, activities = past.costs.goods, past.inputs["activities"]
    step, facility, period, used = goods.capacity_used
    goes_on = (goods.period[step] < past.through) & (period >= past.through)
    running: dict[tuple[int, int], float] = defaultdict(float)
    for each, t in sorted(set(zip(step[goes_on].tolist(), period[goes_on].tolist()))):
        running[goods.row[each], t] += goods.quantity[each]
    for (row, t), quantity in running.items():
        if tidy(quantity):
            key = (*activities.keys[row], t + 1 - past.through)
            tables.set("activity_times", key, under_way=tidy(activities["under_way"][row, t] + quantity))
    busy = np.zeros((len(past.inputs["facilities"]), past.inputs.periods))
    np.add.at(busy, (facility[goes_on], period[goes_on]), used[goes_on])
    return busy


def _take_off_capacity(past: ExecutedPlan, tables: Draft, busy: Values) -> None:
    """Work past a facility's own capacity has to be bought in whatever the plan, so its cost becomes a fixed one."""
    facilities = past.inputs["facilities"]
    for row, t in np.argwhere(busy > 0).tolist():
        now = {name: float(facilities[name][row, t]) for name in facilities.numbers if facilities.table[name].by_period}
        used, cells = float(busy[row, t]), {}
        over = 0.0 if math.isnan(now["vendor_cost"]) else max(used - now["max_capacity"], 0.0)
        for column, taken in (("min_capacity", used), ("max_capacity", used), ("vendor_max", over)):
            if 0 < now[column] < math.inf and tidy(taken, used):
                cells[column] = max(tidy(now[column] - taken, taken), 0.0)
        if tidy(over, used) and now["vendor_cost"]:
            cells["fixed_cost"] = tidy(now["fixed_cost"] + over * now["vendor_cost"])
        tables.set("facility_times", (*facilities.keys[row], t + 1 - past.through), **cells)


def _trips(past: ExecutedPlan, tables: Draft) -> None:
    for trip in past.records("trips"):
        for period in range(1, min(trip["period"] + trip["busy_periods"] - 1 - past.through, tables.periods) + 1):
            tables.set("vehicle_times", (trip["vehicle"], period), capacity=0.0)


def _groups(past: ExecutedPlan, tables: Draft) -> None:
    groups = {row["facility"]: row["start_group"] for row in past.records("facilities", past.through)}
    groups |= {row["facility"]: row["to_group"] for row in past.records("changeovers", past.through)}
    for facility, group in groups.items():
        if group is not None:
            tables.set("facilities", (facility,), initial_group=group)
