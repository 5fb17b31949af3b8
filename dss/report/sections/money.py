"""Revenue and cost by line and period, and the planner's own measures."""

from __future__ import annotations

import numpy as np

from dss.inputs.values import Array
from dss.report.stored import Section, StoredPlan, in_use, largest
from dss.schema import LINES, REVENUE_LINES

_NAMES = {"deliveries": "Order deliveries", "final_value": "Change in stock value", "vendoring": "Bought-in capacity"}
_NAMES |= {"facilities": "Use of facilities"}
_NAMES |= {"holding": "Stock holding", "shortfall": "Stock shortfall", "lost_sales": "Lost sales"}
_NAMES |= {"fixed": "Fixed cost", "rules": "Own rules"}


def line_name(line: str) -> str:
    return _NAMES.get(line, line.capitalize())


def lines_by_period(plan: StoredPlan) -> dict[str, Array]:
    lines = {line: np.zeros(plan.inputs.periods) for line in LINES}
    for row in plan.rows("profit"):
        lines[row["line"]][row["period"] - 1] = row["amount"]
    return {line: amounts for line, amounts in lines.items() if amounts.any()}


def money(plan: StoredPlan) -> Section | None:
    lines = lines_by_period(plan)
    revenue = {line_name(line): amounts for line, amounts in lines.items() if line in REVENUE_LINES}
    cost = {line_name(line): amounts for line, amounts in lines.items() if line not in REVENUE_LINES}
    section = {"revenue": largest(revenue, len(LINES)), "cost": largest(cost, len(LINES)), "drawn": largest(cost, 6)}
    return section if lines else None


def measures(plan: StoredPlan) -> Section | None:
    rows = plan.inputs["measures"]
    values = plan.grid("measures")
    shown = [
        {"name": rows.names["measure"][row], "unit": rows.names["unit"][row], "values": values[row]}
        | {"actual": rows["actual"][row]}
        # A block's limit holds for a sum of periods, so it cannot be drawn against one.
        | ({"min": rows["min_qty"][row], "max": rows["max_qty"][row]} if rows["block_length"][row, 0] == 1 else {})
        for row in in_use(values)
    ]
    return {"each": shown} if shown else None
