from datetime import date, timedelta

import pytest

from tests.dated_plants import (
    DATED_SHOP,
    dated,
    order,
)
from tests.inputs.expansion.support import values
from tests.plants import SHOP, change, changed, having
from tests.support import fill, solved

FIVE_WEEKS = dated(SHOP, *(str(date(2027, 1, 4) + timedelta(weeks=week)) for week in range(5)))


def consuming(*orders, back=None, ahead=None, tables=FIVE_WEEKS):
    return having(tables, settings__consume_back_days=back, settings__consume_ahead_days=ahead) | {
        "orders": list(orders)
    }


@pytest.mark.parametrize(
    ("back", "ahead", "left"),
    [
        (None, None, [10, 10, 10, 10, 10]),
        (0, None, [10, 10, 0, 10, 10]),
        (7, None, [10, 0, 0, 10, 10]),
        (8, None, [0, 0, 0, 10, 10]),
        (7, 8, [10, 0, 0, 0, 5]),
        (8, 8, [0, 0, 0, 5, 10]),
    ],
)
def test_an_order_takes_its_own_period_then_earlier_and_then_later_ones(back, ahead, left):
    assert values(consuming(order("o", "2027-01-20", 35), back=back, ahead=ahead), "sales.max_qty") == {"a": left}


def test_the_order_that_is_due_first_takes_first():
    tables = consuming(order("a", "2027-01-18", 15), order("b", "2027-01-11", 10), back=7)
    assert values(tables, "sales.max_qty") == {"a": [10, 0, 0, 10, 10]}


def test_orders_outside_the_plan_or_the_scenario_take_nothing():
    orders = (
        order("early", "2027-01-03", 5),
        order("late", "2027-02-08", 5),
        order("maybe", "2027-01-04", 5, scenario="s"),
    )
    assert values(consuming(*orders, back=99, ahead=99), "sales.max_qty") == {"a": [10] * 5}
    assert values(consuming(*orders, back=99, ahead=99), "sales.max_qty", "s") == {"a": [5, 10, 10, 10, 10]}


def test_an_order_takes_its_own_customer_s_forecast_or_else_the_market_s():
    tables = DATED_SHOP | {"sales": [*SHOP["sales"], {"material": "a", "customer": "shop", "max_qty": 2}]}
    orders = order("a", "2027-01-04", 5, customer="shop"), order("b", "2027-01-04", 3, customer="other")
    assert values(consuming(*orders, back=0, tables=tables), "sales.max_qty") == {
        "a": [7, 10, 10],
        "a | shop": [0, 2, 2],
    }


def test_it_comes_after_the_scenario_and_lowers_the_minimum(sqlite_db):
    tables = consuming(order("o", "2027-01-04", 14), back=0, tables=having(DATED_SHOP, sales__min_qty=8))
    sales = solved(fill(sqlite_db, changed(tables, change("sales.max_qty", "scale", 2))), scenario="s").table("sales")
    assert sales[["min_qty", "max_qty", "consumed"]].to_numpy().tolist() == [[6, 6, 14], [8, 20, 0], [8, 20, 0]]
