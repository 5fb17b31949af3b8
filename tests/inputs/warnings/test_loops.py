import pytest

from tests.inputs.problems import boxes, warnings
from tests.plants import step
from tests.support import fill, run_dss, solved


def recipes(**takes_and_gives):
    """Each activity's inputs and outputs, by material. Up to 5 of `a` sell for 10 each."""
    tables = {"facilities": [{"facility": "f", "max_capacity": 100}], "activity_inputs": [], "activity_outputs": []}
    for name, sides in takes_and_gives.items():
        tables.setdefault("activities", []).append(key := {"facility": "f", "activity": name})
        for table, side in zip(("activity_inputs", "activity_outputs"), sides):
            tables[table] += [key | {"material": material, "per_unit": amount} for material, amount in side.items()]
    return tables | {"sales": [{"material": "a", "price": 10, "max_qty": 5}]}


def test_a_loop_of_conversions_is_named_with_its_gain():
    (warning,) = warnings(boxes(0.0834))
    assert "(convert 'box' to 'each', then convert 'each' to 'box')" in warning and warning.endswith("as 1.0008")


@pytest.mark.parametrize("back", [1 / 12, 0.0833, 0])
def test_a_loop_that_gains_nothing_draws_no_warning(back):
    assert warnings(boxes(back)) == []


def test_a_loop_is_found_in_the_periods_and_scenarios_that_have_it():
    back = {"material": "each", "to_material": "box"}
    (warning,) = warnings(boxes(0.08, 3, conversion_times=[back | {"period": 2, "yield_rate": 0.1}]))
    assert "from nothing in period 2" in warning and warning.endswith("as 1.2")
    (warning,) = warnings(boxes(0.08, scenario_changes=[step(1, "conversions.yield_rate", "scale", 1.25)]))
    assert warning.startswith("scenario 's': ") and warning.endswith("as 1.5")


def test_a_loop_is_followed_over_arcs_and_through_units_far_apart():
    tables = {
        "times": 3,
        "purchases": [{"site": "a", "material": "t"}],
        "conversions": [
            {"site": "a", "material": "t", "to_material": "g", "yield_rate": 1e6},
            {"site": "b", "material": "g", "to_material": "t", "yield_rate": 1.0001e-6},
        ],
        "arcs": [
            {"origin": "a", "destination": "b", "material": "g", "lead_time": 1},
            {"origin": "b", "destination": "a", "material": "t"},
        ],
    }
    assert "ship 'g' from 'a' to 'b', then convert 'g' to 't', then ship" in warnings(tables)[0]
    assert warnings(tables)[0].endswith("as 1.0001")


@pytest.mark.parametrize(
    ("activities", "gain"),
    [
        ({"x": ({"a": 1}, {"b": 1}), "y": ({"b": 0.5}, {"a": 1})}, "comes back as 2"),
        ({"x": ({"a": 1}, {"a": 1.5})}, "comes back as 1.5"),
        ({"pack": ({"a": 1, "b": 1}, {"kit": 1}), "unpack": ({"kit": 1}, {"a": 3, "b": 1})}, "comes back as 3"),
        ({"x": ({"b": 1}, {"c": 1, "a": 1}), "y": ({"c": 1}, {"b": 1})}, "and 'a' at 'main' as well"),
    ],
)
def test_a_loop_of_activities_draws_that_warning_and_no_false_one(sqlite_db, activities, gain):
    (warning,) = warnings(recipes(**activities))
    assert "makes goods from nothing" in warning and warning.endswith(gain)
    assert solved(fill(sqlite_db, recipes(**activities))).profit == pytest.approx(50)


def test_a_blend_of_its_own_output_is_a_loop_unless_its_shares_need_more():
    tables = recipes(x=({}, {"a": 1.25})) | {"purchases": [{"material": "b"}]}
    mixes = [{"facility": "f", "activity": "x", "material": material} for material in "ab"]
    assert warnings(tables | {"blend_inputs": mixes})[0].endswith("comes back as 1.25")
    assert warnings(tables | {"blend_inputs": [mixes[0] | {"max_share": 0.5}, mixes[1]]}) == []
    assert warnings(tables | {"blend_inputs": [mixes[0], mixes[1] | {"min_share": 0.1}]}) == []


@pytest.mark.parametrize("gives", [{"dough": 2, "a": 1}, {"dough": 1, "a": 1}])
def test_an_activity_that_lends_itself_an_input_is_not_said_never_to_run(sqlite_db, gives):
    tables = recipes(x=({"dough": 1, "flour": 1}, gives)) | {"purchases": [{"material": "flour", "price": 1}]}
    tables["sales"].append({"material": "dough"})
    assert warnings(tables) == []
    assert solved(fill(sqlite_db, tables)).profit == pytest.approx(45)


def test_a_loop_that_loses_still_needs_a_supply():
    told = warnings(recipes(x=({"a": 1}, {"b": 1}), y=({"b": 2}, {"a": 1})))
    assert sum("can never run" in each for each in told) == 2 and not any("loop" in each for each in told)


def test_the_summary_and_the_report_show_the_warnings_of_the_run_s_own_inputs(sqlite_db):
    done = run_dss("optimize", "--db", fill(sqlite_db, boxes(0.0834)).name)
    assert "(1 warning):" in done.stdout and "comes back as 1.0008" in done.stdout
    assert solved(fill(sqlite_db, boxes(0.08))).warnings() == []
    assert ["comes back as 1.0008" in sqlite_db.run(n).report().read_text("utf-8") for n in (1, 2)] == [True, False]
