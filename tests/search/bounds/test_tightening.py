"""The rows that only the search gets hold in every plan, and tighten the relaxation."""

from dataclasses import replace

import numpy as np
import pytest

from dss.algebra.matrix import Constraints
from dss.search.bounds import big_m
from dss.solver.highs import Highs
from dss.solver.options import Clock
from tests.oracle.random_data import random_tables
from tests.plants import DEPOTS, having
from tests.support import model_of

pytestmark = pytest.mark.slow

TOWN = {"site": "town", "material": "a"}
CHOOSING = having(DEPOTS, purchases__max_qty=100, sites__max_origins=1) | {"stocks": [TOWN]}
OTHER_SOURCES = [
    {"stocks": [TOWN | {"initial_qty": 4}], "receipts": [TOWN | {"period": 2, "quantity": 3}]},
    {"sales": [TOWN | {"max_qty": 10, "late_cost": 1, "initial_waiting": 5}]},
    {"purchases": [*CHOOSING["purchases"], TOWN], "sites": [site | {"close_cost": 1} for site in CHOOSING["sites"]]},
]


@pytest.mark.parametrize("case", [1, 11, 14, 36, 38, 39, *OTHER_SOURCES])  # the seeds with a site that only closes
def test_no_plan_breaks_a_tightening_row(case):
    model = model_of(random_tables(case, business=True) if isinstance(case, int) else CHOOSING | {"times": 2} | case)
    rows = Constraints.stacked(model.plan.tightening)
    plain = model.matrix.with_columns(upper=np.minimum(model.matrix.columns.upper, 500))
    whole = big_m.with_big_m_rows(plain, big_m.implied_bounds(plain))
    assert len(rows)
    for row in range(len(rows)):
        breaking = -np.bincount(rows.column, rows.factor * (rows.row == row), len(plain.columns))
        plan = Highs(replace(whole, cost=breaking), mip_rel_gap=0.0).run(Clock()).values
        assert rows.activity(plan)[row] <= rows.upper[row] + 1e-5


def test_the_relaxation_cannot_sell_all_with_a_share_of_a_lane():
    # The town's 10 earn 40. Choosing a lane is given a cost of 30, of which a bound of 100 lets it pay a tenth.
    model = model_of(CHOOSING)
    cost = model.matrix.cost.copy()
    cost[model.plan.named("supplies").variable] = 30
    relaxed = replace(big_m.with_big_m_rows(model.matrix, np.full(len(cost), 100.0)), cost=cost).relaxed()
    weak, strong = (Highs(each).run(Clock()).bound for each in (relaxed, relaxed.with_rows(*model.plan.tightening)))
    assert (-weak, -strong) == pytest.approx((40 - 3, 40 - 30))
