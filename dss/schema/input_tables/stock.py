"""Stocks, and the areas that hold them."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import (
    Reference,
    days,
    name,
    number,
    penalty,
    periods,
    price,
    quantity,
    table,
)
from dss.schema.input_tables.shared import (
    AT_SITE,
    MATERIAL,
    SITE,
    per_period,
)

TABLES = (
    table(
        "stocks",
        "What can be carried from one period to the next.",
        SITE,
        MATERIAL,
        quantity("initial_qty", "Stock before period 1.", summed="add"),
        *per_period("stock at the end of a period", summed="agree", is_rate=False),
        price("holding_cost", "Paid for each unit at the end of a period.", is_rate=True),
        quantity("safety_stock", "Stock below this is a shortfall.", by_period=True, summed="agree"),
        penalty(
            "shortfall_cost",
            "Paid for each unit of shortfall in a period.",
            "no shortfall",
            by_period=True,
            is_rate=True,
        ),
        number(
            "final_target",
            "Stock wanted at the end of the last period.",
            "units",
            low=0,
            null_text="no target",
            summed="agree",
        ),
        penalty("deviation_cost", "Paid for each unit above or below final_target.", "no deviation"),
        price("final_value", "Earned for each unit by which the stock has grown in the end.", by_period=False),
        quantity(
            "min_cover",
            "Stock below what this many next periods take out is a shortfall.",
            "periods",
            by_period=True,
            summed="agree",
        ),
        price(
            "initial_cost",
            "What each unit of initial_qty has cost. It counts in margins, and not in the profit.",
            by_period=False,
            summed="average",
        ),
        days("cover_days", "Gives the min_cover that spans this many days.", null_text="as min_cover says"),
        number(
            "review_days", "Days between two orders, for placing safety stock.", "days", low=0, null=0, summed="agree"
        ),
    ),
    table(
        "initial_ages",
        "Parts of a perishable initial stock, by age. The rest has age 1 in period 1.",
        replace(SITE, refers=None),
        replace(MATERIAL, refers=None),
        periods("age", "Their age in period 1.", key=True),
        quantity("quantity", "How much of initial_qty has this age.", required=True, summed="add"),
        parent=Reference(("site", "material"), "stocks"),
    ),
    table(
        "storage_areas",
        "Space that several stocks share.",
        name("storage_area", "The area's name.", key=True),
        AT_SITE,
        *per_period("space in use at the end of a period", "space", summed="agree", is_rate=False),
        number(
            "fixed_cost",
            "Paid in each period, used or not.",
            "money",
            null=0,
            by_period=True,
            summed="agree",
            is_rate=True,
        ),
    ),
    table(
        "storage_materials",
        "The areas over which a stock is split.",
        name("storage_area", "The area.", key=True, refers="storage_areas"),
        MATERIAL,
        quantity("space", "Space that one unit takes.", "space per unit", null=1, summed="agree"),
        *per_period("of the material in this area", summed="agree", is_rate=False),
    ),
)
