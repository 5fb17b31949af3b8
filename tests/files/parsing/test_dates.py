from datetime import date, datetime

import numpy as np
import pytest

from dss.files import export, load
from dss.files.new_times import new_times
from tests.files.support import JAR, RECEIPTS, receipts, refused, select, tables, workbook, write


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
        (["05/01/2027"], "may be 2027-01-05 or 2027-05-01. Choose --date-order dmy or"),
        (["27/01/26"], "or 2027-01-26. Choose --date-order dmy or --date-order ymd"),
        (["13/01/2027", "01/14/2027"], "is no date in the order of '13/01/2027'"),
        (["2027-02-29"], "not a day of the calendar"),
        (["2027-W53"], "not a week of the calendar"),
        (["46392"], "a spreadsheet's number for 2027-01-05"),
        (["2027-01-05T06:00Z"], "time zone"),
        (["Jan-27"], "Write the year in full"),
        (["5 Jan"], "nor a date with its year"),
        (["31.12.9999"], "For no date, leave the cell empty"),
        (["2027-01-05", "5.1.2027"], "To add up such lines, choose --sum"),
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
    assert "Fill in times.start_date" in refused(store, receipts("2027-01-05"))[0]
    load(store, write("times.csv", "period,start_date\n1,28.12.2026\n2,4 Jan 2027\n"), merge=True)
    load(store, receipts("2027-01-04", "2027-01-05"))
    assert select(store, RECEIPTS) == [(1, 1), (2, 1)]


def test_the_dates_of_times_are_checked(store):
    def causes(*starts):
        return " ".join(refused(store, {"times": [{"period": n, "start_date": s} for n, s in enumerate(starts, 1)]}))

    assert "the start of the period before" in causes("2027-01-04", "2027-01-04")
    assert "all periods have a start_date or none has" in causes("2027-01-04", None)
    assert "needs an end_date" in causes("2027-01-04")
    assert "is not a date" in causes("2027-01-04", "soon")


@pytest.mark.parametrize(
    ("cell", "order"),
    [
        *((cell, None) for cell in ("20270118", "20270118.0", "20270118,00", "18012027", "01182027", "2.0270118E+07")),
        ("270118", "ymd"),
        ("180127", "dmy"),
        ("1182027", "mdy"),
    ],
)
def test_digits_that_are_one_date(weekly, cell, order):
    load(weekly, receipts(cell), date_order=order)
    assert select(weekly, RECEIPTS) == [(4, 1)]


@pytest.mark.parametrize(
    "cell",
    [
        270118,
        202703,
        2703,
        2027,
        27018,
        127018,
        1270118,
        2027018,
        "01022027",
        "01022027.0",
        20271318,
        "2.027012E+07",
        46405.25,
    ],
)
@pytest.mark.parametrize("flags", [{}, {"periods": "numbers"}])
def test_other_digits_are_never_a_period(weekly, cell, flags):
    assert "line 2" in refused(weekly, receipts(cell), **flags)[0]
    assert refused(weekly, {"receipts": [{"material": "jar", "period": cell, "quantity": 1}]}, **flags)


def test_digits_are_no_period_in_a_plan_without_dates(plant):
    for cell in (20270118, 202703):
        assert refused(plant, {"receipts": [{"material": "coil", "period": cell, "quantity": 1}]})


def test_a_far_period_can_be_meant_and_is_exported_so(weekly):
    load(weekly, receipts(40, 9999, "period 2703", "period 270118"))
    before = tables(weekly)
    assert [period for period, _ in select(weekly, RECEIPTS)] == [40, 2703, 9999, 270118]
    load(weekly, export(weekly, "out.csv", table="receipts"), table="receipts")
    assert tables(weekly) == before


def test_the_numbering_of_weeks_is_told_where_it_matters(weekly, told):
    load(weekly, receipts("Week 2 2027"))
    assert select(weekly, RECEIPTS) == [(3, 1)]
    assert "ISO 8601, so 'Week 2 2027' is read as 2027-01-11" in told[0] and "2027-01-04: choose --weeks us" in told[0]
    told.clear()
    load(weekly, receipts("Week 2 2027"), weeks="us")
    assert select(weekly, RECEIPTS) == [(2, 1)]
    load(weekly, receipts("Week 2 2027"), weeks="iso")
    load(weekly, receipts("Week 53 2026"))  # 2026 begins on a Thursday, so the two agree
    assert not told
    load(weekly, write("sale_times.csv", "material,Week 2 2027\njar,5\n"), wide="max_qty")
    assert "--weeks us" in told[0]


@pytest.mark.parametrize("unit", ["D", "s", "ns"])
def test_a_datetime64_is_a_date(weekly, unit):
    order = {"order_id": "A", "material": "jar", "quantity": 1, "due_date": np.datetime64("NaT", unit)}
    load(weekly, {"orders": [order | {"due_period": np.datetime64("2027-01-18", unit)}]})
    assert select(weekly, "SELECT due_period, due_date FROM orders") == [(4, None)]
