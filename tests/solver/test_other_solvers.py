import os
import re
import shutil
import subprocess
from pathlib import Path

import highspy
import pytest
from pytest import approx

import dss
from tests.plants import SEEDS, mill
from tests.support import fill, solved

# A setup costs 4 and the shed 1 a period: (30 - 4 - 1) x 2. As they are, the names would break a model file.
SETUPS = mill(
    2,
    activities=[{"facility": "mill", "activity": "roll", "setup_cost": 4}],
    storage_areas=[{"storage_area": "shed", "fixed_cost": 1}],
    purchases=[{"material": name, "price": 2} for name in ("ore", "é 1", "e-1", "e+1")],
)


def need(program):
    if not shutil.which(program) and os.environ.get("DSS_TEST_SOLVERS") != "required":
        pytest.skip(f"the solver {program} is not installed")


@pytest.fixture(params=["glpk", "cbc", "appsi_highs"])
def solver(request):
    if request.param != "appsi_highs":
        need({"glpk": "glpsol"}.get(request.param, request.param))
    return request.param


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


@pytest.mark.parametrize(("name", "flag", "optimum"), [("m.lp", "--lp", 50), ("m.mps", "--freemps", -50)])
def test_a_model_file_is_read_to_the_same_optimum(sqlite_db, name, flag, optimum):
    solved(fill(sqlite_db, SETUPS), write_model=name)
    assert "run(mill,roll,2)" in Path(name).read_text()
    reader = highspy.Highs()
    reader.silent()
    reader.readModel(name)
    reader.run()
    assert reader.getObjectiveValue() == approx(optimum)
    need("glpsol")
    subprocess.run(["glpsol", flag, name, "-o", "found.txt"], check=True, capture_output=True)
    assert float(re.search(r"Objective:.*= (\S+)", Path("found.txt").read_text())[1]) == optimum


def test_an_unknown_solver_or_file_type_is_refused(sqlite_db):
    for options in ({"solver": "abacus"}, {"write_model": "model.txt"}):
        with pytest.raises(dss.UsageError):
            fill(sqlite_db, mill()).optimize(**options)
