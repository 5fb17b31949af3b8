"""Arcs and vehicles."""

from __future__ import annotations

from dss.schema.columns import (
    charge,
    maximum,
    name,
    number,
    periods,
    price,
    quantity,
    table,
)
from dss.schema.input_tables.shared import (
    MATERIAL,
    lead_days,
    per_period,
)

TABLES = (
    table(
        "arcs",
        "The ways in which a material can move between sites.",
        name("origin", "Where it leaves.", key=True, refers="sites"),
        name("destination", "Where it arrives.", key=True, refers="sites"),
        name("mode", "Free text that tells parallel arcs apart.", key=True, default="road"),
        MATERIAL,
        price("cost", "Paid for each unit that leaves."),
        periods("lead_time", "Periods under way.", by_period=True),
        *per_period("that leaves in a period"),
        charge("fixed_cost", "Paid for each shipment."),
        quantity("min_shipment", "Least size of a shipment.", by_period=True, summed="agree"),
        name("fleet", "It moves only on this fleet's vehicles.", null_text="needs no vehicle"),
        name("load_group", "Arcs of one group can share a trip.", null_text="shares no trip"),
        quantity("space", "Space that one unit takes on a vehicle.", "space per unit", null=1, summed="agree"),
        periods("return_time", "Periods that the vehicle needs to come back."),
        lead_days("Days under way."),
    ),
    table(
        "vehicles",
        "Own and hired vehicles, each making one trip at a time.",
        name("vehicle", "The vehicle's name.", key=True),
        name("fleet", "The fleet that it belongs to.", required=True),
        maximum("capacity", "Most load on a trip.", "space", required=True, by_period=True, summed="agree"),
        quantity("min_load", "Least load on a trip, as a share of capacity.", "fraction", high=1, summed="agree"),
        number(
            "fixed_cost",
            "Paid in each period, used or not.",
            "money",
            null=0,
            by_period=True,
            summed="agree",
            is_rate=True,
        ),
        charge("busy_cost", "Paid for each period of a trip."),
        charge("handling_cost", "Paid for each arc on board, for each period of that arc's span."),
    ),
)
