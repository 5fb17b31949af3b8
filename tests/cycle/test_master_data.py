"""The week's steps on a synthetic workshop with days, calendars, a bill of materials, a routing and forecasts."""

import random
from datetime import date, datetime, timedelta

import pytest
from pytest import approx

from dss.inputs.periods.laying import lay_calendar
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import read_values
from tests.cycle.test_advance import kept_optima, profit_after, rows
from tests.cycle.test_calendar import PATTERNS
from tests.cycle.test_dates_are_kept import step
from tests.support import fill, snapshot_of, solved

pytestmark = pytest.mark.slow

PUMP, MONDAY = {"material": "pump"}, datetime(2027, 1, 4)
HOURS = {"monday": 8, "tuesday": 8, "wednesday": 8, "thursday": 8, "friday": 6}


def workshop(buckets="3 weeks, 2 months", settings=None, **tables):
    """A casting is turned, waits a week, and is fitted. The bench is shut for the week of 18 January."""
    given = {
        "settings": [{"rates_per": "week", "carrying_rate": 0.2} | (settings or {})],
        "materials": [{"material": "casting", "unit_cost": 20}, PUMP | {"unit_cost": 50, "price": 100}],
        "calendars": [{"calendar": "days"} | HOURS],
        "calendar_days": [{"calendar": "days", "date": "2027-01-18", "to_date": "2027-01-22", "hours": 0}],
        "facilities": [
            {"facility": "lathe", "max_capacity": 30, "usage_cost": 2},
            {"facility": "bench", "calendar": "days"},
        ],
        "purchases": [{"material": "casting", "price": 20, "lead_days": 7}],
        "stocks": [{"material": "casting", "initial_qty": 30}],
        "boms": [PUMP | {"component": "casting"}],
        "routings": [
            PUMP | {"operation_no": 10, "facility": "lathe", "run_hours": 1, "wait_days": 7},
            PUMP | {"operation_no": 20, "facility": "bench", "run_hours": 1, "setup_hours": 2},
        ],
        "forecasts": [PUMP | {"from_date": f"2027-0{month}-01", "quantity": 155} for month in (1, 2, 3)],
        "orders": [PUMP | {"order_id": "o", "due_date": "2027-01-20", "quantity": 5, "price": 150, "late_cost": 7}],
    }
    snapshot = snapshot_of(given | tables).replacing(times=[])
    return lay_calendar(snapshot, MONDAY, buckets).snapshot


def test_the_rest_of_the_optimum_is_kept(sqlite_db):
    run = solved(fill(sqlite_db, workshop()))
    for through in range(1, run.periods):
        assert not sqlite_db.advance(through, run=run.run_id, keep_end=True).notices
        assert solved(sqlite_db).profit == approx(profit_after(run, through))
        sqlite_db.undo()


def test_it_is_kept_with_random_master_data(sqlite_db):
    assert sum(kept_optima(sqlite_db, seed, master_data=True) for seed in range(5)) >= 3


def test_work_in_progress_is_carried_and_the_pattern_laid_again(db):
    solved(fill(db, workshop()))
    db.advance(1)
    # The 30 castings were turned in the first week, and have waited since.
    assert rows(db, "SELECT period, quantity FROM receipts WHERE material = 'pump after 10'") == [(1, approx(30))]
    run = solved(db)
    assert run.dates == ["2027-01-11", "2027-01-18", "2027-01-25", "2027-02-01", "2027-03-01"]
    assert [(row["due_period"], row["due_date"]) for row in run.records("orders")] == [(2, "2027-01-20")]
    assert "give no demand" not in " ".join(db.advance(2).notices)
    # Next week the bench can fit 36 and the lathe brings 30, so 6 were turned ahead and wait for it.
    assert rows(db, "SELECT initial_qty FROM stocks WHERE material = 'pump after 10'") == [(approx(6),)]
    assert solved(db).has_plan


def test_an_order_by_date_falls_due_and_a_forecast_runs_out(sqlite_db):
    solved(fill(sqlite_db, workshop("4 weeks", forecasts=[PUMP | {"from_date": "2027-01-25", "quantity": 7}])))
    assert "give no demand in the last period" in " ".join(sqlite_db.advance(3).notices)
    assert rows(sqlite_db, "SELECT * FROM orders") == []


def test_a_forecast_that_past_orders_had_consumed_gets_a_notice(sqlite_db):
    order = PUMP | {"order_id": "o", "due_date": "2027-01-05", "quantity": 50, "late_cost": 1}
    solved(fill(sqlite_db, workshop(settings={"consume_ahead_days": 7}, orders=[order])))
    assert "demand of sales [material='pump'] is not carried exactly" in " ".join(sqlite_db.advance(1).notices)


def test_a_long_run_goes_on_paying_for_its_facility(sqlite_db):
    fire = {"facility": "kiln", "activity": "fire"}
    tables = {
        "times": 3,
        "facilities": [{"facility": "kiln", "max_capacity": 10, "usage_cost": 2}],
        "activities": [fire | {"duration": 2}],
        "activity_outputs": [fire | {"material": "brick"}],
        "sales": [{"material": "brick", "price": 9}],
    }
    solved(fill(sqlite_db, tables))
    sqlite_db.advance(1, keep_end=True)
    assert solved(sqlite_db).profit == approx(10 * 9 - 10 * 2)


def test_freeze_start_roll_and_compare_follow_the_dates(sqlite_db):
    def started(run):
        return {(r["activity"], run.dates[r["period"] - 1]): r["quantity"] for r in run.records("activities")}

    first = solved(fill(sqlite_db, workshop("2 weeks, 2 months")))
    assert sqlite_db.roll(4, 1, gap=0).profit == approx(first.profit)
    assert 0 < sqlite_db.roll(3, 1, gap=0).profit <= first.profit + 1e-6
    sqlite_db.advance(1, run=first.run_id)
    cold = solved(sqlite_db)
    assert solved(sqlite_db, start=first.run_id).profit == approx(cold.profit)
    found = sqlite_db.compare(first.run_id, cold.run_id)
    assert found.input_changes == [] and found.shared[0]["by_days"]
    sqlite_db.query("UPDATE materials SET price = 0 WHERE material = 'pump'")
    frozen = started(solved(sqlite_db, freeze=(first.run_id, 2)))
    assert frozen["pump/20", "2027-01-11"] == approx(started(first)["pump/20", "2027-01-11"]) == approx(30)


def test_an_order_keeps_its_date_through_months_and_back(sqlite_db):
    order = PUMP | {"order_id": "o", "due_period": 3, "quantity": 1}
    fill(sqlite_db, workshop().replacing(orders=[order]))
    assert "is now kept in due_date" in " ".join(sqlite_db.calendar("2027-01-04", buckets="2 months").notices)
    sqlite_db.calendar("2027-01-11", buckets="4 weeks")
    assert rows(sqlite_db, "SELECT due_period, due_date FROM orders") == [(2, "2027-01-18")]


def test_a_scenario_follows_a_calendar_that_passes_the_old_end_date(sqlite_db):
    sooner = step("orders", "due_period", "set", 2, order_id="o")
    fill(sqlite_db, workshop("2 weeks, 1 month", scenario_changes=[sooner])).calendar("2027-01-11", buckets="6 weeks")
    assert solved(sqlite_db, scenario="s").records("orders")[0]["due_date"] == "2027-01-11"


def test_a_joined_period_allows_no_lateness_if_a_part_of_it_did_not():
    order = PUMP | {"order_id": "o", "due_period": 1, "quantity": 1}
    old = workshop().replacing(orders=[order], order_times=[{"order_id": "o", "period": 1, "late_cost": 3}])
    laid = lay_calendar(old, MONDAY, "2 months")
    assert laid.snapshot.tables["order_times"] == [] and "replaces 1 row of order_times" in " ".join(laid.notices)


def test_another_calendar_keeps_each_forecast_and_each_facilitys_hours():
    """The bench has 3 hours in one period in place of its calendar's, and `lone` has a single forecast."""
    for seed in range(25):
        generator = random.Random(seed)
        old = workshop(generator.choice(PATTERNS))
        start, end = old.calendar.bounds()[period := generator.randrange(4)]
        lone = {"material": "casting", "from_date": f"{start:%Y-%m-%d}", "quantity": 84}
        old = old.replacing(
            facility_times=[{"facility": "bench", "period": period + 1, "max_capacity": 3}],
            forecasts=[*old.records("forecasts"), lone],
        )
        new = lay_calendar(old, MONDAY + timedelta(generator.choice([0, 2, 7])), generator.choice(PATTERNS)).snapshot
        inputs = apply_scenario(read_values(new), "base")[0]
        for t, (first, last) in enumerate(new.calendar.bounds()):
            dates = [first + timedelta(n) for n in range((last - first).days)]
            special = sum(start <= day < end for day in dates) / (end - start).days
            is_open = [day for day in dates if not start <= day < end and not 18 <= (day - MONDAY).days + 4 <= 22]
            hours = 3 * special + sum(HOURS.get(f"{day:%A}".lower(), 0) for day in is_open)
            pumps = sum(155 / (28 if day.month == 2 else 31) for day in dates if day.date() < date(2027, 4, 1))
            assert inputs["facilities"]["max_capacity"][:, t] == approx([hours, 30 * len(dates) / 7]), seed
            assert inputs["sales"]["max_qty"][:, t] == approx([84 * special, pumps]), seed
