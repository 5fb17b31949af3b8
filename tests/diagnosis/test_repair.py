"""Which cells a repair changes, also where thousands of quantities are pinned."""

import pytest

from dss.diagnosis.pins import further_setups, overload_a_capacity, pinned_start
from dss.solver.options import Clock
from tests.diagnosis.edits import mended, suggestions
from tests.plants import cells
from tests.support import fill, matrix_of

pytestmark = pytest.mark.slow


def pinned_line(products, periods, capacity, pin, **terms):
    """Each product must be made on one line in every period, from one bought part."""
    names = [f"p{number}" for number in range(products)]
    keys = [{"facility": "line", "activity": name} for name in names]
    return {
        "times": periods,
        "facilities": [{"facility": "line", "max_capacity": capacity}],
        "purchases": [{"material": "part", "price": 1}],
        "activities": [key | {"min_qty": pin} | terms for key in keys],
        "activity_inputs": [key | {"material": "part"} for key in keys],
        "activity_outputs": [key | {"material": key["activity"]} for key in keys],
        "sales": [{"material": name, "price": 3} for name in names],
    }


def lost(run):
    return sum(row["limit_value"] - row["suggested_value"] for row in suggestions(run))


def test_a_minimum_falls_though_more_capacity_would_be_a_smaller_share(sqlite_db):
    run = fill(sqlite_db, pinned_line(3, 1, capacity=12, pin=5)).optimize()
    # 3 more than 12 hours is a quarter; 3 less than a minimum of 5 is more than half.
    assert [(row["column_name"], row["suggested_value"]) for row in suggestions(run)] == [("min_qty", 2)]


def test_other_cells_move_only_as_far_as_minimums_cannot_help(sqlite_db):
    tables = pinned_line(2, 2, capacity=10, pin=4)
    tables["orders"] = [{"order_id": "firm", "material": "p0", "due_period": 1, "quantity": 11}]
    run = fill(sqlite_db, tables).optimize()
    changes = {(row["column_name"], row["activity"], row["period"]): row["suggested_value"] for row in suggestions(run)}
    assert changes == {("max_capacity", None, 1): 11, ("min_qty", "p1", 1): 0}
    assert mended(sqlite_db, run).has_plan


def test_a_thousand_pinned_lots_are_fitted_to_less_capacity(sqlite_db):
    # 40 x (20 + 1) = 840 hours are asked for. To free 15, two lots of 10 must go in each period.
    tables = pinned_line(40, 25, capacity=825, pin=20, lot_size=10, setup_time=1, setup_cost=5)
    run = fill(sqlite_db, tables).optimize(diagnosis_limit=10)
    assert set(cells(suggestions(run))) == {"activities.min_qty"}
    assert lost(run) == 25 * 20
    assert mended(sqlite_db, run).has_plan


def test_pinned_batches_are_fitted_to_less_supply(sqlite_db):
    # 20 x 6 = 120 parts are needed in each period. Of the 115 on offer, 110 can be had in packs of 10.
    tables = pinned_line(20, 15, capacity=None, pin=6, min_batch=5, setup_cost=2)
    tables["purchases"] = [{"material": "part", "price": 1, "max_qty": 115, "lot_size": 10, "min_order": 30}]
    run = fill(sqlite_db, tables).optimize(diagnosis_limit=10)
    assert set(cells(suggestions(run))) == {"activities.min_qty"}
    assert lost(run) == pytest.approx(15 * 10, rel=0.2)
    assert mended(sqlite_db, run).has_plan


def test_the_first_finding_says_that_the_time_ran_out(sqlite_db):
    run = fill(sqlite_db, pinned_line(20, 15, capacity=300, pin=20, lot_size=10)).optimize(diagnosis_limit=0)
    assert not suggestions(run)
    assert run.explain().findings[0].startswith("The diagnosis ran out of time before it found a change")


@pytest.mark.parametrize(("capacity", "is_overloaded"), [(210, False), (209, True)])
def test_a_pinned_plan_starts_with_no_further_setups(capacity, is_overloaded):
    # 10 of the 11 products are pinned, and take 10 x (20 + 1) hours in each of 5 periods.
    tables = pinned_line(11, 5, capacity, pin=20, setup_time=1)
    del tables["activities"][0]["min_qty"]
    matrix = matrix_of(tables)
    assert len(further := further_setups(matrix)) == 5
    assert overload_a_capacity(matrix) == is_overloaded
    start = pinned_start(matrix, Clock())
    assert start is None if is_overloaded else not start[further].any()
