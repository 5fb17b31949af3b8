import pytest

from dss.search.bounds import big_m
from dss.search.construction.diving import dived
from dss.search.construction.heuristics import by_branching, by_diving, by_doing_little, by_rounding
from dss.search.lower_bounds import LINEAR_RELAXATION
from dss.solver.options import Clock
from tests.search.support import FOR_LITTLE_DATA, MAKE, Searched, shop
from tests.support import matrix_of


def test_a_dive_backs_up_from_a_dead_end():
    # The relaxation makes all 8 in period 2, where a batch is 10 and nothing may be left. So period 1 must make them.
    tables = shop([0, 8], min_batch=3, max_qty=9)
    tables["stocks"] = [{"material": "item", "holding_cost": 50, "final_target": 0}]
    tables["activity_times"] = [MAKE | {"period": 2, "min_batch": 10, "max_qty": 10}]
    matrix = matrix_of(tables)
    mip = big_m.with_big_m_rows(matrix, matrix.columns.upper)
    assert dived(mip, Clock()) is None
    assert mip.objective(dived(mip, Clock(), most_back=1)) == pytest.approx(100 + 8 * 50)


@pytest.mark.parametrize("size", ["small", "large"])
@pytest.mark.parametrize("heuristic", [by_rounding, by_diving, by_branching])
def test_each_way_from_the_relaxation_finds_the_only_plan(heuristic, size):
    plant = Searched(shop([100, 100, 100, 40]), FOR_LITTLE_DATA[size])
    plant.run(LINEAR_RELAXATION.run)
    assert plant.run(heuristic) == pytest.approx(400)


def test_doing_little_still_does_what_it_must():
    tables = shop([0, 5, 0])
    tables["sale_times"][2] |= {"max_qty": 50, "price": 30}
    plant = Searched(tables | {"settings": [{"objective": "profit"}], "stocks": []})
    assert plant.run(by_doing_little) == pytest.approx(100)
    assert plant["setup"] == [[0, 1, 0]]
