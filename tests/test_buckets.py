"""Patterns of periods."""

from datetime import datetime

import pytest

from dss.buckets import Buckets, BucketsError


@pytest.mark.parametrize(
    ("pattern", "start", "edges"),
    [
        ("2 weeks, 2 months", "2027-01-04", "01-04 01-11 01-18 02-01 03-01"),
        ("2 weeks, 2 months", "2027-01-11", "01-11 01-18 01-25 02-01 03-01"),  # a stub of a whole week stands
        ("2 Weeks,2 months", "2027-03-15", "03-15 03-22 03-29 05-01 06-01"),  # one of three days joins April
        ("3 workdays, 2 weeks", "2027-01-07", "01-07 01-08 01-11 01-12 01-18 01-25"),
        ("2 workdays, 1 week", "2027-01-07", "01-07 01-08 01-11 01-18"),
        ("3 days, 2 weeks", "2027-01-06", "01-06 01-07 01-08 01-09 01-13 01-20"),
        ("2 months, 1 quarter", "2027-01-20", "01-20 02-01 03-01 04-01"),
    ],
)
def test_a_pattern_gives_these_periods(pattern, start, edges):
    calendar = Buckets.read(pattern).calendar(datetime.fromisoformat(start))
    assert [f"{edge:%m-%d}" for edge in (*calendar.starts, calendar.end)] == edges.split()


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("", "not a pattern"),
        ("0 weeks", "not a pattern"),
        ("13 weks", "did you mean 'weeks'"),
        ("2 months, 3 weeks", "the shorter first"),
        ("999999 days", "the limit is 20,000"),
        ("5000 years", "after the year 2999"),
        ("5 workdays", "2027-01-09 is a Saturday"),
    ],
)
def test_a_faulty_pattern_is_named(pattern, cause):
    with pytest.raises(BucketsError, match=cause):
        Buckets.read(pattern).calendar(datetime(2027, 1, 9))
