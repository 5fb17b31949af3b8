"""Each line's sequence of groups and changeovers."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from dss.database.runs import Record
from dss.explain.changeovers import sequences
from dss.inputs.groups import activity_groups
from dss.report.sections.schedule import gantt_bar
from dss.report.stored import NOISE, Section, StoredPlan, listing, titled
from dss.wording import figure

_THINNEST = 0.06  # of a period, so that a changeover that takes no time can be seen


def lines(plan: StoredPlan) -> Section | None:
    """Within a period, each group's bar is as long as its share of the work, and each changeover as its time."""
    facilities = sequences(plan.inputs, plan.rows)
    if not facilities:
        return None
    inputs = plan.inputs
    activities = plan.inputs["activities"]
    started = plan.grid("activities")
    hours = started * (1 + activities["rework_rate"]) / activities["rate"]
    groups = activity_groups(inputs)
    work: dict[tuple[str, str, int], list[tuple[str, float, float]]] = defaultdict(list)
    for row, start in np.argwhere(started > NOISE).tolist():
        for t in range(start, start + max(int(activities["duration"][row, start]), 1)):
            work[groups[row][0], groups[row][1], t].append(
                (activities.keys[row][1], started[row, start], hours[row, start])
            )
    bars = []
    for sequence in facilities:
        name = sequence["facility"]
        group = sequence["begins"]
        capacity = inputs["facilities"]["max_capacity"][inputs["facilities"].position[name,]]
        for t in range(inputs.periods):
            made = [row for row in sequence["changeovers"] if row["period"] == t + 1]
            bars += _period(name, t, group, made, work, capacity[t], plan.currency)
            group = made[-1]["to_group"] if made else group
    totals = [each | {"count": len(each["changeovers"])} for each in facilities]
    titles = {"count": "Changeovers", "time": "Capacity used", "cost": titled("Cost", plan.currency)}
    return {"bars": bars, "totals": listing(totals, facility="Line", begins="Begins on", **titles)}


def _period(
    name: str,
    t: int,
    start: str,
    made: list[Record],
    work: dict[tuple[str, str, int], list[tuple[str, float, float]]],
    capacity: float,
    currency: str,
) -> list[Section]:
    """A group that is visited twice does its work on the first visit."""
    parts: list[tuple[str, float, list[str]]] = []
    for group, changeover in [(start, None), *((row["to_group"], row) for row in made)]:
        if changeover:
            told = [f"From {changeover['from_group']} to {group}", f"Time {figure(changeover['time'])}"]
            parts.append(("Changeover", changeover["time"], [*told, f"Cost {figure(changeover['cost'])} {currency}"]))
        if runs := work.pop((name, group, t), []):
            parts.append((group, sum(run[2] for run in runs), [f"{run[0]}: {figure(run[1])}" for run in runs]))
    whole = max(sum(part[1] for part in parts), capacity if np.isfinite(capacity) else 0, NOISE)
    lengths = np.maximum([part[1] / whole for part in parts], _THINNEST)
    ends = t + np.r_[0, lengths.cumsum()] / max(1, lengths.sum())
    return [
        gantt_bar(name, ends[at] + 1, ends[at + 1] - ends[at], kind, told) | {"period": t}
        for at, (kind, _, told) in enumerate(parts)
    ]
