"""The top of the page: how the run ended and what matters most; with no plan, what clashes."""

from __future__ import annotations

from dss.database.runs import Record
from dss.report.cells import described, in_words
from dss.report.stored import Section, StoredPlan, listing
from dss.results.explain import objective_name
from dss.wording import period_runs

STATUSES = {
    "optimal": "Optimal",
    "feasible": "Feasible, not proved best",
    "infeasible": "Infeasible: no plan keeps all the rules",
    "unbounded": "Unbounded: a limit is missing",
    "no_plan": "No plan found within the time limit",
}


def answer(plan: StoredPlan) -> Section:
    run, told = plan.run, plan.explanation()
    findings = told.findings
    for row in (*told.bottlenecks, *told.conflicts):
        if any(row["cell"] in finding for finding in findings):
            findings = [finding.replace(row["cell"], f"the {in_words(row)}") for finding in findings]
    return {
        "title": run.setting("title") or "Production plan",
        "run": run.row,
        "has_plan": run.has_plan,
        "status": STATUSES[run.status],
        "objective": objective_name(run.row),
        "figures": _figures(plan) if run.has_plan else [],
        "findings": findings,
        "notes": told.notes,
        "is_stale": run.is_stale(),
        "periods": plan.periods,
        "currency": plan.currency,
        "worth_unit": plan.worth_unit,
    }


def conflicts(plan: StoredPlan) -> Section | None:
    cells = [described(row) for row in plan.explanation().conflicts]
    changes = [
        row | {"change": None if row["limit_value"] is None else row["suggested_value"] - row["limit_value"]}
        for row in cells
        if row["suggested_value"] is not None
    ]
    clashing: dict[tuple[str, float | None], list[Record]] = {}
    for row in cells:
        if row["in_conflict"]:
            clashing.setdefault((row["cell"], row["limit_value"]), []).append(row)
    clash = [own[0] | {"when": when([row["period"] for row in own])} for own in clashing.values()]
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


def when(periods: list[int]) -> str | None:
    return period_runs(periods).split(" ", 1)[1] if any(periods) else None


def _figures(plan: StoredPlan) -> list[tuple[str, float, str]]:
    """The objective first."""
    run = plan.run
    money = [(name, run.row[name], plan.currency) for name in ("profit", "revenue", "cost") if name != run.objective]
    objective = objective_name(run.row), run.objective_value, plan.worth_unit
    return [objective, *(each for each in money if each[1] or each[0] == "profit")]
