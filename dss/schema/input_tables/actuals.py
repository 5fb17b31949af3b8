"""What has really happened. No plan depends on it."""

from __future__ import annotations

from dss.schema.columns import date, name, number, table
from dss.schema.input_tables.shared import MATERIAL, SITE

ACTUALS = table(
    "actuals",
    "What was really sold, bought, made and shipped. Past sales give a sale's demand_sd.",
    name("kind", "What happened.", key=True, choices=("sell", "buy", "make", "ship")),
    SITE,
    MATERIAL,
    date("date", "The day.", key=True),
    number("quantity", "How much; below 0, a return.", "units", required=True, summed="add"),
)
