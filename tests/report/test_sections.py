"""What the sections hold, by hand arithmetic."""

import pytest
from pytest import approx

from dss.explain.cell_words import in_words
from dss.schema import INPUT_TABLES, SELECTORS
from tests.report.support import NETWORK, data_of
from tests.support import fill, solved

pytestmark = pytest.mark.slow


def reported(db, tables, **options):
    solved(fill(db, tables), **options)
    return data_of(db)


def moves(data):
    return {(each["site"], each["material"]): dict(each["in"] + each["out"]) for each in data["materials"]["each"]}


def bands(data):
    nodes, links = data["flows"]["nodes"], data["flows"]["links"]
    return {(nodes[source][1], nodes[target][1]): amount for source, target, amount in links}


def test_goods_count_in_the_period_in_which_they_move(db):
    data = reported(db, NETWORK)
    assert moves(data) == {
        ("mill", "flour"): {"Bought from market": [6, 0, 0], "Shipped to bakery": [6, 0, 0]},
        ("bakery", "flour"): {
            "Arrived from mill": [0, 6, 0],
            "Already on its way": [0, 2, 0],
            "Used by oven": [0, 8, 0],
        },
        ("bakery", "bread"): {
            "Made by oven": [0, 0, 12],
            "Sold to market": [0, 0, 6],
            "Converted to crumbs": [0, 0, 6],
        },
        ("bakery", "crumbs"): {"Converted from bread": [0, 0, 3], "Sold to market": [0, 0, 3]},
    }
    assert bands(data) == {
        ("flour", "mill"): 6,
        ("mill", "oven"): 6,
        ("On its way", "oven"): 2,
        ("oven", "bread"): 6,
        ("oven", "Converted"): 6,
        ("Converted", "crumbs"): 3,
    }
    assert data["answer"]["figures"] == [["profit", 36, "EUR"], ["revenue", 42, "EUR"], ["cost", 6, "EUR"]]


def test_a_limit_is_told_in_words_with_its_worth_and_its_period_s_label(sqlite_db):
    data = reported(sqlite_db, NETWORK)
    # One more bake gives 1.5 kg of crumbs at 4 and takes 2 kg of flour at 1.
    assert any("the capacity of oven" in finding and "in Feb" in finding for finding in data["answer"]["findings"])
    assert data["capacity"]["rows"][0]["worth"] == [0, 4, 0]
    assert dict(data["bottlenecks"]["levers"]) == approx(
        {"Raise the capacity of oven": 4 * 0.04, "Raise the maximum sale of bread at bakery": 3 * 0.06}
    )


def test_an_old_run_keeps_its_own_inputs_and_scenario(sqlite_db):
    solved(fill(sqlite_db, NETWORK), scenario="lean")
    assert not data_of(sqlite_db)["answer"]["is_stale"]
    sqlite_db.query("UPDATE activity_outputs SET per_unit = 100")
    data = data_of(sqlite_db)
    assert data["answer"]["is_stale"]
    assert moves(data)["bakery", "flour"]["Used by oven"] == [0, 4, 0]
    assert moves(data)["bakery", "bread"]["Made by oven"] == [0, 0, 12]


def test_what_goes_back_to_an_earlier_step_is_drawn_as_reuse(sqlite_db):
    melt, roll = ({"facility": name, "activity": "work"} for name in ("furnace", "mill"))
    tables = {
        "purchases": [{"material": "scrap", "price": 1}],
        "activities": [melt, roll],
        "activity_inputs": [melt | {"material": "scrap"}, roll | {"material": "slab"}],
        "activity_outputs": [melt | {"material": "slab"}]
        + [roll | {"material": name, "per_unit": share} for name, share in (("coil", 0.8), ("scrap", 0.2))],
        "sales": [{"material": "coil", "price": 9, "max_qty": 80}],
    }
    assert bands(reported(sqlite_db, tables)) == approx(
        {("scrap", "furnace"): 80, ("furnace", "mill"): 100, ("mill", "coil"): 80}
        | {("mill", "To reuse"): 20, ("Reused", "furnace"): 20}
    )


def test_a_plan_that_does_nothing_has_no_empty_sections(sqlite_db):
    assert list(reported(sqlite_db, {"purchases": [{"material": "flour", "price": 1}]})) == ["answer"]


def test_a_measure_as_the_objective_keeps_its_own_unit(sqlite_db):
    terms = [{"measure": "baked", "term": 1, "source": "activities"}]
    tables = NETWORK | {"measures": [{"measure": "baked", "unit": "trays"}], "measure_terms": terms}
    data = reported(sqlite_db, tables, maximize="baked")
    assert data["answer"]["figures"][:2] == [["baked", 4, "trays"], ["profit", 36, "EUR"]]
    assert data["measures"]["each"][0]["values"] == [0, 4, 0]


@pytest.mark.parametrize("table", [t for t in INPUT_TABLES.values() if t.companion], ids=lambda table: table.name)
def test_a_cell_in_words_has_all_the_names_of_its_row(table):
    names = {name: f"<{{{name}}}>" for name in SELECTORS}
    for column in (column for column in table.columns if column.numeric):
        words = in_words(names | {"table_name": table.name, "column_name": column.name})
        assert all(names[name] in words for name in table.key)
