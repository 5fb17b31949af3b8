"""The `dss` command: its subcommands, and how faults become messages and exit codes."""

from __future__ import annotations

import functools
import io
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import asdict
from typing import Annotated, Any

import typer

from dss.cli import data, files, plans, report, studies
from dss.cli.output import problem_lines, say, say_json, tell
from dss.errors import DataError, Problem, UsageError

COMMANDS: dict[str, Callable[..., None]] = {
    "demo": data.demo,
    "init": data.init,
    "import": files.import_files,
    "export": files.export_files,
    "check": data.check,
    "sql": data.sql,
    "upgrade": data.upgrade,
    "optimize": plans.optimize,
    "runs": plans.runs,
    "explain": plans.explain,
    "verify": plans.verify,
    "report": report.report,
    "compare": studies.compare,
    "sweep": studies.sweep,
    "relax": studies.relax,
    "roll": studies.roll,
}

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _version(asked: bool) -> None:
    if asked:
        from dss import __version__

        say(f"dss {__version__}")
        raise typer.Exit


@app.callback()
def _dss(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Production and supply chain planning from an SQL database. Start with: dss demo"""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            return command(**arguments)
        except DataError as error:
            status, code, problems = "error", 1, error.problems
        except UsageError as error:
            status, code, problems = "error", 2, [Problem(str(error))]
        except KeyboardInterrupt as error:
            status, code, problems = "interrupted", 130, [Problem(str(error) or "interrupted")]
        except MemoryError:
            status, code, problems = "error", 1, [Problem("this machine has too little memory for the job")]
        except BrokenPipeError:
            raise
        except OSError as error:
            status, code, problems = "error", 1, [Problem(error.strerror or str(error), place=error.filename)]
        for line in problem_lines(problems):
            tell(line)
        if arguments.get("json"):
            say_json({"status": status, "problems": [asdict(problem) for problem in problems]})
        raise typer.Exit(code)

    return run


for _name, _command in COMMANDS.items():
    app.command(_name)(_guarded(_command))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="dss")
    except SystemExit as ending:
        if any(thread.name == "solver" for thread in threading.enumerate()):
            # An interrupted solver that has not noticed yet would hold up, or crash, an orderly exit.
            sys.stdout.flush()
            os._exit(int(ending.code or 0))
        raise
