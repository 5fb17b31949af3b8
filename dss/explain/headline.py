"""A run's outcome in one line, and amounts in the unit of its objective."""

from __future__ import annotations

from dss.database.runs import Record
from dss.errors import shown
from dss.explain.gap import gap_amount, has_gap
from dss.wording import amount_of, figure


def headline(run: Record, currency: str | None) -> str:
    name = f" ({shown(run['name'])})" if run.get("name") else ""
    start = f"Run {run['run_id']}{name}, scenario {shown(run['scenario'])}"
    start += f", own rules {shown(run['rules'])}" if run["rules"] else ""
    if run["objective_value"] is None:
        why = {
            "infeasible": "No plan keeps all the rules",
            "unbounded": "The objective can be improved without end",
            "no_plan": "No plan was found within the time limit",
        }
        return f"{start}: {run['status']}. {why[run['status']]}."
    gap = f", gap {gap_in_words(run, currency)}" if has_gap(run) else ""
    proof = ", not proved to be the best" if run["status"] == "feasible" and not gap else gap
    value = f"{objective_name(run).capitalize()} {in_objective(run['objective_value'], run, currency)}"
    if " " in run["objective"]:
        value = f"{objective_name(run)} {figure(run['objective_value'])}"
    said = run["objective"] == "profit" or (run["objective"] == "cost" and not run["revenue"])
    profit = "" if said else f", profit {money(run['profit'], currency)}"
    return f"{start}: {run['status']}{proof}. {value}{profit}."


def gap_in_words(run: Record, currency: str | None) -> str:
    """For example "2.50% (1,200 EUR)"."""
    amount = gap_amount(run)
    size = "" if amount is None else in_objective(amount, run, currency)
    if run["gap"] is None:
        return size
    share = f"{run['gap']:.2%}" if has_gap(run) else "under 0.01%"
    return f"{share} ({size})" if size else share


def money(amount: float, currency: str | None) -> str:
    return amount_of(amount, currency)


def objective_name(run: Record) -> str:
    return str(run["objective"].partition(" ")[2] or run["objective"].replace("_", " "))


def in_objective(amount: float, run: Record, currency: str | None) -> str:
    return money(amount, None if " " in run["objective"] else currency)


def gain_in_words(amount: float, run: Record, currency: str | None, *, at_most: bool = False) -> str:
    """For example "adds 30 EUR to the profit", or "lowers the cost by 30 EUR"."""
    size = "at most " * at_most + in_objective(amount, run, currency)
    return (
        f"adds {size} to the {objective_name(run)}"
        if run["sense"] > 0
        else f"lowers the {objective_name(run)} by {size}"
    )


def gap_meaning(run: Record, currency: str | None) -> str | None:
    amount = gap_amount(run)
    if amount is None or not has_gap(run):
        return None
    return f"The gap means that no plan can be better than this one by more than {in_objective(amount, run, currency)}."
