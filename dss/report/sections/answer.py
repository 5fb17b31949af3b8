"""The top of the page: how the run ended and what matters most; with no plan, what clashes."""

from __future__ import annotations

from dss.database.runs import Record
from dss.explain.cell_words import described
from dss.explain.gap import has_gap
from dss.explain.headline import gap_in_words, objective_name
from dss.report.stored import Section, StoredPlan, listing
from dss.schema import CELL_TABLES

_MOST_WARNINGS = 50
_STATUSES = {
    "optimal": "Optimal",
    "feasible": "Feasible, but not proved to be the best",
    "infeasible": "Infeasible: no plan keeps all the rules",
    "unbounded": "Unbounded: a limit is missing",
    "no_plan": "No plan found within the time limit",
}


def status_in_words(run: Record) -> str:
    """A loose gap ends a search as optimal, which a manager would take for the best plan."""
    return "Within the gap allowed" if run["status"] == "optimal" and has_gap(run) else _STATUSES[run["status"]]


def answer(plan: StoredPlan) -> Section:
    run = plan.run
    told = plan.explanation()
    findings = told.findings
    warnings = run.warnings()
    return {
        "title": run.setting("title") or "Production plan",
        "run": run.row,
        "has_plan": run.has_plan,
        "status": status_in_words(run.row),
        "gap": gap_in_words(run.row, run.setting("currency")),
        "caution": told.caution,
        "objective": objective_name(run.row),
        "figures": _figures(plan) if run.has_plan else [],
        "findings": [plan.as_on_axes(finding) for finding in findings],
        "notes": told.notes,
        "warnings": [str(warning) for warning in warnings[:_MOST_WARNINGS]],
        "warning_count": len(warnings),
        "is_stale": run.is_outdated(),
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
    objective = objective_name(run.row), run.row["objective_value"], plan.worth_unit
    return [objective, *(each for each in money if each[1] or each[0] == "profit")]
