"""A planner's own figures, rules and objectives."""

from __future__ import annotations

import math
from typing import Any

from dss.schema.columns import (
    Column,
    maximum,
    name,
    number,
    periods,
    price,
    table,
    whole,
)
from dss.schema.input_tables.selectors import (
    FIRST_SELECTORS,
    LATER_SELECTORS,
    MASTER_DATA_SELECTORS,
    period_range,
    selector_columns,
)

# A measure's source, and the tables whose rows its selectors pick.
SOURCES: dict[str, tuple[str, ...]] = {
    "purchases": ("purchases",),
    "sales": ("sales",),
    "deliveries": ("orders",),
    "stocks": ("stocks",),
    "conversions": ("conversions",),
    "activities": ("activities",),
    "setups": ("activities",),
    "inputs": ("activity_inputs", "blend_inputs"),
    "outputs": ("activity_outputs",),
    "facilities": ("facilities",),
    "arcs": ("arcs",),
    "shipments": ("arcs",),
    "backlog": ("orders",),
    "cancellations": ("orders",),
    "revenue": (),
    "cost": (),
    "lost_sales": ("sales",),
    "scrap": ("materials",),  # at every site
    "changeovers": ("changeovers",),
    "open_sites": ("sites",),
    "open_facilities": ("facilities",),
}

_MEASURE = name("measure", "The measure.", key=True, refers="measures")


def _measure_minimum(column: str, description: str, **details: Any) -> Column:
    return number(column, description, "units", null=-math.inf, null_text="no limit", summed="add", **details)


TABLES = (
    table(
        "measures",
        "Figures of your own: reported in every run, and rules once they have limits.",
        name("measure", "The measure's name.", key=True),
        name("unit", "What it is counted in."),
        _measure_minimum("min_qty", "Least value in a period, or in a block.", by_period=True),
        maximum("max_qty", "Greatest value in a period, or in a block.", low=-math.inf, by_period=True, summed="add"),
        _measure_minimum("total_min", "Least sum over all periods."),
        maximum("total_max", "Greatest sum over all periods.", low=-math.inf, summed="add"),
        periods("block_length", "min_qty and max_qty hold for blocks of this many periods.", null=1, low=1),
        price("cost", "Paid for each unit, up to the first tier."),
        number(
            "actual",
            "What the plant achieved; it limits nothing.",
            "units",
            by_period=True,
            null_text="unknown",
            summed="add",
        ),
    ),
    table(
        "measure_terms",
        "The quantities that a measure adds up.",
        _MEASURE,
        whole("term", "Tells a measure's terms apart.", key=True),
        name("source", "The kind of quantity.", required=True, choices=tuple(SOURCES)),
        *selector_columns(FIRST_SELECTORS, "measure"),
        *period_range("that counts"),
        number("weight", "Multiplies the selected quantities.", null=1, summed="refuse"),
        *selector_columns(LATER_SELECTORS | MASTER_DATA_SELECTORS),
    ),
    table(
        "measure_tiers",
        "Steps in a measure's cost per unit: discounts or surcharges.",
        _MEASURE,
        number("from_qty", "Where the tier begins, in each period.", "units", key=True, low=0),
        price("cost", "Paid for each further unit.", required=True, by_period=False),
    ),
)
