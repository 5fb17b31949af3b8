"""The commands that make, check, query and upgrade a database."""

from __future__ import annotations

import io
import os
import shlex
import sys
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import dss
from dss.cli.options import Buckets, Db, Json
from dss.cli.output import problem_lines, reporting, say, say_json, say_table, tell
from dss.examples import all_examples, find_example
from dss.wording import counted


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def init(
    db: Db = None,
    example: Annotated[
        str | None, Option(metavar="NAME", help="Fill it with an example; see `dss demo --list`.")
    ] = None,
    start: Annotated[str | None, Option(metavar="DATE", help="Make a calendar that begins then.")] = None,
    periods: Annotated[int | None, Option(metavar="N", help="The calendar's number of periods.")] = None,
    step: Annotated[
        str | None,
        Option(
            metavar="LENGTH", help="A period's length: hour, day, week, month, or such as '8 hours'. Default: week."
        ),
    ] = None,
    buckets: Buckets = None,
    json: Json = False,
) -> None:
    """Make a database: empty, with a calendar, or holding an example."""
    with reporting():
        name = dss.create(db, example, start=start, periods=periods, step=step, buckets=buckets).name
    if json:
        return say_json({"status": "created", "database": name, "example": example})
    calendar = f" with {counted(periods, 'period')}" if periods else f" with {buckets}" * bool(buckets)
    say(
        f"Made {name} with the example {example}."
        if example
        else f"Made {name}{calendar}; fill it with `dss import` or any SQL client."
    )


def demo(
    name: Annotated[str, Argument(metavar="[NAME]", help="The example.")] = "steel-mill",
    db: Annotated[
        str | None,
        Option("--db", metavar="PATH_OR_URL", help="Default: $DSS_DB, else dss.db; NAME.db if that holds other data."),
    ] = None,
    list_only: Annotated[bool, Option("--list", help="List the examples.")] = False,
    json: Json = False,
) -> None:
    """Make an example's database, optimise it and say what to try next."""
    if list_only:
        examples = {each: example.description for each, example in all_examples().items()}
        return say_json(examples) if json else say_table(("example", "about"), examples.items())
    from dss.api.database import demo as open_demo
    from dss.cli.printing.summary import print_summary

    options = find_example(name).options
    with reporting():
        try:
            database = open_demo(name, db)
        except dss.DataError:
            if db or os.environ.get("DSS_DB") or not Path("dss.db").exists():
                raise
            database = open_demo(name, db := f"{name}.db")
            tell(f"notice: dss.db holds other data and is left alone; the example is in {db}")
        run = database.optimize(**options)
        page = run.report(f"{name}-report.html")
    if json:
        return say_json(run.row | {"database": database.name, "report": page})
    print_summary(run)
    where = f" --db {shlex.quote(database.name)}" if db else ""
    say("", f"The plan is in {database.name}, and its report in {page}. Try next:", f"  dss explain{where}")
    say(f'  dss sql{where} "select * from plan_profit where period = 1"', "  dss demo --list")


def check(
    db: Db = None,
    scenario: Annotated[
        str | None, Option(metavar="NAME", help="Check only this scenario. Default: the tables and every scenario.")
    ] = None,
    json: Json = False,
) -> None:
    """List every error and warning in the data, without solving."""
    with reporting():
        problems = dss.open(db).check(scenario)
    errors, warnings = (sum(problem.severity == each for problem in problems) for each in ("error", "warning"))
    if json:
        say_json({"status": "error" if errors else "ok", "problems": [asdict(problem) for problem in problems]})
    else:
        for line in problem_lines(problems, most_alike=len(problems)):
            tell(line)
        say(f"{counted(errors, 'error')}, {counted(warnings, 'warning')}.")
    raise Exit(1 if errors else 0)


def sql(
    query: Annotated[str, Argument(help="One SQL statement.")],
    db: Db = None,
    format: Annotated[Format, Option(help="How to print the rows.", case_sensitive=False)] = Format.TABLE,
    json: Annotated[bool, Option("--json", help="The same as --format json.")] = False,
) -> None:
    """Run one SQL statement, with foreign keys on."""
    from dss.database.address import locate
    from dss.database.migrate import open_store
    from dss.database.statements import run_statement

    with reporting():
        answer = run_statement(open_store(locate(db)), query)
    if not answer.columns:
        tell(f"{counted(answer.changed, 'row')} changed")
    if json or format == Format.JSON:
        say_json(answer.records())
    elif answer.columns and format == Format.CSV:
        from dss.files import write_csv

        if isinstance(sys.stdout, io.TextIOWrapper):  # CSV is for programs: the same bytes on every machine
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        write_csv(sys.stdout, answer.columns, answer.rows)
    elif answer.columns:
        say_table(answer.columns, answer.rows, exact=True)


def upgrade(db: Db = None, json: Json = False) -> None:
    """Migrate an older database, after making a backup of a SQLite file."""
    with reporting():
        done = dss.upgrade(db)
    if json:
        say_json(asdict(done))
    elif done.old_format == done.new_format:
        say(f"The database is up to date (format {done.new_format}).")
    else:
        say(
            f"Upgraded from {done.old_format} to {done.new_format}."
            + (f" The backup is {done.backup}." if done.backup else "")
        )
