"""Facilities and vehicles: what is still busy, what each is set for, and what is open."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.inputs.periods.rows import tidy


def carry(past: ExecutedPlan, draft: Draft) -> None:
    _runs(past, draft)
    _take_off_capacity(past, draft)
    _trips(past, draft)
    _groups(past, draft)
    _open_or_closed(past, draft)


def _open_or_closed(past: ExecutedPlan, draft: Draft) -> None:
    for name, column in (("sites", "is_open"), ("facilities", "is_kept_open")):
        for row in past.records(name, past.through):
            if row[column] is not None:  # runs of the first format do not say
                draft.set(name, (row[past.inputs[name].table.key[0]],), starts_closed=1 - row[column])


def _runs(past: ExecutedPlan, draft: Draft) -> None:
    """Marks the runs that go on."""
    goods = past.costs.goods
    activities = past.inputs["activities"]
    step, _, period, _ = past.capacity_still_used
    running: dict[tuple[int, int], float] = defaultdict(float)
    for each, t in sorted(set(zip(step.tolist(), period.tolist()))):
        running[goods.row[each], t] += goods.quantity[each]
    for (row, t), quantity in running.items():
        if tidy(quantity):
            key = (*activities.keys[row], t + 1 - past.through)
            draft.set("activity_times", key, under_way=tidy(activities["under_way"][row, t] + quantity))


def _take_off_capacity(past: ExecutedPlan, draft: Draft) -> None:
    """What the work costs in use and in vendoring is paid whatever the plan, so it becomes a fixed cost."""
    facilities = past.inputs["facilities"]
    for row, t in np.argwhere(past.busy > 0).tolist():
        now = {name: float(facilities[name][row, t]) for name in facilities.numbers if facilities.table[name].by_period}
        used = float(past.busy[row, t])
        over = 0.0 if math.isnan(now["vendor_cost"]) else max(used - now["max_capacity"], 0.0)
        cells = {}
        for column, taken in (("min_capacity", used), ("max_capacity", used), ("vendor_max", over)):
            if 0 < now[column] < math.inf and tidy(taken, used):
                cells[column] = max(tidy(now[column] - taken, taken), 0.0)
        cost = used * now["usage_cost"] + (over * now["vendor_cost"] if tidy(over, used) else 0.0)
        if tidy(cost):
            cells["fixed_cost"] = max(tidy(now["fixed_cost"] + cost), 0.0)
        draft.set("facility_times", (*facilities.keys[row], t + 1 - past.through), **cells)


def _trips(past: ExecutedPlan, draft: Draft) -> None:
    for trip in past.records("trips"):
        back_after = draft.mapping.last(trip["period"] + trip["busy_periods"] - 1)
        for period in range(1, min(back_after, draft.mapping.periods) + 1):
            draft.set("vehicle_times", (trip["vehicle"], period), capacity=0.0)


def _groups(past: ExecutedPlan, draft: Draft) -> None:
    groups = {row["facility"]: row["start_group"] for row in past.records("facilities", past.through)}
    groups |= {row["facility"]: row["to_group"] for row in past.records("changeovers", past.through)}
    for facility, group in groups.items():
        if group is not None:
            draft.set("facilities", (facility,), initial_group=group)
