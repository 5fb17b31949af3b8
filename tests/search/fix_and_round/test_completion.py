"""Whatever is decided beforehand, the rest is rounded to a plan."""

import numpy as np
import pytest

from dss.search.construction.heuristics import by_mrp
from dss.solver.feasibility_check import first_violation
from tests.oracle.random_data import random_tables
from tests.search.chains import Chain
from tests.search.support import MAKE, Searched, joined, making, shop


def test_a_setup_that_cannot_be_filled_is_turned_off():
    tables = shop([10, 0], min_batch=10) | {"stocks": [{"material": "item", "max_qty": 0}]}
    plant = Searched(tables)
    assert plant.start_with(setup=[[1, 1]]) == pytest.approx(100)
    assert plant["setup"] == [[1, 0]]


def test_a_setup_that_is_needed_is_turned_on():
    plant = Searched(shop([10, 10]))
    assert plant.start_with(setup=[[0, 1]]) == pytest.approx(200)


def test_running_totals_are_rounded_and_inputs_follow():
    tables = shop([2.5, 2.5, 2.5, 2.5], lot_size=1, setup_cost=0) | {
        "activity_inputs": [MAKE | {"material": "part", "per_unit": 4}],
        "purchases": [{"material": "part", "lot_size": 5}],
    }
    tables["stocks"].append({"material": "part", "holding_cost": 0.1})
    plant = Searched(tables)
    plant.start_with()
    assert plant["run"] == [[3, 2, 3, 2]]
    assert plant["buy"] == [[15, 5, 15, 5]]  # for 12, 8, 12 and 8


def test_lots_are_rounded_down_where_there_is_no_room():
    tables = joined(
        {"times": 2, "facilities": [{"facility": "line", "max_capacity": 7}]},
        making("line", "item", lot_size=2),
        {"stocks": [{"material": "item"}], "sales": [{"material": "item", "price": 1, "max_qty": 7}]},
    )
    assert Searched(tables).start_with() == pytest.approx(-12)


def test_the_origin_that_ships_most_is_chosen():
    tables = {
        "sites": [{"site": "shop", "max_origins": 1}],
        "purchases": [{"site": "near", "material": "m", "max_qty": 2}, {"site": "far", "material": "m", "price": 1}],
        "arcs": [{"origin": each, "destination": "shop", "material": "m"} for each in ("near", "far")],
        "sales": [{"site": "shop", "material": "m", "price": 5, "max_qty": 10}],
    }
    assert Searched(tables).start_with() == pytest.approx(-40)


def test_mrp_nearly_always_gives_a_plan_that_keeps_the_rules():
    plants = [Searched(Chain(seed).tables) for seed in range(15)]
    plants += [Searched(random_tables(seed, business=True)) for seed in range(25)]
    plants = [plant for plant in plants if plant.model.matrix.has_integers]
    planned = [plant for plant in plants if np.isfinite(plant.run(by_mrp))]
    assert all(first_violation(plant.model.matrix, plant.incumbent.values) is None for plant in planned)
    assert len(planned) >= 0.7 * len(plants) > 20
