"""What is scrapped, how old the goods are, and what they are worth."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import number, table, whole
from dss.schema.result_tables.shared import AMOUNT, DUAL, PERIOD, RUN, key_of

SUPPLIES = {
    "received_qty": "Receipts that arrive.",
    "bought_qty": "Purchases that arrive.",
    "made_qty": "Outputs of activities that are ready.",
    "converted_in_qty": "What conversions give.",
    "shipped_in_qty": "Shipments that arrive.",
}
USES = {
    "sold_qty": "Sales.",
    "delivered_qty": "Deliveries of orders.",
    "used_qty": "Inputs and ingredients of the activities that start.",
    "converted_out_qty": "What conversions take.",
    "shipped_out_qty": "Shipments that leave.",
    "scrapped_qty": "Scrap.",
}

TABLES = (
    table(
        "result_scrap",
        "What is scrapped; no row where nothing is.",
        RUN,
        *key_of("stocks"),
        PERIOD,
        number("quantity", "Units scrapped."),
        AMOUNT,
    ),
    table(
        "result_ages",
        "Perishable stock at the end of each period, by age; no row where there is none.",
        RUN,
        *key_of("stocks"),
        PERIOD,
        whole("age", "Its age in that period.", "periods", key=True),
        number("quantity", "Units in stock."),
    ),
    table(
        "result_arc_ages",
        "Perishable shipments, by age; no row where there is none.",
        RUN,
        *key_of("arcs"),
        PERIOD,
        whole("age", "Its age as it leaves.", "periods", key=True),
        number("quantity", "Units that leave."),
    ),
    table(
        "result_balances",
        "What each material is worth, and its supplies and uses, wherever the data lets it come or go. "
        "A kind of supply or use that the whole plan lacks is NULL; the view `run_items` has 0 there.",
        RUN,
        *key_of("stocks"),
        PERIOD,
        replace(DUAL, description="What one more unit, free of charge, would add to the objective."),
        number("opening_stock", "Stock as the period begins.", "units"),
        *(number(column, description, "units") for column, description in (SUPPLIES | USES).items()),
    ),
)
