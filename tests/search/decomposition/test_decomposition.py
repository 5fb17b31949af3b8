"""Product by product: the plans keep the rules, the bounds are true, and both come near the optimum."""

from functools import partial
from itertools import islice

import numpy as np
import pytest

from dss.search import parameters
from dss.search.construction.heuristics import by_mrp
from dss.search.decomposition.blocks import COUPLING, MASTER, Blocks
from dss.search.decomposition.program import outcomes
from dss.search.lower_bounds import LINEAR_RELAXATION, STRONGER_BOUNDS
from dss.solver.background import started
from dss.solver.feasibility_check import first_violation, tidied
from dss.solver.highs import Highs
from dss.solver.options import Clock
from tests.benchmarks.generators.networks import goods
from tests.oracle.random_data import random_tables
from tests.search.support import BY_PRODUCT, FOR_LITTLE_DATA, Searched, joined, making
from tests.support import matrix_of, model_of


def test_a_part_of_one_product_is_in_its_block_and_a_common_one_in_the_master():
    takes = [("a", "own"), ("a", "common"), ("b", "common")]
    tables = joined(
        {"facilities": [{"facility": "line", "max_capacity": 5}]},
        making("line", "a"),
        making("line", "b"),
        {"activity_inputs": [{"facility": "line", "activity": each, "material": part} for each, part in takes]},
        {"purchases": [{"material": "common"}, {"material": "own"}], "sales": [{"material": "a"}, {"material": "b"}]},
    )
    model = model_of(tables)
    blocks = Blocks.by_product(model.matrix, 1)
    (a, b), (common, own) = (blocks.of_column[model.plan.named(name).variable] for name in ("run", "buy"))
    assert (common, own) == (MASTER, a) and len({MASTER, a, b}) == 3
    coupling = {model.label(len(blocks.of_column) + row) for row in np.flatnonzero(blocks.of_row == COUPLING)}
    assert coupling == {"facilities_max_capacity(line,1)", "balance(main,common,1)"}


def test_on_random_data_each_plan_keeps_the_rules_and_each_bound_is_true():
    plans = bounds = 0
    for seed in range(40):
        matrix = matrix_of(random_tables(seed, business=seed % 2 == 1)).relaxed()
        best = Highs(matrix).run(Clock())
        rounds = islice(outcomes(matrix, Blocks.by_product(matrix, 1), BY_PRODUCT, 1 + seed % 2, Clock()), 4)
        for found in started(partial(list, rounds)).result():
            if found.values is not None:
                rules = matrix.plain(matrix.columns, matrix.rows, matrix.cost)
                assert first_violation(rules, tidied(rules, found.values)) is None
                plans += 1
            if best.status == "optimal" and np.isfinite(found.bound):
                assert found.bound <= best.bound + 1e-6 * (1 + abs(best.bound))
                bounds += 1
    assert min(plans, bounds) > 15


@pytest.fixture
def products(sqlite_db, tmp_path):
    goods(tmp_path / "goods", products=12, depots=2, plants=2, periods=8)
    sqlite_db.load(tmp_path / "goods")
    return sqlite_db


def test_a_linear_model_that_simplex_has_no_time_for_gets_a_plan_a_gap_and_prices(products, monkeypatch):
    exact = products.optimize()
    monkeypatch.setattr(parameters, "DEFAULTS", FOR_LITTLE_DATA["by product"])
    run = products.optimize(time_limit=60, gap=0.005)
    assert (run.status, run.dual_kind) == ("optimal", "estimated")
    assert run.profit <= exact.profit + 1e-3 <= run.bound + 2e-3 and 0 < run.gap <= 0.005
    assert len(run.table("limits")) and any("estimate" in note for note in run.explain().notes)


@pytest.mark.parametrize("threads", [1, 2])
def test_with_no_time_limit_it_ends_at_the_optimum_with_exact_duals(products, monkeypatch, threads):
    exact = products.optimize()
    monkeypatch.setattr(parameters, "DEFAULTS", FOR_LITTLE_DATA["by product"])
    run = products.optimize(gap=0.05, threads=threads)
    assert (run.dual_kind, run.gap, run.profit) == ("exact", 0, pytest.approx(exact.profit))


def test_the_lagrangian_bound_keeps_each_products_lots():
    # Each product sells 3 at 10, and is made in lots of 4 at 5 each: 10 with whole lots, 15 in the relaxation.
    tables = joined(
        {"facilities": [{"facility": "line", "max_capacity": 100}]},
        *(making("line", each, lot_size=4, cost=5) for each in "ab"),
        {"stocks": [{"material": each} for each in "ab"]},
        {"sales": [{"material": each, "price": 10, "max_qty": 3} for each in "ab"]},
    )
    plant = Searched(tables)
    plant.run(by_mrp)
    plant.run(LINEAR_RELAXATION.run)
    assert plant.incumbent.bound == pytest.approx(-30)
    plant.run(STRONGER_BOUNDS[-1].run)
    assert plant.incumbent.bound == pytest.approx(-20)
