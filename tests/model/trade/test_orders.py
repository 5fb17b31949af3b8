import pytest

from tests.plants import (
    BACKLOG,
)


def test_an_order_with_a_deadline_goes_before_an_earlier_one_without(solve):
    terms = BACKLOG["orders"][0]
    orders = [
        terms | {"order_id": "patient", "due_period": 1, "quantity": 10},
        terms | {"order_id": "pressing", "due_period": 2, "quantity": 4, "latest_period": 2},
    ]
    run = solve(BACKLOG | {"orders": orders})
    assert list(run.table("orders")["status"]) == ["open", "on_time"]
    assert run.profit == pytest.approx(12 * 3 - (6 + 6 + 2))
