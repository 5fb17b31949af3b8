"""Decisions that are already made.

decision[key, t] = what was decided, for t <= K; a row that had no decision does nothing
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss.arrays import Values
from dss.database.snapshot import Row
from dss.errors import Problem, refuse_errors, shown
from dss.model.plan import Plan
from dss.schema import INPUT_TABLES

# A decision, the input table that allows it, and the column that most often forbids it in a period.
DECISIONS = {
    "purchases": ("purchases", "lead_time"),
    "sales": ("sales", None),
    "conversions": ("conversions", None),
    "activities": ("activities", "duration"),
    "blend_inputs": ("blend_inputs", None),
    "arcs": ("arcs", "lead_time"),
    "deliveries": ("orders", "due_period"),
    "cancellations": ("orders", "cancel_cost"),
    "setups": ("activities", "duration"),
    "trips": ("arcs", "fleet"),
    "open_sites": ("sites", "close_cost"),
    "open_facilities": ("facilities", "close_cost"),
    "changeovers": ("changeovers", None),
    "groups": ("facilities", "initial_group"),  # only the group that a period's first changeover leaves
}
SHARED = tuple(name for name in DECISIONS if name not in ("setups", "trips", "changeovers", "groups"))
STATES = ("open_sites", "open_facilities")  # for these, 0 is a decision too


@dataclass(frozen=True)
class Past:
    """The decisions that are already made.

    For each kind of decision that is fixed: by key, its quantities in periods 1..through.
    """

    through: int
    decided: dict[str, dict[Row, Values]]


def generate(plan: Plan, past: Past) -> None:
    problems = []
    for name, by_key in past.decided.items():
        keys, amount = plan.decisions[name]
        position = {key: row for row, key in enumerate(keys)}
        possible = amount.has_terms()
        decided = np.zeros(amount.shape) + plan.untouched[name]
        for key, quantities in by_key.items():
            lost = (quantities > 0) & (name not in STATES)
            if key in position:
                own = position[key], slice(past.through)
                decided[own] = quantities
                lost = (quantities != amount.constant[own]) & ~possible[own]
            if lost.any() and name not in ("setups", "groups"):  # a setup that nothing depends on has no variable
                problems.append(_no_longer_possible(name, key, int(lost.argmax()), quantities, key in position))
        is_fixed = possible & (plan.period < past.through) & ((decided > 0) | (name != "groups"))
        plan.require(f"frozen_{name}", keys, amount == decided, is_fixed)
    refuse_errors(problems)


def _no_longer_possible(name: str, key: Row, period: int, quantities: Values, has_row: bool) -> Problem:
    table, column = DECISIONS[name]
    names = INPUT_TABLES[table].key
    done = f"{shown(float(quantities[period]))} in {name}" + (
        f" of the vehicle {shown(key[0])}" if name == "trips" else ""
    )
    if name in STATES:
        done = "it closed"
    why = "the data no longer allows that" if has_row else "that row is gone"
    cause = f"the frozen plan has {done}, but {why}"
    return Problem(cause, table, dict(zip(names, key[-len(names) :])) | {"period": period + 1}, column)
