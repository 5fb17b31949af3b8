"""The report's service, margins and flows by value. tests/explain/costing works out the chain's costs."""

import pytest

from dss.explain.costing.build_up import build_ups
from dss.explain.margins import margins_by
from tests.explain.plants import CHAIN, random_plan
from tests.plants import mill
from tests.report.support import data_of
from tests.support import fill, solved

pytestmark = pytest.mark.slow


def test_a_products_cost_step_by_step(solve, db):
    solve(CHAIN)
    margins = data_of(db)["margins"]
    ((name, bread),) = margins["products"]
    assert {step: each for step, each, _ in bread["steps"]} == pytest.approx(
        {"Buy flour": 1.6, "Order costs": 0.24, "Initial stock of flour": 0.24, "Load costs": 0.08}
        | {"Run oven": 0.4, "Setups": 0.4, "Ship from main": 0.3, "Fixed costs of shipments": 0.2}
        | {"Hold bread": 0.2, "Hold flour": 0.04}
    )
    assert (name, bread["price"], margins["note"]) == ("bread", 6.6, None)
    assert [amount for _, amount in margins["to_profit"]] == pytest.approx([290, -90, 30, -28])


def test_the_steps_add_up_to_each_products_cost(sqlite_db):
    for run in filter(None, (random_plan(sqlite_db, seed) for seed in range(72, 80))):
        products = margins_by(run.records("margins"), "material")
        for row, steps in zip(products, build_ups(run.costs, [row["material"] for row in products]), strict=True):
            assert sum(step["amount"] for step in steps) == pytest.approx(row["revenue"] - row["margin"], abs=1e-6)


def test_loss_makers_and_the_worst_served_come_first(sqlite_db):
    sales = [
        {"material": "bar", "customer": "good", "price": 5, "max_qty": 7},
        {"material": "bar", "customer": "bound", "price": 1, "min_qty": 2, "max_qty": 20},
        {"material": "bar", "customer": "poor", "price": 3, "max_qty": 4},
    ]
    solved(fill(sqlite_db, mill(sales=sales)))
    data = data_of(sqlite_db)
    assert dict(data["margins"]["groups"])["Customer"]["bars"] == [["bound", -2], ["good", 21], ["poor", 1]]
    assert [row[:4] for row in dict(data["service"]["groups"])["Sale"]["rows"]] == [
        ["bar", "bound", 10, 18],
        ["bar", "poor", 25, 9],
    ]


def test_stock_with_no_cost_is_pointed_out(sqlite_db):
    solved(fill(sqlite_db, mill(stocks=[{"material": "ore", "initial_qty": 4}])))
    assert "stocks.initial_cost" in data_of(sqlite_db)["margins"]["note"]


def test_flows_by_value(sqlite_db):
    solved(fill(sqlite_db, CHAIN))
    drawn = data_of(sqlite_db)["flows"]["by_value"]
    bands = {(drawn["nodes"][a][1], drawn["nodes"][b][1]): amount for a, b, amount in drawn["links"]}
    assert bands["shop", "bread"] == pytest.approx(100 * 3.7)
    assert bands["oven", "Into stock"] == pytest.approx(90)
