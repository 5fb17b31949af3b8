"""Solving in threads. Python hears no Ctrl-C during a call into C++, and the solver may be slow to see the clock."""

from __future__ import annotations

import contextlib
import contextvars
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from dss.interrupts import ctrl_c_held
from dss.solver.options import Clock

Result = TypeVar("Result")

# A thread that comes back from the solver waits so long for Python's lock. The usual 5 ms is more than a trial takes.
_SWITCH_INTERVAL = 2e-4
_PATIENCE = 0.4  # seconds that a solver gets to notice that it is to stop


def started(work: Callable[[], Result]) -> Future[Result]:
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as fault:
            future.set_exception(fault)

    # No daemon: Python would end it in the midst of C++ on its way out, which can crash.
    threading.Thread(target=contextvars.copy_context().run, args=[run], name="solver").start()
    return future


def is_background() -> bool:
    """True in a thread that another one waits for, with an eye on the clock."""
    return threading.current_thread().name == "solver"


def finishes(work: Callable[[], object], clock: Clock, meanwhile: Callable[[], object] = lambda: None) -> bool:
    """False if the time ran out or Ctrl-C came, and the work had to be left running."""
    began = time.perf_counter()
    future = started(work)
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    try:
        while not _is_done(future, min(0.1, clock.left)) and not clock.is_over:
            meanwhile()
    except KeyboardInterrupt:
        clock.root.interrupted = True
    finally:
        sys.setswitchinterval(usual)
    with contextlib.suppress(KeyboardInterrupt):
        _is_done(future, _PATIENCE)
    clock.root.solver_seconds += time.perf_counter() - began
    if is_done := future.done():
        future.result()
    return is_done


def _is_done(future: Future[object], within: float) -> bool:
    with ctrl_c_held():  # or it could leave the future locked, and the solver's thread would never end
        return bool(wait([future], within).done)
