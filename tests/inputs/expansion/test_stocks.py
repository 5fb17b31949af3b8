from tests.dated_plants import TWO_OPERATIONS, uneven
from tests.inputs.expansion.support import values
from tests.plants import LANE, by_period, having


def test_a_material_with_a_unit_cost_can_be_stocked_wherever_it_comes_or_goes():
    tables = uneven(having(LANE, materials__unit_cost=365), carrying_rate=0.1)
    tables["sites"] = [{"site": "elsewhere"}]
    tables["stocks"] = [{"site": "north", "material": "a", "holding_cost": 0, "initial_cost": 1}]
    assert values(tables, "stocks.holding_cost") == {"a": [0.7, 0.7, 2.8, 3.1], "north | a": [0] * 4}
    assert values(tables, "stocks.initial_cost") == {"a": [365], "north | a": [1]}


def test_work_in_progress_is_held_at_its_product_s_cost():
    assert values(TWO_OPERATIONS, "stocks.holding_cost") == {"b after 10": [0] * 3}
    tables = by_period(
        TWO_OPERATIONS | {"stocks": [{"material": "b", "holding_cost": 2}]}, "stocks.holding_cost", {3: 4}
    )
    assert values(tables, "stocks.holding_cost") == {"b": [2, 2, 4], "b after 10": [2, 2, 4]}
