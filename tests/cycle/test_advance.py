"""Moving on, undoing it, and restoring."""

import logging
import signal
import subprocess
import sys
from datetime import date, timedelta

import pytest
from pytest import approx

import dss
from dss.examples import find_example
from tests.oracle.random_data import random_tables
from tests.support import fill, run_dss, solved

pytestmark = pytest.mark.slow


def weeks(count, first=date(2027, 1, 4)):
    return [{"period": t + 1, "start_date": str(first + timedelta(7 * t))} for t in range(count)]


def rows(db, query):
    return [tuple(row.values()) for row in db.query_rows(query)]


def profit_after(run, through):
    """With final_value counted from the stock at the end of `through`."""
    values = {(row["site"], row["material"]): row for row in run.snapshot.records("stocks")}
    grown = sum(
        (own["final_value"] or 0) * (row["quantity"] - (own["initial_qty"] or 0))
        for row in run.records("stocks")
        if row["period"] == through and (own := values.get((row["site"], row["material"])))
    )
    return sum(row["amount"] for row in run.records("profit") if row["period"] > through) - grown


def closes_a_site(run, period):
    states = {(row["site"], row["period"]): row["is_open"] for row in run.records("sites")}
    return any(t == period and states[site, t - 1] and not is_open for (site, t), is_open in states.items())


def kept_optima(db, seed, master_data=False):
    """Checks each K for one data set, and returns for how many the optimum had to be kept."""
    tables = random_tables(seed, business=True, master_data=master_data)
    for row in tables.get("settings", ()):
        row |= {"objective": "profit", "detail_days": None}
    for row in (*tables.get("stocks", ()), *tables.get("stock_times", ())):
        row.pop("min_cover", None)
        row.pop("cover_days", None)
    try:
        run = solved(fill(db, tables))
    except dss.DataError:  # a yes/no decision with no bound
        return 0
    exact = 0
    for through in range(1, run.periods) if run.has_plan else ():
        done = db.advance(through, run=run.run_id, keep_end=True)
        assert [problem for problem in db.check("base") if problem.severity == "error"] == []
        if not any("not carried exactly" in line for line in done.notices) and not closes_a_site(run, through + 1):
            assert solved(db).profit == approx(profit_after(run, through), rel=1e-6, abs=1e-4), (seed, through)
            exact += 1
        db.undo()
        assert db._snapshot().hash == run.inputs_hash
    return exact


@pytest.mark.parametrize("first", range(0, 18, 6))
def test_the_optimum_of_the_remaining_periods_is_kept(sqlite_db, first):
    assert sum(kept_optima(sqlite_db, seed) for seed in range(first, first + 6)) >= 3


# Milk bought in t arrives in t + 1. 10 are sold in each period, for 5; buying costs 1 in period 1, and later 3.
SHOP = {
    "times": weeks(4),
    "materials": [{"material": "milk", "shelf_life": 3}],
    "purchases": [{"material": "milk", "price": 3, "lead_time": 1, "total_max": 100}],
    "purchase_times": [{"material": "milk", "period": 1, "price": 1}],
    "stocks": [{"material": "milk", "initial_qty": 25, "initial_cost": 2}],
    "sales": [{"material": "milk", "price": 5, "max_qty": 10}],
    "sale_times": [{"material": "milk", "period": 4, "max_qty": 20}],
    "orders": [{"order_id": "A", "material": "milk", "due_period": 1, "quantity": 5}],
}


def test_stock_goods_under_way_orders_and_totals_are_carried(db):
    solved(fill(db, SHOP))
    done = db.advance(to="2027-01-13")
    assert (done.periods, done.first_period) == (1, "2027-01-11")
    assert rows(db, "SELECT start_date, end_date FROM periods WHERE period = 4") == [("2027-02-01", "2027-02-08")]
    # 25 - 10 - 5 are left, and 10 + 10 + 20 - 10 more were bought.
    assert rows(db, "SELECT initial_qty, initial_cost FROM stocks") == [(10, 2)]
    assert rows(db, "SELECT age, quantity FROM initial_ages") == [(2, 10)]
    assert rows(db, "SELECT period, quantity, unit_cost FROM receipts") == [(1, 30, 1)]
    assert rows(db, "SELECT total_max FROM purchases") == [(70,)]
    assert rows(db, "SELECT period, max_qty FROM sale_times") == [(3, 20)]
    assert rows(db, "SELECT * FROM orders") == rows(db, "SELECT * FROM purchase_times") == []
    assert done.notices == [
        "sale_times.max_qty needs a forecast in period 4 (from 2027-02-01) for sales [material='milk']. "
        "Until then the row's own value holds: sales [material='milk'] goes from 20 to 10. "
        "With `hold_last=True`, the last period's value is carried on.",
        "The total_min or total_max of purchases [material='milk'] now holds until 2027-02-08, "
        "where the plan now ends.",
    ]


def test_a_dry_run_undo_and_restore_leave_the_inputs_as_they_were(db):
    db.load(SHOP)
    run, before = solved(db), db._snapshot().tables
    assert db.advance(2, dry_run=True).tables["times"].changed == 4
    assert db._snapshot().tables == before
    db.advance(2)
    db.undo()
    assert db._snapshot().tables == before
    db.advance(1)
    moved = db._snapshot().tables
    db.restore(run.run_id)
    assert db._snapshot().tables == before
    db.undo()
    assert db._snapshot().tables == moved


def test_shipments_of_several_ages_become_one_receipt(db):
    tables = {
        "times": 3,
        "materials": [{"material": "milk", "shelf_life": 4}],
        "stocks": [{"material": "milk", "initial_qty": 10, "max_qty": 0}],
        "initial_ages": [{"material": "milk", "age": 2, "quantity": 4}],
        "arcs": [{"origin": "main", "destination": "shop", "material": "milk", "lead_time": 2}],
        "receipts": [{"site": "shop", "material": "milk", "period": 3, "quantity": 1}],
        "sales": [
            {"site": "shop", "material": "milk", "customer": "picky", "price": 3, "max_age": 3},
            {"site": "shop", "material": "milk", "price": 1},
        ],
    }
    assert solved(fill(db, tables)).profit == approx(7 * 3 + 4)
    db.advance(1, keep_end=True)
    assert rows(db, "SELECT period, delay, age, quantity FROM receipts") == [(2, None, None, 11)]
    assert rows(db, "SELECT period, age, quantity FROM receipt_ages ORDER BY age") == [(2, 3, 6), (2, 4, 4)]
    assert solved(db).profit == approx(7 * 3 + 4)


def test_a_batch_keeps_its_facility_busy_open_and_set(db):
    """10 of the long batch earn 100, and need 4 of capacity bought in. The quick one can run in period 4 alone."""
    long, quick = ({"facility": "kiln", "activity": name} for name in ("long", "quick"))
    tables = {
        "times": 4,
        "facilities": [
            {"facility": "kiln", "is_batch": True, "max_capacity": 6, "vendor_cost": 1, "vendor_max": 4}
            | {"fixed_cost": 2, "close_cost": 0, "open_cost": 0, "initial_group": "long"}
        ],
        "activities": [long | {"duration": 3}, quick | {"max_qty": 6}],
        "activity_outputs": [long | {"material": "brick"}, quick | {"material": "tile"}],
        "changeovers": [{"facility": "kiln", "from_group": "long", "to_group": "quick", "cost": 5}],
        "changeover_times": [{"facility": "kiln", "from_group": "long", "to_group": "quick", "period": 2, "cost": 0}],
        "sales": [{"material": "brick", "price": 10}, {"material": "tile", "price": 2}],
    }
    assert solved(fill(db, tables)).profit == approx(100 - 3 * 4 - 4 * 2 + 12 - 5)
    db.advance(1, keep_end=True)
    assert rows(db, "SELECT period, max_capacity, vendor_max, fixed_cost FROM facility_times") == [
        (1, 0, 0, 6),
        (2, 0, 0, 6),
    ]
    assert rows(db, "SELECT activity, period, under_way FROM activity_times") == [("long", 1, 10), ("long", 2, 10)]
    assert solved(db).profit == approx(100 - 2 * 4 - 3 * 2 + 12 - 5)


def test_waiting_demand_outlasts_a_new_forecast(db):
    tables = {
        "times": weeks(3),
        "purchases": [{"material": "tea", "lead_time": 1}],
        "sales": [{"material": "tea", "price": 4, "max_qty": 10, "late_cost": 1}],
    }
    solved(fill(db, tables))
    db.advance(1, keep_end=True)
    db.load({"sale_times": [{"material": "tea", "period": "2027-01-11", "max_qty": 12}]})
    run = solved(db)  # 20 are on their way; 2 more come a period late
    assert run.profit == approx(4 * (10 + 12 + 10) - 2)
    assert [(row["demand"], row["fill_rate"]) for row in run.records("service")] == [(approx(32), approx(1))]


def test_steps_and_terms_move_with_their_dates(db):
    step = {"scenario": "s", "table_name": "sales", "column_name": "price", "operation": "set"}
    tables = SHOP | {
        "scenario_changes": [
            step | {"step": 1, "value": 1, "to_period": 2},
            step | {"step": 2, "value": 10, "end_value": 40},
            step | {"step": 3, "value": 7, "from_period": 4, "known_from": 4},
            step | {"step": 4, "value": 7, "table_name": "orders", "order_id": "A"},
        ],
        "measure_terms": [{"measure": "late", "term": 1, "source": "sales", "from_period": 2, "to_period": 3}],
    }
    solved(fill(db, tables))
    told = " ".join(db.advance(2).notices)
    assert rows(db, "SELECT step, value, from_period, to_period, known_from FROM scenario_changes ORDER BY 1") == [
        (2, approx(30), 1, 2, None),
        (3, 7, 2, None, 2),
    ]
    assert rows(db, "SELECT from_period, to_period FROM measure_terms") == [(1, 1)]
    assert "step=1], whose periods are past" in told and "step=4], whose rows are gone" in told


@pytest.mark.parametrize(
    ("labels", "starts", "new"),
    [
        (["2026-W52", "2026-W53"], ["2026-12-21", "2026-12-28"], ("2027-W01", "2027-01-04")),
        (["Dec 2027", "Jan 2028"], ["2027-12-31", "2028-01-31"], ("Feb 2028", "2028-02-29")),
        (["22:00", "23:00"], ["2028-02-28T22:00", "2028-02-28T23:00"], ("00:00", "2028-02-29T00:00")),
        (["Nov", "Dec"], [None, None], ("Jan", None)),
        (["t08", "t09"], [None, None], ("t10", None)),
        (["2027-01-04", "2027-01-11"], [None, None], ("2027-01-18", None)),
        (["rush", "lull"], [None, None], (None, None)),
    ],
)
def test_new_periods_are_named_and_dated_like_the_others(sqlite_db, labels, starts, new):
    times = [{"period": t, "label": labels[t - 1], "start_date": starts[t - 1]} for t in (1, 2)]
    solved(fill(sqlite_db, {"times": times, "stocks": [{"material": "tea"}]}))
    sqlite_db.advance(1)
    assert rows(sqlite_db, "SELECT label, start_date FROM times WHERE period = 2") == [new]


def test_one_period_left_gets_its_end_date(db):
    solved(fill(db, SHOP))
    db.advance(3, keep_end=True)
    assert rows(db, "SELECT start_date, end_date FROM periods") == [("2027-01-25", "2027-02-01")]
    solved(db)
    db.advance(1)
    assert rows(db, "SELECT start_date, end_date FROM periods") == [("2027-02-01", "2027-02-08")]


def test_what_cannot_be_carried_exactly_gets_a_notice(sqlite_db, caplog):
    bake = {"facility": "oven", "activity": "bake"}
    tables = {
        "times": 3,
        "sites": [{"site": "shop", "max_origins": 1}],
        "purchases": [{"material": "flour", "order_window": 2, "window_max": 9}],
        "activities": [bake | {"duration": 1, "max_qty": 1}],
        "activity_outputs": [bake | {"material": "bread"}],
        "facility_outputs": [{"facility": "oven", "material": "bread", "max_qty": 5}],
        "arcs": [{"origin": "main", "destination": "shop", "material": "flour", "min_qty": 1}],
        "sales": [{"material": "bread", "price": 1}, {"site": "shop", "material": "flour"}],
        "measures": [{"measure": "baked", "block_length": 2, "max_qty": 9}],
        "measure_terms": [{"measure": "baked", "term": 1, "source": "outputs"}],
    }
    solved(fill(sqlite_db, tables))
    with caplog.at_level(logging.INFO):
        sqlite_db.advance(1)
    for words in ("order window is cut", "block is cut", "origins already", "outputs under way", "work under way"):
        assert words in caplog.text


def test_only_a_current_plan_of_base_can_be_followed(db):
    fill(db, SHOP | {"scenarios": [{"scenario": "s"}]})
    with pytest.raises(dss.DataError, match="no run yet"):
        db.advance(1)
    first, _ = solved(db), solved(db, scenario="s")
    for arguments, cause in (
        ({"periods": 1}, "of the scenario 's'"),
        ({"periods": 5, "run": 1}, "has only 4"),
        ({"periods": 4, "run": 1, "keep_end": True}, "no period would be left"),
        ({"to": "2027-01-05", "run": 1}, "nothing to move on from"),
        ({"to": "02/01/2027", "run": 1}, "may be 2027-01-02"),
    ):
        with pytest.raises(dss.DataError, match=cause):
            db.advance(**arguments)
    db.advance(1, run=first.run_id)
    with pytest.raises(dss.DataError, match="changed since run 1"):
        db.advance(1, run=first.run_id)


KILLED = """
import os, signal, sys, dss
from dss.database.rewriting import undo_log
undo_log._forget_oldest = lambda _: os.kill(os.getpid(), signal.SIGKILL)
dss.open(sys.argv[1]).advance(1)
"""


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
def test_a_kill_after_all_is_written_changes_nothing(db, target):
    run = solved(fill(db, SHOP))
    assert subprocess.run([sys.executable, "-c", KILLED, target], timeout=120).returncode == -signal.SIGKILL
    assert not run.is_stale() and db.history() == []


def test_the_commands(sqlite_db):
    solved(fill(sqlite_db, SHOP))
    where = ("--db", sqlite_db.name)
    assert "Would move on by 1 period of run 1" in run_dss("advance", 1, "--dry-run", *where).stdout
    assert run_dss("advance", *where).returncode == 2
    assert "period 1 is now 2027-01-18" in run_dss("advance", "--to", "18 Jan 2027", *where).stdout
    assert "Undone: the advance by 2 periods of run 1" in run_dss("undo", *where).stdout
    assert run_dss("undo", *where).returncode == 1


def test_the_dairy_moves_on_twenty_times_and_its_tables_do_not_grow(sqlite_db):
    """A fixture verifies each plan. What is carried is bounded by the stocks, their ages and the longest lead time."""
    sqlite_db.load(find_example("dairy").files)
    first, run = sqlite_db._snapshot().tables, sqlite_db.optimize(gap=0.5)
    for _ in range(20):
        sqlite_db.advance(1)
        run = sqlite_db.optimize(gap=0.5, start=run.run_id)
        assert run.has_plan
        for name, now in sqlite_db._snapshot().tables.items():
            is_carried = name in ("receipts", "receipt_ages", "initial_ages")
            assert len(now) <= (2 * len(first["stocks"]) if is_carried else len(first[name])), name
    assert run.dates[0] == "2027-05-24"
