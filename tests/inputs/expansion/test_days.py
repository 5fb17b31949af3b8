import pytest
from pytest import approx

from tests.dated_plants import (
    DATED_SHOP,
    dated,
    order,
    uneven,
)
from tests.inputs.expansion.support import expanded, refusal, values
from tests.plants import LANE, SHOP, by_period, change, changed, having


@pytest.mark.parametrize(
    ("days", "lead_times"),
    [(3, [0, 0, 0, 0]), (3.5, [1, 1, 0, 0]), (14, [2, 1, 1, 0]), (21, [2, 2, 1, 1]), (28, [3, 2, 1, 1])],
)
def test_lead_days_lead_to_the_nearest_start_and_on_a_tie_to_the_later(days, lead_times):
    assert values(uneven(having(SHOP, purchases__lead_days=days)), "purchases.lead_time") == {"a": lead_times}


def test_a_tie_is_seen_in_hours_too():
    hours = dated(having(SHOP, purchases__lead_days=1 / 48), *(f"2027-01-04T{hour:02}:00" for hour in range(5, 15)))
    assert values(hours, "purchases.lead_time") == {"a": [1] * 10}


def test_a_value_for_one_period_wins():
    tables = by_period(having(DATED_SHOP, purchases__lead_days=7), "purchases.lead_time", {2: 0})
    assert values(tables, "purchases.lead_time") == {"a": [1, 0, 1]}


def test_cover_spans_its_days_from_the_end_of_each_period():
    cover = expanded(uneven(SHOP | {"stocks": [{"material": "a", "cover_days": 14}]}))["stocks"]["min_cover"]
    assert cover[0, :3].tolist() == approx([1 + 7 / 28, 14 / 28, 14 / 31])


def test_a_due_date_wins_over_a_due_period():
    orders = [order("a", "2027-01-17", 1, due_period=3), order("b", "2027-01-03", 1), order("c", None, 1, due_period=3)]
    assert values(DATED_SHOP | {"orders": orders}, "orders.due_period") == {"a": [2], "b": [0], "c": [3]}


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(DATED_SHOP, purchases__lead_days=7, purchases__lead_time=1), "purchases.lead_time"),
        (having(dated(LANE), arcs__lead_days=0, arcs__lead_time=1), "arcs.lead_time"),
        (DATED_SHOP | {"stocks": [{"material": "a", "cover_days": 7, "min_cover": 1}]}, "stocks.min_cover"),
        (DATED_SHOP | {"orders": [order("o", None, 1)]}, "orders.due_period"),
    ],
)
def test_a_column_is_filled_in_one_way(tables, cell):
    assert refusal(tables)[0] == cell


def test_steps_on_days_come_before_steps_on_periods():
    tables = changed(DATED_SHOP, change("purchases.lead_time", "scale", 2), change("purchases.lead_days", "add", 7))
    assert values(tables, "purchases.lead_time", "s") == {"a": [2, 2, 2]}
