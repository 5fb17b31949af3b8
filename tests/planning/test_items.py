"""The views run_items and plan_items."""

import pytest
from pytest import approx

from dss.schema.result_tables.goods import SUPPLIES, USES
from tests.oracle.random_data import random_tables
from tests.support import fill, solved
from tests.verify.plans import good_plan

pytestmark = pytest.mark.slow

# 10 flour are bought in period 1 and reach the mill in 2, where they leave for the bakery, to arrive in 3.
# With its own 4 and a receipt of 2, the bakery bakes 8 bread from 16 flour. One of them is scrapped, as 3 are sold,
# 2 are ordered and 2 become 1 crumbs. 3 crumbs were in stock, of which 1 must stay.
BAKERY = {
    "times": 3,
    "materials": [{"material": "bread", "scrap_cost": 0.5}],
    "purchases": [{"site": "mill", "material": "flour", "price": 1, "max_qty": 0, "lead_time": 1}],
    "purchase_times": [{"site": "mill", "material": "flour", "period": 1, "min_qty": 10, "max_qty": 10}],
    "arcs": [{"origin": "mill", "destination": "main", "material": "flour", "lead_time": 1}],
    "receipts": [{"material": "flour", "period": 1, "delay": 1, "quantity": 2}],
    "stocks": [
        {"material": "flour", "initial_qty": 4},
        {"material": "crumbs", "initial_qty": 3, "safety_stock": 1},
    ],
    "activities": [{"facility": "oven", "activity": "bake", "max_qty": 0}],
    "activity_times": [{"facility": "oven", "activity": "bake", "period": 3, "min_qty": 8, "max_qty": 8}],
    "activity_inputs": [{"facility": "oven", "activity": "bake", "material": "flour", "per_unit": 2}],
    "activity_outputs": [{"facility": "oven", "activity": "bake", "material": "bread"}],
    "conversions": [{"material": "bread", "to_material": "crumbs", "yield_rate": 0.5, "max_qty": 2}],
    "sales": [{"material": "bread", "price": 9, "max_qty": 3}, {"material": "crumbs", "price": 2, "max_qty": 0}],
    "sale_times": [{"material": "crumbs", "period": 3, "max_qty": 9}],
    "orders": [{"order_id": "inn", "material": "bread", "due_period": 3, "quantity": 2}],
}
KEY = ("site", "material", "period")


def test_each_kind_of_supply_and_use_has_its_column(solve, db):
    solve(BAKERY)
    found = {}
    for row in db.query_rows("SELECT * FROM plan_items"):
        key = tuple(map(row.pop, KEY))
        found[key] = {column: round(value, 6) for column, value in row.items() if column != "run_id" and value != 0}
    kept = {"opening_stock": 3, "closing_stock": 3, "safety_stock": 1}
    assert found == {
        ("mill", "flour", 1): {},
        ("mill", "flour", 2): {"bought_qty": 10, "shipped_out_qty": 10},
        ("mill", "flour", 3): {},
        ("main", "flour", 1): {"opening_stock": 4, "closing_stock": 4},
        ("main", "flour", 2): {"opening_stock": 4, "received_qty": 2, "closing_stock": 6},
        ("main", "flour", 3): {"opening_stock": 6, "shipped_in_qty": 10, "used_qty": 16},
        ("main", "bread", 1): {},
        ("main", "bread", 2): {},
        ("main", "bread", 3): {
            "made_qty": 8,
            "sold_qty": 3,
            "delivered_qty": 2,
            "converted_out_qty": 2,
            "scrapped_qty": 1,
        },
        ("main", "crumbs", 1): kept,
        ("main", "crumbs", 2): kept,
        ("main", "crumbs", 3): kept | {"converted_in_qty": 1, "sold_qty": 3, "closing_stock": 1},
    }


@pytest.mark.parametrize("business", [False, True])
def test_it_adds_up_on_random_plants(sqlite_db, business):
    plans = 0
    for seed in range(12):
        run = solved(fill(sqlite_db, random_tables(seed, business=business)), gap=0.1)
        plans += run.has_plan
        rows = {tuple(row[name] for name in KEY): row for row in run.records("items")}
        assert bool(rows) == run.has_plan
        for (site, material, period), row in rows.items():
            supply = row["opening_stock"] + sum(row[column] for column in SUPPLIES)
            assert supply == approx(sum(row[column] for column in USES) + row["closing_stock"], abs=1e-5), seed
            assert period == 1 or row["opening_stock"] == approx(rows[site, material, period - 1]["closing_stock"])
        for table, column in (("sales", "sold_qty"), ("deliveries", "delivered_qty"), ("stocks", "closing_stock")):
            assert sum(row[column] for row in rows.values()) == approx(sum(r["quantity"] for r in run.records(table)))
    assert plans >= 6


def test_the_verifier_names_a_wrong_figure_or_a_missing_row(sqlite_db):
    plan = good_plan(sqlite_db, BAKERY)
    rows = plan.results["result_balances"]
    for column in ("opening_stock", *SUPPLIES, *USES):
        place = next(place for place, row in enumerate(rows) if row[column])
        for at, wrong in ((place, None), (place, 99), (place, "text"), (0, 99)):
            assert plan.with_cells("result_balances", at, **{column: wrong}).named() == {f"result_balances.{column}"}
    assert plan.with_rows("result_balances", [row for row in rows if not row["made_qty"]]).named() == {
        "result_balances"
    }


def test_one_item_of_the_newest_plan_is_read_through_the_primary_keys(sqlite_db):
    query = "EXPLAIN QUERY PLAN SELECT * FROM plan_items WHERE site = 'main' AND material = 'flour' ORDER BY period"
    steps = "\n".join(row["detail"] for row in sqlite_db.query_rows(query))
    assert steps.count("USING PRIMARY KEY (run_id=? AND site=? AND material=?") == 2 and "TEMP B-TREE" not in steps
