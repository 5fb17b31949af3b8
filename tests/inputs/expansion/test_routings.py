import pytest
from pytest import approx

from dss.inputs.checks import check
from tests.dated_plants import TWO_OPERATIONS, WORKSHOP, operation
from tests.inputs.expansion.support import expanded, refusal, values
from tests.inputs.problems import warnings
from tests.plants import change, changed, having, measured
from tests.support import fill, snapshot_of, solved


def test_operations_pass_on_their_work_and_rows_of_one_number_are_alternatives():
    tables = WORKSHOP | {
        "routings": [operation("b", 100, "bench"), operation("b", 20, yield_rate=0.9), operation("b", 20, "lathe")]
    }
    assert values(tables, "activity_inputs.per_unit") == {
        "bench | b/100 | b after 20": [1] * 3,
        "lathe | b/20 | a": [1] * 3,
        "mill | b/20 | a": [1] * 3,
    }
    assert values(tables, "activity_outputs.per_unit") == {
        "bench | b/100 | b": [1] * 3,
        "lathe | b/20 | b after 20": [1] * 3,
        "mill | b/20 | b after 20": [0.9] * 3,
    }


def test_each_site_has_a_routing_of_its_own():
    tables = TWO_OPERATIONS | {"facilities": [*WORKSHOP["facilities"], {"facility": "bench", "site": "north"}]}
    assert set(values(tables, "activity_inputs.per_unit")) == {"bench | b/20 | a", "mill | b/10 | a"}
    assert set(values(tables, "activity_outputs.per_unit")) == {"bench | b/20 | b", "mill | b/10 | b"}


def test_whole_units_are_started_whole_but_work_in_progress_is_divisible():
    inputs = expanded(TWO_OPERATIONS | {"materials": [{"material": "b", "whole_units": True, "unit": "piece"}]})
    assert inputs["activities"]["lot_size"].tolist() == [[1], [1]]
    assert inputs.whole_units(inputs["stocks"]).tolist() == [[False]]
    assert dict(inputs["materials"].tuples("material", "unit"))["b after 10"] == "piece"


def test_a_row_with_a_made_up_name_adds_to_it(sqlite_db):
    first = {"facility": "mill", "activity": "b/10"}
    tables = having(TWO_OPERATIONS, routings__cost=1) | {
        "activities": [first | {"max_qty": 5}],
        "stocks": [{"material": "b after 10", "initial_qty": 4}],
    }
    assert solved(fill(sqlite_db, tables)).profit == approx(15 * 2 + 4 * 5)


def test_measures_and_scenarios_need_no_such_row(db):
    tables = measured(TWO_OPERATIONS, "outputs", {"material": "b after 10"}, cost=1)
    tables = changed(tables, change("activities.cost", "set", 1, activity="b/20"))
    snapshot = snapshot_of(tables)
    given = {name: snapshot.records(name) for name, rows in snapshot.tables.items() if rows}
    given["materials"] = [{"material": "a"}, {"material": "b"}]
    assert check(snapshot.replacing(materials=given["materials"])) == []
    db.load(given)
    assert solved(db, scenario="s").profit == approx(21)


def test_an_operation_that_takes_no_time_runs_on_a_holiday_but_not_while_closed(sqlite_db):
    bench = {"facility": "bench", "max_capacity": 0}
    tables = TWO_OPERATIONS | {"facilities": [*WORKSHOP["facilities"], bench]}
    assert warnings(tables) == []
    assert solved(fill(sqlite_db, tables)).profit == approx(63)
    tables["facilities"][1] = bench | {"starts_closed": True, "open_cost": 4}
    assert solved(fill(sqlite_db, tables)).profit == approx(63 - 4)


@pytest.mark.parametrize(
    ("more", "cell"),
    [
        ({"routings": [*TWO_OPERATIONS["routings"], operation("b after 10", 1)]}, "routings.material"),
        (
            {
                "activities": [{"facility": "mill", "activity": "b/10"}],
                "activity_outputs": [{"facility": "mill", "activity": "b/10", "material": "a"}],
            },
            "activity_outputs.activity",
        ),
    ],
)
def test_a_made_up_name_has_no_recipe_of_its_own(more, cell):
    assert refusal(TWO_OPERATIONS | more)[0] == cell
