"""Real kills, real locks, a disk that really refuses, and two processes at once."""

import json
import re
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import dss
from dss import progress
from dss.schema import RESULT_TABLES
from tests.plants import SEEDS, hard_to_prove, mill
from tests.support import DSS, fill, run_dss, solved

pytestmark = pytest.mark.slow

# Runs the command, and is killed after its nth bulk insert.
DYING = """
import os, sys, dss.database.store as store
left, insert = int(sys.argv.pop(1)), store.insert
def dying(*arguments):
    global left
    insert(*arguments)
    if not (left := left - 1):
        os.kill(os.getpid(), 9)
store.insert = dying
from dss.cli.main import main
main()
"""
# Runs the command, and says on standard error when the search has a plan.
TELLING = """
import sys, dss.progress as progress
from dss.cli.main import main
with progress.listening(lambda text, *_: "gap" in text and print("searching", file=sys.stderr, flush=True)):
    main()
"""


def start(*command):
    return subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def counts(db):
    return db.query_rows("SELECT " + ", ".join(f"(SELECT count(*) FROM {t}) AS {t}" for t in ("runs", *RESULT_TABLES)))


@pytest.mark.parametrize("inserts", [1, 5])
def test_a_killed_optimize_or_import_leaves_nothing_of_itself(db, target, inserts):
    run = solved(fill(db, mill()))
    before = counts(db)
    for command in (["optimize"], ["import", SEEDS / "bakery"]):
        assert start(sys.executable, "-c", DYING, inserts, *command, "--db", target).wait(60) == -9
        assert counts(db) == before and not run.is_stale()


def test_a_kill_while_the_file_is_half_written_is_rolled_back(sqlite_db):
    size = Path(fill(sqlite_db, mill(10_000)).name).stat().st_size
    process = start(*DSS, "optimize", "--db", sqlite_db.name)
    while process.poll() is None and Path(sqlite_db.name).stat().st_size == size:
        time.sleep(0.001)
    process.kill()
    process.wait()
    assert sqlite_db.query_rows("PRAGMA integrity_check") == [{"integrity_check": "ok"}]
    found = counts(sqlite_db)[0]
    assert (found["runs"], found["result_sales"], found["result_limits"]) in [(0, 0, 0), (1, 10_000, 10_000)]


def test_a_full_disk_changes_nothing_and_the_results_are_kept(sqlite_db):
    size = Path(fill(sqlite_db, mill(500)).name).stat().st_size

    def full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    said = [
        run_dss(*c, "--db", sqlite_db.name, preexec_fn=full) for c in (["optimize"], ["import", SEEDS / "steel-mill"])
    ]
    assert [(done.returncode, "disk full" in done.stderr) for done in said] == [(1, True)] * 2
    assert counts(sqlite_db)[0]["runs"] == 0
    (run,) = sqlite_db.load_runs(re.search(r"--load (\S+)", said[0].stderr)[1])
    assert (run.profit, run.is_stale(), run.verify()) == (15_000, False, [])


def test_two_at_once_both_store_their_runs(db, target):
    fill(db, mill(300))
    both = [start(*DSS, "optimize", "--db", target, "--json") for _ in range(2)]
    assert sorted(json.loads(process.communicate(timeout=120)[0])["run_id"] for process in both) == [1, 2]
    assert [(db.run(n).profit, db.run(n).verify()) for n in (1, 2)] == [(9_000, [])] * 2


def test_an_edit_during_a_solve_is_not_blocked_and_does_not_enter_the_run(db, target, monkeypatch):
    monkeypatch.setenv("DSS_LOCK_WAIT", "0")
    with progress.listening(lambda text, *_: text.startswith("solving") and db.query("UPDATE sales SET price = 9")):
        run = solved(fill(db, mill()))
    assert run.profit == 30 and run.is_stale()
    for command in ("explain", "verify"):
        assert "the tables have changed since run 1" in run_dss(command, "--db", target).stderr
    assert "changed since" in run_dss("runs", "--db", target).stdout
    assert solved(db).profit == 70


def editor_lock(store):
    """What an editor with unsaved changes holds: others can read, but not store a run."""
    return store.transaction(["BEGIN IMMEDIATE" if store.is_sqlite else "LOCK TABLE runs IN EXCLUSIVE MODE"])


def test_results_wait_for_a_lock_and_say_so(db, store, target):
    fill(db, mill())
    with editor_lock(store):
        process = start(*DSS, "optimize", "--db", target)
        assert "locked by another program. Waiting" in process.stderr.readline()
    assert process.wait(60) == 0 and db.run().profit == 30


def test_results_go_to_a_file_if_the_lock_stays(db, store, target, monkeypatch):
    fill(db, mill())
    monkeypatch.setenv("DSS_LOCK_WAIT", "0.3")
    with editor_lock(store):
        done = run_dss("optimize", "--db", target)
    assert done.returncode == 1 and "still locked" in done.stderr and db.runs().empty
    assert run_dss(*re.search(r"dss (runs --load \S+)", done.stderr)[1].split(), "--db", target).returncode == 0
    assert (db.run().profit, db.run().verify()) == (30, [])
    with pytest.raises(dss.DataError, match="not a file of results"):
        db.load_runs(SEEDS / "bakery" / "sales.csv")


def test_ctrl_c_keeps_the_best_plan(sqlite_db):
    fill(sqlite_db, hard_to_prove())
    process = start(sys.executable, "-c", TELLING, "optimize", "--db", sqlite_db.name, "--json")
    assert process.stderr.readline() == "searching\n"
    process.send_signal(signal.SIGINT)
    assert json.loads(process.communicate(timeout=30)[0])["status"] == "feasible"
    assert process.returncode == 0 and "Interrupted" in sqlite_db.run().message and sqlite_db.run().verify() == []


def test_ctrl_c_before_any_plan_stores_nothing(sqlite_db):
    tables = hard_to_prove()
    tables["stocks"] = [stock | {"deviation_cost": None} for stock in tables["stocks"]]
    fill(sqlite_db, tables)
    process = start(sys.executable, "-c", TELLING.replace('"gap"', '"none yet"'), "optimize", "--db", sqlite_db.name)
    assert process.stderr.readline() == "searching\n"
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode == 130 and sqlite_db.runs().empty
