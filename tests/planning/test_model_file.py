"""A written model, solved by HiGHS alone, has the optimum that dss gives."""

from pathlib import Path

import highspy
import pyomo.environ as pyo
import pytest

import dss
from tests.oracle.open_limits import open_tables
from tests.support import fill, solved

pytestmark = pytest.mark.slow

ENDLESS = {"purchases": [{"material": "x", "price": 1, "order_cost": 5}], "sales": [{"material": "x", "price": 2}]}
MAKE = {"facility": "shop", "activity": "make"}
# Under `revenue` nothing speaks against making any amount and scrapping it. 19 + 4 are sold at 7.
WASTEFUL = {
    "times": 2,
    "settings": [{"objective": "revenue"}],
    "materials": [{"material": "b", "scrap_cost": 1}],
    "activities": [MAKE | {"setup_cost": 30}],
    "activity_outputs": [MAKE | {"material": "b"}],
    "sales": [{"material": "b", "price": 7, "max_qty": 19}],
    "sale_times": [{"material": "b", "period": 2, "max_qty": 4}],
}


def optimum_of(path, sense):
    """In the sign of a run whose objective has this sense."""
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.setOptionValue("mip_rel_gap", 0)
    highs.run()
    status = highs.getModelStatus().name
    if status != "kOptimal":
        return status.removeprefix("k").lower()
    return highs.getObjectiveValue() * (-sense if path.endswith(".mps") else 1)


def test_an_unbounded_model_is_called_so_and_blames_no_time_limit(sqlite_db):
    run = fill(sqlite_db, ENDLESS).optimize(write_model="m.lp")
    assert run.status == "unbounded" and "time" not in run.message
    assert not Path("m.lp").exists()
    with pytest.raises(dss.DataError, match="max_qty"):
        sqlite_db.model()


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
def test_a_model_that_only_its_solve_bounds_is_written(sqlite_db, name):
    run = solved(fill(sqlite_db, WASTEFUL), write_model=name)
    assert run.objective_value == optimum_of(name, run.sense) == pytest.approx(161)


def test_a_model_that_only_its_solve_bounds_is_handed_to_pyomo(sqlite_db):
    model = fill(sqlite_db, WASTEFUL).model()
    pyo.SolverFactory("highs").solve(model)
    assert pyo.value(model.objective) == pytest.approx(161)


def test_a_missing_folder_is_refused_before_the_solve(sqlite_db):
    with pytest.raises(dss.DataError, match="there is no folder"):
        fill(sqlite_db, WASTEFUL).optimize(write_model="nowhere/m.lp")
    assert not sqlite_db.query_rows("SELECT run_id FROM runs")


@pytest.mark.parametrize("seed", range(10))
def test_random_data_with_open_limits_ends_as_it_does_with_no_file(sqlite_db, seed):
    def outcome(**options):
        try:
            run = solved(sqlite_db, diagnosis_limit=0, **options)
        except dss.DataError as error:
            return {problem.column for problem in error.problems}, None
        return run.objective_value if run.has_plan else run.status, run.sense

    name = "m.mps" if seed % 4 < 2 else "m.lp"
    fill(sqlite_db, open_tables(seed))
    plain, sense = outcome()
    expected = pytest.approx(plain, rel=1e-6, abs=1e-4) if isinstance(plain, float) else plain
    assert outcome(write_model=name)[0] == expected
    if isinstance(plain, float) or plain == "infeasible":
        assert optimum_of(name, sense) == expected
