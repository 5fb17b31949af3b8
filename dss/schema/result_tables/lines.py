"""The lines of the profit, by the format that brought them: their columns in sweep_cases keep that order."""

from __future__ import annotations

REVENUE_LINES = {
    "sales": "Sales at a price of 0 or more.",
    "deliveries": "Deliveries of orders at a price of 0 or more.",
    "final_value": "final_value x the growth of each stock, in the last period.",
}
FIRST_COST_LINES = {
    "purchases": "Price x quantity bought.",
    "ordering": "order_cost of purchases and of suppliers.",
    "loads": "load_cost of purchases.",
    "disposal": "Sales and deliveries at a negative price.",
    "conversion": "Cost of conversions.",
    "activities": "Cost of activities.",
    "setups": "setup_cost of activities.",
    "vendoring": "Capacity bought in.",
    "holding": "holding_cost of stocks.",
    "storage": "fixed_cost of storage areas.",
    "shortfall": "Stock below safety_stock or its cover.",
    "deviation": "Final stock off its final_target.",
    "transport": "Cost of arcs, per unit.",
    "shipments": "fixed_cost of arcs.",
    "vehicles": "fixed_cost, busy_cost and handling_cost of vehicles.",
    "lateness": "late_cost of orders and of waiting demand.",
    "cancellation": "cancel_cost of orders.",
    "measures": "Cost of measures, with their tiers.",
}
SECOND_COST_LINES = {
    "lost_sales": "lost_cost of demand that is given up.",
    "scrap": "scrap_cost of materials; a salvage value counts against it.",
    "changeovers": "Cost of changeovers.",
    "fixed": "fixed_cost of open sites and facilities.",
    "opening": "open_cost of sites and facilities.",
    "closing": "close_cost of sites and facilities.",
    "rules": "extra_cost of own rules.",
}
THIRD_COST_LINES = {"facilities": "usage_cost of facilities."}
COST_LINES = FIRST_COST_LINES | SECOND_COST_LINES | THIRD_COST_LINES
LINES = REVENUE_LINES | COST_LINES
