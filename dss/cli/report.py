"""The command that writes the report."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Option

import dss
from dss.cli.options import Db, Json, RunId
from dss.cli.output import reporting, say, say_json


def report(
    run_id: RunId = None,
    db: Db = None,
    out: Annotated[Path | None, Option(metavar="FILE.html", help="The file to write. Default: report.html.")] = None,
    against: Annotated[int | None, Option(metavar="RUN", help="Also show how the run differs from this one.")] = None,
    sweep: Annotated[int | None, Option(metavar="N", help="Also draw this sweep.")] = None,
    json: Json = False,
) -> None:
    """Write one HTML page about a run, which opens offline, can be mailed and prints well."""
    with reporting():
        path = dss.open(db).report(out, run=run_id, against=against, sweep=sweep).absolute()
    if json:
        say_json({"path": str(path), "bytes": path.stat().st_size})
    else:
        say(f"The report is in {path}; open it in a browser.")
