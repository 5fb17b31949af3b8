"""How customers' orders are served."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import name, number, table, whole
from dss.schema.result_tables.shared import PERIOD, PRICE, RUN, key_of

TABLES = (
    table(
        "result_orders",
        "The fate of each order that exists in the scenario and falls due within the plan.",
        RUN,
        *key_of("orders"),
        name(
            "status", "on_time, late (overdue, or finished after its due period), open (never finished) or cancelled."
        ),
        number("delivered", "Units delivered."),
        number("late_qty", "Units still owed at the end of the due period: all if overdue, 0 if cancelled."),
        whole("completed_period", "When nothing was owed any more; NULL if open or cancelled."),
        name("site", "The site."),
        name("material", "The material."),
        name("customer", "The customer."),
        whole("due_period", "The due period in force; at least 1."),
        number("quantity", "The quantity in force."),
        replace(PRICE, description="The price in force in its due period."),
        whole("overdue_periods", "How long before period 1 it was due; 0 if it is not overdue.", "periods"),
        name("due_date", "When it was due, also if that is before the plan; NULL if the periods have no dates."),
    ),
    table(
        "result_deliveries",
        "Deliveries of orders; no row where there is none.",
        RUN,
        *key_of("orders"),
        PERIOD,
        number("quantity", "Units delivered."),
    ),
    table(
        "result_backlog",
        "What is due and still owed at the end of a period; no row where nothing is.",
        RUN,
        *key_of("orders"),
        PERIOD,
        number("quantity", "Units owed."),
    ),
)
