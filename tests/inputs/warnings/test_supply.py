import pytest

from tests.inputs.problems import assert_warns
from tests.plants import ROLL, mill


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"purchases": []}, "activity_inputs.material", "nothing can supply 'ore'"),
        ({"purchases": []}, "sales.material", "nothing can supply 'bar'"),
        (
            {"activity_outputs": [ROLL | {"material": m} for m in ("bar", "slag")]},
            "activity_outputs.material",
            "no outlet",
        ),
        (
            {
                "arcs": [{"origin": "main", "destination": "port", "material": "bar", "lead_time": 2}],
                "orders": [{"order_id": "1", "site": "port", "material": "bar", "due_period": 2, "quantity": 1}],
            },
            "orders.due_period",
            "due in period 2, but no goods can be there before period 3",
        ),
    ],
)
def test_it_draws_a_warning(changes, cell, words):
    assert_warns(mill(3, **changes), cell, words)
