"""Each kind of move by itself mends the plan that it is made for."""

import pytest

from dss.search.improvement import moves
from dss.search.improvement.adaptive_search import AdaptiveSearch
from dss.search.improvement.operators import OPERATORS
from dss.search.lower_bounds import FIRST_BOUNDS
from dss.search.strategy import run_all
from dss.solver.options import Clock
from tests.search.support import Searched, demanded, joined, making, shop

LOCAL_SEARCH, FIX_AND_OPTIMIZE, RINS = OPERATORS
COST = {"settings": [{"objective": "cost"}]}


def improved(plant, operator=LOCAL_SEARCH):
    AdaptiveSearch(plant.problem, plant.incumbent, [operator]).run(Clock(), lambda: 1, patience=0.05)
    return plant.incumbent.cost


@pytest.fixture
def only(monkeypatch):
    return lambda *kinds: monkeypatch.setattr(moves, "SUPPLY_MOVES", kinds)


def stocks(**holding_costs):
    return {"stocks": [{"material": name, "holding_cost": cost} for name, cost in holding_costs.items()]}


def test_dropping_merges_runs_and_adding_splits_them(only):
    only(moves.drop_or_add)
    plant = Searched(shop([5, 5, 5, 5]))
    assert plant.start_with(setup=[[1, 1, 1, 1]]) == 400
    assert improved(plant) == pytest.approx(100 + 15 + 10 + 5)
    plant = Searched(shop([5, 0, 0, 50]))
    assert plant.start_with(setup=[[1, 0, 0, 0]]) == 250
    assert improved(plant) == pytest.approx(200)


def test_a_run_is_shifted(only):
    only(moves.shift)
    plant = Searched(shop([0, 0, 0, 9]))
    assert plant.start_with(setup=[[1, 0, 0, 0]]) == 127
    assert improved(plant) == pytest.approx(100)


def test_single_lots_are_moved(only):
    only(moves.merge_or_split_lots)
    plant = Searched(shop([10, 10, 10], lot_size=10, setup_cost=0))
    assert plant.start_with(activity_lots=[[3, 0, 0]]) == 30
    assert improved(plant) == pytest.approx(0)


def vessel(**more):
    return joined(
        COST | {"times": 6, "facilities": [{"facility": "vessel", "is_batch": True}]},
        making("vessel", "a", duration=2, max_qty=10),
        making("vessel", "b", duration=3, max_qty=10),
        stocks(a=5, b=1),
        more,
    )


def test_batches_of_different_length_are_swapped(only):
    only(moves.swap)
    plant = Searched(vessel(**demanded({"a": [0, 0, 0, 0, 0, 10], "b": [0, 0, 0, 0, 0, 10]})))
    assert plant.start_with(setup=[[1, 0, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0]]) == 3 * 50
    assert improved(plant) == pytest.approx(2 * 10)


def test_a_batch_takes_the_place_of_one_that_earns_less(only):
    only(moves.relocate_batch)
    sales = [{"material": "a", "price": 1}, {"material": "b", "price": 7}]
    plant = Searched(vessel(sales=sales) | {"settings": [], "times": 4})
    assert plant.start_with(setup=[[1, 0, 0, 0], [0, 0, 0, 0]]) == -10
    assert improved(plant) == pytest.approx(-70)


def test_a_joint_order_moves_with_all_its_lots(only):
    only()
    tables = joined(COST | {"times": 3}, stocks(a=1, b=1), demanded({"a": [5, 5, 0], "b": [5, 5, 0]})) | {
        "suppliers": [{"supplier": "s", "order_cost": 100}],
        "purchases": [{"material": each, "supplier": "s", "lot_size": 5} for each in "ab"],
    }
    plant = Searched(tables)
    assert plant.start_with(purchase_lots=[[1, 1, 0], [1, 1, 0]]) == 200
    assert improved(plant) == pytest.approx(110)


def test_a_run_that_goes_takes_its_changeovers_along(only):
    only(moves.drop_or_add)
    changeovers = [{"facility": "line", "from_group": a, "to_group": b, "cost": 50} for a, b in ("ab", "ba")]
    tables = joined(
        COST | {"times": 3, "facilities": [{"facility": "line", "initial_group": "a"}], "changeovers": changeovers},
        making("line", "a", max_qty=99),
        making("line", "b", max_qty=99),
        stocks(a=1, b=1),
        demanded({"a": [5, 0, 0], "b": [5, 5, 5]}),
    )
    plant = Searched(tables)
    assert plant.start_with(visits=[[1, 1, 1], [1, 1, 1]]) == 150
    assert improved(plant) == pytest.approx(50)


@pytest.mark.parametrize("operator", [FIX_AND_OPTIMIZE, RINS], ids=lambda operator: operator.name)
def test_branching_moves_a_run_together_with_its_input(operator):
    tables = shop([0, 0, 9]) | {
        "activity_inputs": [{"facility": "shop", "activity": "make", "material": "part"}],
        "purchases": [{"material": "part", "order_cost": 50, "max_qty": 9}],
    }
    plant = Searched(tables)
    run_all(FIRST_BOUNDS, plant.problem, plant.incumbent, Clock())
    assert plant.start_with(setup=[[1, 0, 0]], ordered=[[1, 0, 0]]) == 168
    assert improved(plant, LOCAL_SEARCH) == 168
    assert improved(plant, operator) == pytest.approx(150)
