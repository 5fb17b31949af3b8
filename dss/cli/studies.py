"""The commands for what-if studies."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated, Any

from typer import Argument, Exit, Option

import dss
from dss.cli import options as flags
from dss.cli.options import Db, Json
from dss.cli.output import reporting, say, say_json, say_table
from dss.cli.plans import EXIT_CODES, finish
from dss.wording import counted, figure


@flags.solving
def compare(
    items: Annotated[list[str], Argument(metavar="A B...", help="Runs, by number, or scenarios, by name.")],
    db: Db = None,
    per: Annotated[str | None, Option(metavar="MEASURE", help="Add the money per unit of this measure.")] = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Put runs or scenarios side by side.

    A scenario is solved unless a run has its inputs as they are today.
    """
    from dss.cli.printing.comparison import print_comparison

    with reporting():
        found = dss.open(db).compare(*(int(item) if item.isdecimal() else item for item in items), per=per, **options)
    say_json(asdict(found)) if json else print_comparison(found, per)


@flags.solving
def sweep(
    name: Annotated[str | None, Argument(metavar="SCENARIO", help="The scenario whose steps are varied.")] = None,
    db: Db = None,
    vary: Annotated[
        list[str] | None,
        Option(
            metavar="STEP.COLUMN=FROM:TO:COUNT",
            help="What to vary, such as 1.value=0:1:5 or 1.value=2,3,7. 1+2.value varies two steps together.",
        ),
    ] = None,
    workers: Annotated[int | None, Option(metavar="N", help="Processes to use. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use this Dask cluster.")] = None,
    resume: Annotated[int | None, Option(metavar="SWEEP", help="Finish a stopped sweep, on its own inputs.")] = None,
    scenario: Annotated[str | None, Option(hidden=True)] = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Solve a grid of values of a scenario's steps, and store each case."""
    from dss.cli.printing.sweep import print_sweep

    if name and scenario and name != scenario:
        raise dss.UsageError("Name the scenario once, either as the argument or with --scenario.")
    with reporting():
        database = dss.open(db)
        done = database.sweep(
            name or scenario, vary or (), workers=workers, scheduler=scheduler, resume=resume, **options
        )
    if json:
        return say_json(done.cases)
    print_sweep(done)


@flags.solving
def relax(
    db: Db = None,
    percent: Annotated[float, Option(metavar="P", help="By how many percent each round raises the limits.")] = 5,
    rounds: Annotated[int, Option(metavar="N", help="The largest number of rounds.")] = 3,
    scenario: flags.Scenario = "base",
    json: Json = False,
    **options: Any,
) -> None:
    """Find where more demand is worth most, by raising the sale limits that bind, round after round."""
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
    name: flags.RunName = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Plan with a rolling horizon: plan W periods, keep the first K, and move on.

    Stores one run over all periods.
    """
    with reporting():
        run = dss.open(db).roll(window, step, scenario, name=name, **options)
    finish(run, json)
