"""Who goes short."""

import pytest

from dss.explain.service import Service
from tests.explain.plants import BAR, RIVALS, demanding, random_plan
from tests.plants import mill
from tests.support import fill, run_dss

pytestmark = pytest.mark.slow


def service(db):
    rows = db.query_rows("SELECT * FROM plan_service ORDER BY customer")
    return [
        pytest.approx([row[name] for name in ("demand", "served", "served_late", "unserved", "fill_rate")])
        for row in rows
    ]


def test_the_view_adds_up_sales_and_orders(solve, db):
    solve(demanding([16, 6], late_cost=1))
    assert service(db) == [[22, 20, 4, 2, 20 / 22]]
    solve(demanding([12, None, 0]))
    assert service(db) == [[12, 10, 0, 2, 10 / 12]]
    solve(demanding([0]))
    assert service(db) == [[0, 0, 0, 0, None]]
    solve(mill(sales=[BAR]))
    assert service(db) == []
    orders = [
        BAR | {"order_id": "late", "customer": "a", "due_period": 1, "quantity": 25, "price": 9, "late_cost": 1},
        BAR | {"order_id": "dropped", "customer": "b", "due_period": 2, "quantity": 4, "price": 1, "cancel_cost": 0},
    ]
    solve(mill(2, orders=orders, sales=[BAR | {"customer": "a", "max_qty": 1}]))
    assert service(db) == [[27, 20, 10, 7, 20 / 27], [4, 0, 0, 4, 0]]
    assert [row["unserved_value"] for row in db.query_rows("SELECT * FROM plan_service ORDER BY customer")] == [45, 4]


def test_sweeps_count_as_the_view_does(sqlite_db):
    for run in filter(None, (random_plan(sqlite_db, seed) for seed in range(64, 72))):
        stored, counted = (
            Service.of(run.records("service")),
            Service.of_results(run.records("sales"), run.records("orders")),
        )
        assert counted.total == pytest.approx(stored.total)
        assert len(counted.rows) == len(stored.rows)


def test_the_summary_comparison_and_sweep_name_the_shortage(sqlite_db):
    fill(sqlite_db, RIVALS)
    summary = run_dss("optimize", "--db", sqlite_db.name).stdout
    assert (
        "The plan sells 62.5% of the most that the market would take (the fill rate). The rest, 6 units, "
        "is not on order and carries no penalty, and would bring in 24 before its costs."
    ) in summary
    assert ["bar", "to", "small", "8", "6", "24", "25%"] in map(str.split, summary.splitlines())
    found = sqlite_db.compare("base", "more")
    assert [row["values"] for row in found.figures if row["figure"] == "fill_rate"] == [[62.5, 75]]
    assert found.shortages == [{"site": "main", "material": "bar", "customer": "small", "unserved": [6, 4]}]
    assert "fill rate, %" in run_dss("compare", 1, 2, "--db", sqlite_db.name).stdout
    swept = run_dss("sweep", "more", "--vary", "1.value=4,16", "--workers", 1, "--db", sqlite_db.name).stdout
    assert "25%" in swept and "8 of bar to small" in swept
    assert sqlite_db.query_rows("SELECT fill_rate, unserved FROM sweep_cases ORDER BY case_no") == [
        {"fill_rate": 0.25, "unserved": 12},
        {"fill_rate": 1, "unserved": 0},
    ]


def test_demand_is_unserved_only_where_it_is_ordered_or_has_a_penalty(solve):
    def said(**tables):
        return next(each for each in solve(RIVALS | tables).explain().findings if "fill rate" in each)

    big, small = RIVALS["sales"]
    owed = (
        "The fill rate is 62.5%: demand for 6 units worth 24 goes unserved. The customer 'small' fares worst, with 25%."
    )
    assert said(sales=[big, small | {"lost_cost": 0.5}]) == owed
    assert said(sales=[big, small | {"service_level": 0.9}]) == owed
    order = BAR | {"order_id": "a", "customer": "small", "due_period": 1, "quantity": 8, "price": 4, "late_cost": 0}
    assert said(sales=[big], orders=[order]) == owed
    stall = BAR | {"customer": "stall", "price": 3, "max_qty": 5}
    assert "Of what is unserved, 15 is not on order and carries no penalty." in said(sales=[big, stall], orders=[order])
