"""What has changed since last week."""

import pytest
from pytest import approx

from tests.cycle.test_advance import SHOP, weeks
from tests.support import fill, run_dss, solved

pytestmark = pytest.mark.slow

TEA, JAM = {"material": "tea"}, {"material": "jam"}


def changes(db):
    found = db.compare(1, 2).input_changes
    return [(c["table"], c["key"].get("material"), c["column"], c["before"], c["after"], c["effect"]) for c in found]


def test_a_week_that_went_as_planned_shows_no_change(sqlite_db):
    solved(fill(sqlite_db, SHOP | {"purchases": [{"material": "milk", "price": 3, "lead_time": 1}]}))
    sqlite_db.advance(1)
    solved(sqlite_db)
    assert [change for change in changes(sqlite_db) if change[0] != "initial_ages"] == []


def test_the_shared_dates_lead_and_count_by_days(sqlite_db):
    """Each day earns 1, until the price rises to 2. The first plan's last 14 days are split in the second."""
    times = [{"period": t, "start_date": day} for t, day in enumerate(("2027-01-04", "2027-01-11", "2027-01-18"), 1)]
    tables = {
        "times": times,
        "settings": [{"end_date": "2027-02-01"}],
        "purchases": [TEA],
        "sales": [TEA | {"price": 1, "max_qty": 7}],
        "sale_times": [TEA | {"period": 3, "max_qty": 14}],
    }
    solved(fill(sqlite_db, tables))
    sqlite_db.calendar("2027-01-13", buckets="5 days, 3 weeks")
    sqlite_db.query("UPDATE sales SET price = 2")
    sqlite_db.query("DELETE FROM sale_times")
    sqlite_db.load({"sale_times": [TEA | {"period": t, "max_qty": 2 if t == 6 else 1} for t in range(1, 7)]})
    solved(sqlite_db)
    found = sqlite_db.compare(1, 2)
    dates = {"start_date": "2027-01-13", "end_date": "2027-02-01"}
    assert found.shared == [{"run_id": 2, "periods": 8, **dates, "profits": approx([19, 38]), "by_days": True}]
    assert found.shared_lines == [{"run_id": 2, "line": "sales", "amounts": approx([19, 38])}]
    assert found.plan_changes == []
    lines = run_dss("compare", 1, 2, "--db", sqlite_db.name).stdout.splitlines()
    assert lines[0] == "Matched by date, the runs share 8 periods, from 2027-01-13 until 2027-02-01."
    assert lines[2] == "In those, run 2 earns 19 more: profit goes from 19 to 38."
    page = sqlite_db.report("page.html", against=1).read_text(encoding="utf-8")
    assert "more</b> from 2027-01-13 until 2027-02-01, the dates that both runs cover" in page


def test_changes_are_ranked_by_their_effect(sqlite_db):
    """The tea comes a week late, so that 10 are bought for 4. Jam costs 0.10 more, and 2 more of it sell once."""
    tables = {
        "times": weeks(4),
        "materials": [JAM, TEA],
        "purchases": [JAM | {"price": 1}, TEA | {"price": 4}],
        "sales": [JAM | {"price": 3, "max_qty": 10}, TEA | {"price": 9, "max_qty": 10}],
        "stocks": [TEA | {"holding_cost": 9}],
        "receipts": [TEA | {"period": 2, "quantity": 10}],
        "purchase_times": [TEA | {"period": 3, "price": 0}],
    }
    solved(fill(sqlite_db, tables))
    sqlite_db.calendar("2027-01-11")
    sqlite_db.query("UPDATE receipts SET delay = 1")
    sqlite_db.query("UPDATE purchases SET price = 1.1 WHERE material = 'jam'")
    sqlite_db.query("UPDATE materials SET unit = 'jar' WHERE material = 'jam'")
    sqlite_db.load({"sale_times": [JAM | {"period": 1, "max_qty": 12}]})
    solved(sqlite_db)
    slip, *others = changes(sqlite_db)
    # At the old receipt a unit is worth anything from 0 to 4, so the average of the two duals is from 2 to 4.
    assert slip[:5] == ("receipts", "tea", "period", 1, 2) and -40 <= slip[5] <= -20
    assert others == [
        ("sales", "jam", "max_qty", 10, 12, approx(2 * 1.95)),
        ("purchases", "jam", "price", 1, 1.1, approx(-0.1 * 31)),
        ("materials", "jam", "unit", None, "jar", None),
    ]


def test_with_whole_numbers_a_slip_is_priced_at_what_the_plan_lacks(sqlite_db):
    tables = {
        "times": weeks(4),
        "materials": [TEA | {"whole_units": True}],
        "stocks": [TEA | {"initial_qty": 3, "initial_cost": 4}],
        "receipts": [TEA | {"period": 2, "quantity": 10, "unit_cost": 4}],
        "sales": [TEA | {"price": 9, "max_qty": 0}],
        "sale_times": [TEA | {"period": 2, "max_qty": 8}],
    }
    solved(fill(sqlite_db, tables))
    sqlite_db.calendar("2027-01-11")
    sqlite_db.query("UPDATE receipts SET delay = 2")
    solved(sqlite_db)
    assert changes(sqlite_db) == [("receipts", "tea", "period", 1, 3, approx(-5 * 4))]
