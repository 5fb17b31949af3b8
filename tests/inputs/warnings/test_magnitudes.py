import pytest

from tests.inputs.problems import assert_warns
from tests.plants import mill


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"purchases": [{"material": "ore", "max_qty": 1e12}]}, "purchases.max_qty", "wildly different size"),
    ],
)
def test_it_draws_a_warning(changes, cell, words):
    assert_warns(mill(3, **changes), cell, words)
