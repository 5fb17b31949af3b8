"""The commands that make, list, explain and verify runs."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

import dss
from dss.cli import options as flags
from dss.cli.options import Db, Json, RunId
from dss.cli.output import problem_lines, reporting, say, say_json, say_table, tell
from dss.wording import counted

if TYPE_CHECKING:
    from dss.api.run import Run

EXIT_CODES = {"optimal": 0, "feasible": 0, "infeasible": 3, "unbounded": 3, "no_plan": 4}


@flags.solving
def optimize(
    db: Db = None,
    scenario: flags.Scenario = "base",
    write_model: Annotated[Path | None, Option(metavar="FILE.lp|.mps", help="Also write the model to a file.")] = None,
    ranges: Annotated[
        bool, Option("--ranges", help="Work out how far each dual holds, even where that is slow.")
    ] = False,
    diagnosis_limit: Annotated[
        float, Option(metavar="SECONDS", help="The time allowed for finding out why there is no plan.")
    ] = 30,
    freeze: Annotated[str | None, Option(metavar="RUN:K", help="Keep that run's decisions for periods 1 to K.")] = None,
    start: Annotated[int | None, Option(metavar="RUN", help="Start the search from that run's decisions.")] = None,
    hedge: Annotated[
        int | None,
        Option(metavar="K", help="Make one plan for periods 1 to K that suits all scenarios with a probability."),
    ] = None,
    name: flags.RunName = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Check the data, solve, store the run and print a summary."""
    options |= {"ranges": ranges, "diagnosis_limit": diagnosis_limit, "start": start, "name": name}
    if hedge is not None:
        if freeze or write_model or start is not None or scenario != "base":
            raise dss.UsageError("--hedge does not go with --scenario, --freeze, --start or --write-model.")
        return _hedge(db, hedge, options, json)
    with reporting():
        run = dss.open(db).optimize(scenario, freeze=freeze, write_model=write_model, **options)
    finish(run, json)


def _hedge(db: str | None, through: int, options: dict[str, Any], json: bool) -> None:
    from dss.cli.printing.hedge import print_hedge

    with reporting():
        database = dss.open(db)
        hedged = database.hedge(through, **options)
    say_json(asdict(hedged)) if json else print_hedge(hedged, [database.run(each) for each in hedged.run_ids])
    raise Exit(EXIT_CODES[hedged.status])


def finish(run: Run, json: bool) -> None:
    from dss.cli.printing.summary import print_summary

    if json:
        say_json(run.row)
        for line in [] if run.has_plan else run.explain().findings:
            tell(line)
    else:
        print_summary(run)
    raise Exit(EXIT_CODES[run.status])


def runs(
    arguments: Annotated[
        list[str] | None, Argument(metavar="[N]...", help="With --delete, the runs. With --rename, a run and its name.")
    ] = None,
    db: Db = None,
    delete: Annotated[bool, Option("--delete", help="Delete the runs N... with their results.")] = False,
    rename: Annotated[bool, Option("--rename", help='Name a run, as in --rename 3 "week 12".')] = False,
    load: Annotated[Path | None, Option(metavar="FILE", help="Store results that had to be kept in a file.")] = None,
    json: Json = False,
) -> None:
    """List the runs, name one, or delete some."""
    arguments = arguments or []
    numbers = arguments[:1] if rename else arguments
    is_complete = len(arguments) == 2 if rename else delete == bool(arguments)
    if not is_complete or delete + rename + bool(load) > 1 or not all(map(str.isdecimal, numbers)):
        raise dss.UsageError(
            "Use `dss runs`, `dss runs --rename N NAME`, `dss runs --delete N...` or `dss runs --load FILE`, "
            "where N is the number of a run."
        )
    if rename:
        _rename_run(db, int(arguments[0]), arguments[1], json)
    elif delete:
        _delete_runs(db, list(map(int, numbers)), json)
    elif load:
        _load_runs(db, load, json)
    else:
        _list_runs(db, json)


def _rename_run(db: str | None, run_id: int, name: str, json: bool) -> None:
    with reporting():
        run = dss.open(db).rename_run(run_id, name)
    if json:
        say_json({"run_id": run_id, "name": run.name})
    else:
        say(f"Run {run_id} is now called {run.name!r}." if run.name else f"Run {run_id} now has no name.")


def _delete_runs(db: str | None, numbers: list[int], json: bool) -> None:
    with reporting():
        dss.open(db).delete_runs(numbers)
    say_json({"deleted": numbers}) if json else say(f"Deleted {counted(len(set(numbers)), 'run')}.")


def _load_runs(db: str | None, path: Path, json: bool) -> None:
    with reporting():
        loaded = [run.run_id for run in dss.open(db).load_runs(path)]
    say_json({"run_ids": loaded}) if json else say(f"Stored as run {', '.join(map(str, loaded))}.")


def _list_runs(db: str | None, json: bool) -> None:
    with reporting():
        rows = _listed_runs(db)
    if json:
        return say_json(rows)
    if not rows:
        return say("There is no run yet; `dss optimize` makes one.")
    filled = [column for column in ("name", "plan_start") if any(row[column] for row in rows)]
    shown = ("run_id", *filled, "kind", "scenario", "status", "objective", "objective_value", "profit", "started_at")
    changed = ["changed since" if row["tables_changed"] else "as now" for row in rows]
    say_table((*shown, "tables"), [(*map(row.get, shown), state) for row, state in zip(rows, changed)])


def _listed_runs(db: str | None) -> list[dict[str, Any]]:
    from dss.database.address import locate
    from dss.database.migrate import open_store
    from dss.planning.staleness import runs_with_staleness

    return runs_with_staleness(open_store(locate(db)))


def explain(
    run_id: RunId = None,
    db: Db = None,
    order: Annotated[str | None, Option(metavar="ID", help="Say why this order is late or cancelled.")] = None,
    sale: Annotated[str | None, Option(metavar="MATERIAL", help="Say why demand for this goes unserved.")] = None,
    site: flags.SaleSite = None,
    customer: flags.SaleCustomer = None,
    period: flags.Period = None,
    json: Json = False,
) -> None:
    """Say what limits the plan and what easing it is worth, or why there is no plan."""
    from dss.cli.printing.explanation import print_explanation

    if sale is None and (site, customer, period) != (None, None, None):
        raise dss.UsageError("--site, --customer and --period go with --sale.")
    if sale is not None and order is not None:
        raise dss.UsageError("Give only one of --order and --sale.")
    with reporting():
        run = dss.open(db).run(run_id)
        changed = note_changes(run)
        if sale is not None:
            told = run.explain_sale(sale, site=site, customer=customer, period=period)
        else:
            told = run.explain() if order is None else run.explain_order(order)
    if json:
        say_json(asdict(told) | {"tables_changed": changed})
    else:
        print_explanation(told)


def verify(run_id: RunId = None, db: Db = None, json: Json = False) -> None:
    """Recompute every rule and the profit from the run's inputs and results, without the model."""
    with reporting():
        run = dss.open(db).run(run_id)
        changed = note_changes(run)
        violations = run.verify()
    if json:
        found = [asdict(problem) for problem in violations]
        say_json(
            {
                "run_id": run.run_id,
                "status": "violated" if found else "ok",
                "violations": found,
                "unchecked_rules": run.rules,
                "tables_changed": changed,
            }
        )
    elif violations:
        say(*problem_lines(violations), f"Run {run.run_id} has {counted(len(violations), 'violation')}.")
    else:
        unchecked = "" if run.rules is None else " Its own rules could not be checked."
        say(
            f"Run {run.run_id} keeps every rule{' of the tables' * bool(unchecked)}, and its profit adds up.{unchecked}"
        )
    raise Exit(1 if violations else 0)


def note_changes(run: Run) -> bool:
    if changed := run.is_outdated():
        tell(f"notice: the tables have changed since run {run.run_id}; this is about the inputs that it had then")
    return changed
