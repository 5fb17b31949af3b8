import pytest

from tests.dated_plants import (
    DATED_SHOP,
    UNLIMITED_SHOP,
    dated,
    forecast,
    uneven,
)
from tests.inputs.expansion.support import refusal, values
from tests.plants import having


def asked(*forecasts, tables=UNLIMITED_SHOP):
    return values(tables | {"forecasts": list(forecasts)}, "sales.max_qty")["a"]


def test_a_forecast_lasts_until_the_next_and_the_last_as_long_as_the_one_before():
    assert asked(forecast("2027-01-01", 10), forecast("2027-01-11", 20)) == [7, 14, 6]


def test_a_month_follows_a_month():
    months = forecast("2027-01-01", 31), forecast("2027-02-01", 56), forecast("2027-03-01", 93)
    assert asked(*months, tables=uneven(UNLIMITED_SHOP)) == [7, 7, 56, 93]


def test_four_weeks_follow_four_weeks_although_they_look_like_a_february():
    weeks = forecast("2027-01-04", 28), forecast("2027-02-01", 56), forecast("2027-03-01", 84)
    days = dated(UNLIMITED_SHOP, "2027-03-01", "2027-03-29", end_date="2027-04-05")
    assert asked(*weeks, tables=days) == [84, 0]


@pytest.mark.parametrize(
    ("first", "shares"), [("2027-01-13", [0, 9, 0]), ("2026-12-31", [0] * 3), ("2999-01-01", [0] * 3)]
)
def test_a_lone_forecast_lasts_to_the_end_of_its_period(first, shares):
    assert asked(forecast(first, 9)) == shares


def test_forecasts_that_overlap_add_up():
    assert asked(forecast("2027-01-04", 21, to_date="2027-01-24"), forecast("2027-01-17", 4, to_date="2027-01-18")) == [
        7,
        9,
        9,
    ]


def test_whole_units_round_the_running_total():
    tables = having(UNLIMITED_SHOP, materials__whole_units=True)
    assert asked(forecast("2027-01-04", 4.5, to_date="2027-01-24"), tables=tables) == [2, 1, 2]


def test_a_forecast_needs_no_sale_and_takes_its_material_s_price():
    tables = having(DATED_SHOP, materials__price=7) | {"forecasts": [forecast("2027-01-04", 1, customer="shop")]}
    assert values(tables, "sales.price") == {"a": [5] * 3, "a | shop": [7] * 3}
    assert values(tables, "sales.max_qty") == {"a": [10] * 3, "a | shop": [1, 0, 0]}


@pytest.mark.parametrize(
    ("tables", "forecasts", "cell"),
    [
        (DATED_SHOP, [forecast("2027-01-04", 1)], "sales.max_qty"),
        (UNLIMITED_SHOP, [forecast("2027-01-04", 1, to_date="2027-01-03")], "forecasts.to_date"),
        (UNLIMITED_SHOP, [forecast("2027-01-04", 1), forecast("2027-01-04T00:00", 1)], "forecasts.from_date"),
    ],
)
def test_an_error_names_its_cell(tables, forecasts, cell):
    assert refusal(tables | {"forecasts": forecasts})[0] == cell
