"""What is scrapped, how old the goods are, and what they are worth."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import number, table, whole
from dss.schema.result_tables.shared import AMOUNT, DUAL, PERIOD, RUN, key_of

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
        "What each material is worth, wherever the data lets it come or go.",
        RUN,
        *key_of("stocks"),
        PERIOD,
        replace(DUAL, description="What one more unit, free of charge, would add to the objective."),
    ),
)
