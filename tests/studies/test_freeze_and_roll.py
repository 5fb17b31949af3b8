import pytest
from pytest import approx

import dss
from tests.oracle.random_data import random_tables
from tests.plants import cells, mill, step
from tests.support import fill, solved

pytestmark = pytest.mark.slow

# Bars are made in period 1, sail for two periods and sell at 5 in period 3: 30.
SHIPPING = mill(
    3,
    arcs=[{"origin": "main", "destination": "port", "material": "bar", "lead_time": 2}],
    sales=[{"site": "port", "material": "bar", "price": 5}],
)


def test_what_is_under_way_stays_under_way(db):
    solved(fill(db, SHIPPING | {"scenario_changes": [step(1, "sales.price", "set", 1, from_period=2)]}))
    assert solved(db, scenario="s").profit == 0
    assert solved(db, scenario="s", freeze=(1, 1)).profit == -10


def test_a_batch_in_progress_keeps_its_facility(db):
    roll = {"facility": "mill", "activity": "roll"}
    tables = mill(
        4, facilities=[{"facility": "mill", "is_batch": True}], activities=[roll | {"duration": 2, "max_qty": 10}]
    )
    tables["sale_times"] = [{"material": "bar", "period": 4, "price": 4}]
    solved(fill(db, tables | {"scenario_changes": [step(1, "sales.price", "set", 50, from_period=4)]}))
    assert [solved(db, scenario="s", freeze=(1, through)).profit for through in (0, 1)] == [480, 30]


def test_a_past_that_no_longer_fits_names_the_cell(db):
    solved(fill(db, SHIPPING))
    db.query("UPDATE facilities SET max_capacity = 7")
    run = db.optimize(freeze=(1, 1))
    assert run.status == "infeasible" and cells(run.records("conflicts")) == ["facilities.max_capacity"]
    fill(db, SHIPPING).query("UPDATE activity_inputs SET per_unit = 2")
    assert "material='ore'] per_unit in periods 1-3" in db.optimize(freeze=(1, 1)).message
    fill(db, SHIPPING).query("UPDATE arcs SET lead_time = 3")
    with pytest.raises(dss.DataError, match=r"period=1\] lead_time: the frozen plan has 10 in arcs"):
        db.optimize(freeze=(1, 1))
    for freeze, words in (((9, 1), "no run 9"), ((1, 4), "only 3"), ((2, 1), "no plan to freeze")):
        with pytest.raises(dss.DataError, match=words):
            db.optimize(freeze=freeze)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6])
def test_freezing_unchanged_data_or_rolling_one_window_changes_nothing(sqlite_db, seed):
    best = solved(fill(sqlite_db, random_tables(seed)))
    for through in (2, best.periods):
        assert solved(sqlite_db, freeze=(1, through)).objective_value == approx(best.objective_value, abs=1e-5)
    whole = sqlite_db.roll(best.periods, 1, gap=0)
    assert (whole.status, whole.objective_value, whole.verify()) == ("optimal", approx(best.objective_value), [])
    rolled = sqlite_db.roll(best.periods - 1, 1, gap=0)
    if rolled.has_plan:
        assert rolled.verify() == [] and best.sense * (best.objective_value - rolled.objective_value) > -1e-5


def test_a_short_window_does_not_see_the_peak_and_is_not_called_optimal(db):
    # Nothing sells until period 3, which takes 30; holding is 0.5 a period.
    tables = mill(
        3, stocks=[{"material": "bar", "holding_cost": 0.5}], sales=[{"material": "bar", "price": 5, "max_qty": 0}]
    )
    fill(db, tables | {"sale_times": [{"material": "bar", "period": 3, "max_qty": 30}]})
    runs = [db.roll(window, 1) for window in (1, 2, 3)]
    assert [(run.status, run.profit, run.verify()) for run in runs] == [
        ("feasible", 30, []),
        ("feasible", 55, []),
        ("optimal", 75, []),
    ]
    assert db.run().run_id == 3


def test_totals_count_what_is_kept_and_targets_wait_for_the_last_window(db):
    sales = [{"material": "bar", "price": 5, "total_max": 14}, {"material": "ore", "price": 1, "total_min": 3}]
    run = fill(db, mill(3, sales=sales, stocks=[{"material": "ore", "holding_cost": 1, "final_target": 2}])).roll(1, 1)
    assert [row["quantity"] for row in run.records("sales")] == [10, 4, 0, 0, 0, 3]
    assert [row["quantity"] for row in run.records("stocks")] == [0, 0, 2] and run.verify() == []


def test_a_minimum_holds_even_if_its_shipment_ends_after_the_window(sqlite_db):
    run = fill(sqlite_db, SHIPPING | {"arcs": [SHIPPING["arcs"][0] | {"min_qty": 4}]}).roll(1, 1)
    assert (run.profit, run.verify()) == (12, [])


def test_a_window_with_no_plan_is_a_stored_run(sqlite_db):
    tables = mill(
        2,
        stocks=[{"material": "bar", "holding_cost": 1}],
        orders=[{"order_id": "1", "material": "bar", "due_period": 2, "quantity": 15}],
    )
    run = fill(sqlite_db, tables).roll(1, 1)
    assert run.status == "infeasible" and "period 2 has no plan" in run.message
