from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.dated_plants import (
    WEEKDAYS,
    WORKSHOP,
    dated,
)
from tests.inputs.expansion.support import expanded, refusal, values
from tests.plants import by_period, having


def with_days(*rows):
    return WORKSHOP | {"calendar_days": [dict(zip(("date", "to_date", "hours"), row), calendar="days") for row in rows]}


def test_special_days_may_reach_past_either_end_of_the_plan():
    tables = with_days(("2026-11-01", "2026-11-02", 9), ("2026-12-24", "2027-01-05"), ("2027-01-23", "2027-03-01", 4))
    assert values(tables, "facilities.max_capacity") == {"mill": [5, 7, 5 + 8]}


def test_a_part_of_a_day_has_its_share():
    tables = dated(having(WORKSHOP, calendars__monday=8), "2027-01-04T06:00", "2027-01-04T18:00", "2027-01-05T06:00")
    assert values(tables, "facilities.max_capacity") == {"mill": [4, 2 + 0.25, 0.5]}


def test_overtime_is_a_share_of_the_calendar_whatever_replaces_the_capacity():
    tables = having(WORKSHOP, facilities__machines=2, facilities__efficiency=0.5, facilities__overtime_share=0.5)
    tables = by_period(tables, "facilities.max_capacity", {2: 1})
    assert values(tables, "facilities.max_capacity") == {"mill": [7, 1, 7]}
    assert values(tables, "facilities.vendor_max") == {"mill": [3.5] * 3}
    assert values(WORKSHOP, "facilities.vendor_max") == {"mill": [0] * 3}
    assert values(having(WORKSHOP, facilities__vendor_max=2), "facilities.vendor_max") == {"mill": [2] * 3}


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(WORKSHOP, facilities__max_capacity=1), "facilities.max_capacity"),
        (having(WORKSHOP, facilities__vendor_max=1, facilities__overtime_share=0.1), "facilities.vendor_max"),
        (with_days(("2027-01-05", "2027-01-09"), ("2027-01-09",)), "calendar_days.date"),
        (with_days(("2027-01-05", "2027-01-04")), "calendar_days.to_date"),
    ],
)
def test_an_error_names_its_cell(tables, cell):
    assert refusal(tables)[0] == cell


@settings(max_examples=25)
@given(st.sets(st.integers(1, 69), max_size=8), st.lists(st.integers(0, 24), min_size=7, max_size=7))
def test_the_hours_of_ten_weeks_are_the_same_however_they_are_cut(cuts, hours):
    starts = [str(date(2027, 1, 4) + timedelta(days)) for days in sorted({0, *cuts})]
    tables = dated(WORKSHOP, *starts, end_date="2027-03-15")
    tables["calendars"] = [dict(zip(WEEKDAYS, hours), calendar="days")]
    assert expanded(tables)["facilities"]["max_capacity"].sum() == approx(10 * sum(hours))
