import pytest
from pytest import approx

import dss
from tests.plants import LOSING, SEEDS, by_period, change, changed, mill, step
from tests.support import fill

pytestmark = pytest.mark.slow

EVEN = [{"scenario": "low", "probability": 1}, {"scenario": "high", "probability": 1}]
RUSH = {"order_id": "rush", "material": "bar", "quantity": 16, "price": 5, "scenario": "high"}


def test_the_farmer_of_birge_and_louveaux(db):
    db.load(SEEDS / "farmer")
    hedged = db.hedge(1)
    assert (hedged.expected_value, hedged.evpi, hedged.vss) == approx((108_390, 7_015.56, 1_150), abs=0.01)
    for run in map(db.run, hedged.run_ids):
        planted = {row["activity"]: row["quantity"] for row in run.records("activities") if row["period"] == 1}
        assert planted == approx({"plant wheat": 170, "plant corn": 80, "plant beets": 250})
        assert run.verify() == [] and run.probability == approx(1 / 3)


def test_whole_numbers_and_a_base_plan_that_fails(db):
    # The rush order needs 6 made ahead. High: 80 - 32 - 2 setups = 46. Low: -12 - 1. Knowing, low would do nothing.
    roll = {"facility": "mill", "activity": "roll", "setup_cost": 1}
    tables = mill(
        2, activities=[roll], sales=[], stocks=[{"material": "bar"}], scenarios=EVEN, orders=[RUSH | {"due_period": 2}]
    )
    hedged = fill(db, tables).hedge(1, gap=0)
    assert (hedged.status, hedged.expected_value, hedged.evpi, hedged.vss) == ("optimal", 16.5, 6.5, None)
    assert [db.run(each).verify() for each in hedged.run_ids] == [[], []]


def test_scenarios_that_no_first_stage_suits(sqlite_db):
    changes = [step(1, "sales.max_qty", "set", 2, "low"), step(1, "sales.min_qty", "set", 5, "high")]
    hedged = fill(sqlite_db, mill(scenarios=EVEN, scenario_changes=changes)).hedge(1)
    assert (hedged.status, hedged.expected_value) == ("infeasible", None)
    assert "suit them all" in sqlite_db.run().message and sqlite_db.run().records("conflicts")


@pytest.mark.parametrize(
    ("tables", "through", "words"),
    [
        (mill(2), 1, "probability"),
        (mill(2, scenarios=EVEN), 3, "only 2"),
        (mill(2, scenarios=EVEN, orders=[RUSH | {"due_period": 1}]), 1, "must be after period 1"),
    ],
)
def test_what_cannot_be_hedged_is_refused(sqlite_db, tables, through, words):
    with pytest.raises(dss.DataError, match=words):
        fill(sqlite_db, tables).hedge(through)


def test_hedging_shares_what_is_open(sqlite_db):
    """Nothing sells in period 1. Knowing, `low` would close then, and `high` gains 140 in all by staying."""
    scenarios = [{"scenario": name, "probability": 1} for name in ("low", "high")]
    tables = by_period(LOSING, "sales.max_qty", {1: 0}) | {"scenarios": scenarios}
    hedged = fill(sqlite_db, tables | {"scenario_changes": [step(1, "sales.price", "set", 15, "high")]}).hedge(1, gap=0)
    assert (hedged.expected_value, hedged.evpi) == approx(((140 - 45) / 2, 40 / 2))


def test_a_site_that_cannot_close_in_one_scenario_stays_open_in_all(sqlite_db):
    scenarios = [{"scenario": name, "probability": 1} for name in ("base", "s")]
    tables = changed(LOSING, change("sites.close_cost", "set", None)) | {"scenarios": scenarios}
    assert fill(sqlite_db, tables).hedge(1, gap=0).expected_value == approx((-10 - 5 - 30) / 2)
