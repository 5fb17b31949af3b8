import pytest

import dss
from dss.inputs.checks import check
from tests.dated_plants import DATED_SHOP
from tests.inputs.problems import found
from tests.plants import by_period, mill, step
from tests.support import fill, snapshot_of


def test_no_data_is_an_error(db):
    with pytest.raises(dss.DataError, match="times period: the table has no rows"):
        db.optimize()
    with pytest.raises(dss.DataError, match="nothing to plan"):
        fill(db, {"times": 2}).optimize()


def test_sound_data_draws_no_comment():
    assert check(snapshot_of(mill(3))) == []


def test_a_fault_of_one_scenario_does_not_stop_the_others(sqlite_db):
    fill(sqlite_db, mill(scenario_changes=[step(1, "sales.min_qty", "set", 16)]))
    assert [(p.severity, p.column) for p in sqlite_db.check()] == [("warning", "min_qty")]
    assert [(p.severity, p.column) for p in sqlite_db.check("s")] == [("error", "min_qty")]
    assert found(mill(scenario_changes=[step(1, "sale.price", "set", 1)]), "error") == [
        ("scenario_changes.table_name", "'sale' is not a table that can be changed; did you mean 'sales'?")
    ]


def test_a_problem_gives_the_date_of_its_period():
    ((_, one),) = found(by_period(DATED_SHOP, "sales.min_qty", {2: 11}), "error")
    ((_, two),) = found(by_period(DATED_SHOP, "sales.min_qty", {2: 11, 3: 11}), "error")
    assert one.endswith("Period 2 starts on 2027-01-11") and two.endswith("in periods 2-3 (from 2027-01-11)")
