from datetime import datetime

import pytest

from dss.dates import calendar_of
from tests.support import fill

ENDS = [
    ("2026-12-28 2027-01-04", "2027-01-11"),
    ("2027-01-01 2027-02-01 2027-03-01", "2027-04-01"),
    ("2027-01-04 2027-02-01 2027-03-01", "2027-03-29"),  # four weeks, though they look like February
    ("2027-02-01 2027-03-01", "2027-04-01"),
    ("2027-12-31 2028-01-31", "2028-02-29"),
    ("2027-01-31 2027-02-28", "2027-03-31"),
    ("2026-12-30 2027-01-30 2027-02-28", "2027-03-30"),
    ("2027-01-28 2027-02-28", "2027-03-28"),
    ("2028-02-27 2028-02-28", "2028-02-29"),
    ("2027-01-30 2027-01-31 2027-02-01", "2027-02-02"),
    ("2027-07-01 2027-10-01", "2028-01-01"),
    ("2027-01-04 2027-01-11 2027-02-01 2027-03-01", "2027-04-01"),
    ("2027-01-01T06:00 2027-02-01T06:00", "2027-03-01T06:00"),
    ("2027-12-31T22:00 2027-12-31T23:00", "2028-01-01T00:00"),
    ("2027-01-05 2027-01-06 2027-01-07 2027-01-08 2027-01-11", "2027-01-12"),  # working days
    ("2027-01-07 2027-01-08 2027-01-11", "2027-01-12"),
    ("2027-01-08 2027-01-11 2027-01-12 2027-01-13 2027-01-14 2027-01-15", "2027-01-18"),
    ("2027-01-06 2027-01-07 2027-01-08 2027-01-11 2027-01-12 2027-01-14", "2027-01-15"),  # the 13th is a holiday
    ("2027-01-04 2027-01-06 2027-01-08 2027-01-11", "2027-01-13"),
    ("2027-01-07T06:00 2027-01-07T14:00 2027-01-08T06:00", "2027-01-08T14:00"),  # no night shift
    ("2027-01-04T06:00 2027-01-04T07:00 2027-01-05T06:00 2027-01-06T06:00 2027-01-07T06:00", "2027-01-08T06:00"),
    ("2027-01-07 2027-01-08 2027-01-11 2027-01-18", "2027-01-25"),
]


def test_the_calendar_and_the_view_go_on_in_the_last_step(db):
    for dates, end in ENDS:
        starts = dates.split()
        spans = list(zip(starts, [*starts[1:], end]))
        assert calendar_of(starts).spans() == spans
        fill(db, {"times": [{"period": n, "start_date": each} for n, each in enumerate(starts, 1)]})
        assert [
            tuple(r.values()) for r in db.query_rows("SELECT start_date, end_date FROM periods ORDER BY 1")
        ] == spans


def test_end_date_ends_the_last_period(db):
    fill(db, {"times": [{"period": 1, "start_date": "2027-01-04"}], "settings": [{"end_date": "2027-01-09"}]})
    assert db.query_rows("SELECT * FROM periods") == [
        {"period": 1, "label": None, "start_date": "2027-01-04", "end_date": "2027-01-09"}
    ]
    cut = calendar_of(["2027-01-04", "2027-01-11"], "2027-01-14")
    assert [cut.period_of(datetime(2027, 1, day)) for day in (13, 14, 24, 25)] == [2, 3, 3, 4]


@pytest.mark.parametrize(
    ("day", "period"), [("2026-11-30", -1), ("2026-12-31", 0), ("2027-02-28", 2), ("2027-03-01", 3), ("2028-02-29", 14)]
)
def test_months_go_on_both_ways(day, period):
    assert calendar_of(["2027-01-01", "2027-02-01"]).period_of(datetime.fromisoformat(day)) == period


def test_working_days_go_on_both_ways():
    calendar = calendar_of(["2027-01-07", "2027-01-08", "2027-01-11"])
    assert [calendar.start(period).day for period in range(-3, 10)] == [1, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 18, 19]
    assert [calendar.period_of(datetime(2027, 1, day)) for day in (3, 4, 12, 17, 18)] == [-3, -2, 4, 7, 8]


@pytest.mark.parametrize(
    ("starts", "end", "after"),
    [
        ("2027-01-04 2027-01-05 2027-01-06 2027-01-07 2027-01-08", "2027-01-11", "2027-01-12"),
        ("2027-03-22 2027-03-29 2027-05-01", "2027-06-01", "2027-07-01"),
        ("2027-01-04 2027-01-11", "2027-01-20", "2027-01-27"),
    ],
)
def test_the_next_period_begins_at_the_end_date(starts, end, after):
    calendar = calendar_of(starts.split(), end)
    assert [calendar.start_text(calendar.periods + n) for n in (1, 2)] == [end, after]
