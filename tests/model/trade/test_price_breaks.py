import pytest
from pytest import approx

from tests.inputs.expansion.support import refusal
from tests.inputs.problems import named
from tests.plants import SHOP, by_period, having
from tests.support import fill, solved


def with_breaks(tables, *breaks):
    return tables | {"price_breaks": [{"material": "a", "from_qty": start, "price": price} for start, price in breaks]}


@pytest.mark.parametrize(("quantity", "price"), [(3.99, 2), (4, 1.5), (7.99, 1.5), (8, 1), (10, 1)])
@pytest.mark.parametrize("objective", ["profit", "revenue"])
def test_all_of_a_purchase_has_the_price_of_the_last_break_that_it_reaches(sqlite_db, quantity, price, objective):
    tables = having(SHOP, sales__max_qty=quantity, settings__objective=objective) | {"times": 1}
    run = solved(fill(sqlite_db, with_breaks(tables, (4, 1.5), (8, 1))))
    assert run.profit == approx(quantity * (5 - price))
    assert (
        run.table("purchases")["amount"].sum()
        == run.table("margins")["material_cost"].sum()
        == approx(quantity * price)
    )


def test_it_can_pay_to_buy_more_than_is_needed_with_no_maximum_anywhere(sqlite_db):
    tables = SHOP | {"times": 1, "stocks": [{"material": "a"}]}
    assert solved(fill(sqlite_db, with_breaks(tables, (12, 1)))).profit == approx(50 - 12)


def test_a_break_above_the_period_s_own_price_is_not_used(sqlite_db):
    tables = with_breaks(by_period(SHOP, "purchases.price", {2: 1.25, 3: 0.5}), (0, 1.5), (5, 1))
    assert solved(fill(sqlite_db, tables)).profit == approx(150 - 10 * (1 + 1 + 0.5))
    assert named(with_breaks(SHOP, (5, 2.5)), "warning") == ["price_breaks.price"]


def test_prices_must_fall():
    assert refusal(with_breaks(SHOP, (4, 1.5), (8, 1.5)))[0] == "price_breaks.price"
