"""From one week's plan to the next: dates in results, comparing, starting from a run, and surprises."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import dss
from dss.algebra.cells import block_of
from dss.inputs.checks import checked_inputs
from dss.model.build import build
from tests.cycle.test_advance import SHOP, rows, weeks
from tests.support import fill, run_dss, solved

pytestmark = pytest.mark.slow


def test_a_run_keeps_its_dates_and_shows_them(sqlite_db):
    run = solved(fill(sqlite_db, SHOP))
    sqlite_db.advance(1)
    assert rows(sqlite_db, "SELECT start_date, end_date FROM plan_times WHERE period = 4") == [
        ("2027-01-25", "2027-02-01")
    ]
    period, day = re.search(r"in period (\d) \((.*?)\)", run.explain().findings[0]).groups()
    assert day == SHOP["times"][int(period) - 1]["start_date"]
    sqlite_db.export("sold.csv", results=True, table="sales")
    assert next(csv.DictReader(Path("sold.csv").read_text().splitlines()))["start_date"] == "2027-01-04"
    sqlite_db.export("wide.csv", table="sale_times", wide="max_qty")
    assert Path("wide.csv").read_text().startswith("site,material,customer,2027-01-11,2027-01-18,")
    assert "4 periods, from 2027-01-11 until 2027-02-08" in run_dss("optimize", "--db", sqlite_db.name).stdout


def test_runs_are_compared_by_date(sqlite_db):
    tea = {"material": "tea"}
    tables = {
        "times": weeks(4),
        "purchases": [tea | {"price": 1}],
        "sales": [tea | {"price": 3, "max_qty": 1}],
        "sale_times": [tea | {"period": t, "max_qty": 10 * t} for t in (1, 2, 3, 4)],
    }
    solved(fill(sqlite_db, tables))
    sqlite_db.advance(1)
    sqlite_db.load({"sale_times": [tea | {"period": "2027-01-18", "max_qty": 35}]}, merge=True)
    solved(sqlite_db)
    found = sqlite_db.compare(1, 2)
    assert found.shared == [
        {"run_id": 2, "periods": 3, "start_date": "2027-01-11", "end_date": "2027-02-01", "profits": [180, 190]}
    ]
    assert [(c["column"], c["periods"], c["before"], c["after"]) for c in found.input_changes] == [
        ("max_qty", [2], 30, 35)
    ]
    assert [(c["before"], c["after"], c["moved"]) for c in found.plan_changes] == [(90, 95, 5)] * 2
    page = sqlite_db.report("page.html", against=1).read_text(encoding="utf-8")
    assert "over the 3 periods from 2027-01-11 until 2027-02-01" in page
    assert '["Revenue",[60,105,120],[60,90,120]]' in page


@pytest.mark.parametrize("times", [weeks(4), 4])
def test_a_start_is_matched_by_name_and_date(sqlite_db, times):
    """Holding 10 for a period costs 10 and for two 20, and an order 15: so it orders in periods 1 and 3."""
    tea = {"material": "tea"}
    tables = {
        "times": times,
        "purchases": [tea | {"order_cost": 15, "lot_size": 5}],
        "stocks": [tea | {"holding_cost": 1}],
        "sales": [tea | {"min_qty": 10, "max_qty": 10}],
    }
    run = solved(fill(sqlite_db, tables))
    sqlite_db.advance(1)
    today = sqlite_db._snapshot()
    model = build(checked_inputs(today, "base")[0], "profit")
    start = run.as_start(today).values(model)
    by_name = {}
    for variable in np.flatnonzero(model.matrix.columns.integer):
        by_name.setdefault(block_of(model.plan.column_blocks, variable).name, []).append(start[variable])
    np.testing.assert_equal(by_name, {"purchase_lots": [0, 4, 0, np.nan], "ordered": [0, 1, 0, np.nan]})
    again = solved(sqlite_db, start=run.run_id)
    assert again.profit == approx(-2 * 15 - 10) and json.loads(again.options)["start_run"] == run.run_id


def test_settings_give_the_limit_and_the_gap(sqlite_db):
    fill(sqlite_db, SHOP | {"settings": [{"time_limit": 50, "gap": 0.02}]})
    for given, expected in (({}, (50, 0.02)), ({"gap": 1e-4, "time_limit": 9}, (9, 1e-4))):
        options = json.loads(sqlite_db.optimize(**given).options)
        assert (options["time_limit"], options["gap"]) == expected


def surprised(column, value, known_from):
    """10 are sold in each of 4 periods, for 5. They cost 1, and holding 1; from period 4 on, buying changes."""
    tea = {"material": "tea"}
    step = {"scenario": "s", "step": 1, "table_name": "purchases", "column_name": column, "operation": "set"}
    return {
        "times": 4,
        "purchases": [tea | {"price": 1}],
        "stocks": [tea | {"holding_cost": 1}],
        "sales": [tea | {"price": 5, "max_qty": 10}],
        "scenario_changes": [step | {"value": value, "from_period": 4, "known_from": known_from}],
    }


@pytest.mark.parametrize(
    ("column", "value", "known_from", "window", "step", "profit"),
    [
        ("max_qty", 0, 3, 4, 1, 150),  # it buys ahead in period 3
        ("max_qty", 0, 4, 4, 1, 120),
        ("max_qty", 0, 4, 2, 1, 120),
        ("price", 9, 4, 2, 2, 80),  # the window of periods 3 and 4 has ordered already
        ("max_qty", 0, 4, 2, 2, 120),  # what it has ordered cannot come, so period 4 is planned again
    ],
)
def test_a_rolling_plan_is_surprised(sqlite_db, column, value, known_from, window, step, profit):
    fill(sqlite_db, surprised(column, value, known_from))
    assert solved(sqlite_db, scenario="s").profit == approx(150)
    assert sqlite_db.roll(window, step, "s").profit == approx(profit)


def test_a_step_may_not_change_what_is_past_when_it_becomes_known(sqlite_db):
    with pytest.raises(dss.DataError, match="known only from period 5 on, so it may not change period 4"):
        solved(fill(sqlite_db, surprised("price", 9, 5)), scenario="s")
