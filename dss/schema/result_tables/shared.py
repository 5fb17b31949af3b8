"""The columns that many result tables have."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import Column, number, whole
from dss.schema.input_tables import INPUT_TABLES

RUN = whole("run_id", "The run.", key=True, refers="runs")
PERIOD = whole("period", "The period.", key=True)
DUAL = number("dual", "Change in objective_value per unit by which the binding limit is raised.")
AMOUNT = number("amount", "Quantity x price or cost.", "money")
PRICE = number("price", "The price in force.", "money per unit")
COST = number("cost", "The cost in force.", "money per unit")


def key_of(of: str) -> list[Column]:
    # Results name input rows but do not refer to them, so they outlive every edit.
    source = INPUT_TABLES[of]
    return [replace(source[column], refers=None, default=None) for column in source.key]
