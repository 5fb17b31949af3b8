import pytest

import dss
from tests.plants import mill

ORDER = {"material": "bar", "due_period": 1, "quantity": 8, "late_cost": 1}


def test_an_order_that_yields_to_another(solve):
    # 16 are due and 10 can be made. With "b" on time, 6 of "a" wait at 4 instead of 6 of "b" at 1.
    run = solve(
        mill(
            2,
            sales=[],
            orders=[ORDER | {"order_id": "a", "late_cost": 4, "price": 3}, ORDER | {"order_id": "b", "price": 3}],
        )
    )
    assert run.explain_order("a").headline.endswith("is on time.")
    told = run.explain_order("b")
    assert told.headline.endswith("is late. It is short by 6 units when due, and complete in period 2.")
    assert told.findings == [
        "It could be on time, but that would cost 18 of profit.",
        "These lines of the profit would change: lateness -18.",
        "1 other order would suffer instead: 'a'.",
        "It competes for what is scarce: the capacity of mill (facilities.max_capacity) is 10 in period 1.",
    ]
    with pytest.raises(dss.DataError, match="had no order 'c'"):
        run.explain_order("c")


def test_an_order_that_cannot_be_on_time(solve):
    run = solve(mill(2, orders=[ORDER | {"order_id": "a", "quantity": 11}]))
    assert run.explain_order("a").findings == [
        "It cannot be on time, because the capacity of mill (facilities.max_capacity) is 10 in period 1."
    ]
    arcs = [{"origin": "main", "destination": "port", "material": "bar", "lead_time": 1}]
    run = solve(mill(2, arcs=arcs, orders=[ORDER | {"order_id": "a", "site": "port"}]))
    assert run.explain_order("a").findings == ["No route can bring 'bar' to 'port' before period 2."]


def test_an_order_that_is_cheaper_to_cancel(solve):
    # Its 8 bars earn 1 each instead of 5: 32, less the 2 that cancelling costs.
    told = solve(mill(orders=[ORDER | {"order_id": "a", "price": 1, "cancel_cost": 2}])).explain_order("a")
    assert told.status == "cancelled" and "would cost 30 of profit" in told.findings[0]
