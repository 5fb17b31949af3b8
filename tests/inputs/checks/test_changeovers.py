import pytest

from tests.inputs.problems import named
from tests.plants import FILLER, having


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(FILLER, changeovers__to_group="white"), "changeovers.to_group"),
        (having(FILLER, facilities__initial_group="whit"), "facilities.initial_group"),
        (having(FILLER, changeovers__cost=-1), "changeovers.cost"),
    ],
)
def test_an_error_names_its_cell(tables, cell):
    assert named(tables, "error") == [cell]
