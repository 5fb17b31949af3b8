"""Scenarios, and their changes to the other tables."""

from __future__ import annotations

from dss.schema.columns import (
    name,
    number,
    table,
    text,
    whole,
)
from dss.schema.input_tables.selectors import (
    FIRST_SELECTORS,
    LATER_SELECTORS,
    MASTER_DATA_SELECTORS,
    period_range,
    selector_columns,
)

SCENARIOS = table(
    "scenarios",
    "Named sets of changes to the tables.",
    name("scenario", "The scenario's name.", key=True),
    name("parent", "The scenario whose changes come first.", refers="scenarios", null_text="base"),
    number(
        "probability", "Weight in a hedged plan; scaled to sum to 1.", low=0, null_text="not hedged", summed="agree"
    ),
    text("description", "Free text."),
)

CHANGES = table(
    "scenario_changes",
    "What a scenario changes, step by step.",
    name("scenario", "The scenario.", key=True, refers="scenarios"),
    whole("step", "Changes are made in this order.", key=True),
    name("table_name", "The table to change.", required=True),
    name("column_name", "Its numeric column to change.", required=True),
    name("operation", "How to change it.", required=True, choices=("set", "scale", "add")),
    number(
        "value", "The new value, factor or amount.", null_text="set: what NULL means in that column", summed="refuse"
    ),
    number(
        "end_value", "The value moves in a straight line to this, in to_period.", null_text="no ramp", summed="refuse"
    ),
    *selector_columns(FIRST_SELECTORS),
    *period_range("changed"),
    *selector_columns(LATER_SELECTORS),
    whole("known_from", "Windows of `dss roll` that start before this period do not see it.", low=1, null=1),
    *selector_columns(MASTER_DATA_SELECTORS),
)
