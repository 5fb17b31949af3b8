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
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import dss
from dss.desk.answers import failure, plain

PATIENCE = 60.0  # seconds from Stop until the process ends whatever it is doing


def _optimize(db: dss.Database, scenario: str, options: dict[str, Any]) -> Any:
    return {"runs": [db.optimize(scenario, **options).row]}


def _compare(db: dss.Database, scenario: str, options: dict[str, Any]) -> Any:
    comparison = db.compare(_plan_of_base(db) or "base", scenario, **options)
    return {"runs": comparison.runs, "figures": comparison.figures}


def _plan_of_base(db: dss.Database) -> int | None:
    """The newest plain run of `base`, if it still holds: saving a scenario is no reason to solve `base` again."""
    objective = next((row["objective"] for row in db.page("settings").rows), None) or "profit"
    for row in db.page("runs", descending=True, filters={"scenario": "=base", "objective": f"={objective}"}).rows:
        is_plain = row["kind"] in ("optimize", "compare") and not row["rules"] and "frozen_run" not in row["options"]
        if is_plain and row["status"] != "no_plan":
            return None if db.run(row["run_id"]).is_outdated() else row["run_id"]
    return None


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
    """Takes over standard output, so that nothing that a solver prints gets in between."""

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


def _await_stop(channel: _Channel) -> None:
    os.read(0, 1)
    deadline = time.monotonic() + PATIENCE
    while channel.text.endswith("storing the run") and time.monotonic() < deadline:  # a plan must not be cut off
        time.sleep(0.05)
    _thread.interrupt_main()
    time.sleep(max(0, deadline - time.monotonic()))
    os._exit(1)


def _work(job: dict[str, Any], channel: _Channel) -> Any:
    threading.Thread(target=_await_stop, args=[channel], daemon=True).start()
    with dss.listening(lambda text, *_: channel.send(text=text), lambda *figures: channel.send(search=figures)):
        return TASKS[job["task"]](dss.open(job["target"]), **job["arguments"])


def main() -> None:
    channel = _Channel()
    logging.getLogger("dss").addHandler(channel)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a server started in the background ignores it
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first
    try:
        outcome = {"result": _work(json.loads(sys.stdin.readline()), channel)}
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    except KeyboardInterrupt as stop:
        outcome = {"stopped": str(stop) or "stopped before any plan was found; nothing was stored"}
    except Exception as error:
        outcome = {"failure": failure(error)[1]}
    channel.send(**outcome)
    os._exit(0)  # a solver that has not noticed the interrupt would hold up an orderly exit


if __name__ == "__main__":
    main()
