from tests.model.results import column
from tests.plants import SHOP, by_period, having


def test_a_delayed_receipt_arrives_later(solve):
    run = solve(SHOP | {"receipts": [{"material": "a", "period": 1, "quantity": 4, "delay": 2}]})
    assert column(run, "purchases") == [10, 10, 6]


def test_each_window_buys_nothing_or_the_minimum_of_its_first_period(solve):
    # Periods 2 and 3 cannot reach 25 together, which leaves period 1.
    contract = by_period(
        having(SHOP, purchases__order_window=2, purchases__min_order=8), "purchases.min_order", {2: 25}
    )
    assert column(solve(contract), "purchases") == [10, 0, 0]
