import pytest

from tests.inputs.problems import assert_warns_only_of
from tests.plants import DEPOTS, SHOP, having, measured


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (
            having(DEPOTS, sites__starts_closed=True),
            having(DEPOTS, sites__starts_closed=True, sites__open_cost=0),
            "sites.open_cost",
        ),
        (measured(DEPOTS, "open_sites"), measured(SHOP, "open_sites"), "measure_terms.site"),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
