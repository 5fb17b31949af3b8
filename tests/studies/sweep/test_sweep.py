import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from pytest import approx

import dss
from dss.solver.highs import Highs
from tests.oracle.random_data import random_tables
from tests.plants import LOSING, change, changed, mill, step
from tests.support import DSS, fill, run_dss, solved

pytestmark = pytest.mark.slow

# The mill has `value` x 10 through `to_period`, and must sell 2 a period.
OUTAGE = mill(
    3,
    sales=[{"material": "bar", "price": 5, "min_qty": 2}],
    scenario_changes=[step(1, "facilities.max_capacity", "scale", 1, to_period=1)],
    measure_terms=[{"measure": "tons", "term": 1, "source": "sales"}],
)
LONG = ["1.value=0.3:1:20", "1.to_period=1,2,3"]


def by_hand(case):
    value, periods = case["values"].values()
    return approx(90 - 30 * (1 - value) * periods)


def test_each_case_is_a_row_whatever_its_fate(db):
    done = fill(db, OUTAGE).sweep("s", ["1.value=-1,0.1,0.5", "1.to_period=1:3:2"], workers=1)
    assert [(*case["values"].values(), case["status"], case["profit"]) for case in done.cases] == [
        (-1, 1, "data_error", None),
        (-1, 3, "data_error", None),
        (0.1, 1, "infeasible", None),
        (0.1, 3, "infeasible", None),
        (0.5, 1, "optimal", 75),
        (0.5, 3, "optimal", 45),
    ]
    query = "SELECT value_1, value_2, line_purchases, quantity FROM sweep_cases NATURAL JOIN sweep_measures"
    assert db.query(f"{query} ORDER BY case_no").values.tolist() == [[0.5, 1, -50, 25], [0.5, 3, -30, 15]]
    assert db.runs().empty


def test_each_case_starts_from_the_one_next_to_it(sqlite_db, monkeypatch):
    rates, start_from = [], Highs.start_from

    def noted(self, other):
        rates.append([1 / each.matrix.rows.factor[0] for each in (other, self)])
        return start_from(self, other)

    monkeypatch.setattr(Highs, "start_from", noted)
    changes = [step(1, "sales.price", "set", 5), step(2, "activities.rate", "set", 1)]
    done = fill(sqlite_db, mill(scenario_changes=changes)).sweep("s", ["1.value=5,6", "2.value=1,0.5"], workers=1)
    assert [case["profit"] for case in done.cases] == [30, 15, 40, 20]
    assert rates == [[1, 0.5], [0.5, 0.5], [0.5, 1]]


@pytest.mark.parametrize(("seed", "workers"), [(1, 1), (5, 2)])
def test_cases_equal_separate_runs_in_any_order(sqlite_db, seed, workers):
    def tables(price, lead):
        changes = [step(1, "sales.price", "scale", price), step(2, "arcs.lead_time", "add", lead)]
        return given | {"scenario_changes": changes}

    given = random_tables(seed)
    fill(sqlite_db, tables(1, 0))
    forth = sqlite_db.sweep("s", ["1.value=0.5,2", "2.value=0,1"], workers=workers, gap=0).cases
    back = sqlite_db.sweep("s", ["1.value=2,0.5", "2.value=1,0"], workers=1, gap=0).cases
    for case, again in zip(forth, reversed(back), strict=True):
        run = solved(fill(sqlite_db, tables(*case["values"].values())), scenario="s")
        shipments = sum(row["shipment"] for row in run.records("arcs")) if run.has_plan else None
        for each in (case, again):
            assert (each["status"], each["objective_value"], each["shipments"]) == (
                run.status,
                approx(run.objective_value),
                shipments,
            )


def started(db, *more):
    """A sweep in a process group of its own, once it has stored a case."""
    command = [*DSS, "sweep", "s", "--vary", LONG[0], "--vary", LONG[1], "--db", db.name, "--json", *more]
    with open("cases.json", "w") as out:
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.PIPE, text=True, start_new_session=True)
    while not db.query_rows("SELECT 1 FROM sweep_cases LIMIT 1"):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)
    return process


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_sweep_resumes_on_the_inputs_that_it_began_with(sqlite_db, stop):
    process = started(fill(sqlite_db, OUTAGE), "--workers", "2")
    # Ctrl-C reaches the whole group; a kill only the sweep, whose workers must then end by themselves.
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
    said = process.communicate(timeout=60)[1]
    if stop == signal.SIGINT:
        assert (process.returncode, "--resume 1" in said, "Traceback" in said) == (130, True, False)
    assert 0 < len(sqlite_db.query("SELECT * FROM sweep_cases")) < 60
    sqlite_db.query("UPDATE sales SET price = 50")
    cases = json.loads(run_dss("sweep", "--resume", 1, "--workers", 1, "--db", sqlite_db.name, "--json").stdout)
    assert len(cases) == 60 and all(case["profit"] == by_hand(case) for case in cases)


def test_a_cluster_finishes_the_sweep_though_a_worker_is_killed(sqlite_db, tmp_path):
    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--scheduler-file", tmp_path / "at.json", "--no-dashboard"]
        return subprocess.Popen([*command, "--host", "127.0.0.1"], stderr=subprocess.DEVNULL, cwd=tmp_path / "away")

    (tmp_path / "away").mkdir()
    cluster = [dask("scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0")]
    try:
        cluster += [dask("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        while not Path("at.json").exists() or not Path("at.json").read_text().endswith("}"):
            assert cluster[0].poll() is None
            time.sleep(0.1)
        from distributed import Client

        address = json.loads(Path("at.json").read_text())["address"]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        process = started(fill(sqlite_db, OUTAGE), "--scheduler", address)
        cluster[1].kill()
        assert len(sqlite_db.query("SELECT * FROM sweep_cases")) < 60
        assert process.wait(120) == 0, process.stderr.read()
    finally:
        for each in cluster:
            each.kill()
    cases = json.loads(Path("cases.json").read_text())
    assert len(cases) == 60 and all(case["profit"] == by_hand(case) for case in cases)


@pytest.mark.parametrize(
    ("vary", "error", "words"),
    [
        (["2.value=1,2"], dss.DataError, "has no step 2"),
        (["1.valeu=1,2"], dss.UsageError, "did you mean 'value'"),
        (["1.value=1:2"], dss.UsageError, "must have the form"),
        (["1.value=nan"], dss.UsageError, "not a finite number"),
        (["1.to_period=1.5"], dss.UsageError, "not a whole number"),
        (["1.value=1", "1.value=2"], dss.UsageError, "varied twice"),
        (["1.value=0:1:1000", "1.end_value=0:1:1000"], dss.UsageError, "the limit is 100,000"),
    ],
)
def test_a_bad_grid_is_refused_before_any_solving(sqlite_db, vary, error, words):
    with pytest.raises(error, match=words):
        fill(sqlite_db, OUTAGE).sweep("s", vary)
    assert sqlite_db.query("SELECT * FROM sweeps").empty


def test_a_sweep_has_the_new_lines(sqlite_db):
    db = fill(sqlite_db, changed(LOSING, change("sites.fixed_cost", "set", 0)))
    db.sweep("s", "1.value=10,40", workers=1)
    cases = db.query("SELECT profit, line_fixed, line_closing FROM sweep_cases ORDER BY case_no")
    assert cases.to_numpy().tolist() == [[60, -30, 0], [-5, 0, -5]]
