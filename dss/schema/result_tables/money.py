"""The profit: by period and line, and by sale."""

from __future__ import annotations

from dss.schema.columns import name, number, table
from dss.schema.result_tables.shared import PERIOD, RUN, key_of

# Lines of result_unassigned besides the profit lines: cost that goods bring into the plan, or take to no customer.
GOODS_LINES = {
    "opening_stock": "initial_cost of the initial stock: margins bear it, but this plan did not pay it.",
    "receipts": "unit_cost of receipts, likewise.",
    "closing_stock": "The cost in the stock at the end of the last period.",
    "scrapped_goods": "The cost in what is scrapped.",
    "no_output": "The cost of runs and conversions with no output to bear it.",
    "closed_loops": "The cost in goods that only go round in a loop.",
}
MARGIN_COSTS = {
    "material_cost": "Purchases with their order and load costs, initial stock and receipts.",
    "making_cost": "Runs, setups, conversions, vendoring and changeovers.",
    "transport_cost": "Shipments and trips.",
    "holding_cost": "Holding, at every stage.",
}

TABLES = (
    table(
        "result_profit",
        "Revenue and cost, for each line that is not 0 throughout.",
        RUN,
        PERIOD,
        name("line", "The kind of revenue or cost.", key=True),
        number("amount", "Signed and undiscounted; the amounts sum to runs.profit.", "money"),
    ),
    table(
        "result_margins",
        "What each sale and delivery earns, and what its goods have cost; no row where the quantity is 0.",
        RUN,
        *key_of("sales"),
        PERIOD,
        name("order_id", "The order; empty text for a sale.", key=True),
        number("quantity", "Units sold or delivered."),
        number("revenue", "Quantity x price; below 0 for a disposal.", "money"),
        *(number(column, description, "money") for column, description in MARGIN_COSTS.items()),
        number("margin", "Revenue less the four costs.", "money"),
    ),
    table(
        "result_unassigned",
        "The part of the profit that belongs to no sale or delivery.",
        RUN,
        name("line", f"A profit line, or one of {', '.join(GOODS_LINES)}.", key=True),
        number("amount", "Signed; with the margins, the amounts sum to runs.profit.", "money"),
    ),
)
