"""Openings, changeovers, scrap and waiting demand, in a frozen or a rolled plan. A fixture verifies every plan."""

import pytest
from pytest import approx

import dss
from tests.oracle.random_data import random_tables
from tests.plants import FILLER, LOSING, MILL, PERISHING, SHORT, by_period, change, changed, having
from tests.support import fill, solved

pytestmark = pytest.mark.slow


def test_what_was_closed_stays_closed(sqlite_db):
    db = fill(sqlite_db, changed(LOSING, change("sales.price", "set", 15, from_period=2)))
    assert solved(db).profit == -5
    assert [solved(db, scenario="s", freeze=(1, through)).profit for through in (0, 1)] == [30 + 260 - 120, -5]


def test_what_was_open_stays_open_though_nothing_happened_there(sqlite_db):
    tables = by_period(having(MILL, facilities__fixed_cost=1, facilities__close_cost=0), "sales.max_qty", {1: 0})
    db = fill(sqlite_db, changed(tables, change("sales.price", "set", 0)))
    assert solved(db).profit == 48 - 3
    assert solved(db, scenario="s", freeze=(1, 1)).profit == -1


def test_a_frozen_closing_that_is_no_longer_allowed_is_named(sqlite_db):
    db = fill(sqlite_db, changed(LOSING, change("sites.close_cost", "set", None)))
    solved(db)
    with pytest.raises(dss.DataError, match="close_cost: the frozen plan has it closed"):
        solved(db, scenario="s", freeze=(1, 1))


def test_a_changeover_stays_made(sqlite_db):
    """It is made in period 1, where it is cheap, for red that turns out not to sell."""
    tables = by_period(having(FILLER, facilities__initial_group="white") | {"times": 2}, "changeovers.cost", {2: 9})
    tables = by_period(by_period(tables, "sales.max_qty", {1: 0}, row=1), "sales.max_qty", {2: 1})
    db = fill(sqlite_db, changed(tables, change("sales.max_qty", "set", 0, material="red")))
    assert solved(db).profit == 12 + 12 - 2
    assert [solved(db, scenario="s", freeze=(1, through)).profit for through in (0, 1)] == [12 + 3, 12 - 2]


def test_scrap_adapts_to_a_frozen_purchase(sqlite_db):
    db = fill(sqlite_db, changed(PERISHING, change("materials.shelf_life", "set", 1)))
    solved(db)
    run = solved(db, scenario="s", freeze=(1, 1))
    assert run.profit == 150 - 60 - 40 and run.table("scrap")["quantity"].sum() == 10


def test_demand_may_wait_at_the_end_of_a_window(sqlite_db):
    assert fill(sqlite_db, having(SHORT, sales__late_cost=1, sales__lost_cost=50)).roll(1, 1).profit == 90 - 6


@pytest.mark.parametrize("seed", [1, 3, 4, 5, 6])
def test_freezing_the_best_plan_keeps_its_optimum(sqlite_db, seed):
    best = solved(fill(sqlite_db, random_tables(seed, business=True)), objective="profit")
    assert solved(sqlite_db, objective="profit", freeze=(1, 2)).profit == approx(best.profit)
