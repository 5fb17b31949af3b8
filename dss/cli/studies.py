"""The commands for what-if studies."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

import dss
from dss.cli import options as flags
from dss.cli.options import Db, Json
from dss.cli.output import reporting, say, say_json, say_table
from dss.cli.plans import EXIT_CODES, finish
from dss.errors import cell_name
from dss.schema import short_name
from dss.wording import counted, figure, percent, period_runs

if TYPE_CHECKING:
    from dss.studies.compare import Comparison

_LISTED, _CASES_LISTED = 10, 100
_SERVICE = {
    "fill_rate": "fill rate, %",
    "served_late": "served late",
    "unserved": "unserved",
    "unserved_value": "worth of what is unserved",
}
_GAPS = ("gap", "gap, %")


@flags.solving
def compare(
    items: Annotated[list[str], Argument(metavar="A B...", help="Runs, by number, or scenarios, by name.")],
    db: Db = None,
    per: Annotated[str | None, Option(metavar="MEASURE", help="Add the money per unit of this measure.")] = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Put runs or scenarios side by side. A scenario is solved if no run has today's inputs."""
    with reporting():
        found = dss.open(db).compare(*(int(item) if item.isdecimal() else item for item in items), per=per, **options)
    say_json(asdict(found)) if json else _print_comparison(found, per)


def _print_comparison(found: Comparison, per: str | None) -> None:
    from dss.explain.gap import has_gap, may_swap
    from dss.explain.service import sale_name

    def beside(first: Any, *others: tuple[Any, ...]) -> list[Any]:
        return [first, *(cell for other in others for cell in other)]

    runs = found.runs
    names = [f"{run['run_id']} {run['scenario']}" for run in runs]
    labels = {
        "money": "",
        "line": "  ",
        "per unit": f"per {per}: ",
        "measure": "",
        "orders": "orders ",
        "utilization": "% used: ",
    }
    rows = [["status", *beside(runs[0]["status"], *((run["status"], None, None) for run in runs[1:]))]]
    if any(map(has_gap, runs)):
        for label, first, *others in zip(_GAPS, *map(_gaps, runs)):
            rows.append([label, *beside(first, *((other, None, None) for other in others))])
    if any(run["rules"] for run in runs):
        rows.append(["own rules", *beside(runs[0]["rules"], *((run["rules"], None, None) for run in runs[1:]))])
    used = [row for row in found.figures if row["section"] == "utilization"]
    moved = sorted(used, key=lambda row: -max(abs(change or 0) for change in row["differences"]))[:_LISTED]
    for row in [*(row for row in found.figures if row["section"] != "utilization"), *moved]:
        number = int if row["section"] == "orders" else float
        values, changes = ([None if v is None else number(v) for v in row[name]] for name in ("values", "differences"))
        each = list(zip(values, changes, (None if p is None else round(p, 2) for p in row["percents"])))
        label = _SERVICE[row["figure"]] if row["section"] == "service" else labels[row["section"]] + row["figure"]
        rows.append([label, *beside(each[0][0], *each[1:])])
    say_table(["run", *beside(names[0], *((name, "difference", "%") for name in names[1:]))], rows)
    if short := found.shortages[:_LISTED]:
        say()
        say_table(["largest shortages", *names], [(sale_name(row), *row["unserved"]) for row in short])
    for run, name in zip(runs[1:], names[1:]):
        cells = [cell for cell in found.input_changes if cell["run_id"] == run["run_id"]]
        listed = f"{counted(len(cells), 'input cell')} changed" + (
            f"; the first {_LISTED}" if len(cells) > _LISTED else ""
        )
        for shared in (each for each in found.shared if each["run_id"] == run["run_id"]):
            say("", _by_date(shared))
        say("", f"From {names[0]} to {name}: {listed}")
        if may_swap(runs[0], run):
            say("The difference lies within the gaps, so it may be the search's doing.")
        if cells:
            say_table(("cell", "in", "from", "to"), map(_changed_cell, cells[:_LISTED]))
        if largest := [change for change in found.plan_changes if change["run_id"] == run["run_id"]]:
            say()
            lines = [
                (short_name(c["table"], c["key"]), c["before"], c["after"], c["difference"], c["moved"])
                for c in largest
            ]
            say_table(
                ("largest changes in the plan", "from", "to", "difference", "changed or moved in time"), lines[:_LISTED]
            )


def _service(case: dict[str, Any]) -> tuple[str | None, str | None]:
    from dss.explain.service import largest_in_words

    return None if case["fill_rate"] is None else percent(case["fill_rate"]), largest_in_words(case["shortages"])


def _gaps(run: dict[str, Any]) -> tuple[float | None, float | None]:
    from dss.explain.gap import gap_amount

    return gap_amount(run), None if run["gap"] is None else round(100 * run["gap"], 2)


def _by_date(shared: dict[str, Any]) -> str:
    if not shared["periods"]:
        return "The runs share no period by date, so no changes by period are listed."
    before, after = shared["profits"]
    profit = "" if None in (before, after) else f" Profit in those goes from {figure(before)} to {figure(after)}."
    dates = f"{counted(shared['periods'], 'period')}, from {shared['start_date']} until {shared['end_date']}"
    return f"Matched by date, the runs share {dates}.{profit} The changes below are within them."


def _changed_cell(cell: dict[str, Any]) -> tuple[Any, ...]:
    values = ("NULL" if cell[end] is None else cell[end] for end in ("before", "after"))
    return (
        cell_name(cell["table"], cell["key"], cell["column"]),
        period_runs(cell["periods"]) if cell["periods"] else None,
        *values,
    )


@flags.solving
def sweep(
    name: Annotated[str | None, Argument(metavar="SCENARIO", help="The scenario whose steps are varied.")] = None,
    db: Db = None,
    vary: Annotated[
        list[str] | None,
        Option(metavar="STEP.COLUMN=FROM:TO:COUNT", help="An axis. =A,B,C lists values; 1+2.value moves two steps."),
    ] = None,
    workers: Annotated[int | None, Option(metavar="N", help="Processes to use. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use this Dask cluster.")] = None,
    resume: Annotated[int | None, Option(metavar="SWEEP", help="Finish a stopped sweep, on its own inputs.")] = None,
    scenario: Annotated[str | None, Option(hidden=True)] = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Solve a grid of values of a scenario's steps, and store each case."""
    from dss.explain.gap import has_gap, sweep_caution

    if name and scenario and name != scenario:
        raise dss.UsageError("name the scenario once")
    with reporting():
        database = dss.open(db)
        done = database.sweep(
            name or scenario, vary or (), workers=workers, scheduler=scheduler, resume=resume, **options
        )
    if json:
        return say_json(done.cases)
    shown = ("status", "objective_value", "profit", "late_orders", "cancelled_orders")
    service = ("fill rate", "largest shortage") * any(case["fill_rate"] is not None for case in done.cases)
    header = (*done.cases[0]["values"], *shown, *service, *(_GAPS if any(map(has_gap, done.cases)) else ()))
    rows = [
        (*case["values"].values(), *map(case.get, shown), *_service(case)[: len(service)], *_gaps(case))
        for case in done.cases[:_CASES_LISTED]
    ]
    say_table(header, [row[: len(header)] for row in rows])
    if doubt := sweep_caution(done.cases):
        say("", doubt)
    say("", *dict.fromkeys(f"data_error: {case['message']}" for case in done.cases[:_CASES_LISTED] if case["message"]))
    stored = f"Sweep {done.sweep_id} has {counted(len(done.cases), 'case')} in sweep_cases"
    say(f"{stored}; `dss report --sweep {done.sweep_id}` draws them.")


@flags.solving
def relax(
    db: Db = None,
    percent: Annotated[float, Option(metavar="P", help="By how much each round raises the limits.")] = 5,
    rounds: Annotated[int, Option(metavar="N", help="How many rounds.")] = 3,
    scenario: flags.Scenario = "base",
    json: Json = False,
    **options: Any,
) -> None:
    """Raise the sale limits that bind, solve again, and repeat: where is more demand worth most?"""
    with reporting():
        done = dss.open(db).relax(percent, rounds, scenario, **options)
    if json:
        say_json([asdict(each) for each in done])
    else:
        rows = [(r.round, r.run_id, r.status, r.limits_raised, r.profit, r.revenue, r.sold) for r in done]
        say_table(("round", "run", "status", "limits raised", "profit", "revenue", "units sold"), rows)
        for each in (each for each in done if each.gains):
            gains = ", ".join(f"{gain['material']} +{figure(gain['more'])}" for gain in each.gains[:5])
            say("", f"Round {each.round} sells more of {counted(len(each.gains), 'product')}: {gains}")
        if done[-1].profit is None:
            say("", f"There is no plan; `dss explain {done[-1].run_id}` says why.")
    raise Exit(EXIT_CODES[done[-1].status])


@flags.solving
def roll(
    window: Annotated[int, Option(metavar="W", help="Periods that each solve plans.")],
    step: Annotated[int, Option(metavar="K", help="Periods of each solve that are kept.")],
    db: Db = None,
    scenario: flags.Scenario = "base",
    json: Json = False,
    **options: Any,
) -> None:
    """Plan W periods, keep the first K, and move on. Stores one run over the whole horizon."""
    with reporting():
        run = dss.open(db).roll(window, step, scenario, **options)
    finish(run, json)
