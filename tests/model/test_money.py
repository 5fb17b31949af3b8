import pytest

from tests.plants import (
    SHOP,
    having,
    measured,
)


def test_a_negative_price_is_a_cost(solve):
    run = solve(having(SHOP, sales__price=-1, sales__min_qty=2), objective="cost")
    assert (run.objective_value, run.revenue) == pytest.approx((6 * (2 + 1), 0))


def test_the_most_profitable_plan_wins_a_tie(solve):
    dear = {"purchases": [*SHOP["purchases"], {"material": "a", "supplier": "dear", "price": 4}]}
    run = solve(measured(SHOP | dear, "sales"), maximize="m")
    assert (run.objective_value, run.profit) == pytest.approx((30, 90))
