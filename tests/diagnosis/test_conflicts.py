from random import Random

import pytest

from tests.diagnosis.edits import mended
from tests.oracle.random_data import random_tables
from tests.plants import SEEDS, cells, hard_to_prove, mill
from tests.support import fill, solved

pytestmark = pytest.mark.slow

ROLL = {"facility": "mill", "activity": "roll"}
BARS = {"material": "bar", "price": 5}
ORDER = {"order_id": "1", "material": "bar", "due_period": 1}
BLEND = {
    "purchases": [{"material": "ore"}],
    "activities": [ROLL | {"blend_spec": "bar"}],
    "activity_inputs": [],
    "blend_inputs": [ROLL | {"material": "ore"}],
    "compositions": [
        {"material": "ore", "constituent": "Fe", "content": 60},
        {"material": "bar", "constituent": "Fe", "min_content": 61},
    ],
}
TRUCK = {
    "arcs": [{"origin": "main", "destination": "port", "material": "bar", "fleet": "trucks"}],
    "vehicles": [{"vehicle": "truck", "fleet": "trucks", "capacity": 6}],
}


@pytest.mark.parametrize(
    ("changes", "clashing", "suggested"),
    [
        # 2 of 12 is a smaller share than 2 of 10.
        ({"sales": [BARS | {"min_qty": 12}]}, ["facilities.max_capacity", "sales.min_qty"], {"min_qty": 10}),
        ({"orders": [ORDER | {"quantity": 11}]}, ["facilities.max_capacity", "orders.quantity"], {"max_capacity": 11}),
        ({"receipts": [{"material": "slag", "period": 1, "quantity": 3}]}, ["receipts.quantity"], {"quantity": 0}),
        (
            {"stocks": [{"material": "gold", "initial_qty": 2, "final_target": 5}]},
            ["stocks.final_target"],
            {"final_target": 2},
        ),
        (
            {"activities": [ROLL | {"min_batch": 11}], "sales": [BARS | {"min_qty": 1}]},
            ["activities.min_batch", "facilities.max_capacity", "sales.min_qty"],
            {"min_batch": 10},
        ),
        (
            {"activities": [ROLL | {"lot_size": 6}], "sales": [BARS | {"min_qty": 7}]},
            ["facilities.max_capacity", "sales.min_qty"],
            {"min_qty": 6},
        ),
        (
            BLEND | {"sales": [BARS | {"min_qty": 5}]},
            ["compositions.min_content", "sales.min_qty"],
            {"min_content": 60},
        ),
        (
            TRUCK | {"sales": [], "orders": [ORDER | {"site": "port", "quantity": 7}]},
            ["orders.quantity", "vehicles.capacity"],
            {"capacity": 7},
        ),
    ],
)
def test_the_cells_that_clash_and_the_smallest_change_are_named(db, changes, clashing, suggested):
    run = fill(db, mill(**changes)).optimize()
    rows = run.records("conflicts")
    needs_whole_numbers = {"lot_size": "a production lot (activities.lot_size)", "min_batch": "a setup"}
    kinds = [words for column, words in needs_whole_numbers.items() if column in changes.get("activities", [{}])[0]]
    assert run.status == "infeasible"
    assert run.message == (
        f"These limits clash only because a plan cannot have a fraction of {kinds[0]}." if kinds else None
    )
    assert cells(row for row in rows if row["in_conflict"]) == clashing
    assert {
        row["column_name"]: row["suggested_value"] for row in rows if row["suggested_value"] is not None
    } == suggested
    assert mended(db, run).has_plan


def test_one_clash_is_named_but_all_are_mended(db):
    run = fill(db, mill(3, sales=[BARS | {"min_qty": 12}])).optimize()
    rows = run.records("conflicts")
    assert len({row["period"] for row in rows if row["in_conflict"]}) == 1
    assert sorted((row["period"], row["suggested_value"]) for row in rows if row["suggested_value"]) == [
        (1, 10),
        (2, 10),
        (3, 10),
    ]
    assert mended(db, run).profit == 90


def test_an_impossible_sale_is_found_in_the_steel_mill(sqlite_db):
    sqlite_db.load(SEEDS / "steel-mill")
    sqlite_db.query("UPDATE sale_times SET min_qty = 1e6, max_qty = 1e20 WHERE material = 'ES1-1 coil' AND period = 5")
    run = sqlite_db.optimize(diagnosis_limit=120)
    named = [row for row in run.records("conflicts") if (row["material"], row["period"]) == ("ES1-1 coil", 5)]
    assert [(row["table_name"], row["column_name"], row["in_conflict"]) for row in named] == [("sales", "min_qty", 1)]
    assert run.message is None and mended(sqlite_db, run).has_plan


def broken(tables, random):
    for name, column in random.sample(
        [("sales", "min_qty"), ("purchases", "total_min"), ("activities", "min_qty"), ("stocks", "safety_stock")], 2
    ):
        if tables.get(name):
            freed = {"max_qty": None} if column == "min_qty" else {"total_max": None} if column == "total_min" else {}
            row = random.choice(tables[name])
            row |= {column: random.choice([40, 300])} | freed
            for by_period in tables.get(name[:-1].replace("ie", "y") + "_times", []) if "max_qty" in freed else ():
                by_period["max_qty"] = None
    return tables


def test_suggestions_mend_randomly_broken_data(sqlite_db):
    mends = 0
    for seed in range(10):
        run = fill(sqlite_db, broken(random_tables(seed), Random(seed))).optimize(gap=1)
        if run.status == "infeasible":
            assert any(row["in_conflict"] for row in run.records("conflicts")), seed
            assert mended(sqlite_db, run).status in ("optimal", "unbounded"), seed
            mends += 1
    assert mends >= 5


def test_the_diagnosis_stops_at_its_own_limit_and_says_so(sqlite_db):
    run = fill(sqlite_db, mill(sales=[BARS | {"min_qty": 12}])).optimize(diagnosis_limit=0)
    assert run.status == "infeasible"
    assert run.explain().findings[0].startswith("The diagnosis ran out of time")


def test_an_endless_profit_names_its_chain_and_the_maximum_to_set(db):
    tables = mill(2, facilities=[{"facility": "mill"}], sales=[BARS, {"material": "ore", "price": 1}])
    run = fill(db, tables).optimize()
    assert run.status == "unbounded"
    assert cells(run.records("conflicts")) == ["activities.max_qty", "purchases.max_qty", "sales.max_qty"]
    assert run.message == "To put a limit on the gain, fill in sales [material='bar'] max_qty."


def test_an_endless_profit_beside_a_clash_is_no_plan_at_all(sqlite_db):
    tables = mill(facilities=[{"facility": "mill"}], sales=[BARS, {"material": "gold", "min_qty": 1}])
    assert fill(sqlite_db, tables).optimize().status == "infeasible"


def test_a_time_limit_keeps_the_best_plan_or_says_that_there_is_none(sqlite_db):
    tables = hard_to_prove()
    run = solved(fill(sqlite_db, tables), time_limit=1.5)
    assert run.status == "feasible" and run.profit < run.bound and run.gap > 0
    tables["stocks"] = [stock | {"deviation_cost": None} for stock in tables["stocks"]]
    assert fill(sqlite_db, tables).optimize(time_limit=0.2).status == "no_plan"
