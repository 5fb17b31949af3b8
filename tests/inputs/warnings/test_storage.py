import pytest

from tests.inputs.problems import assert_warns
from tests.plants import mill


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"stocks": [{"material": "bar", "initial_qty": 9, "max_qty": 8}]}, "stocks.initial_qty", "cannot be stored"),
        ({"storage_areas": [{"storage_area": "shed"}]}, "storage_areas.storage_area", "holds no material"),
        (
            {"storage_areas": [{"storage_area": "a"}], "storage_materials": [{"storage_area": "a", "material": "bar"}]},
            "storage_materials.material",
            "cannot be stored",
        ),
    ],
)
def test_it_draws_a_warning(changes, cell, words):
    assert_warns(mill(3, **changes), cell, words)
