"""Who goes short, and why."""

import json

import pytest
from pyomo.environ import Constraint

import dss
from dss.explain.service import Service
from tests.explain.plants import random_plan
from tests.plants import mill
from tests.support import fill, run_dss, solved

BAR = {"material": "bar"}
CAPACITY = "facilities [facility='mill'] max_capacity = 10 in period 1"
# The mill makes 10 bars a period from ore at 2.
RIVALS = mill(
    sales=[BAR | {"customer": "big", "price": 5, "max_qty": 8}, BAR | {"customer": "small", "price": 4, "max_qty": 8}],
    scenarios=[{"scenario": "more"}],
    scenario_changes=[
        {"scenario": "more", "step": 1, "table_name": "facilities", "column_name": "max_capacity"}
        | {"operation": "set", "value": 12}
    ],
)


def demanding(quantities, **sale):
    periods = [BAR | {"period": t, "max_qty": most} for t, most in enumerate(quantities, 1)]
    return mill(len(quantities), sales=[BAR | {"price": 5} | sale], sale_times=periods)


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
        "The fill rate is 62.5%: demand for 6 units worth 24 goes unserved. The customer 'small' fares worst, with 25%."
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


def test_limits_that_are_used_for_something_better(solve):
    run = solve(RIVALS)
    assert run.explain_sale("bar", customer="big").status == "served"
    told = run.explain_sale("bar", customer="small")
    assert (
        told.headline == "The sale of 'bar' to 'small' has a demand of 8 units, of which 6 are not served, in period 1."
    )
    assert told.findings == [
        f"These limits are used for something better: {CAPACITY}.",
        "Serving 6 units more would cost 6 of profit.",
        "These would go short instead: 6 units of bar to big.",
        "It would pay from 5, not at 4.",
        "Profit would change in: sales -6.",
    ]
    assert run.explain_sale("bar").findings == [f"It cannot all be served on time, because of: {CAPACITY}."]


def test_more_than_can_be_made_is_served_as_far_as_it_can_be(solve):
    big, small = RIVALS["sales"]
    told = solve(RIVALS | {"sales": [big, small | {"max_qty": 15}]}).explain_sale("bar", customer="small")
    assert told.findings[0] == f"It cannot all be served on time, because of: {CAPACITY}."
    assert "Serving 8 units more would cost 8 of profit." in told.findings


@pytest.mark.parametrize(
    ("sale", "setup_cost", "pays"), [({}, 0, "2"), ({"lost_cost": 0.25}, 0, "1.75"), ({}, 6, "3.50")]
)
def test_demand_that_does_not_pay(solve, sale, setup_cost, pays):
    tables = demanding([4], price=1, **sale)
    tables["activities"] = [tables["activities"][0] | {"setup_cost": setup_cost}]
    assert solve(tables).explain_sale("bar").findings[0] == f"It does not pay: it would from {pays}, not at 1."


def test_demand_that_cannot_get_there_in_time(solve):
    arcs = [{"origin": "main", "destination": "port", "material": "bar", "lead_time": 1}]
    run = solve(mill(2, arcs=arcs, sales=[BAR | {"site": "port", "price": 5, "max_qty": 3}]))
    assert run.explain_sale("bar").findings == [
        "No route can bring 'bar' to 'port' before period 2, so 3 units cannot get there in time."
    ]
    assert run.explain_sale("bar", period=2).status == "served"


def test_demand_that_is_cheaper_to_keep_waiting(solve):
    # Overtime for 2 bars costs 6, and their waiting 2.
    tables = demanding([12, 0], late_cost=1)
    tables["facilities"] = [tables["facilities"][0] | {"vendor_cost": 3}]
    told = solve(tables).explain_sale("bar", period=1)
    assert told.headline.endswith("of which 2 are not served on time, in period 1.")
    assert told.findings[:2] == [
        "It does not pay to be on time.",
        "Serving 2 units more on time would cost 4 of profit.",
    ]


def test_with_own_rules_the_duals_answer(solve):
    def rules(m):
        m.mine = Constraint(expr=m.buy["main", "ore", "market", 1] <= 9)

    told = solve(demanding([4], price=1), rules=rules).explain_sale("bar")
    assert "a first unit would from 2, not at 1" in told.findings[0] and "own rules" in told.notes[0]


def test_what_has_no_shortage_to_explain(solve):
    assert solve(mill(sales=[BAR])).explain_sale("bar").status == "no_demand"
    run = solve(mill(sales=[], orders=[BAR | {"order_id": "a", "due_period": 1, "quantity": 1}]))
    with pytest.raises(dss.DataError, match="it has orders, such as --order 'a'"):
        run.explain_sale("bar")
    assert solve(mill(sales=[BAR | {"min_qty": 12}])).explain_sale("bar").status == "infeasible"


def test_the_command(sqlite_db):
    solved(fill(sqlite_db, RIVALS))
    asked = ("--sale", "bar", "--site", "main", "--customer", "small", "--period", 1)
    assert json.loads(run_dss("explain", *asked, "--json", "--db", sqlite_db.name).stdout)["status"] == "short"
    assert run_dss("explain", "--period", 1, "--db", sqlite_db.name).returncode == 2
    assert len(sqlite_db.runs()) == 1
