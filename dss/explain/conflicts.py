"""Why a run has no plan, from the cells that its diagnosis names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dss.database.runs import Record
from dss.diagnosis import OUT_OF_TIME
from dss.explain.cell_words import in_words, name_of
from dss.explain.units import Units
from dss.option_names import option
from dss.wording import counted, period_runs, units_of

MOST_NAMED = 3  # in one sentence


def named_cells(cells: Iterable[Record], units: Units) -> list[Record]:
    """Rows of result_conflicts or result_limits, each named as a `cell` and in `words`, and with its `unit`."""
    return [{"cell": name_of(row), "words": in_words(row), "unit": units.of_cell(row), **row} for row in cells]


def clauses(cells: Iterable[Record]) -> list[str]:
    """One for each of the `named_cells` and its value: "the capacity of oven (facilities.max_capacity) is 10 hours"."""
    alike: dict[tuple[str, float | None, str | None], list[Record]] = {}
    for row in cells:
        alike.setdefault((row["cell"], row["limit_value"], row.get("source")), []).append(row)
    return [_clause(rows[0], [row["period"] for row in rows if row["period"]]) for rows in alike.values()]


def _clause(cell: Record, periods: list[int]) -> str:
    value = cell["limit_value"]
    amount = "empty" if value is None else f"{value:,.8g}"
    if value is not None and cell["unit"]:
        amount += " " + units_of(value, cell["unit"], cell["material"]).partition(" ")[2]
    when = f" in {period_runs(periods)}" if periods else ""
    source = f", which comes from {cell['source']}" if cell.get("source") else ""
    return f"the {cell['words']} ({cell['table_name']}.{cell['column_name']}) is {amount}{when}{source}"


def first_of(listed: Sequence[str]) -> str:
    rest = len(listed) - MOST_NAMED
    return "; ".join(listed[:MOST_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")


def why_no_plan(run: Record, conflicts: list[Record]) -> list[str]:
    findings = []
    if clashing := clauses(row for row in conflicts if row["in_conflict"]):
        lead = "These limits cannot all hold:" if clashing[1:] else "There is no plan because"
        if run["status"] == "unbounded":
            lead = "The gain has no end because"
        findings.append(f"{lead} {first_of(clashing)}.")
    if changes := sum(row["suggested_value"] is not None for row in conflicts):
        in_force = "" if run["scenario"] == "base" else " The values are those in force after the scenario's changes."
        findings.append(f"Changing {counted(changes, 'cell')} as suggested gives a plan.{in_force}")
    if run["status"] == "no_plan":
        findings.append(f"A plan may still exist. Try a longer {option('time_limit')}.")
    if not (message := run["message"]):
        return findings
    return [message, *findings] if message.startswith(OUT_OF_TIME) else [*findings, message]
