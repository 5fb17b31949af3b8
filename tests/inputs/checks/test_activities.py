import pytest

from tests.inputs.problems import named
from tests.plants import CREWED, edited, having


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(CREWED, activity_resources__resource="mill"), "activity_resources.resource"),
        (edited(CREWED, "facilities.is_batch", True, row=1), "activity_resources.resource"),
    ],
)
def test_an_error_names_its_cell(tables, cell):
    assert named(tables, "error") == [cell]
