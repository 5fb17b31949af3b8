"""Solves in processes of their own, and what they have reported so far. They belong to the server, not to a tab."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import threading
import time
from typing import Any

import dss
from dss.desk.answers import listed
from dss.desk.worker import PATIENCE

_MOST_POINTS = 2_000
_MOST_QUESTIONS = 4


class Job:
    """A worker process, and what it has reported."""

    def __init__(self, number: int, target: str | None, task: str, arguments: dict[str, Any]) -> None:
        self._about = {"number": number, "task": task, "arguments": arguments}
        self._told: dict[str, Any] = {"text": "starting", "notices": [], "points": []}
        self._started = time.monotonic()
        self._seconds = 0.0
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dss.desk.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            # Ctrl-C in the terminal must reach it once, as a Stop: a second would interrupt the storing of its plan.
            process_group=0,  # not a session: Linux shares out processors by session, whatever the priority
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._input = self._process.stdin
        self._output = self._process.stdout
        # The target may hold a password, which the list of processes would show among the arguments.
        self._input.write(json.dumps({"target": target, "task": task, "arguments": arguments}).encode() + b"\n")
        self._input.flush()
        self._reader = threading.Thread(target=self._follow, daemon=True)
        self._reader.start()

    @property
    def is_running(self) -> bool:
        return self._reader.is_alive()

    def state(self) -> dict[str, Any]:
        running = self.is_running
        seconds = time.monotonic() - self._started if running else self._seconds
        return self._about | self._told | {"running": running, "stopping": self._input.closed, "seconds": seconds}

    def stop(self) -> None:
        with contextlib.suppress(OSError):
            self._input.close()

    def wait(self, seconds: float | None = None) -> None:
        self._reader.join(seconds)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _follow(self) -> None:
        with self._output:
            for line in self._output:
                with contextlib.suppress(ValueError):  # a line that an interrupt has cut short
                    self._note(json.loads(line))
        code = self._process.wait()
        self.stop()
        self._seconds = time.monotonic() - self._started
        if not self._told.keys() & {"result", "stopped", "failure"}:
            cause = f"The solver ended with no answer (exit code {code}). The server may have run out of memory."
            self._told["failure"] = listed([dss.Problem(cause)])

    def _note(self, message: dict[str, Any]) -> None:
        if "notice" in message:
            self._told["notices"].append(message["notice"])
        elif "search" in message:
            points = self._told["points"]
            if not points or points[-1][1:] != message["search"]:
                points = [*points, [time.monotonic() - self._started, *message["search"]]]
            self._told["points"] = points if len(points) <= _MOST_POINTS else points[::2]
        else:
            self._told |= message


class Jobs:
    """One solve at a time, which every browser sees, and questions that store nothing."""

    def __init__(self, target: str | None) -> None:
        self._target = target
        self._lock = threading.Lock()
        self._started: list[Job] = []
        self._count = 0
        self.solve: Job | None = None

    def start_solve(self, task: str, **arguments: Any) -> Job:
        with self._lock:
            if self.solve and self.solve.is_running:
                raise dss.DataError("Another solve is under way. Wait for it, or stop it on the Solve screen.")
            self.solve = self._start(task, arguments)
            return self.solve

    def ask(self, task: str, **arguments: Any) -> Any:
        with self._lock:
            if sum(job.is_running for job in self._started) > _MOST_QUESTIONS:
                raise dss.DataError("The server is working on several other questions. Ask again in a minute.")
            job = self._start(task, arguments)
        job.wait()
        state = job.state()
        if "result" not in state:
            raise dss.DataError(state.get("stopped") or "\n".join(p["text"] for p in state["failure"]["problems"]))
        return state["result"]

    def close(self) -> None:
        """Gives a solve the time to store its best plan, unless a further Ctrl-C comes."""
        try:
            if self.solve and self.solve.is_running:
                print("Stopping the solve, and storing its best plan.", file=sys.stderr)
                self.solve.stop()
                self.solve.wait(PATIENCE)
        finally:
            for job in self._started:
                job.kill()

    def _start(self, task: str, arguments: dict[str, Any]) -> Job:
        self._count += 1
        job = Job(self._count, self._target, task, arguments)
        self._started = [*(each for each in self._started if each.is_running), job]
        return job
