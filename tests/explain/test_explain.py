import pytest

import dss
from dss.explain.bottlenecks import levers
from tests.plants import mill

ORDER = {"material": "bar", "due_period": 1, "quantity": 8, "late_cost": 1}


def test_bottlenecks_products_and_idle_facilities(solve, db):
    # The mill's hour is worth 3 in bars. A rod takes an hour and ore: it pays from 5, and a pipe of two hours from 8.
    made = [{"facility": "mill", "activity": name} for name in ("bar", "rod", "pipe")]
    tables = mill(
        2,
        facilities=[{"facility": "mill", "max_capacity": 10}, {"facility": "forge", "max_capacity": 3}],
        activities=[*made[:2], made[2] | {"rate": 0.5}],
        activity_inputs=[each | {"material": "ore"} for each in made],
        activity_outputs=[each | {"material": each["activity"]} for each in made],
        sales=[
            {"material": "bar", "price": 5},
            {"material": "rod", "price": 4, "min_qty": 2},
            {"material": "pipe", "price": 6},
        ],
    )
    told = solve(tables).explain()
    assert [
        (row["cell"], row["dual"], row["range_low"], row["range_high"], row["periods"]) for row in told.bottlenecks
    ] == [
        ("facilities [facility='mill'] max_capacity", 3, 2, None, [1, 2]),
        ("sales [material='rod'] min_qty", -1, 0, 10, [1, 2]),
    ]
    assert told.findings[0].startswith("Raising the capacity of mill by 1% adds 0.60 of profit, over the 2 periods")
    assert "'rod' is sold only because a minimum forces it" in told.findings[1] and "one-sided" in told.notes[0]
    assert db.query_rows(
        "SELECT material, reason, break_even_price FROM plan_products_needing_attention ORDER BY 1"
    ) == [
        {"material": "pipe", "reason": "not_sold", "break_even_price": 8},
        {"material": "rod", "reason": "forced", "break_even_price": 5},
    ]
    assert db.query_rows("SELECT facility, worth FROM plan_critical_facilities") == [{"facility": "mill", "worth": 6}]
    assert db.query_rows("SELECT facility FROM plan_idle_facilities") == [{"facility": "forge"}]


def test_limits_rank_by_what_a_like_step_is_worth(solve):
    # An hour of the mill gains 3, and 1% of it 0.3. A kilogram of sand gains 0.5, and 1% of it 5.
    tables = mill(facilities=[{"facility": "mill", "max_capacity": 10, "unit": "hours"}])
    tables["materials"] = [{"material": "sand", "unit": "kg"}]
    tables["purchases"] = [*tables["purchases"], {"material": "sand", "max_qty": 1000}]
    tables["sales"] = [*tables["sales"], {"material": "sand", "price": 0.5}]
    assert [each for each in solve(tables).explain().findings if each.startswith("Raising")] == [
        "Raising the maximum purchase of sand by 1% adds 5 of profit. One more than its 1,000 kg adds 0.50.",
        "Raising the capacity of mill by 1% adds 0.30 of profit. One more than its 10 hours adds 3, as far as 15.",
    ]


def test_sales_leave_places_for_other_limits():
    cells = [
        {"table_name": name, "limit_value": 9 - place} for place, name in enumerate(["sales"] * 5 + ["facilities"])
    ]
    assert [cell["limit_value"] for cell in levers(cells, 4)] == [9, 8, 7, 4]


def test_a_product_that_loses_money_is_named(solve):
    told = solve(mill(sales=[{"material": "bar", "price": 1.5, "min_qty": 4}])).explain()
    assert "'bar' loses 2: a unit costs 2 to serve, and earns 1.50." in told.findings


def test_no_plan_is_explained_by_its_cells(solve):
    told = solve(mill(sales=[{"material": "bar", "min_qty": 12}])).explain()
    assert told.findings == [
        "These cannot all hold: sales [material='bar'] min_qty = 12 in period 1; "
        "facilities [facility='mill'] max_capacity = 10 in period 1.",
        "Changing 1 cell as suggested gives a plan.",
    ]


def test_an_order_that_yields_to_another(solve):
    # 16 are due and 10 can be made. With "b" on time, 6 of "a" wait at 4 instead of 6 of "b" at 1.
    run = solve(
        mill(
            2,
            sales=[],
            orders=[ORDER | {"order_id": "a", "late_cost": 4, "price": 3}, ORDER | {"order_id": "b", "price": 3}],
        )
    )
    assert run.explain_order("a").headline.endswith("is on time.")
    told = run.explain_order("b")
    assert told.headline.endswith("is late: 6 are owed then, and it is complete in period 2.")
    assert told.findings == [
        "It could be on time, but that would cost 18 of profit.",
        "Profit would change in: lateness -18.",
        "1 other order would suffer instead: 'a'.",
        "It competes for: facilities [facility='mill'] max_capacity = 10 in period 1.",
    ]
    with pytest.raises(dss.DataError, match="had no order 'c'"):
        run.explain_order("c")


def test_an_order_that_cannot_be_on_time(solve):
    run = solve(mill(2, orders=[ORDER | {"order_id": "a", "quantity": 11}]))
    assert run.explain_order("a").findings == [
        "It cannot be on time, because of: facilities [facility='mill'] max_capacity = 10 in period 1."
    ]
    arcs = [{"origin": "main", "destination": "port", "material": "bar", "lead_time": 1}]
    run = solve(mill(2, arcs=arcs, orders=[ORDER | {"order_id": "a", "site": "port"}]))
    assert run.explain_order("a").findings == ["No route can bring 'bar' to 'port' before period 2."]


def test_an_order_that_is_cheaper_to_cancel(solve):
    # Its 8 bars earn 1 each instead of 5: 32, less the 2 that cancelling costs.
    told = solve(mill(orders=[ORDER | {"order_id": "a", "price": 1, "cancel_cost": 2}])).explain_order("a")
    assert told.status == "cancelled" and "would cost 30 of profit" in told.findings[0]
