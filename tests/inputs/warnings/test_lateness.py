import pytest

from tests.inputs.problems import assert_warns_only_of
from tests.plants import BACKLOG, SHOP, by_period, having

_RISING = by_period(SHOP, "sales.price", {3: 7})


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (having(_RISING, sales__late_cost=1), having(_RISING, sales__late_cost=2), "sales.late_cost"),
        (by_period(BACKLOG, "orders.price", {3: 7}), by_period(BACKLOG, "orders.price", {1: 1}), "orders.late_cost"),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
