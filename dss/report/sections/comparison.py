"""How the run differs from another."""

from __future__ import annotations

from itertools import chain

import numpy as np

from dss.explain.cell_words import phrase
from dss.explain.gap import is_within_gaps, may_swap
from dss.explain.service import Service, sale_name
from dss.inputs.values import Array
from dss.report.sections.answer import status_in_words
from dss.report.sections.money import line_name, lines_by_period
from dss.report.sections.orders import backlog_by_material
from dss.report.sections.work import tasks
from dss.report.stored import Section, StoredPlan, in_use, listing, titled
from dss.schema import LINES, REVENUE_LINES
from dss.studies.compare import largest_shortages
from dss.studies.matching import SharedPart, shared_periods

Totals = dict[tuple[str, ...], float]


def comparison(plan: StoredPlan, other: StoredPlan) -> Section:
    names = [f"Run {each.run.run_id} ({each.run.scenario})" for each in (plan, other)]
    section = {
        "names": names,
        "statuses": [status_in_words(each.run.row) for each in (plan, other)],
        "has_plans": plan.run.has_plan and other.run.has_plan,
        "may_swap": may_swap(plan.run.row, other.run.row),
        "currencies_differ": plan.currency != other.currency,
    }
    if not section["has_plans"]:
        return section
    columns = {"other": names[1], "own": names[0], "change": "Difference"}
    shared = shared_periods(plan.run, other.run)
    own_part, other_part = shared.parts if shared else (_whole(plan), _whole(other))
    has_shared = bool(shared and shared.start_date)
    # The headline is of the shared dates, unless there are none.
    own_lines = _line_totals(plan, own_part if has_shared else _whole(plan))
    other_lines = _line_totals(other, other_part if has_shared else _whole(other))
    lines = _differences(own_lines, other_lines, "name")
    decisions = sorted(
        _changed(_differences(_decisions(plan, own_part), _decisions(other, other_part), "verb", "what", "where")),
        key=lambda row: -abs(row["change"]),
    )
    curves = _curves(plan, own_part)
    other_curves = _curves(other, other_part)
    own_at = own_part.first_periods
    other_at = other_part.first_periods
    short = largest_shortages([plan.run, other.run], [Service.of(each.rows("service")) for each in (plan, other)])
    unserved: list[Totals] = [{(sale_name(row),): row["unserved"][side] for row in short} for side in (0, 1)]
    profits = [sum(own_lines.values()), sum(other_lines.values())]
    if has_shared:
        section["may_swap"] = is_within_gaps(profits[0] - profits[1], plan.run.row, other.run.row)
    return section | {
        "profits": profits,
        "periods": [plan.periods[at] for at in own_at] if shared else max(plan.periods, other.periods, key=len),
        "shared": shared and [len(own_part.periods), shared.start_date, shared.end_date, shared.is_by_days],
        "steps": sorted(((row["name"], row["change"]) for row in _changed(lines)), key=lambda step: -abs(step[1])),
        "figures": listing(_differences(_figures(plan), _figures(other), "name"), name="Figure", **columns),
        "curves": [
            (name, curves.get(name, np.zeros(len(own_at))), other_curves.get(name, np.zeros(len(other_at))))
            for name in curves | other_curves
        ],
        "shortages": listing(_differences(unserved[0], unserved[1], "name"), name="Sale", **columns),
        "decisions": listing(decisions, verb="Action", what="What", where="Where", **columns),
    }


def _differences(own: Totals, other: Totals, *fields: str) -> list[Section]:
    pairs = ((key, own.get(key, 0.0), other.get(key, 0.0)) for key in dict.fromkeys(chain(own, other)))
    return [dict(zip(fields, key), own=mine, other=theirs, change=mine - theirs) for key, mine, theirs in pairs]


def _changed(rows: list[Section]) -> list[Section]:
    return [row for row in rows if abs(row["change"]) > 1e-6 + 1e-9 * abs(row["own"])]


def _whole(plan: StoredPlan) -> SharedPart:
    return SharedPart(np.ones(len(plan.periods)), np.arange(len(plan.periods)))


def _line_totals(plan: StoredPlan, part: SharedPart) -> Totals:
    return {(line_name(line),): float(amounts @ part.share) for line, amounts in lines_by_period(plan).items()}


def _decisions(plan: StoredPlan, part: SharedPart) -> Totals:
    return {task[:3]: float(task.amounts @ part.share) for task in tasks(plan) if task.verb != "Deliver"}


def _figures(plan: StoredPlan) -> Totals:
    figures = {titled(name.capitalize(), plan.currency): plan.run.row[name] for name in ("profit", "revenue", "cost")}
    if total := Service.of(plan.rows("service")).total:
        figures |= {"Fill rate, %": 100 * total["fill_rate"]}
        figures[titled("Revenue missed", plan.currency)] = total["unserved_value"]
    if fates := [row["status"] for row in plan.rows("orders")]:
        figures |= {"Orders on time": fates.count("on_time"), "Orders cancelled": fates.count("cancelled")}
        figures["Orders late or still open"] = fates.count("late") + fates.count("open")
    for (measure, unit), values in zip(plan.inputs["measures"].tuples("measure", "unit"), plan.grid("measures")):
        figures[titled(f"Total {measure}", unit)] = values.sum()
    return {(name,): value for name, value in figures.items()}


def _curves(plan: StoredPlan, part: SharedPart) -> dict[str, Array]:
    """By stretch: the sum of what flows, and the last of what is held."""
    lines = lines_by_period(plan)
    nothing = np.zeros(plan.inputs.periods)
    profit, revenue = (
        part.totals(sum((lines.get(line, nothing) for line in each), nothing)) for each in (LINES, REVENUE_LINES)
    )
    money = {"Profit to date": profit.cumsum(), "Profit": profit, "Revenue": revenue, "Cost": revenue - profit}
    curves = {titled(name, plan.currency): values for name, values in money.items()}
    if plan.rows("orders"):
        curves["Backlog"] = sum(backlog_by_material(plan).values(), nothing)[part.last_periods]
    for table, column, name in (
        ("measures", "quantity", "Measure: {measure}"),
        ("facilities", "used", "Capacity used: {facility}"),
        ("stocks", "quantity", "Stock: {material}< at {site}>"),
    ):
        grid = plan.grid(table, column)
        for row in in_use(grid):
            if table != "stocks":
                curves[phrase(name, plan.inputs[table].key(row))] = part.totals(grid[row])
            elif plan.inputs[table].keys[row] not in plan.in_progress:
                curves[phrase(name, plan.inputs[table].key(row))] = grid[row][part.last_periods]
    for (site, material), held in plan.work_in_progress().items():
        name = phrase("Work in progress: {material}< at {site}>", {"site": site, "material": material})
        curves[name] = held[part.last_periods]
    return curves
