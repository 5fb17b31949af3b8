import pytest

from tests.dated_plants import (
    WORKSHOP,
)
from tests.inputs.problems import assert_warns_only_of
from tests.plants import MILL, having


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (having(WORKSHOP, calendars__friday=25), having(WORKSHOP, calendars__friday=24), "calendars.friday"),
        (having(MILL, facilities__machines=2), having(MILL, facilities__machines=1), "facilities.machines"),
        (
            having(WORKSHOP, facilities__overtime_share=0.1),
            having(WORKSHOP, facilities__overtime_share=0.1, facilities__vendor_cost=0),
            "facilities.overtime_share",
        ),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
