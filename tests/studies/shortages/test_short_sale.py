import json

import pytest
from pyomo.environ import Constraint

import dss
from tests.explain.plants import BAR, RIVALS, demanding
from tests.plants import mill
from tests.support import fill, run_dss, solved

pytestmark = pytest.mark.slow

CAPACITY = "the capacity of mill (facilities.max_capacity) is 10 in period 1"


def test_limits_that_are_used_for_something_better(solve):
    run = solve(RIVALS)
    assert run.explain_sale("bar", customer="big").status == "served"
    told = run.explain_sale("bar", customer="small")
    assert (
        told.headline == "The sale of 'bar' to 'small' has a demand of 8 units, of which 6 are not served, in period 1."
    )
    assert told.findings == [
        f"What it needs earns more in another use: {CAPACITY}.",
        "Serving 6 units more would cost 6 of profit.",
        "These would go short instead: 6 units of bar to big.",
        "It would pay at a price of 5 or more, against 4 today.",
        "These lines of the profit would change: sales -6.",
    ]
    assert run.explain_sale("bar").findings == [f"It cannot all be served on time, because {CAPACITY}."]


def test_more_than_can_be_made_is_served_as_far_as_it_can_be(solve):
    big, small = RIVALS["sales"]
    told = solve(RIVALS | {"sales": [big, small | {"max_qty": 15}]}).explain_sale("bar", customer="small")
    assert told.findings[0] == f"It cannot all be served on time, because {CAPACITY}."
    assert "Serving 8 units more would cost 8 of profit." in told.findings


@pytest.mark.parametrize(
    ("sale", "setup_cost", "pays"), [({}, 0, "2"), ({"lost_cost": 0.25}, 0, "1.75"), ({}, 6, "3.50")]
)
def test_demand_that_does_not_pay(solve, sale, setup_cost, pays):
    tables = demanding([4], price=1, **sale)
    tables["activities"] = [tables["activities"][0] | {"setup_cost": setup_cost}]
    assert solve(tables).explain_sale("bar").findings[0] == (
        f"It does not pay to serve it. It would pay at a price of {pays} or more, against 1 today."
    )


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
        "It does not pay to serve it on time.",
        "Serving 2 units more on time would cost 4 of profit.",
    ]


def test_with_own_rules_the_duals_answer(solve):
    def rules(m):
        m.mine = Constraint(expr=m.buy["main", "ore", "market", 1] <= 9)

    told = solve(demanding([4], price=1), rules=rules).explain_sale("bar")
    assert "at a price of 2 or more, against 1 today" in told.findings[0] and "own rules" in told.notes[0]


def test_what_has_no_shortage_to_explain(solve):
    assert solve(mill(sales=[BAR])).explain_sale("bar").status == "no_demand"
    run = solve(mill(sales=[], orders=[BAR | {"order_id": "a", "due_period": 1, "quantity": 1}]))
    with pytest.raises(dss.DataError, match="it has orders for that, such as 'a'"):
        run.explain_sale("bar")
    assert solve(mill(sales=[BAR | {"min_qty": 12}])).explain_sale("bar").status == "infeasible"


def test_the_command(sqlite_db):
    solved(fill(sqlite_db, RIVALS))
    asked = ("--sale", "bar", "--site", "main", "--customer", "small", "--period", 1)
    assert json.loads(run_dss("explain", *asked, "--json", "--db", sqlite_db.name).stdout)["status"] == "short"
    assert run_dss("explain", "--period", 1, "--db", sqlite_db.name).returncode == 2
    assert len(sqlite_db.runs()) == 1
