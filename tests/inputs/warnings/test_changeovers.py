import pytest

from tests.inputs.problems import assert_warns_only_of, changeovers
from tests.plants import having

_ROUND = (("white", "clean", 1, 1), ("clean", "red", 1, 1))


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (
            changeovers(*_ROUND, ("white", "red", 3, 2)),
            changeovers(*_ROUND, ("white", "red", 2, 2)),
            "changeovers.cost",
        ),
        (changeovers(*_ROUND, ("white", "red", 2, 3)), changeovers(*_ROUND), "changeovers.time"),
        (
            having(changeovers(*_ROUND), facilities__initial_group="clean"),
            having(changeovers(*_ROUND), facilities__initial_group="white"),
            "activities.setup_group",
        ),
        (changeovers(("white", "clean")), changeovers(("white", "red")), "activities.setup_group"),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
