"""Dates in files, lines that add up, and files as an ERP exports them."""

from datetime import date, datetime

import pytest

import dss
from dss import progress
from dss.files import load
from dss.files.new_times import new_times
from tests.files.support import refused, select, tables, workbook, write

JAR = {"materials": [{"material": "jar"}], "sales": [{"material": "jar"}], "stocks": [{"material": "jar"}]}
RECEIPTS = "SELECT period, quantity FROM receipts ORDER BY 1"


@pytest.fixture
def weekly(sqlite_db):
    """Period 1 is week 53 of 2026, and period 2 begins on 4 January."""
    sqlite_db.load(JAR | new_times("2026-12-28", 26, "week"))
    return sqlite_db._store


@pytest.fixture
def told(monkeypatch):
    lines = []
    monkeypatch.setattr(progress.log, "handle", lambda record: lines.append(record.getMessage()))
    return lines


def receipts(*dates):
    return write("receipts.csv", "material;period;quantity\n" + "".join(f"jar;{each};1\n" for each in dates))


def test_a_date_in_any_usual_form_is_its_period(weekly):
    forms = """2027-01-05|2027-01-05 00:00:00|2027-01-05T23:59|2027/1/5|20270105|5.1.2027|05.01.27|5. 1. 2027|5 Jan 2027
    05-JAN-27|5. Januar 2027|Jan 5, 2027|Tuesday, January 5th, 2027|2027-W01|2027-W01-2|KW 1/2027|5.1.2027 2:30 PM"""
    for form in forms.replace("\n", "|").split("|"):
        load(weekly, receipts(form))
        assert select(weekly, RECEIPTS) == [(2, 1)], form
    for cell in (date(2027, 1, 5), datetime(2027, 1, 3, 23, 59, 59, 999_000)):
        load(weekly, workbook("receipts.xlsx", {"in": [["material", "period", "quantity"], ["jar", cell, 1]]}))
        assert select(weekly, RECEIPTS) == [(2, 1)]


@pytest.mark.parametrize(
    ("cells", "order", "periods"),
    [
        (["05/01/2027", "13/01/2027"], None, [2, 3]),
        (["05/01/2027", "01/13/2027"], None, [3, 18]),
        (["05/01/2027"], "dmy", [2]),
        (["05/01/2027"], "mdy", [18]),
        (["02/02/2027", "2026-W53"], None, [1, 6]),
        (["5.1.2027", "1.13.2027"], None, [3, 18]),
    ],
)
def test_the_file_or_the_flag_settles_day_and_month(weekly, cells, order, periods):
    load(weekly, receipts(*cells), date_order=order)
    assert [period for period, _ in select(weekly, RECEIPTS)] == periods


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["05/01/2027"], "may be 2027-01-05 (dmy) or 2027-05-01 (mdy); give --date-order"),
        (["27/01/26"], "or 2027-01-26 (ymd)"),
        (["13/01/2027", "01/14/2027"], "is no date in the order of '13/01/2027'"),
        (["2027-02-29"], "not a day of the calendar"),
        (["2027-W53"], "not a week of the calendar"),
        (["46392"], "a spreadsheet's number for 2027-01-05"),
        (["2027-01-05T06:00Z"], "time zone"),
        (["Jan-27"], "write the year in full"),
        (["5 Jan"], "nor a date with its year"),
        (["31.12.9999"], "for no date, leave the cell empty"),
        (["2027-01-05", "5.1.2027"], "--sum adds up such lines"),
    ],
)
def test_a_doubtful_date_is_refused(weekly, cells, cause):
    (problem,) = refused(weekly, receipts(*cells))
    assert cause in problem and "receipts.csv, line" in problem


@pytest.mark.parametrize(
    ("start", "step", "cells", "periods"),
    [
        ("2028-01-01", "month", ["31.1.2028", "2028-02-29", "Mar 2028", "Apr-28"], [1, 2, 3, 4]),
        ("2028-01-31", "month", ["2028-02-28", "2028-02-29", "2028-03-31"], [1, 2, 3]),
        ("2028-02-28T22:00", "hour", ["28.2.2028 22:59", "2028-02-29"], [1, 3]),
        ("2028-02-28T22:00", "8 hours", ["2/29/2028 5:59 AM", "2/29/2028 2:00 PM"], [1, 3]),
    ],
)
def test_month_ends_and_hours(sqlite_db, start, step, cells, periods):
    sqlite_db.load(JAR | new_times(start, 6, step))
    sqlite_db.load(receipts(*cells))
    assert [period for period, _ in select(sqlite_db._store, RECEIPTS)] == periods


def test_a_label_wins_and_dates_need_a_calendar(store):
    load(store, JAR | {"times": [{"period": 1, "label": "2027-01-04"}, {"period": 2, "label": "2027-01-11"}]})
    assert "fill in times.start_date" in refused(store, receipts("2027-01-05"))[0]
    load(store, write("times.csv", "period,start_date\n1,28.12.2026\n2,4 Jan 2027\n"), merge=True)
    load(store, receipts("2027-01-04", "2027-01-05"))
    assert select(store, RECEIPTS) == [(1, 1), (2, 1)]


def test_dates_outside_the_plan(weekly, told):
    early, late = "2026-12-15", "2027-07-06"  # two weeks before period 1, and in the second week after period 26
    given = {
        "receipts": [{"material": "jar", "period": day, "quantity": 2} for day in (early, "2026-12-29", late)],
        "orders": [{"order_id": day, "material": "jar", "due_period": day, "quantity": 1} for day in (early, late)],
        "sale_times": [{"material": "jar", "period": day, "price": 1} for day in (early, "2027-01-05", late)],
    }
    load(weekly, given)
    assert select(weekly, RECEIPTS) == [(1, 4), (28, 2)]
    assert select(weekly, "SELECT due_period FROM orders ORDER BY 1") == [(-1,), (28,)]
    assert select(weekly, "SELECT period FROM sale_times") == [(2,)]
    fates = ["taken to arrive in period 1", "kept for later", "overdue", "kept for later", "dropped", "dropped"]
    assert sorted(line.rpartition(": ")[2] for line in told) == sorted(fates)


def test_sum_adds_quantities_and_the_rest_must_agree(weekly):
    days = write("days.csv", "material,4.1.2027,5.1.2027,11.1.2027,1.1.2020\njar,0.1,0.2,5,9\n")
    assert "--sum" in refused(weekly, days, table="sale_times", wide="max_qty")[0]
    load(weekly, days, table="sale_times", wide="max_qty", sum=True)
    assert select(weekly, "SELECT period, max_qty FROM sale_times ORDER BY 1") == [(2, 0.3), (3, 5)]
    lines = "order_id,material,due_period,quantity,price\nA,jar,2027-01-05,3,2\nA,jar,2027-01-06,{},{}\n"
    load(weekly, write("orders.csv", lines.format(4, 2)), sum=True)
    assert select(weekly, "SELECT quantity, price FROM orders") == [(7, 2)]
    assert "price: is 3, but 2 at" in refused(weekly, write("orders.csv", lines.format(4, 3)), sum=True)[0]
    assert "must be at least 0" in refused(weekly, write("orders.csv", lines.format(-1, 2)), sum=True)[0]


def test_rows_keep_their_dates_when_times_moves(weekly, told):
    step = {"scenario": "s", "step": 1, "table_name": "sales", "column_name": "price", "operation": "add", "value": 1}
    given = {
        "receipts": [{"material": "jar", "period": 2, "quantity": 1}],
        "orders": [{"order_id": "A", "material": "jar", "due_period": 1, "latest_period": 3, "quantity": 1}],
        "scenarios": [{"scenario": "s"}],
        "scenario_changes": [step | {"from_period": 3, "to_period": 4}],
    }
    load(weekly, given)
    load(weekly, new_times("2027-01-04", 26, "week"))
    assert select(weekly, RECEIPTS) == [(1, 1)]
    assert select(weekly, "SELECT due_period, latest_period FROM orders") == [(0, 2)]
    assert select(weekly, "SELECT from_period, to_period FROM scenario_changes") == [(2, 3)]
    assert "renumbered" in told[-1]
    (problem,) = refused(weekly, new_times("2027-01-11", 26, "week"))
    assert "receipts [site='main', material='jar', period=1]: would be lost" in problem and "dss advance" in problem


def test_labels_that_move_draw_a_warning(store, told):
    times = [{"period": 1, "label": "W1"}]
    load(store, JAR | {"times": times, "receipts": [{"material": "jar", "period": 1, "quantity": 1}]})
    load(store, {"times": [{"period": 1, "label": "W2"}]})
    assert select(store, RECEIPTS) == [(1, 1)] and "everything is now under another label" in told[-1]


def test_the_dates_of_times_are_checked(store):
    def causes(*starts):
        return " ".join(refused(store, {"times": [{"period": n, "start_date": s} for n, s in enumerate(starts, 1)]}))

    assert "the dates rise" in causes("2027-01-04", "2027-01-04")
    assert "all periods have a start_date, or none" in causes("2027-01-04", None)
    assert "settings end_date: is empty" in causes("2027-01-04")
    assert "is not a date" in causes("2027-01-04", "soon")


def test_a_smaller_count_takes_from_the_youngest(weekly, told):
    ages = [{"material": "jar", "age": age, "quantity": 4} for age in (2, 3, 4)]
    load(weekly, {"stocks": [{"material": "jar", "initial_qty": 15}], "initial_ages": ages})
    load(weekly, {"stocks": [{"material": "jar", "initial_qty": 6}]}, merge=True)
    assert select(weekly, "SELECT age, quantity FROM initial_ages ORDER BY 1") == [(3, 2), (4, 4)]
    assert "the youngest parts are taken off" in told[-1]


ERP = "Stock list\nItem No;On hand, units;Unit price\njar;{};9\n"
LIST = """
table = "stocks"
rename = { "Item No" = "material", "On hand, units" = "initial_qty", "Unit price" = "#" }

[[import]]
path = "leeds.csv"
set = { site = "Leeds" }

[[import]]
path = "york.csv"
set = ["site=York", "holding_cost=0.5"]
"""


def test_a_list_of_imports_is_all_or_nothing(weekly, told):
    load(weekly, {"sites": [{"site": "Leeds"}, {"site": "York"}]})
    write("week/leeds.csv", ERP.format("1,5"))
    write("week/york.csv", ERP.format("many"))
    before, listed = tables(weekly), write("week/imports.toml", LIST)
    assert "york.csv, line 3" in refused(weekly, listed)[0]
    write("week/york.csv", ERP.format("2,5"))
    load(weekly, listed)
    assert any(line.endswith("york.csv: skipped the column 'Unit price', which is marked with #") for line in told)
    assert select(weekly, "SELECT site, initial_qty, holding_cost FROM stocks ORDER BY 1") == [
        ("Leeds", 1.5, None),
        ("York", 2.5, 0.5),
    ]
    dss.Database(weekly).undo()
    assert tables(weekly) == before
    for old, new, cause in (
        ("path", "pth", "import 1: there is no flag 'pth'; did you mean 'path'?"),
        ("Item No", "Item Nr", "there is no column 'Item Nr' to rename; did you mean 'Item No'?"),
        ('"material"', '"materiel"', "did you mean 'material'?"),
        ("[[import]]", "[import", "is not valid TOML"),
    ):
        assert cause in " ".join(refused(weekly, write("week/imports.toml", LIST.replace(old, new))))


def test_init_makes_the_calendar(nowhere):
    db = dss.create(nowhere, start="2027-02-01", periods=2, step="4 weeks")
    assert [tuple(row.values()) for row in db.query_rows("SELECT start_date, end_date FROM periods ORDER BY 1")] == [
        ("2027-02-01", "2027-03-01"),
        ("2027-03-01", "2027-03-29"),
    ]
