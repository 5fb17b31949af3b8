"""The command that serves the desk."""

from __future__ import annotations

import os
import sys
from importlib.util import find_spec
from typing import Annotated

from typer import Option

import dss
from dss.cli.options import Db
from dss.cli.output import reporting, say, tell

_EXTRA = ("nicegui", "python_multipart", "starlette", "uvicorn")


def serve(
    db: Db = None,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8750,
    host: Annotated[str, Option(metavar="ADDRESS", help="Where to listen.")] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A further name by which the desk is reached, as via a proxy.")
    ] = None,
    read_only: Annotated[bool, Option("--read-only", help="Refuse every save, import and solve.")] = False,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Edit the tables, try what-ifs, solve and read the results in a browser, until Ctrl-C."""
    if not all(map(find_spec, _EXTRA)):
        raise dss.DataError("The desk needs the extra `serve`; install it, in a clone, with: pip install '.[serve]'")
    from dss.desk.server import Server

    with reporting():
        server = Server(db, host, port, allow_host or [], read_only, os.environ.get("DSS_TOKEN"))
    say(server.address)
    sys.stdout.flush()
    tell(f"Serving {server.database}{', read-only' * read_only}. Whoever has this address can use it. Ctrl-C ends it.")
    if not server.is_loopback:
        tell("warning: other machines can reach this port, and it is not encrypted; put a proxy with HTTPS in front")
    server.run(open_browser=not no_browser)
