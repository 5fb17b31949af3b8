"""Columns that several input tables have."""

from __future__ import annotations

import math
from dataclasses import replace

from dss.schema.columns import (
    Column,
    Summed,
    charge,
    days,
    flag,
    maximum,
    name,
    penalty,
    periods,
    quantity,
)

SITE = name("site", "The site.", key=True, default="main", refers="sites")
AT_SITE = replace(SITE, key=False)
MATERIAL = name("material", "The material.", key=True, refers="materials")
CUSTOMER = name("customer", "Who buys it.", key=True, default="market", refers="customers")
FACILITY = name("facility", "The facility.", key=True, refers="facilities")


def per_period(what: str, unit: str = "units", summed: Summed = "add", is_rate: bool = True) -> tuple[Column, Column]:
    return (
        quantity("min_qty", f"Least {what}.", unit, by_period=True, summed=summed, is_rate=is_rate),
        maximum("max_qty", f"Most {what}.", unit, by_period=True, summed=summed, is_rate=is_rate),
    )


def lead_days(description: str) -> Column:
    return days("lead_days", description, null_text="as lead_time says")


def totals(what: str) -> tuple[Column, Column]:
    return (
        quantity("total_min", f"Least {what} over all periods.", summed="add"),
        maximum("total_max", f"Most {what} over all periods.", summed="add"),
    )


def opening() -> tuple[Column, ...]:
    return (
        charge("fixed_cost", "Paid in each period in which it is open.", is_rate=True),
        penalty("open_cost", "Paid for opening at the start of a period.", "cannot open", "money", by_period=True),
        penalty("close_cost", "Paid for closing at the start of a period.", "cannot close", "money", by_period=True),
        flag("starts_closed", "It is closed before period 1."),
    )


def oldest(column: str, description: str) -> Column:
    return periods(column, description, null=math.inf, null_text="no limit")
