import pytest

from tests.inputs.problems import named
from tests.plants import SHOP, by_period, having


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(SHOP, sales__max_qty=None, sales__lost_cost=1), "sales.max_qty"),
        (by_period(having(SHOP, sales__max_qty=None), "sales.late_cost", {2: 0}), "sales.max_qty"),
    ],
)
def test_an_error_names_its_cell(tables, cell):
    assert named(tables, "error") == [cell]
