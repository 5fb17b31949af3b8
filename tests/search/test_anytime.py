"""Whenever the search is stopped, its plan keeps the rules and its bound is true. Fixtures verify every plan."""

import math
from itertools import count

import numpy as np
import pytest

from dss.search import parameters
from dss.search.search import Search
from dss.solver import options
from dss.solver.options import Options
from tests.benchmarks.generators.networks import goods
from tests.model.test_random import close_to, outcome
from tests.oracle.model import optimum
from tests.oracle.random_data import random_tables
from tests.search.chains import Chain
from tests.search.support import FOR_LITTLE_DATA, shop
from tests.support import fill, matrix_of

pytestmark = pytest.mark.slow


@pytest.fixture(params=list(FOR_LITTLE_DATA))
def every_step(request, monkeypatch):
    """Makes little data take the steps that are meant for more."""
    monkeypatch.setattr(parameters, "DEFAULTS", FOR_LITTLE_DATA[request.param])


def data(seed):
    return random_tables(seed, business=True) if seed % 2 else Chain(seed, trucks=seed % 4 == 0).tables


@pytest.mark.parametrize("seed", range(8))
def test_under_any_time_limit_the_bound_is_never_beyond_the_optimum(sqlite_db, every_step, monkeypatch, seed):
    tables = data(seed)
    best, db, ticks = optimum(tables, objective="profit"), fill(sqlite_db, tables), count()
    # Each look at the clock takes a millisecond, so that the limits fall into all steps on any machine.
    monkeypatch.setattr(options, "monotonic", lambda: next(ticks) / 1_000)
    for limit in (0, 0.03, 0.1, 0.3, 1):
        run = db.optimize(objective="profit", time_limit=limit, gap=0)
        if isinstance(best, str):
            assert run.status in (best, "no_plan")
            continue
        slack = 1e-6 * (1 + abs(best))
        assert not run.has_plan or run.profit <= best + slack
        assert run.bound is None or run.bound >= best - slack
        assert run.status != "optimal" or run.profit >= best - slack


@pytest.mark.parametrize("seed", range(8, 16))
def test_all_steps_leave_the_optimum_as_it_is(sqlite_db, every_step, seed):
    assert outcome(sqlite_db, data(seed)) == close_to(optimum(data(seed)))


def test_with_no_time_limit_the_plan_is_the_same_run_after_run(sqlite_db, tmp_path, every_step):
    goods(tmp_path / "goods", products=3, depots=2, plants=1, periods=6, setups=True)
    sqlite_db.load(tmp_path / "goods")
    runs = [sqlite_db.optimize(gap=0.03, threads=2) for _ in range(2)]
    first, second = (run.table("activities").drop(columns="run_id") for run in runs)
    assert first.equals(second) and runs[0].bound == runs[1].bound and first["setup"].any()


@pytest.mark.parametrize("setups", [[1, 0, 0], [0, 0, 0], [1, math.nan, math.nan], [1, 1, 1]])
def test_a_start_never_changes_what_is_allowed(setups):
    matrix = matrix_of(
        shop([5, 5, 5], min_batch=10) | {"stocks": [{"material": "item", "holding_cost": 1, "max_qty": 12}]}
    )
    start = np.zeros(len(matrix.columns))
    start[matrix.columns.integer] = setups
    found = Search(Options(gap=0)).best(matrix, start=start)
    assert (found.status, matrix.objective(found.values)) == ("optimal", pytest.approx(100 + 10 + 5))
