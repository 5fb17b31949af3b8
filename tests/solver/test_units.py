"""The answer does not depend on the planner's units, nor on how the matrix is reduced."""

import copy

import numpy as np
import pytest

from dss.schema import INPUT_TABLES
from dss.solver.highs import Highs
from dss.solver.options import Clock
from dss.solver.reduction import Reduced
from tests.oracle.model import optimum
from tests.oracle.random_data import random_tables
from tests.search.chains import Chain
from tests.support import fill, matrix_of

pytestmark = pytest.mark.slow

AMOUNTS = {"min_qty", "max_qty", "total_min", "total_max", "min_order", "lot_size", "min_batch", "min_shipment"}
AMOUNTS |= {"initial_qty", "safety_stock", "final_target", "quantity", "capacity", "rate"}
PER_UNIT = {"price", "cost", "holding_cost", "shortfall_cost", "deviation_cost", "late_cost"}
LUMPS = {"order_cost", "setup_cost", "fixed_cost", "cancel_cost", "busy_cost"}


def in_units(tables, quantity, money):
    """Every amount x `quantity`, and the whole profit x `money`. Hours stay hours."""
    tables = copy.deepcopy(dict(tables))
    for name, records in tables.items():
        for record in records:
            if name == "activities":
                record.setdefault("rate", 1)
            for column, value in record.items():
                if value is not None and INPUT_TABLES[name][column].kind == "number":
                    record[column] *= quantity ** ((column in AMOUNTS) - (column in PER_UNIT))
                    record[column] *= money if column in PER_UNIT | LUMPS else 1
    return tables


@pytest.mark.parametrize("seed", range(1, 7))
def test_other_units_give_the_same_optimum(sqlite_db, seed):
    tables = Chain(seed, trucks=seed % 4 == 0).tables
    best = optimum(tables)
    for quantity, money in ((1e-6, 1e-6), (1e-6, 1e6), (1, 1e-6), (1e3, 1), (1e6, 1e6), (1e9, 1e6), (1e9, 10)):
        gap = 0.01 * (seed % 2)
        run = fill(sqlite_db, in_units(tables, quantity, money)).optimize(gap=gap)
        if isinstance(best, str):
            assert run.status == best
        else:
            assert run.status == "optimal" and run.gap <= gap, (quantity, money)
            assert run.profit / money == pytest.approx(best, rel=gap + 1e-6), (quantity, money)


def test_the_duals_of_a_reduced_program_prove_the_optimum_of_the_whole():
    dropped = 0
    for seed in range(40):
        matrix = matrix_of(random_tables(seed)).relaxed()
        reduced, direct = Reduced(matrix), Highs(matrix).run(Clock())
        outcome = Highs(reduced.matrix).run(Clock())
        assert (outcome.duals is None) == (direct.duals is None)
        if outcome.duals is not None:
            values, duals = reduced.restored(outcome.values), reduced.restored_duals(outcome.values, outcome.duals)
            level, (lower, upper) = np.r_[values, matrix.rows.activity(values)], matrix.bounds()
            assert matrix.objective(values) == pytest.approx(direct.bound)
            assert (level >= lower - 1e-6).all() and (level <= upper + 1e-6).all()
            assert level[duals > 1e-7] == pytest.approx(lower[duals > 1e-7], abs=1e-6)
            assert level[duals < -1e-7] == pytest.approx(upper[duals < -1e-7], abs=1e-6)
            dropped += len(matrix.rows) - len(reduced.matrix.rows)
    assert dropped > 50
