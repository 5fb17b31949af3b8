"""The plan's settings and periods, and the names that other tables refer to."""

from __future__ import annotations

import math

from dss.schema.columns import (
    Column,
    charge,
    date,
    days,
    flag,
    master_data,
    name,
    number,
    price,
    table,
    text,
    whole,
)
from dss.schema.input_tables.shared import (
    oldest,
    opening,
)

OBJECTIVES = ("profit", "discounted_profit", "cost", "revenue")
_NO_CONSUMPTION = "0; with both empty, orders use up no forecast"


def _degrees(column: str, most: int) -> Column:
    return number(column, "For maps.", "degrees", low=-most, high=most, null_text="not on the map", summed="agree")


def _days_or_none(column: str, description: str, null_text: str) -> Column:
    return days(column, description, null=math.nan, null_text=null_text)


TABLES = (
    table(
        "settings",
        "The plan's title and objective, in one row.",
        text("title", "Heading of summaries and reports."),
        name("currency", "Shown beside amounts of money."),
        name("objective", "What the plan is best at.", choices=OBJECTIVES, null_text="profit"),
        number(
            "interest_rate",
            "Discounts period t by (1 + rate)^-t.",
            "per period",
            null=0,
            low=-1,
            above_low=True,
            summed="agree",
            is_rate=True,
        ),
        date("end_date", "When the last period ends; no part of it.", null_text="after a step like the one before"),
        number(
            "time_limit",
            "A solve stops after this long, unless it is given its own limit.",
            "seconds",
            low=0,
            null_text="no limit",
            summed="agree",
        ),
        number(
            "gap",
            "A solve stops this close to the best plan, unless it is given its own gap.",
            "fraction",
            low=0,
            high=1,
            null=1e-4,
            summed="agree",
        ),
        name("buckets", "The pattern of the periods, such as 13 weeks, 9 months.", null_text="none"),
        name("rates_per", "What a row's own value of a rate is for.", choices=("day", "week"), null_text="a period"),
        *master_data(
            number(
                "carrying_rate",
                "Lets each material with a unit_cost be stocked, for this share of that cost.",
                "fraction per year",
                low=0,
                null_text="only rows of stocks can be stocked",
                summed="agree",
            )
        ),
        _days_or_none("consume_back_days", "Orders use up forecasts this far before them.", _NO_CONSUMPTION),
        _days_or_none("consume_ahead_days", "Orders use up forecasts this far after them.", _NO_CONSUMPTION),
        _days_or_none(
            "detail_days",
            "Periods that start this late or later are planned in the rough.",
            "all are planned in detail",
        ),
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
        *opening(),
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
        oldest("shelf_life", "The greatest age at which it can be sold or used."),
        price(
            "scrap_cost",
            "Paid for each unit scrapped; below 0, a salvage value.",
            by_period=False,
            null=math.nan,
            null_text="0 with a shelf_life; else no scrap",
        ),
        text("description", "Free text."),
        *master_data(
            price(
                "unit_cost",
                "What a unit is worth in stock.",
                by_period=False,
                low=0,
                null=math.nan,
                null_text="unknown",
            ),
            price("price", "The price of its sales and orders that have none of their own.", by_period=False),
            flag("is_phantom", "In a bill of materials it stands for its own lines."),
        ),
    ),
    table(
        "suppliers",
        "Those who sell to the plan.",
        name("supplier", "The supplier's name.", key=True),
        charge("order_cost", "Paid once in each period in which anything is bought from it."),
    ),
    table("customers", "Those who buy from the plan.", name("customer", "The customer's name.", key=True)),
)
