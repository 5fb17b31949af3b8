import pytest

from tests.inputs.problems import named
from tests.plants import AGEING, BACKLOG, SHOP, change, changed, having


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(SHOP, sales__max_age=1), "sales.max_age"),
        (having(BACKLOG, orders__max_age=0), "orders.max_age"),
        (SHOP | {"receipts": [{"material": "a", "period": 1, "quantity": 1, "age": 1}]}, "receipts.age"),
        (having(AGEING, materials__shelf_life=None), "initial_ages.age"),
        (having(AGEING, stocks__initial_qty=5), "stocks.initial_qty"),
    ],
)
def test_an_error_names_its_cell(tables, cell):
    assert named(tables, "error") == [cell]


def test_a_scenario_can_cause_an_error():
    assert named(changed(AGEING, change("stocks.initial_qty", "scale", 0.25)), "error", "s") == ["stocks.initial_qty"]
