import signal
import subprocess
import sys

import pytest

from dss.interrupts import ctrl_c_held
from tests.plants import hard_to_prove, mill, step
from tests.support import fill

pytestmark = pytest.mark.slow

# The command line, with one Ctrl-C just before or after a call in a library.
SCRIPT = """import signal, threading
from concurrent.futures._base import _AcquireFutures
from sqlalchemy.engine.base import RootTransaction
from dss.__main__ import main
signal.signal(signal.SIGINT, signal.default_int_handler)
owner, name = {}, {!r}
usual = getattr(owner, name)
def interrupted(self):
    if threading.current_thread() is not threading.main_thread():
        return usual(self)
    setattr(owner, name, usual)
    {}
setattr(owner, name, interrupted)
main()"""
CTRL_C = "signal.raise_signal(signal.SIGINT)"
IN_A_COMMIT = SCRIPT.format("RootTransaction", "_do_commit", f"{CTRL_C}; usual(self)")
WITH_FUTURES_LOCKED = SCRIPT.format("_AcquireFutures", "__enter__", f"usual(self); {CTRL_C}")
AGAIN_AND_AGAIN = SCRIPT.format("_AcquireFutures", "__enter__", f"usual(self); owner.__enter__ = interrupted; {CTRL_C}")


def ran(script, db, *arguments):
    command = [sys.executable, "-c", script, *arguments, "--db", db.name]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize(("presses", "expected"), [(1, ["begun", "ended"]), (2, ["begun"])])
def test_the_first_ctrl_c_waits_for_the_block_and_the_second_does_not(presses, expected, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores Ctrl-C
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    done = []
    with pytest.raises(KeyboardInterrupt), ctrl_c_held():
        done.append("begun")
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        done.append("ended")
    assert (done, signal.getsignal(signal.SIGINT)) == (expected, signal.default_int_handler)


def test_ctrl_c_in_a_commit_is_no_unexpected_error(sqlite_db):
    done = ran(IN_A_COMMIT, sqlite_db, "runs")
    assert (done.returncode, done.stderr) == (130, "error: interrupted\n")


def test_ctrl_c_while_a_sweep_looks_at_its_workers_ends_it(sqlite_db):
    fill(sqlite_db, mill(scenario_changes=[step(1, "sales.price", "set", 5)]))
    done = ran(WITH_FUTURES_LOCKED, sqlite_db, "sweep", "s", "--vary", "1.value=4,5,6", "--workers", "2")
    assert (done.returncode, "--resume 1" in done.stderr, "Traceback" in done.stderr) == (130, True, False)


@pytest.mark.parametrize("pressing", [WITH_FUTURES_LOCKED, AGAIN_AND_AGAIN], ids=["once", "repeatedly"])
def test_ctrl_c_while_a_program_looks_at_the_solver_lets_the_program_end(sqlite_db, pressing):
    script = pressing.removesuffix("main()") + (
        "import dss, sys\ntry: dss.open(sys.argv[-1]).optimize(gap=0)\nexcept KeyboardInterrupt: pass"
    )
    done = ran(script, fill(sqlite_db, hard_to_prove()))
    assert (done.returncode, done.stderr) == (0, "")
