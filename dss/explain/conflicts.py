"""Why a run has no plan, from the cells that its diagnosis names."""

from __future__ import annotations

from collections.abc import Iterable

from dss.database.runs import Record
from dss.explain.cell_words import name_of
from dss.wording import counted, period_runs


def clash_lines(conflicts: Iterable[Record]) -> list[str]:
    """One line for each cell and value, with its periods."""
    periods: dict[tuple[str, float | None], list[int]] = {}
    for row in conflicts:
        periods.setdefault((name_of(row), row["limit_value"]), []).extend([row["period"]] if row["period"] else [])
    return [
        cell + ("" if value is None else f" = {value:.8g}") + (f" in {period_runs(own)}" if own else "")
        for (cell, value), own in periods.items()
    ]


def why_no_plan(run: Record, conflicts: list[Record]) -> list[str]:
    clashing = clash_lines(row for row in conflicts if row["in_conflict"])
    listed = "; ".join(clashing[:3]) + (f"; and {len(clashing) - 3:,} more" if len(clashing) > 3 else "")
    changes = sum(row["suggested_value"] is not None for row in conflicts)
    findings = []
    if clashing:
        are = "have no limit, and gain together" if run["status"] == "unbounded" else "cannot all hold"
        findings.append(f"These {are}: {listed}." if len(clashing) > 1 else f"This stands in the way: {listed}.")
    if changes:
        in_force = "" if run["scenario"] == "base" else " The values are those in force after the scenario's changes."
        findings.append(f"Changing {counted(changes, 'cell')} as suggested gives a plan.{in_force}")
    if run["status"] == "no_plan":
        findings.append("A plan may still exist; try a longer --time-limit.")
    return findings + ([run["message"]] if run["message"] else [])
