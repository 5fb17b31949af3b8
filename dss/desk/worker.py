"""One job in a process of its own. The first line of input is the job, and the end of input means Stop.

So a worker also stops, and stores its plan, when the server is killed. Each line of output is a JSON object.
"""

from __future__ import annotations

import _thread
import contextlib
import json
import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from typing import Any, BinaryIO

import dss
from dss.desk.answers import failure, plain

PATIENCE = 60.0  # seconds from Stop until the process ends whatever it is doing


def _optimize(db: dss.Database, scenario: str, options: dict[str, Any]) -> Any:
    run = db.optimize(scenario, **options)
    return {"runs": [run.row], "overtime": _down_but_working(run)}


def _compare(db: dss.Database, scenario: str, against: str, options: dict[str, Any]) -> Any:
    comparison = db.compare(_newest_plan(db, against) or against, scenario, **options)
    overtime = _down_but_working(db.run(comparison.runs[-1]["run_id"]))
    return {"runs": comparison.runs, "figures": comparison.figures, "overtime": overtime}


def _newest_plan(db: dss.Database, scenario: str) -> int | None:
    """Its newest plain run, if that still holds: saving another scenario is no reason to solve this one again."""
    objective = next((row["objective"] for row in db.page("settings").rows), None) or "profit"
    filters = {"scenario": f"={scenario}", "objective": f"={objective}"}
    for row in db.page("runs", descending=True, filters=filters).rows:
        is_plain = row["kind"] in ("optimize", "compare") and not row["rules"] and "frozen_run" not in row["options"]
        if is_plain and row["status"] != "no_plan":
            return None if db.run(row["run_id"]).is_outdated() else row["run_id"]
    return None


def _down_but_working(run: dss.Run) -> list[str]:
    """The facilities that work overtime in a period in which they have no capacity, unlike their usual hours."""
    idle = run.page("facilities", filters={"max_capacity": "=0", "vendored": ">1e-6"}, limit=1_000).rows
    names = dict.fromkeys(row["facility"] for row in idle)
    bought_in_only = {row["facility"] for row in run.input_records("facilities") if row["max_capacity"] == 0}
    return [name for name in names if name not in bought_in_only]


def _explain_order(db: dss.Database, run: int, order: str) -> Any:
    return db.run(run).explain_order(order)


def _explain_sale(db: dss.Database, run: int, material: str, site: str, customer: str) -> Any:
    return db.run(run).explain_sale(material, site=site, customer=customer)


TASKS: dict[str, Callable[..., Any]] = {
    "optimize": _optimize,
    "compare": _compare,
    "explain_order": _explain_order,
    "explain_sale": _explain_sale,
}


class _Channel(logging.Handler):
    """The way to the server. It takes over standard output, so that nothing that a solver prints gets in between."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""  # what is going on
        self._stream = os.dup(1)
        os.dup2(2, 1)

    def send(self, **message: Any) -> None:
        self.text = message.get("text", self.text)
        line = json.dumps(plain(message)).encode() + b"\n"
        with contextlib.suppress(OSError):  # the server has gone, and the plan is still worth storing
            while line:
                line = line[os.write(self._stream, line) :]

    def emit(self, record: logging.LogRecord) -> None:
        self.send(notice=record.getMessage())


def _take_over_input() -> BinaryIO:
    """Moves the server's pipe off standard input.

    On Windows a library that is being loaded asks about standard input, and hangs while another thread is waiting to
    read from it. numpy is known to. The solvers are loaded later still, so no order of imports would be enough.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _await_stop(pipe: BinaryIO, channel: _Channel) -> None:
    pipe.read(1)
    deadline = time.monotonic() + PATIENCE
    while channel.text.endswith("storing the run") and time.monotonic() < deadline:  # a plan must not be cut off
        time.sleep(0.05)
    _thread.interrupt_main()
    time.sleep(max(0, deadline - time.monotonic()))
    os._exit(1)


def _work(channel: _Channel) -> Any:
    pipe = _take_over_input()
    job = json.loads(pipe.readline())
    threading.Thread(target=_await_stop, args=[pipe, channel], daemon=True).start()
    reporting = dss.listening(lambda text, *_: channel.send(text=text), lambda *figures: channel.send(search=figures))
    with reporting, dss.called_from("desk"):
        return TASKS[job["task"]](dss.open(job["target"]), **job["arguments"])


def main() -> None:
    channel = _Channel()
    logging.getLogger("dss").addHandler(channel)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a server started in the background ignores it
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first
    try:
        outcome = {"result": _work(channel)}
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    except KeyboardInterrupt as stop:
        outcome = {"stopped": str(stop) or "The solve was stopped before it found a plan, so nothing was stored."}
    except Exception as error:
        outcome = {"failure": failure(error)[1]}
    channel.send(**outcome)
    os._exit(0)  # a solver that has not noticed the interrupt would hold up an orderly exit


if __name__ == "__main__":
    main()
