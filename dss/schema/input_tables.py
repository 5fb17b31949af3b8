"""The tables that planners fill in, parents before the tables that refer to them. New columns come last."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from dss.schema.columns import (
    Column,
    Reference,
    Table,
    charge,
    companion,
    date,
    flag,
    maximum,
    name,
    number,
    penalty,
    periods,
    price,
    quantity,
    size,
    table,
    text,
    whole,
)

OBJECTIVES = ("profit", "discounted_profit", "cost", "revenue")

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

# A selector, and the table whose key it names.
FIRST_SELECTORS: dict[str, str | None] = {
    "site": "sites",
    "material": "materials",
    "family": None,
    "supplier": "suppliers",
    "customer": "customers",
    "facility": "facilities",
    "activity": None,
    "storage_area": "storage_areas",
    "to_material": "materials",
    "constituent": "constituents",
    "origin": "sites",
    "destination": "sites",
    "mode": None,
    "vehicle": "vehicles",
    "order_id": "orders",
    "measure": "measures",
}
# These came with the second format, so their columns come after all of the first.
LATER_SELECTORS: dict[str, str | None] = {"resource": "facilities", "from_group": None, "to_group": None}
SELECTORS = FIRST_SELECTORS | LATER_SELECTORS

# The names that every database holds, by table.
DEFAULT_ROWS = {"sites": "main", "suppliers": "market", "customers": "market", "scenarios": "base"}

_SITE = name("site", "The site.", key=True, default="main", refers="sites")
_AT_SITE = replace(_SITE, key=False)
_MATERIAL = name("material", "The material.", key=True, refers="materials")
_CUSTOMER = name("customer", "Who buys it.", key=True, default="market", refers="customers")
_FACILITY = name("facility", "The facility.", key=True, refers="facilities")
_OF_ACTIVITY = (replace(_FACILITY, refers=None), name("activity", "The activity.", key=True))
_ACTIVITY = Reference(("facility", "activity"), "activities")
_MEASURE = name("measure", "The measure.", key=True, refers="measures")


def _per_period(what: str, unit: str = "units") -> tuple[Column, Column]:
    return (
        quantity("min_qty", f"Least {what}.", unit, by_period=True),
        maximum("max_qty", f"Most {what}.", unit, by_period=True),
    )


def _totals(what: str) -> tuple[Column, Column]:
    return (
        quantity("total_min", f"Least {what} over all periods."),
        maximum("total_max", f"Most {what} over all periods."),
    )


def _selectors(selectors: dict[str, str | None], *left_out: str) -> list[Column]:
    return [
        name(selector, f"Selects the rows with this {selector}.", refers=refers, null_text="any")
        for selector, refers in selectors.items()
        if selector not in left_out
    ]


def _period_range(what: str) -> tuple[Column, Column]:
    return (
        whole("from_period", f"First period {what}.", low=1, null=1),
        whole("to_period", f"Last period {what}.", low=1, null_text="the last period"),
    )


def _opening() -> tuple[Column, ...]:
    return (
        charge("fixed_cost", "Paid in each period in which it is open."),
        penalty("open_cost", "Paid for opening at the start of a period.", "cannot open", "money", by_period=True),
        penalty("close_cost", "Paid for closing at the start of a period.", "cannot close", "money", by_period=True),
        flag("starts_closed", "It is closed before period 1."),
    )


def _oldest(column: str, description: str) -> Column:
    return periods(column, description, null=math.inf, null_text="no limit")


def _degrees(column: str, most: int) -> Column:
    return number(column, "For maps.", "degrees", low=-most, high=most, null_text="not on the map")


def _content(column: str, description: str, null_text: str, **details: Any) -> Column:
    return number(column, description, "any one scale", by_period=True, null_text=null_text, **details)


def _measure_minimum(column: str, description: str, **details: Any) -> Column:
    return number(column, description, "units", null=-math.inf, null_text="no limit", **details)


_TABLES = (
    table(
        "settings",
        "The plan's title and objective, in one row.",
        text("title", "Heading of summaries and reports."),
        name("currency", "Shown beside amounts of money."),
        name("objective", "What the plan is best at.", choices=OBJECTIVES, null_text="profit"),
        number("interest_rate", "Discounts period t by (1 + rate)^-t.", "per period", null=0, low=-1, above_low=True),
        date("end_date", "When the last period ends; no part of it.", null_text="after a step like the one before"),
        number("time_limit", "The default of --time-limit.", "seconds", low=0, null_text="no limit"),
        number("gap", "The default of --gap.", "fraction", low=0, high=1, null=1e-4),
    ),
    table(
        "times",
        "The periods of the plan.",
        whole("period", "1 to N, without gaps.", key=True, low=1),
        name("label", "The period's name in reports and spreadsheets."),
        name("shift", "A batch or a trip must end in the shift in which it starts."),
        date("start_date", "When it begins; it lasts until the next does.", null_text="no period has a date"),
    ),
    table(
        "sites",
        "Places that keep a balance of each material.",
        name("site", "The site's name.", key=True),
        name("kind", "Free text, for drawings."),
        *_opening(),
        whole(
            "max_origins",
            "Most sites that ship to it; 1 is single sourcing.",
            low=0,
            null=math.inf,
            null_text="no limit",
            is_maximum=True,
        ),
        _degrees("latitude", 90),
        _degrees("longitude", 180),
    ),
    table(
        "materials",
        "Everything that is bought, made, kept or sold.",
        name("material", "The material's name.", key=True),
        name("unit", "What it is counted in."),
        name("family", "A group, for selectors and reports."),
        flag("whole_units", "Bought, sold, shipped and delivered in whole numbers."),
        _oldest("shelf_life", "The greatest age at which it can be sold or used."),
        price(
            "scrap_cost",
            "Paid for each unit scrapped; below 0, a salvage value.",
            by_period=False,
            null=math.nan,
            null_text="0 with a shelf_life; else no scrap",
        ),
    ),
    table(
        "suppliers",
        "Those who sell to the plan.",
        name("supplier", "The supplier's name.", key=True),
        charge("order_cost", "Paid once in each period in which anything is bought from it."),
    ),
    table("customers", "Those who buy from the plan.", name("customer", "The customer's name.", key=True)),
    table(
        "scenarios",
        "Named sets of changes to the tables.",
        name("scenario", "The scenario's name.", key=True),
        name("parent", "The scenario whose changes come first.", refers="scenarios", null_text="base"),
        number("probability", "Weight in a hedged plan; scaled to sum to 1.", low=0, null_text="not hedged"),
        text("description", "Free text."),
    ),
    table(
        "purchases",
        "What can be bought, where and from whom.",
        _SITE,
        _MATERIAL,
        name("supplier", "Who sells it.", key=True, default="market", refers="suppliers"),
        price("price", "Paid for each unit."),
        *_per_period("bought in a period"),
        *_totals("bought"),
        charge("order_cost", "Paid in each period with a purchase."),
        quantity("min_order", "Each order window buys nothing or at least this.", by_period=True),
        periods("order_window", "Length of the runs of periods that min_order and window_max hold for.", null=1, low=1),
        maximum("window_max", "Most bought in any order window."),
        size("lot_size", "The quantity is a whole multiple of this."),
        size("load_size", "What one load holds."),
        charge("load_cost", "Paid for each started load."),
        periods("lead_time", "Periods from buying to arrival.", by_period=True),
    ),
    table(
        "sales",
        "What can be sold, where and to whom.",
        _SITE,
        _MATERIAL,
        _CUSTOMER,
        price("price", "Earned for each unit; below 0, a disposal fee."),
        *_per_period("sold in a period"),
        *_totals("sold"),
        quantity("lost_cost", "Paid for each unit of max_qty that is given up.", "money per unit", by_period=True),
        penalty(
            "late_cost",
            "Paid for each unit of max_qty waiting at the end of a period.",
            "nothing waits",
            by_period=True,
        ),
        _oldest("max_age", "It takes no older units."),
        quantity("initial_waiting", "Demand that is waiting before period 1."),
    ),
    table(
        "receipts",
        "Goods already on their way, which arrive whatever the plan.",
        _SITE,
        _MATERIAL,
        whole("period", "When they are due.", key=True, low=1),
        quantity("quantity", "How much arrives.", required=True),
        periods("delay", "Periods by which they come later."),
        periods("age", "Their age on arrival."),
        price("unit_cost", "What each unit has cost. It counts in margins, and not in the profit.", by_period=False),
    ),
    table(
        "receipt_ages",
        "Parts of a perishable receipt, by age. The rest has the receipt's own age.",
        replace(_SITE, refers=None),
        replace(_MATERIAL, refers=None),
        whole("period", "The receipt's period.", key=True, low=1),
        periods("age", "Their age on arrival.", key=True),
        quantity("quantity", "How much of the receipt has this age.", required=True),
        parent=Reference(("site", "material", "period"), "receipts"),
    ),
    table(
        "orders",
        "Customers' orders, delivered in parts if need be and never early.",
        name("order_id", "The order's name.", key=True),
        _AT_SITE,
        replace(_MATERIAL, key=False, required=True),
        replace(_CUSTOMER, key=False),
        whole("due_period", "When it is due; 0 or less is overdue, and due in period 1.", required=True),
        quantity("quantity", "How much is ordered.", required=True),
        price("price", "Earned for each unit, in the period of its delivery."),
        penalty("late_cost", "Paid for each unit owed at the end of a period.", "may not be late", by_period=True),
        penalty("cancel_cost", "Paid for dropping the whole order.", "may not be cancelled", "money"),
        whole("latest_period", "Nothing may be owed at the end of this period.", null_text="no deadline"),
        name("scenario", "It exists only here and in descendants.", refers="scenarios", null_text="all scenarios"),
        _oldest("max_age", "It takes no older units."),
    ),
    table(
        "stocks",
        "What can be carried from one period to the next.",
        _SITE,
        _MATERIAL,
        quantity("initial_qty", "Stock before period 1."),
        *_per_period("stock at the end of a period"),
        price("holding_cost", "Paid for each unit at the end of a period."),
        quantity("safety_stock", "Stock below this is a shortfall.", by_period=True),
        penalty("shortfall_cost", "Paid for each unit of shortfall in a period.", "no shortfall", by_period=True),
        number("final_target", "Stock wanted at the end of the last period.", "units", low=0, null_text="no target"),
        penalty("deviation_cost", "Paid for each unit above or below final_target.", "no deviation"),
        price("final_value", "Earned for each unit by which the stock has grown in the end.", by_period=False),
        quantity(
            "min_cover", "Stock below what this many next periods take out is a shortfall.", "periods", by_period=True
        ),
        price(
            "initial_cost",
            "What each unit of initial_qty has cost. It counts in margins, and not in the profit.",
            by_period=False,
        ),
    ),
    table(
        "initial_ages",
        "Parts of a perishable initial stock, by age. The rest has age 1 in period 1.",
        replace(_SITE, refers=None),
        replace(_MATERIAL, refers=None),
        periods("age", "Their age in period 1.", key=True),
        quantity("quantity", "How much of initial_qty has this age.", required=True),
        parent=Reference(("site", "material"), "stocks"),
    ),
    table(
        "storage_areas",
        "Space that several stocks share.",
        name("storage_area", "The area's name.", key=True),
        _AT_SITE,
        *_per_period("space in use at the end of a period", "space"),
        number("fixed_cost", "Paid in each period, used or not.", "money", null=0, by_period=True),
    ),
    table(
        "storage_materials",
        "The areas over which a stock is split.",
        name("storage_area", "The area.", key=True, refers="storage_areas"),
        _MATERIAL,
        quantity("space", "Space that one unit takes.", "space per unit", null=1),
        *_per_period("of the material in this area"),
    ),
    table(
        "conversions",
        "Turning one material into another, at once and with no facility.",
        _SITE,
        replace(_MATERIAL, description="The input."),
        name("to_material", "The output.", key=True, refers="materials"),
        quantity("yield_rate", "Output from one unit of input.", "units per unit", null=1, by_period=True),
        price("cost", "Paid for each unit of input."),
        maximum("max_qty", "Most input in a period.", by_period=True),
    ),
    table(
        "facilities",
        "Machines, lines and shops, with their capacity.",
        name("facility", "The facility's name.", key=True),
        _AT_SITE,
        quantity("min_capacity", "Least capacity used in a period.", "capacity", by_period=True),
        maximum("max_capacity", "Own capacity in a period.", "capacity", by_period=True),
        penalty("vendor_cost", "Paid for each unit of capacity bought in.", "none can be bought", by_period=True),
        maximum("vendor_max", "Most capacity bought in a period.", "capacity", by_period=True),
        flag("is_batch", "Runs one activity at a time, uninterrupted and within one shift."),
        name("initial_group", "The group that it is set for before period 1.", null_text="the optimiser's choice"),
        *_opening(),
        name("unit", "What its capacity is counted in, such as hours."),
    ),
    table(
        "changeovers",
        "The ways in which a facility can change from one group of activities to another.",
        _FACILITY,
        name("from_group", "The group that it is set for before.", key=True),
        name("to_group", "The group that it is set for afterwards.", key=True),
        charge("cost", "Paid for each changeover."),
        quantity("time", "Capacity that it uses.", "capacity", by_period=True),
    ),
    table(
        "facility_inputs",
        "Limits on a facility's total use of a material.",
        _FACILITY,
        _MATERIAL,
        *_per_period("used in a period"),
    ),
    table(
        "facility_outputs",
        "Limits on a facility's total output of a material.",
        _FACILITY,
        _MATERIAL,
        *_per_period("given in a period"),
    ),
    table(
        "activities",
        "What each facility can do.",
        _FACILITY,
        name("activity", "The activity's name.", key=True),
        price("cost", "Paid for each unit started."),
        quantity(
            "rate", "Units from one unit of capacity.", "units per capacity", null=1, above_low=True, by_period=True
        ),
        quantity("rework_rate", "Further capacity spent on rework.", "fraction", by_period=True),
        *_per_period("started in a period"),
        periods("duration", "Periods from the start to the end.", by_period=True),
        charge("setup_cost", "Paid in each period in which it is set up."),
        quantity("setup_time", "Capacity that a setup uses.", "capacity", by_period=True),
        quantity("min_batch", "Least started once it is set up.", by_period=True),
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
        ),
        quantity("setup_time", "Its capacity that a setup uses.", "capacity", by_period=True),
        parent=_ACTIVITY,
    ),
    table(
        "activity_inputs",
        "What an activity takes, in the period in which it starts.",
        *_OF_ACTIVITY,
        _MATERIAL,
        quantity("per_unit", "Taken for each unit of the activity.", "units per unit", null=1, by_period=True),
        parent=_ACTIVITY,
    ),
    table(
        "activity_outputs",
        "What an activity gives.",
        *_OF_ACTIVITY,
        _MATERIAL,
        quantity("per_unit", "Given for each unit of the activity.", "units per unit", null=1, by_period=True),
        periods("delay", "Periods until it comes out; at most the duration.", null=math.nan, null_text="the duration"),
        number(
            "cost_share",
            "Its share of the run's cost, in margins. An activity's shares are scaled to add up to 1.",
            "fraction",
            low=0,
            null_text="what is left, for the largest per_unit with no share; else 0",
        ),
        parent=_ACTIVITY,
    ),
    table(
        "blend_inputs",
        "The ingredients from which the optimiser picks an activity's mix.",
        *_OF_ACTIVITY,
        _MATERIAL,
        quantity("min_share", "Least share of the activity's quantity.", "fraction", high=1, by_period=True),
        maximum("max_share", "Greatest share of the activity's quantity.", "fraction", by_period=True),
        parent=_ACTIVITY,
    ),
    table("constituents", "What blends are specified in.", name("constituent", "The constituent's name.", key=True)),
    table(
        "compositions",
        "What an ingredient contains, or what a blend must contain.",
        _MATERIAL,
        name("constituent", "The constituent.", key=True, refers="constituents"),
        _content("content", "The exact content.", "not given"),
        _content("min_content", "The low end.", "content"),
        _content("max_content", "The high end.", "content", is_maximum=True),
    ),
    table(
        "arcs",
        "The ways in which a material can move between sites.",
        name("origin", "Where it leaves.", key=True, refers="sites"),
        name("destination", "Where it arrives.", key=True, refers="sites"),
        name("mode", "Free text that tells parallel arcs apart.", key=True, default="road"),
        _MATERIAL,
        price("cost", "Paid for each unit that leaves."),
        periods("lead_time", "Periods under way.", by_period=True),
        *_per_period("that leaves in a period"),
        charge("fixed_cost", "Paid for each shipment."),
        quantity("min_shipment", "Least size of a shipment.", by_period=True),
        name("fleet", "It moves only on this fleet's vehicles.", null_text="needs no vehicle"),
        name("load_group", "Arcs of one group can share a trip.", null_text="shares no trip"),
        quantity("space", "Space that one unit takes on a vehicle.", "space per unit", null=1),
        periods("return_time", "Periods that the vehicle needs to come back."),
    ),
    table(
        "vehicles",
        "Own and hired vehicles, each making one trip at a time.",
        name("vehicle", "The vehicle's name.", key=True),
        name("fleet", "The fleet that it belongs to.", required=True),
        maximum("capacity", "Most load on a trip.", "space", required=True, by_period=True),
        quantity("min_load", "Least load on a trip, as a share of capacity.", "fraction", high=1),
        number("fixed_cost", "Paid in each period, used or not.", "money", null=0, by_period=True),
        charge("busy_cost", "Paid for each period of a trip."),
        charge("handling_cost", "Paid for each arc on board, for each period of that arc's span."),
    ),
    table(
        "measures",
        "Figures of your own: reported in every run, and rules once they have limits.",
        name("measure", "The measure's name.", key=True),
        name("unit", "What it is counted in."),
        _measure_minimum("min_qty", "Least value in a period, or in a block.", by_period=True),
        maximum("max_qty", "Greatest value in a period, or in a block.", low=-math.inf, by_period=True),
        _measure_minimum("total_min", "Least sum over all periods."),
        maximum("total_max", "Greatest sum over all periods.", low=-math.inf),
        periods("block_length", "min_qty and max_qty hold for blocks of this many periods.", null=1, low=1),
        price("cost", "Paid for each unit, up to the first tier."),
        number("actual", "What the plant achieved; it limits nothing.", "units", by_period=True, null_text="unknown"),
    ),
    table(
        "measure_terms",
        "The quantities that a measure adds up.",
        _MEASURE,
        whole("term", "Tells a measure's terms apart.", key=True),
        name("source", "The kind of quantity.", required=True, choices=tuple(SOURCES)),
        *_selectors(FIRST_SELECTORS, "measure"),
        *_period_range("that counts"),
        number("weight", "Multiplies the selected quantities.", null=1),
        *_selectors(LATER_SELECTORS),
    ),
    table(
        "measure_tiers",
        "Steps in a measure's cost per unit: discounts or surcharges.",
        _MEASURE,
        number("from_qty", "Where the tier begins, in each period.", "units", key=True, low=0),
        price("cost", "Paid for each further unit.", required=True, by_period=False),
    ),
    table(
        "scenario_changes",
        "What a scenario changes, step by step.",
        name("scenario", "The scenario.", key=True, refers="scenarios"),
        whole("step", "Changes are made in this order.", key=True),
        name("table_name", "The table to change.", required=True),
        name("column_name", "Its numeric column to change.", required=True),
        name("operation", "How to change it.", required=True, choices=("set", "scale", "add")),
        number("value", "The new value, factor or amount.", null_text="set: what NULL means in that column"),
        number("end_value", "The value moves in a straight line to this, in to_period.", null_text="no ramp"),
        *_selectors(FIRST_SELECTORS),
        *_period_range("changed"),
        *_selectors(LATER_SELECTORS),
        whole("known_from", "Windows of `dss roll` that start before this period do not see it.", low=1, null=1),
    ),
)

INPUT_TABLES: dict[str, Table] = {
    each.name: each for own in _TABLES for each in ((own, companion(own)) if own.companion else (own,))
}
