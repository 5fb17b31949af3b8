"""The top of the page: how the run ended and what matters most; with no plan, what clashes."""

from __future__ import annotations

import re

from dss.database.runs import Record
from dss.explain.cell_words import described, in_words
from dss.explain.findings import gap_in_words, objective_name
from dss.report.stored import Section, StoredPlan, listing
from dss.schema import CELL_TABLES

_PERIOD = re.compile(r"\bin period (\d+)(?: \(\d{4}-[-\dT:]+\))?")
_MOST_WARNINGS = 50
STATUSES = {
    "optimal": "Optimal",
    "feasible": "Feasible, not proved best",
    "infeasible": "Infeasible: no plan keeps all the rules",
    "unbounded": "Unbounded: a limit is missing",
    "no_plan": "No plan found within the time limit",
}


def answer(plan: StoredPlan) -> Section:
    run, told = plan.run, plan.explanation()
    findings, warnings = told.findings, run.warnings()
    for row in told.conflicts:
        if any(row["cell"] in finding for finding in findings):
            findings = [finding.replace(row["cell"], f"the {in_words(row)}") for finding in findings]

    def labelled(found: re.Match[str]) -> str:
        label = dict(enumerate(plan.periods, 1)).get(int(found[1]), found[1])
        return found[0] if label == found[1] else f"in {label}"

    return {
        "title": run.setting("title") or "Production plan",
        "run": run.row,
        "has_plan": run.has_plan,
        "status": STATUSES[run.status],
        "gap": gap_in_words(run.row, run.setting("currency")),
        "caution": told.caution,
        "objective": objective_name(run.row),
        "figures": _figures(plan) if run.has_plan else [],
        "findings": [_PERIOD.sub(labelled, finding) for finding in findings],
        "notes": told.notes,
        "warnings": [str(warning) for warning in warnings[:_MOST_WARNINGS]],
        "warning_count": len(warnings),
        "is_stale": run.is_stale(),
        "periods": plan.periods,
        "currency": plan.currency,
        "worth_unit": plan.worth_unit,
    }


def conflicts(plan: StoredPlan) -> Section | None:
    cells = [described(row) for row in plan.explanation().conflicts]
    changes = [_change(row, plan) for row in cells if row["suggested_value"] is not None]
    changes.sort(key=lambda row: (row["limit"], row["period"] or 0))
    clashing: dict[tuple[str, float | None], list[Record]] = {}
    for row in cells:
        if row["in_conflict"]:
            clashing.setdefault((row["cell"], row["limit_value"]), []).append(row)
    clash = [own[0] | {"when": plan.when([row["period"] for row in own])} for own in clashing.values()]
    section = {
        "changes": listing(
            changes,
            limit="Limit",
            period="Period",
            limit_value="Now",
            suggested_value="Change to",
            change="Difference",
            column="Edit in",
        ),
        "clash": listing(clash, limit="Limit", when="Periods", limit_value="Value", column="Edit in"),
    }
    return section if cells else None


def _change(cell: Record, plan: StoredPlan) -> Record:
    table = CELL_TABLES[cell["table_name"]]
    # The row's own value would change every period.
    place = table.companion if cell["period"] and table.companion and len(plan.periods) > 1 else table.name
    difference = None if cell["limit_value"] is None else cell["suggested_value"] - cell["limit_value"]
    return cell | {"change": difference, "column": f"{place}.{cell['column_name']}"}


def _figures(plan: StoredPlan) -> list[tuple[str, float, str]]:
    """The objective first."""
    run = plan.run
    money = [(name, run.row[name], plan.currency) for name in ("profit", "revenue", "cost") if name != run.objective]
    objective = objective_name(run.row), run.objective_value, plan.worth_unit
    return [objective, *(each for each in money if each[1] or each[0] == "profit")]
