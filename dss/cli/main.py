"""The `dss` command: its subcommands, and how faults become messages and exit codes."""

from __future__ import annotations

import functools
import io
import logging
import os
import re
import sys
import threading
from collections.abc import Callable
from dataclasses import asdict
from itertools import pairwise
from typing import Annotated, Any

import typer

from dss.cli import data, files, plans, report, safety_stock, serve, studies, trace, week
from dss.cli.output import problem_lines, say, say_json, tell
from dss.errors import DataError, Problem, UsageError
from dss.option_names import called_from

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
    "trace": trace.trace,
    "verify": plans.verify,
    "report": report.report,
    "compare": studies.compare,
    "sweep": studies.sweep,
    "relax": studies.relax,
    "roll": studies.roll,
    "safety-stock": safety_stock.safety_stock,
    "calendar": week.calendar,
    "advance": week.advance,
    "restore": week.restore,
    "undo": week.undo,
    "serve": serve.serve,
}

_SECRET = re.compile(r"[\w+]+://(\S*:.*@|.*password=)", re.IGNORECASE)
_failures: list[Problem] = []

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
            with called_from("command_line"):
                return command(**arguments)
        except DataError as error:
            status = "error"
            code = 1
            problems = error.problems
        except UsageError as error:
            status = "error"
            code = 2
            problems = [Problem(str(error))]
        except KeyboardInterrupt as error:
            status = "interrupted"
            code = 130
            problems = [Problem(str(error) or "interrupted")]
        except MemoryError:
            status = "error"
            code = 1
            problems = [Problem("this machine has too little memory for the job")]
        except BrokenPipeError:  # the reader, such as `head`, has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None
        except OSError as error:
            status = "error"
            code = 1
            problems = [Problem(error.strerror or str(error), place=error.filename)]
        except (typer.Exit, typer.Abort):
            raise
        except Exception as error:
            if os.environ.get("DSS_DEBUG"):
                raise
            cause = (
                f"dss met an unexpected {type(error).__name__}: {error}. If results were edited by hand, "
                "`dss verify` finds where. With DSS_DEBUG=1 set, the command shows where in dss it happened"
            )
            status = "error"
            code = 1
            problems = [Problem(cause)]
        _tell_failure(status, problems, bool(arguments.get("json")))
        raise typer.Exit(code)

    return run


def _tell_failure(status: str, problems: list[Problem], json: bool) -> None:
    _failures.extend(problems)
    for line in problem_lines(problems):
        tell(line)
    if json:
        say_json({"status": status, "problems": [asdict(problem) for problem in problems]})


for _name, _command in COMMANDS.items():
    # Left to itself, the list of commands cuts each description off in mid-sentence.
    app.command(_name, short_help=(_command.__doc__ or "").partition("\n")[0])(_guarded(_command))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # SQLAlchemy logs a traceback for a Ctrl-C that comes while it closes a connection, and then hands it on.
    logging.getLogger("sqlalchemy").addHandler(logging.NullHandler())
    json = "--json" in sys.argv
    # Anywhere else, a URL would come back in some message, password and all.
    if any(
        _SECRET.match(word.removeprefix("--db=")) and "--db" not in (before, word[:4])
        for before, word in pairwise(sys.argv)
    ):
        _tell_failure("error", [Problem("a database's URL goes after --db")], json)
        sys.exit(2)
    try:
        app(prog_name="dss")
    except SystemExit as ending:
        if ending.code == 2 and json and not _failures:  # the parser has said on standard error what is wrong
            say_json(
                {
                    "status": "error",
                    "problems": [
                        asdict(Problem("the command was not understood; --help lists its arguments and flags"))
                    ],
                }
            )
        if any(thread.name == "solver" for thread in threading.enumerate()):
            # An interrupted solver that has not noticed yet would hold up, or crash, an orderly exit.
            sys.stdout.flush()
            os._exit(int(ending.code or 0))
        raise
