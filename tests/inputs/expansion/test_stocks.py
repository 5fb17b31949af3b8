from dss.report.movements import movements
from dss.report.sections.materials import materials
from dss.report.stored import StoredPlan
from tests.dated_plants import TWO_OPERATIONS, uneven
from tests.inputs.expansion.support import values
from tests.plants import LANE, by_period, edited, having
from tests.support import fill, solved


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


def test_the_report_shows_work_in_progress_with_its_product(sqlite_db):
    """The bench is down in week 1, so that week's 7 wait for it."""
    tables = edited(TWO_OPERATIONS, "routings.run_hours", 1, row=1)
    tables["facility_times"] = [{"facility": "bench", "period": 1, "max_capacity": 0}]
    tables["stocks"] = [{"material": "b", "holding_cost": 0.1}]
    plan = StoredPlan(solved(fill(sqlite_db, tables)))
    shown = {each["material"]: each for each in materials(plan, movements(plan))["each"]}
    assert set(shown) == {"a", "b"} and shown["b"]["in_progress"].tolist() == [7, 0, 0]
