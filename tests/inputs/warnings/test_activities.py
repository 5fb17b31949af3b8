import pytest

from tests.inputs.problems import assert_warns, warnings
from tests.plants import ROLL, mill, step


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"activities": [ROLL | {"duration": 3}]}, "activities.duration", "can never run"),
        ({"activities": [ROLL | {"min_batch": 9, "max_qty": 8}]}, "activities.min_batch", "can never run"),
        ({"facilities": [{"facility": "mill", "max_capacity": 0}]}, "activities.facility", "has no capacity"),
    ],
)
def test_it_draws_a_warning(changes, cell, words):
    assert_warns(mill(3, **changes), cell, words)


def test_a_facility_that_is_down_but_can_vendor_draws_a_warning():
    tables = mill(3, facilities=[{"facility": "mill", "max_capacity": 10, "vendor_cost": 1, "vendor_max": 4}])
    down = [step(1, "facilities.max_capacity", "set", 0, from_period=2, to_period=2)]
    (warning,) = warnings(tables | {"scenario_changes": down}, "s")
    assert "period=2] vendor_max: max_capacity is 0, but the facility can still buy in up to 4" in warning
    assert warnings(tables | {"scenario_changes": [*down, step(2, "facilities.vendor_max", "set", 0)]}) == []
