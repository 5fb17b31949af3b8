import pytest

import dss
from tests.inputs.problems import found
from tests.plants import ROLL, mill
from tests.support import fill


@pytest.mark.parametrize("number", [1e-10, 1e15, float("nan"), float("inf")])
def test_numbers_that_the_solver_would_drop_or_refuse_are_named(number):
    tables = mill(activity_inputs=[ROLL | {"material": "ore", "per_unit": number}])
    assert [cell for cell, _ in found(tables, "error")] == ["activity_inputs.per_unit"]


def test_a_product_of_cells_that_the_solver_would_drop_is_named(sqlite_db):
    with pytest.raises(
        dss.DataError, match=r"facilities_max_capacity\(mill,1\), run\(mill,roll,1\) has the factor 1e-13"
    ):
        fill(sqlite_db, mill(activities=[ROLL | {"rate": 1e13}])).optimize()
