import json
import os
import re
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path
from random import Random

import highspy
import pytest
from pytest import approx

import dss
from dss.solver.interfaces import Interface, Reply
from tests.plants import SEEDS, hard_to_prove, mill
from tests.support import fill, run_dss, solved

pytestmark = pytest.mark.slow

# A setup costs 4 and the shed 1 a period: (30 - 4 - 1) x 2. As they are, the names would break a model file.
SETUPS = mill(
    2,
    activities=[{"facility": "mill", "activity": "roll", "setup_cost": 4}],
    storage_areas=[{"storage_area": "shed", "fixed_cost": 1}],
    purchases=[{"material": name, "price": 2} for name in ("ore", "é 1", "e-1", "e+1")],
)


PROGRAMS = {"glpk": "glpsol", "cbc": "cbc"}
MODULES = {
    "appsi_highs": "highspy",
    "scip": "pyscipopt",
    "gurobi": "gurobipy",
    "cplex": "cplex",
    "xpress": "xpress",
}


def need(solver):
    found = shutil.which(PROGRAMS[solver]) if solver in PROGRAMS else find_spec(MODULES[solver])
    if not found and os.environ.get("DSS_TEST_SOLVERS") != "required":
        pytest.skip(f"the solver {solver} is not installed")


@pytest.fixture(params=[*PROGRAMS, *MODULES])
def solver(request):
    need(request.param)
    return request.param


def knapsack(seed):
    """Tables in which whole lots compete for one facility, and their best profit by dynamic programming."""
    random, room = Random(seed), 400
    lots = [(hours := random.randint(20, 90), hours + random.randint(0, 25)) for _ in range(25)]
    best = [0] * (room + 1)
    for hours, gain in lots:
        best = [max(most, best[left - hours] + gain) if left >= hours else most for left, most in enumerate(best)]
    shop = {"facility": "shop"}
    return best[room], {
        "facilities": [shop | {"max_capacity": room}],
        "activities": [
            shop | {"activity": str(n), "max_qty": hours, "lot_size": hours, "cost": -gain / hours}
            for n, (hours, gain) in enumerate(lots)
        ],
    }


def test_another_solver_finds_the_same_plan_and_duals(sqlite_db, solver):
    sqlite_db.load(SEEDS / "bakery")
    run = solved(sqlite_db, solver=solver, time_limit=60)
    assert (run.status, run.profit, run.solver) == ("optimal", approx(365), solver)
    assert [row["dual"] for row in run.records("limits")] == approx([30, 1])


def test_a_solver_that_reports_few_digits_still_gives_a_plan_that_adds_up(sqlite_db, solver):
    thirds = [{"facility": "mill", "activity": "roll", "material": "ore", "per_unit": 1 / 3}]
    tables = mill(
        activity_inputs=thirds,
        facilities=[{"facility": "mill"}],
        sales=[{"material": "bar", "price": 5, "max_qty": 4e6}],
    )
    assert solved(fill(sqlite_db, tables), solver=solver).profit == approx(4e6 * (5 - 2 / 3), rel=1e-12)


def test_another_solver_handles_whole_numbers_and_no_plan(sqlite_db, solver):
    run = solved(fill(sqlite_db, SETUPS), solver=solver)
    assert (run.status, run.profit, run.dual_kind) == ("optimal", 50, "fixed_integers")
    sqlite_db.query("UPDATE sales SET min_qty = 12")
    assert sqlite_db.optimize(solver=solver).status == "infeasible"
    endless = mill(facilities=[{"facility": "mill"}], sales=[{"material": "bar", "price": 5}])
    assert fill(sqlite_db, endless).optimize(solver=solver).status == "unbounded"


@pytest.mark.parametrize("gap", [0, 0.02, 0.3])
def test_no_plan_is_better_than_the_stored_bound(sqlite_db, solver, gap):
    for seed in range(2):
        best, tables = knapsack(seed)
        run = fill(sqlite_db, tables).optimize(solver=solver, gap=gap)
        assert run.status == "optimal"
        assert run.profit - 1e-4 <= best <= run.bound + 1e-4 <= run.profit * (1 + gap) + 2e-4


def test_a_solver_that_is_out_of_time_gives_its_plan_and_its_bound(sqlite_db, solver):
    run = fill(sqlite_db, hard_to_prove()).optimize(solver=solver, time_limit=1, threads=1)
    # Fractions of lots can split the demands evenly, so the search starts from a bound of 0.
    assert (run.status, run.bound) == ("feasible", approx(0, abs=1e-3)) and run.profit < 0


@pytest.mark.parametrize("name", ["gurobi", "cplex", "xpress"])
def test_a_model_past_the_free_licence_is_an_error_and_no_run(sqlite_db, name):
    need(name)
    with pytest.raises(dss.DataError, match=f"(?i)solver {name} failed: .*(licen|limit|too many)"):
        fill(sqlite_db, mill(1200)).optimize(solver=name)
    assert sqlite_db.runs().empty


def test_a_solver_that_fails_is_not_taken_for_one_that_is_out_of_time(sqlite_db, monkeypatch):
    monkeypatch.setattr(Interface, "solve", lambda *_: Reply("error", "reading\nError 7: out of memory\n"))
    with pytest.raises(dss.DataError, match="appsi_highs failed: Error 7: out of memory"):
        fill(sqlite_db, SETUPS).optimize(solver="appsi_highs", time_limit=60)


def test_the_number_of_threads_can_change_within_a_process(sqlite_db):
    fill(sqlite_db, SETUPS)
    for name, threads in (("appsi_highs", 1), ("appsi_highs", 2), ("highs", 1), ("appsi_highs", None)):
        assert solved(sqlite_db, solver=name, threads=threads).profit == 50


@pytest.mark.parametrize("name", ["appsi_highs", "gurobi", "xpress"])
def test_no_banner_gets_into_json(sqlite_db, name):
    need(name)
    done = run_dss("optimize", "--db", fill(sqlite_db, mill()).name, "--solver", name, "--json")
    assert (json.loads(done.stdout)["profit"], done.stderr) == (30, "")


@pytest.mark.parametrize(("name", "flag", "optimum"), [("m.lp", "--lp", 50), ("m.mps", "--freemps", -50)])
def test_a_model_file_is_read_to_the_same_optimum(sqlite_db, name, flag, optimum):
    solved(fill(sqlite_db, SETUPS), write_model=name)
    assert "run(mill,roll,2)" in Path(name).read_text()
    reader = highspy.Highs()
    reader.silent()
    reader.readModel(name)
    reader.run()
    assert reader.getObjectiveValue() == approx(optimum)
    need("glpk")
    subprocess.run(["glpsol", flag, name, "-o", "found.txt"], check=True, capture_output=True)
    assert float(re.search(r"Objective:.*= (\S+)", Path("found.txt").read_text())[1]) == optimum


def test_an_unknown_solver_or_file_type_is_refused(sqlite_db):
    for options in ({"solver": "abacus"}, {"write_model": "model.txt"}):
        with pytest.raises(dss.UsageError):
            fill(sqlite_db, mill()).optimize(**options)
