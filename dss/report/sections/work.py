"""The decisions that someone must carry out, period by period."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dss.explain.cell_words import phrase
from dss.inputs.values import Array
from dss.report.stored import NOISE, Section, StoredPlan, in_use

# The input table, the result table, and the words.
_TASKS = (
    ("purchases", "purchases", "Buy", "{material}", "from {supplier}< at {site}>"),
    ("activities", "activities", "Run", "{activity}", "on {facility}"),
    ("conversions", "conversions", "Convert", "{material}", "to {to_material}< at {site}>"),
    ("arcs", "arcs", "Ship", "{material}", "from {origin} to {destination}< by {mode}>"),
    ("sales", "sales", "Sell", "{material}", "to {customer}< at {site}>"),
    ("orders", "deliveries", "Deliver", "{material}", "for order {order_id}< to {customer}>< at {site}>"),
)


class Task(NamedTuple):
    """One line of the work list, with its quantity in each period."""

    verb: str
    what: str
    where: str
    unit: str | None
    amounts: Array


def tasks(plan: StoredPlan) -> Iterator[Task]:
    for table, results, verb, what, where in _TASKS:
        amounts = plan.grid(results, of=table)
        for row in in_use(amounts):
            names = {column: values[row] for column, values in plan.inputs[table].names.items()}
            unit = plan.units[names["material"]] if "material" in names else None
            yield Task(verb, phrase(what, names), phrase(where, names), unit, amounts[row])
    made = plan.grid("changeovers", "step") > 0
    changeovers = plan.inputs["changeovers"]
    for row in in_use(made):
        facility, before, after = changeovers.keys[row]
        yield Task("Change over", facility, f"from {before} to {after}", None, made[row] * 1.0)
    for (site, material), amounts in plan.scrap().items():
        yield Task("Scrap", material, phrase("<at {site}>", {"site": site}), plan.units[material], amounts)


def work(plan: StoredPlan) -> Section | None:
    """Each task's words once, and for each period the numbers of its tasks with their quantities."""
    listed = list(tasks(plan))
    due: list[list[tuple[int, float]]] = [[] for _ in plan.periods]
    for number, task in enumerate(listed):
        for period in np.flatnonzero(task.amounts > NOISE).tolist():
            due[period].append((number, float(task.amounts[period])))
    return {"words": [task[:4] for task in listed], "due": due} if listed else None
