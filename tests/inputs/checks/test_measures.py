import pytest

from tests.inputs.problems import named
from tests.plants import CREWED, SHOP, measured


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (measured(SHOP, "scrap", {"supplier": "market"}), "measure_terms.supplier"),
        (measured(CREWED, "facilities", {"resource": "crew"}), "measure_terms.resource"),
    ],
)
def test_an_error_names_its_cell(tables, cell):
    assert named(tables, "error") == [cell]
