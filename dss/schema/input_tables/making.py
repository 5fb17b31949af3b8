"""Conversions, facilities, activities and blends."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from dss.schema.columns import (
    Column,
    Reference,
    charge,
    flag,
    master_data,
    maximum,
    name,
    number,
    penalty,
    periods,
    price,
    quantity,
    size,
    table,
)
from dss.schema.input_tables.shared import (
    AT_SITE,
    FACILITY,
    MATERIAL,
    SITE,
    opening,
    per_period,
)

_OF_ACTIVITY = (replace(FACILITY, refers=None), name("activity", "The activity.", key=True))
_ACTIVITY = Reference(("facility", "activity"), "activities")


def _content(column: str, description: str, null_text: str, **details: Any) -> Column:
    return number(column, description, "any one scale", by_period=True, null_text=null_text, summed="agree", **details)


TABLES = (
    table(
        "conversions",
        "Turning one material into another, at once and with no facility.",
        SITE,
        replace(MATERIAL, description="The input."),
        name("to_material", "The output.", key=True, refers="materials"),
        quantity(
            "yield_rate", "Output from one unit of input.", "units per unit", null=1, by_period=True, summed="agree"
        ),
        price("cost", "Paid for each unit of input."),
        maximum("max_qty", "Most input in a period.", by_period=True, is_rate=True, summed="add"),
    ),
    table(
        "facilities",
        "Machines, lines and shops, with their capacity.",
        name("facility", "The facility's name.", key=True),
        AT_SITE,
        quantity(
            "min_capacity", "Least capacity used in a period.", "capacity", by_period=True, summed="add", is_rate=True
        ),
        maximum("max_capacity", "Own capacity in a period.", "capacity", by_period=True, summed="add", is_rate=True),
        penalty("vendor_cost", "Paid for each unit of capacity bought in.", "none can be bought", by_period=True),
        maximum(
            "vendor_max", "Most capacity bought in a period.", "capacity", by_period=True, summed="add", is_rate=True
        ),
        flag("is_batch", "Runs one activity at a time, uninterrupted and within one shift."),
        name("initial_group", "The group that it is set for before period 1.", null_text="the optimiser's choice"),
        *opening(),
        name("unit", "What its capacity is counted in, such as hours."),
        name("calendar", "Its working hours, which give its max_capacity.", refers="calendars", null_text="none"),
        *master_data(
            quantity("machines", "Multiplies the calendar's hours.", "machines", null=1, summed="add_on_one_date"),
            quantity("efficiency", "Multiplies them too.", "fraction", null=1, summed="agree"),
            quantity("overtime_share", "Gives vendor_max, as a share of the result.", "fraction", summed="agree"),
        ),
        price("usage_cost", "Paid for each unit of capacity used, own or bought in."),
    ),
    table(
        "changeovers",
        "The ways in which a facility can change from one group of activities to another.",
        FACILITY,
        name("from_group", "The group that it is set for before.", key=True),
        name("to_group", "The group that it is set for afterwards.", key=True),
        charge("cost", "Paid for each changeover."),
        quantity("time", "Capacity that it uses.", "capacity", by_period=True, summed="agree"),
    ),
    table(
        "facility_inputs",
        "Limits on a facility's total use of a material.",
        FACILITY,
        MATERIAL,
        *per_period("used in a period"),
    ),
    table(
        "facility_outputs",
        "Limits on a facility's total output of a material.",
        FACILITY,
        MATERIAL,
        *per_period("given in a period"),
    ),
    table(
        "activities",
        "What each facility can do.",
        FACILITY,
        name("activity", "The activity's name.", key=True),
        price("cost", "Paid for each unit started."),
        quantity(
            "rate",
            "Units from one unit of capacity; at 1e20 it uses none.",
            "units per capacity",
            null=1,
            above_low=True,
            may_be_infinite=True,
            by_period=True,
            summed="refuse",
        ),
        quantity("rework_rate", "Further capacity spent on rework.", "fraction", by_period=True, summed="refuse"),
        *per_period("started in a period"),
        periods("duration", "Periods from the start to the end.", by_period=True),
        charge("setup_cost", "Paid in each period in which it is set up."),
        quantity("setup_time", "Capacity that a setup uses.", "capacity", by_period=True, summed="refuse"),
        quantity("min_batch", "Least started once it is set up.", by_period=True, summed="agree"),
        size("lot_size", "The quantity is a whole multiple of this."),
        name("blend_spec", "The material whose compositions the mix must meet.", refers="materials", null_text="none"),
        name(
            "setup_group",
            "What its facility must be set for, if that has changeovers.",
            null_text="the activity's name",
        ),
        quantity(
            "under_way",
            "Started before period 1 and still running: above 0, it keeps its facility and resources open, the "
            "facility set for its group, and a batch facility busy. It uses no capacity and gives nothing.",
            by_period=True,
            summed="add_on_one_date",
        ),
        periods(
            "wait_time", "Periods by which its outputs come later. They use no capacity meanwhile.", by_period=True
        ),
    ),
    table(
        "activity_resources",
        "Other facilities that an activity draws on while it runs: a crew, a tool, a utility.",
        *_OF_ACTIVITY,
        name("resource", "The other facility.", key=True, refers="facilities"),
        quantity(
            "per_unit",
            "Its capacity used for each unit, rework included, in each period of the run.",
            "capacity per unit",
            null=1,
            by_period=True,
            summed="add_on_one_date",
        ),
        quantity("setup_time", "Its capacity that a setup uses.", "capacity", by_period=True, summed="refuse"),
        parent=_ACTIVITY,
    ),
    table(
        "activity_inputs",
        "What an activity takes, in the period in which it starts.",
        *_OF_ACTIVITY,
        MATERIAL,
        quantity(
            "per_unit",
            "Taken for each unit of the activity.",
            "units per unit",
            null=1,
            by_period=True,
            summed="add_on_one_date",
        ),
        parent=_ACTIVITY,
    ),
    table(
        "activity_outputs",
        "What an activity gives.",
        *_OF_ACTIVITY,
        MATERIAL,
        quantity(
            "per_unit",
            "Given for each unit of the activity.",
            "units per unit",
            null=1,
            by_period=True,
            summed="add_on_one_date",
        ),
        periods("delay", "Periods until it comes out; at most the duration.", null=math.nan, null_text="the duration"),
        number(
            "cost_share",
            "Its share of the run's cost, in margins. An activity's shares are scaled to add up to 1.",
            "fraction",
            low=0,
            null_text="what is left, for the largest per_unit with no share; else 0",
            summed="add_on_one_date",
        ),
        parent=_ACTIVITY,
    ),
    table(
        "blend_inputs",
        "The ingredients from which the optimiser picks an activity's mix.",
        *_OF_ACTIVITY,
        MATERIAL,
        quantity(
            "min_share", "Least share of the activity's quantity.", "fraction", high=1, by_period=True, summed="agree"
        ),
        maximum("max_share", "Greatest share of the activity's quantity.", "fraction", by_period=True, summed="agree"),
        parent=_ACTIVITY,
    ),
    table("constituents", "What blends are specified in.", name("constituent", "The constituent's name.", key=True)),
    table(
        "compositions",
        "What an ingredient contains, or what a blend must contain.",
        MATERIAL,
        name("constituent", "The constituent.", key=True, refers="constituents"),
        _content("content", "The exact content.", "not given"),
        _content("min_content", "The low end.", "content"),
        _content("max_content", "The high end.", "content", is_maximum=True),
    ),
)
