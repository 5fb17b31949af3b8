import pytest

from dss.files import load
from tests.files.support import refused, select, write

LEAD = "material;lead_days\njar;{}\n"


@pytest.mark.parametrize(
    ("cell", "days"),
    [("42D", 42), ("6W", 42), ("3 days", 3), ("1 Week", 7), ("<1W+2D>", 9), ("1,5 weeks", 10.5), ("0D", 0), ("4", 4)],
)
def test_days(weekly, cell, days):
    load(weekly, write("purchases.csv", LEAD.format(cell)))
    assert select(weekly, "SELECT lead_days FROM purchases") == [(days,)]


@pytest.mark.parametrize("cell", ["1M", "5 working days", "CW", "-3D", "3 kg", "1,000D", "D"])
def test_what_is_no_number_of_days(weekly, cell):
    assert "line 2" in refused(weekly, write("purchases.csv", LEAD.format(cell)))[0]


def test_days_are_not_periods(weekly):
    assert "Days go in lead_days" in refused(weekly, write("purchases.csv", "material,lead_time\njar,42D\n"))[0]


def test_hours(weekly):
    load(weekly, write("calendars.csv", "calendar,monday,tuesday,friday\nday,7:30,8 h,24:00\n"))
    assert select(weekly, "SELECT monday, tuesday, friday FROM calendars") == [(7.5, 8, 24)]
