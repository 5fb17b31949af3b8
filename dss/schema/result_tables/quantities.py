"""The plan's quantities: one for each row of an input table and each period."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import Column, Table, number, table, whole
from dss.schema.result_tables.shared import AMOUNT, COST, DUAL, PERIOD, PRICE, RUN, key_of


def _quantities(of: str, description: str, *more: Column) -> Table:
    return table(
        f"result_{of}",
        description,
        RUN,
        *key_of(of),
        PERIOD,
        number("quantity", "The plan's quantity."),
        DUAL,
        number("min_qty", "The minimum in force."),
        number("max_qty", "The maximum in force; NULL if there was none."),
        *more,
    )


TABLES = (
    _quantities(
        "purchases",
        "What is bought.",
        PRICE,
        AMOUNT,
        whole("loads", "Started loads; NULL with no load_size."),
        whole("arrival_period", "When it arrives; NULL where that would be after the last period."),
    ),
    _quantities(
        "sales",
        "What is sold.",
        PRICE,
        AMOUNT,
        number("break_even_price", "For a sale held at its minimum, the price from which more would pay."),
        number("lost", "The part of max_qty that is given up; NULL with no max_qty."),
        number("waiting", "Demand still waiting at the end of the period."),
        number("consumed", "What orders have taken off the forecast; max_qty is what they left."),
    ),
    _quantities(
        "stocks",
        "Stock at the end of each period.",
        number("holding_cost", "The holding cost in force.", "money per unit"),
        AMOUNT,
        number("safety_stock", "The safety stock in force."),
        number("shortfall", "Stock missing to safety_stock or to cover_needed, whichever is more."),
        number("deviation", "Stock less final_target, in the last period."),
        number("cover_needed", "What the next min_cover periods take out."),
    ),
    _quantities("conversions", "What is converted, in units of the input.", COST, AMOUNT),
    _quantities(
        "activities",
        "What is started.",
        COST,
        AMOUNT,
        whole("setup", "1 if it is set up, else 0."),
        whole("duration", "The duration in force.", "periods"),
    ),
    _quantities(
        "arcs",
        "What leaves on each arc.",
        COST,
        AMOUNT,
        whole("shipment", "1 if the arc is used, else 0."),
        whole("arrival_period", "When it arrives; NULL where nothing may leave."),
    ),
    _quantities("storage_areas", "Space in use.", number("fixed_cost", "The fixed cost in force.", "money")),
    _quantities("storage_materials", "How stocks are split over storage areas."),
    _quantities("facility_inputs", "Use of each material that has a row in facility_inputs."),
    _quantities("facility_outputs", "Output of each material that has a row in facility_outputs."),
    _quantities(
        "blend_inputs",
        "The mix. The dual of a binding share is per unit of share.",
        number("share", "Share of the activity's quantity; NULL where that is 0.", "fraction"),
        number("min_share", "The least share in force.", "fraction"),
        number("max_share", "The greatest share in force.", "fraction"),
    ),
    _quantities(
        "measures",
        "Each measure's value. A block's limits and dual stand in its first period.",
        COST,
        replace(AMOUNT, description="The measure's cost, tiers included."),
        number("actual", "What the plant achieved."),
        number("deviation", "Quantity less actual."),
    ),
)
