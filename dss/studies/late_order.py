"""Why an order is late or cancelled: solve again with it on time, and see what gives."""

from __future__ import annotations

import json
from dataclasses import replace

import numpy as np

from dss.database.runs import Record
from dss.errors import DataError, Problem, did_you_mean, shown
from dss.explain.findings import Explanation, clash_lines, in_objective, line_totals, money, name_of, objective_name
from dss.inputs.reach import Reach
from dss.model.past import DECISIONS, SHARED
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.planning.stored import StoredRun
from dss.solver.options import Options
from dss.studies.freeze import past_of
from dss.wording import counted, figure

_SECONDS = 30.0


def explain_order(run: StoredRun, order_id: str) -> Explanation:
    inputs = run._inputs.copy()
    orders = inputs["orders"]
    if (order_id,) not in orders.position:
        hint = did_you_mean(order_id, orders.names["order_id"])
        raise DataError(Problem(f"run {run.run_id} had no order {shown(order_id)}{hint}", "orders"))
    if not run.has_plan:
        told = run.explain()
        return replace(told, notes=[f"With no plan, the order {shown(order_id)} has no fate to explain."])
    row, fates = orders.position[order_id,], {each["order_id"]: each for each in run.records("orders")}
    if order_id not in fates:
        why = "is due after the last period" if inputs.orders_in_scenario()[row] else "exists only in another scenario"
        return Explanation(run.run_id, "left_out", f"Order {shown(order_id)} {why}, so it is not in this plan.")
    fate = fates[order_id]
    told = Explanation(run.run_id, fate["status"], _fate(fate))
    if fate["status"] == "on_time":
        return told

    first = Reach(inputs).first_of(orders)[row] + 1
    if first > fate["due_period"]:
        when = f"before period {first:g}" if np.isfinite(first) else "at all"
        told.findings = [f"No route can bring {shown(fate['material'])} to {shown(fate['site'])} {when}."]
        return told
    if run.rules is not None:
        cause = (
            f"run {run.run_id} had the own rules {shown(run.rules)}, which are not stored, so it cannot be solved again"
        )
        raise DataError(f"{told.headline} Why is not known: {cause}")
    orders["late_cost"][row] = orders["cancel_cost"][row] = np.nan
    asked = json.loads(run.options)
    options = Options(**{name: asked[name] for name in ("objective", "maximize", "minimize", "gap")})
    through = asked.get("frozen_through") or asked.get("hedged_through")
    past = past_of(run.records, through, DECISIONS if "frozen_through" in asked else SHARED) if through else None
    job = Job(run._snapshot, replace(options, time_limit=_SECONDS, diagnosis_limit=_SECONDS))
    if past is not None and fate["due_period"] <= past.through:
        told.findings = [f"It fell due within periods 1 to {through}, whose decisions were fixed for this run."]
        return told
    forced = solve(job, inputs, past)
    if forced.solution is not None:
        told.findings = _trade_off(run, forced, fates)
    elif forced.row["status"] == "infeasible":
        told.conflicts = [
            {"cell": name_of(cell), **cell} for cell in forced.records("conflicts") if cell["order_id"] != order_id
        ]
        clashing = clash_lines(cell for cell in told.conflicts if cell["in_conflict"])
        more = f"; and {len(clashing) - 3} more" if len(clashing) > 3 else ""
        told.findings = [
            "It cannot be on time" + (f", because of: {'; '.join(clashing[:3])}{more}." if clashing else ".")
        ]
    else:
        told.findings = [f"No plan with it on time was found within {_SECONDS:g} s."]
    return told


def _fate(order: Record) -> str:
    what = f"Order {shown(order['order_id'])}, {figure(order['quantity'])} of {shown(order['material'])}"
    late, owed = figure(order["late_qty"]), figure(order["quantity"] - order["delivered"])
    state = {
        "on_time": "is on time",
        "cancelled": "is cancelled",
        "late": f"is late: {late} are owed then, and it is complete in period {order['completed_period']}",
        "open": f"is late and stays open: {owed} are never delivered",
    }
    return f"{what} due in period {order['due_period']}, {state[order['status']]}."


def _trade_off(run: StoredRun, forced: Solved, fates: dict[str, Record]) -> list[str]:
    currency = run.setting("currency")
    loss = run.sense * (run.objective_value - forced.row["objective_value"])
    if loss <= 1e-9 * abs(run.objective_value):
        short = " This run is not the best plan." if loss < -1e-9 * abs(run.objective_value) else ""
        return [f"It could be on time at no loss. Raise its late_cost, or clear it, to make that so.{short}"]
    about = "" if forced.row["status"] == "optimal" and not forced.row["gap"] and not run.gap else "about "
    price = f"{about}{in_objective(loss, run.row, currency)} of {objective_name(run.row)}"
    findings = [f"It could be on time, but that would cost {price}."]
    before, after = line_totals(run.records("profit")), line_totals(forced.records("profit"))
    changes = {line: after.get(line, 0) - before.get(line, 0) for line in before | after}
    largest = [
        line for line in sorted(changes, key=lambda line: -abs(changes[line])) if abs(changes[line]) > 1e-3 * loss
    ]
    listed = ", ".join(f"{line} {'+' * (changes[line] > 0)}{money(changes[line], currency)}" for line in largest)
    findings += [f"Profit would change in: {listed}."] * bool(largest)
    worse = [
        order["order_id"]
        for order in forced.records("orders")
        if order["late_qty"] > fates[order["order_id"]]["late_qty"] + 1e-6
        or (order["status"] == "cancelled" != fates[order["order_id"]]["status"])
    ]
    if worse:
        named = ", ".join(map(shown, worse[:5])) + (f" and {len(worse) - 5} more" if len(worse) > 5 else "")
        findings.append(f"{counted(len(worse), 'other order')} would suffer instead: {named}.")
    return findings + _tightened(run, forced)


def _tightened(run: StoredRun, forced: Solved) -> list[str]:
    """The limits whose worth rises most with the order on time are those that it competes for."""
    before = {(name_of(row), row["period"]): abs(row["dual"]) for row in run.records("limits")}
    limits = forced.records("limits")
    rise = [abs(row["dual"]) - before.get((name_of(row), row["period"]), 0) for row in limits]
    ranked = [
        row
        for more, row in sorted(zip(rise, limits), key=lambda pair: -pair[0])
        if more > -1e-9 and (more > 1e-6 or max(rise) <= 1e-6)
    ]
    return [f"It competes for: {'; '.join(clash_lines(ranked)[:3])}."] if ranked else []
