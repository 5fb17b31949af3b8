import pytest

from tests.inputs.problems import assert_warns_only_of
from tests.plants import PERISHING, SHOP, having


def converting(*pairs):
    return PERISHING | {"conversions": [{"material": one, "to_material": other} for one, other in pairs]}


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (converting("ab", "ba"), converting("ab") | {"stocks": [{"material": "b"}]}, "conversions.to_material"),
        (having(SHOP, materials__scrap_cost=-3), having(SHOP, materials__scrap_cost=-2), "purchases.price"),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
