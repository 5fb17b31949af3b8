import pytest

from tests.dated_plants import (
    TWO_OPERATIONS,
    WORKSHOP,
    line,
)
from tests.inputs.problems import assert_warns_only_of
from tests.plants import having

_KIT = WORKSHOP | {"materials": [{"material": "kit", "is_phantom": True}]}
_OWN_ROW = WORKSHOP | {"activities": [{"facility": "mill", "activity": "b/10", "cost": 1}]}


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (
            having(TWO_OPERATIONS, boms__to_date="2027-01-17"),
            having(TWO_OPERATIONS, boms__to_date="2027-01-18"),
            "routings.material",
        ),
        (_KIT | {"boms": [line("b", "kit")]}, _KIT | {"boms": [line("b", "kit"), line("kit", "a")]}, "boms.component"),
        (having(_OWN_ROW, routings__cost=2), _OWN_ROW, "routings.cost"),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
