"""Laying the periods from a date, and patterns that hold week after week."""

import json
import random
from datetime import date, datetime, timedelta

import pytest
from pytest import approx

import dss
from dss.inputs.periods.laying import lay_calendar
from tests.cycle.test_advance import rows, weeks
from tests.cycle.test_dates_are_kept import MARKET, ORDER, TEA, days, step
from tests.support import fill, run_dss, snapshot_of, solved

pytestmark = pytest.mark.slow


def test_rows_keep_their_dates_and_the_past_becomes_overdue(db):
    tables = MARKET | {
        "orders": [ORDER | {"due_period": 1, "latest_period": 4}],
        "receipts": [TEA | {"period": t, "quantity": 10 * t, "unit_cost": t} for t in (1, 2, 4)],
        "scenario_changes": [step("sales", "price", "add", 1, to_period=1), step("sales", "price", "add", 1, 2)],
    }
    before = fill(db, tables)._snapshot().tables
    assert db.calendar("2027-01-11", dry_run=True).tables["times"].changed == 4
    assert db._snapshot().tables == before
    done = db.calendar(date(2027, 1, 11))
    assert (done.start_date, done.end_date, done.periods) == ("2027-01-11", "2027-02-08", 4)
    assert rows(db, "SELECT period, max_qty FROM sale_times ORDER BY 1") == [(1, 50), (2, 90), (3, 90)]
    assert rows(db, "SELECT due_period, latest_period FROM orders") == [(0, 3)]
    assert rows(db, "SELECT period, quantity, unit_cost FROM receipts ORDER BY 1") == [
        (1, 30, approx(5 / 3)),
        (3, 40, 4),
    ]
    assert rows(db, "SELECT step FROM scenario_changes") == [(2,)]
    for words in ("Dropped 1 row of sale_times", "orders are now overdue", "now arrive in period 1", "step=1]"):
        assert words in " ".join(done.notices)
    assert db.undo().kind == "calendar"
    assert db._snapshot().tables == before


def test_rates_are_shared_and_added_by_days_and_other_values_are_the_first_days(sqlite_db):
    kiln = {"facility": "kiln", "activity": "fire"}
    tables = MARKET | {
        "purchases": [TEA | {"max_qty": 7}],
        "purchase_times": [TEA | {"period": 1, "price": 3}, TEA | {"period": 2, "price": 4, "max_qty": 70}],
        "facilities": [{"facility": "kiln", "is_batch": True}],
        "activities": [kiln],
        "activity_times": [kiln | {"period": 1, "max_qty": 14}],
    }
    done = fill(sqlite_db, tables).calendar("2027-01-04", buckets="2 days, 1 month")
    assert rows(sqlite_db, "SELECT period, max_qty FROM sale_times ORDER BY 1") == [
        (1, approx(10 / 7)),
        (2, approx(10 / 7)),
        (3, approx(50 / 7 + 230)),
    ]
    assert rows(sqlite_db, "SELECT period, price, max_qty FROM purchase_times ORDER BY 1") == [
        (1, 3, None),
        (2, 3, None),
        (3, 3, approx(5 + 70 + 7 + 7)),
    ]
    assert rows(sqlite_db, "SELECT max_qty FROM activity_times") == [(14,)] * 3
    assert "replaces 1 row of purchase_times, from 2027-01-11" in " ".join(done.notices)
    assert "not converted: purchases.max_qty, stocks.holding_cost" in " ".join(done.notices)


def test_without_a_pattern_the_periods_stay_of_their_kind(sqlite_db):
    fill(sqlite_db, {"times": days(7, 8, 11, 12, 13, 14)}).calendar("2027-01-15")
    assert sqlite_db.query_rows("SELECT period, start_date FROM times") == days(15, 18, 19, 20, 21, 22)
    with pytest.raises(dss.DataError, match="No period begins on 2027-01-23"):
        sqlite_db.calendar("2027-01-23")
    fill(sqlite_db, {"times": weeks(2)}).calendar("2027-01-06")
    assert sqlite_db.query_rows("SELECT period, start_date FROM times") == days(6, 13)
    with pytest.raises(dss.DataError, match="no dated periods"):
        fill(sqlite_db, MARKET | {"times": 4}).calendar("2027-01-04")
    assert "keep their numbers" in sqlite_db.calendar("2027-01-04", buckets="3 weeks").notices[0]
    assert rows(sqlite_db, "SELECT max_qty FROM sale_times ORDER BY period") == [(10,), (50,), (90,)]


def test_a_short_plan_of_working_days_remembers_its_weekends(sqlite_db):
    fill(sqlite_db, {"times": days(7, 8, 11), "purchases": [TEA]})
    for _ in range(3):
        solved(sqlite_db)
        sqlite_db.advance(2)
    assert sqlite_db.query_rows("SELECT period, start_date FROM times ORDER BY 1") == days(15, 18, 19)


def assert_13_weeks_and_9_months(db, monday):
    spans = [
        map(date.fromisoformat, row) for row in rows(db, "SELECT start_date, end_date FROM periods ORDER BY period")
    ]
    starts, ends = zip(*spans)
    assert len(starts) == 22 and list(starts[:14]) == [monday + timedelta(weeks=n) for n in range(14)]
    assert all(end.day == 1 for end in ends[13:])
    lengths = [(end - start).days for start, end in zip(starts, ends)]
    assert 7 <= lengths[13] <= 37 and all(28 <= length <= 31 for length in lengths[14:])


@pytest.mark.parametrize("how", ["calendar", "advance"])
def test_sixty_weekly_moves_keep_the_pattern_and_a_forecast(tmp_path, how):
    """The forecast is 3 a day until November, whichever periods hold those days."""
    monday, last = date(2027, 1, 4), date(2027, 11, 1)
    db = dss.create(tmp_path / "plan.db", start=monday, buckets="13 weeks, 9 months")
    spans = [
        map(date.fromisoformat, row) for row in rows(db, "SELECT start_date, end_date FROM periods ORDER BY period")
    ]
    forecast = [TEA | {"period": t, "max_qty": 3 * (b - a).days} for t, (a, b) in enumerate(spans, 1) if b <= last]
    db.load({"materials": [TEA], "sales": [TEA | {"max_qty": 0}], "sale_times": forecast})
    for _ in range(60):
        monday += timedelta(weeks=1)
        if how == "advance":
            db.advance(1, run=db.optimize().run_id)
        else:
            db.calendar(monday)
        assert_13_weeks_and_9_months(db, monday)
        assert rows(db, "SELECT total(max_qty) FROM sale_times") == [(approx(3 * max((last - monday).days, 0)),)]


PATTERNS = ("6 weeks, 3 months", "12 workdays, 5 weeks, 2 months", "5 months", "40 days", "9 days, 14 weeks")


def test_another_calendar_keeps_each_rate_over_the_days_that_both_cover():
    for seed in range(40):
        generator = random.Random(seed)
        first, second = (datetime(2027, 1, 4) + timedelta(generator.choice([0, 2, 7, 24, 31])) for _ in range(2))
        old = lay_calendar(snapshot_of({"sales": [TEA | {"max_qty": 0}]}), first, generator.choice(PATTERNS)).snapshot
        values = [generator.randint(0, 99) for _ in old.calendar.starts]
        old = old.replacing(sale_times=[TEA | {"period": t, "max_qty": each} for t, each in enumerate(values, 1)])
        by_day = {
            start + timedelta(n): value / (end - start).days
            for value, (start, end) in zip(values, old.calendar.bounds())
            for n in range((end - start).days)
        }
        new = lay_calendar(old, second, generator.choice(PATTERNS)).snapshot
        laid = dict(zip(new.column("sale_times", "period"), new.column("sale_times", "max_qty")))
        for period, (start, end) in enumerate(new.calendar.bounds(), 1):
            assert laid.get(period, 0) == approx(sum(each for day, each in by_day.items() if start <= day < end)), seed


def test_the_commands(tmp_path):
    where = ("--db", tmp_path / "plan.db")
    assert (
        "with 2 weeks, 1 month"
        in run_dss("init", "--start", "2027-01-04", "--buckets", "2 weeks, 1 month", *where).stdout
    )
    laid = run_dss("calendar", "11 Jan 2027", *where).stdout
    assert "Laid 3 periods (2 weeks, 1 month), from 2027-01-11 until 2027-02-01." in laid
    answer = json.loads(run_dss("calendar", "2027-01-11", "--buckets", "4 days", "--dry-run", "--json", *where).stdout)
    assert (answer["status"], answer["end_date"]) == ("dry_run", "2027-01-15")
    refused = run_dss("calendar", "2027-01-11", "--buckets", "4 fortnights", *where)
    assert refused.returncode == 2 and "--buckets cannot be used" in refused.stderr
