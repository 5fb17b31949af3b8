import pytest
from pytest import approx

from tests.dated_plants import (
    dated,
    uneven,
)
from tests.inputs.expansion.support import values
from tests.plants import MILL, SHOP, STORE, by_period, change, changed, having
from tests.support import fill, solved


def test_a_rate_is_in_proportion_to_each_period_s_length():
    tables = by_period(uneven(STORE | {"purchase_times": []}, rates_per="week"), "sales.max_qty", {4: 3})
    assert values(tables, "sales.max_qty") == {"a": [10, 10, 40, 3]}
    assert values(tables, "stocks.holding_cost") == {"a": [0.5, 0.5, 2, 0.5 * 31 / 7]}
    assert values(tables, "sales.price") == {"a": [5] * 4}


@pytest.mark.parametrize(("is_batch", "most"), [(False, 14), (True, 2)])
def test_the_size_of_a_batch_is_no_rate(is_batch, most):
    tables = dated(having(MILL, activities__max_qty=2, facilities__is_batch=is_batch), rates_per="day")
    assert values(tables, "activities.max_qty") == {"mill | roll": [most] * 3}


def test_a_scenario_s_value_is_for_a_period():
    tables = changed(uneven(SHOP, rates_per="week"), change("sales.max_qty", "add", 1, to_period=3))
    assert values(tables, "sales.max_qty", "s") == {"a": [11, 11, 41, 310 / 7]}


def test_interest_compounds_by_the_day(sqlite_db):
    tables = uneven(SHOP, rates_per="day", interest_rate=0.001, objective="discounted_profit")
    worth = sum(30 * days / 1.001**end for days, end in ((7, 7), (7, 14), (28, 42), (31, 73)))
    assert solved(fill(sqlite_db, tables)).objective_value == approx(worth)


def test_an_import_does_not_hold_a_weekly_minimum_against_one_day_s_maximum(sqlite_db):
    tables = dated(having(SHOP, sales__min_qty=7, sales__max_qty=14), "2027-01-04", "2027-01-05", rates_per="week")
    sqlite_db.load(by_period(tables, "sales.max_qty", {2: 1}) | {"settings": [{"rates_per": "week"}]})
    assert solved(sqlite_db).profit == approx(3 * (2 + 1))
