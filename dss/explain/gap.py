"""How near to the best a plan is proved to be, and what may not be read into one that is far from it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from dss.database.runs import Record
from dss.option_names import option
from dss.wording import counted

FAR = 0.02  # a gap with room for a whole line's or product's profit
NEGLIGIBLE = 5e-5  # a gap that prints as 0.00%
HARDLY_USED = 0.5  # of a facility's capacity over the whole plan


def gap_amount(run: Record) -> float | None:
    """By how much the best plan may be better, in the objective's unit. A case of a sweep serves as a run."""
    return None if None in (run["bound"], run["objective_value"]) else abs(run["bound"] - run["objective_value"])


def has_gap(run: Record) -> bool:
    """With an objective of 0 there is no share, but there may be an amount."""
    return bool(gap_amount(run)) if run["gap"] is None else run["gap"] >= NEGLIGIBLE


def is_far(run: Record) -> bool:
    if run["gap"] is None:
        return run["status"] == "feasible" or has_gap(run)
    return run["gap"] > FAR


def caution(run: Record) -> str | None:
    if not is_far(run):
        return None
    doubt = "This plan may be far from the best" if has_gap(run) else "There is no bound on how good the best plan is"
    remedy = f"a smaller {option('gap')}" if run["status"] == "optimal" else f"a longer {option('time_limit')}"
    return (
        f"{doubt}. A better plan might use a line that is idle here or sell a product that is unsold, "
        "and its limits might be worth other amounts."
        + ("" if run["kind"] == "roll" else f" Try {remedy} before you act on these.")
    )


def sweep_caution(cases: list[Record]) -> str | None:
    far = sum(map(is_far, cases))
    doubt = "may be far from the best, so a difference between cases may only mean that one search got further"
    return f"{far:,} of {counted(len(cases), 'case')} {doubt}." if far else None


def without_false_leads(rows: list[Record], run: Record, read: Callable[[str], list[Record]]) -> list[Record]:
    """Bottlenecks or critical facilities, less the capacities that a plan far from proof hardly uses.

    A poor plan sets up in few periods and fills those. With its setups fixed, more capacity there has a large dual,
    though another setup would do as well.
    """
    if not is_far(run) or not run["integer_variables"]:
        return rows
    spare: dict[str, float] = defaultdict(float)
    for row in read("facilities"):
        if row["max_capacity"]:
            spare[row["facility"]] += HARDLY_USED * row["max_capacity"] - row["used"]
    return [row for row in rows if not (_is_capacity(row) and spare[row["facility"]] > 0)]


def _is_capacity(row: Record) -> bool:
    return row.get("column_name", "max_capacity") in ("max_capacity", "vendor_max")


def is_within_gaps(difference: float, *runs: Record) -> bool:
    """For a difference in a part of the plans, which their bounds say nothing of."""
    return any(has_gap(run) and (gap_amount(run) or 0) > abs(difference) for run in runs)


def may_swap(run: Record, other: Record) -> bool:
    """True if the gaps leave open which of the two has the better optimum."""
    if None in (run["objective_value"], other["objective_value"]) or run["objective"] != other["objective"]:
        return False
    worse, better = sorted((run, other), key=lambda each: each["sense"] * each["objective_value"])
    lead = abs(better["objective_value"] - worse["objective_value"])
    if worse["bound"] is None:
        return is_far(worse)
    return has_gap(worse) and (gap_amount(worse) or 0) > lead
