import pytest

from dss.diagnosis.diving import Dive
from dss.diagnosis.feasibility import Feasibility
from dss.solver.feasibility_check import first_violation
from dss.solver.options import Clock
from tests.oracle.random_data import random_tables
from tests.support import model_of

pytestmark = pytest.mark.slow


def test_a_dive_finds_most_plans_and_denies_none():
    found = 0
    for seed in range(12, 24):
        model = model_of(random_tables(seed))
        matrix = model.matrix.without_cost()
        dive = Dive(matrix, model.matrix.cost, Clock())
        if (plan := dive.plan()) is not None:
            assert first_violation(matrix, plan) is None, seed
            found += 1
        elif dive.relaxed.status == "infeasible":
            assert Feasibility(model, None).search(matrix, Clock(), gap=1).status == "infeasible", seed
    assert found >= 8
