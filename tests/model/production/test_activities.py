import pytest

from tests.model.results import column
from tests.plants import (
    LANE,
    MILL,
    at_a_loss,
    having,
    measured,
)


def test_outputs_count_when_they_come_out(solve):
    run = solve(measured(having(MILL, activities__duration=1), "outputs"))
    assert column(run, "measures") == [0, 8, 8]


@pytest.mark.parametrize(
    "tables",
    [having(MILL, activities__duration=1, activities__min_qty=2), having(LANE, arcs__lead_time=1, arcs__min_qty=2)],
    ids=["activity", "arc"],
)
def test_a_minimum_is_waived_where_nothing_may_start(solve, tables):
    assert solve(at_a_loss(tables)).profit == pytest.approx(-2 * 2)


def test_a_setup_can_be_idle_unless_it_has_a_min_batch(solve):
    forced = measured(having(at_a_loss(MILL), activities__setup_cost=2), "setups", total_min=1)
    assert solve(forced).profit == pytest.approx(-2)
    assert solve(having(forced, activities__min_batch=5)).profit == pytest.approx(-2 - 5)
