from datetime import time

import pytest

from dss.files import load
from tests.files.support import refused, select, workbook, write

HOURS = "SELECT * FROM calendars ORDER BY 1"
HEADER = "calendar,day,from_time,to_time\n"


def test_shifts_give_the_hours_of_each_day(plant, told):
    lines = "two,Monday,06:00,14:15\ntwo,Mon,2:00 PM,22:00:00\ntwo,Sunday,22:00,6:30\n"
    lines += "one,Mon-Fri,7,15:30\none,Sat,0:00,24:00\n"
    load(plant, write("calendars.csv", HEADER + lines))
    assert select(plant, HOURS) == [("one", 8.5, 8.5, 8.5, 8.5, 8.5, 24, 0), ("two", 15.5, 0, 0, 0, 0, 0, 8.5)]
    assert "Shifts of 'two' overlap" in told[0]


def test_a_workbook_s_times_and_another_language(plant):
    rows = [
        HEADER.strip().split(","),
        ["Tag", "Do", time(6), time(13, 59, 59, 999_000)],
        ["Tag", "Mi", time(22), time(0)],
    ]
    load(plant, workbook("calendars.xlsx", {"shifts": rows}))
    assert select(plant, HOURS) == [("Tag", 0, 0, 2, 8, 0, 0, 0)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("1,6:00,14:00", "--map"), ("Mon,7.30,14:00", "time of day"), ("Mon,,14:00", "empty"), ("Mon,0:00,0:00", "24:00")],
)
def test_a_doubtful_shift_is_refused(plant, line, cause):
    (fault,) = refused(plant, write("calendars.csv", f"{HEADER}day,{line}\n"))
    assert "line 2" in fault and cause in fault


def test_a_calendar_that_is_spelt_in_two_ways_draws_a_warning(plant, told):
    load(plant, write("calendars.csv", f"{HEADER}two,Mon,6:00,14:00\nTWO,Mon,14:00,22:00\n"))
    assert "line 3: 'TWO' is another calendar than 'two'" in told[0]
