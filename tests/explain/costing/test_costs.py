"""Margins and unassigned amounts: by hand, and against a literal costing of random plans."""

import sys

import pytest

from dss.schema.result_tables import MARGIN_COSTS
from tests.explain.plants import CHAIN, SCRAP_LOOP, random_plan, with_scrap_share
from tests.oracle.costs import unit_costs
from tests.support import fill, solved

pytestmark = pytest.mark.slow


def margins(run, *columns):
    return {
        row["order_id"] or row["material"]: pytest.approx([row[column] for column in columns or MARGIN_COSTS])
        for row in run.records("margins")
    }


def unassigned(run):
    return pytest.approx({row["line"]: row["amount"] for row in run.records("unassigned")})


def test_a_chain_of_purchase_setup_run_stock_and_shipment(solve, db):
    # Flour: 200 + 10 + 20 + 2 loads x 5 + 50 x 0.6 = 270, and 5 of holding. Baking: 50 + 50. So each of 125 loaves
    # bears 2.16, 0.8 and 0.04. A night in stock adds 0.2, and the shipment 0.3 + 20 / 100.
    run = solve(CHAIN)
    assert margins(run, "quantity", "revenue", *MARGIN_COSTS, "margin") == {
        "bread": [60, 540, 129.6, 48, 30, 14.4, 318],
        "A": [40, 120, 86.4, 32, 20, 9.6, -28],
    }
    # 25 loaves stay for three nights: 25 x (3 + 0.6).
    assert unassigned(run) == {"fixed": -28, "opening_stock": 30, "closing_stock": -90}
    assert db.query_rows("SELECT period, order_id FROM plan_margins ORDER BY 2") == [
        {"period": 4, "order_id": ""},
        {"period": 4, "order_id": "A"},
    ]
    assert run.profit == pytest.approx(318 - 28 - 88)


def test_the_cost_of_stock_and_of_what_is_under_way(solve):
    costs = solve(CHAIN).costs
    assert costs.of_stock(1) == pytest.approx({("main", "flour"): 0.7})
    assert costs.of_stock(3) == pytest.approx({("main", "bread"): 3.4})
    assert costs.under_way(2) == []
    for period, expected in ((1, ["purchase", "main", 2, 200, 1.2]), (3, ["shipment", "shop", 4, 100, 3.7])):
        (row,) = costs.under_way(period)
        assert [row[name] for name in ("kind", "site", "arrival_period", "quantity", "unit_cost")] == pytest.approx(
            expected
        )


@pytest.mark.parametrize("share", [None, 0.1, 0.9])
def test_the_scrap_loop_is_solved(solve, share):
    # Whatever scrap bears comes back: coil ends up with all of the ore, 800, and all of the making, 300.
    run = solve(with_scrap_share(share))
    assert margins(run) == {"coil": [800, 300, 0, 0]}
    assert unassigned(run) == {}


def test_scrap_that_is_sold_takes_its_share_out_of_the_loop(solve):
    # Now rolling leaves 40 of scrap, of which 20 are sold. It bears a fifth of the roll's cost R, and half of that
    # returns: R = 800 + 300 + R / 10, so R = 11,000 / 9.
    tables = with_scrap_share(0.2)
    tables["activity_outputs"][2] |= {"per_unit": 0.4}
    run = solve(tables | {"sales": [*SCRAP_LOOP["sales"], {"material": "scrap", "price": 1}]})
    assert margins(run) == {"coil": [6400 / 9, 2400 / 9, 0, 0], "scrap": [800 / 9, 300 / 9, 0, 0]}


def making(outputs, **more):
    """10 runs at 6 each, whose outputs are all sold."""
    run = {"facility": "f", "activity": "a"}
    return {
        "activities": [run | {"cost": 6, "min_qty": 10, "max_qty": 10}],
        "activity_outputs": [
            run | {"material": m, "per_unit": q, "cost_share": s} for m, (q, s) in zip("xyz", outputs)
        ],
        "sales": [{"material": material, "price": 9} for material in "xyz"],
    } | more


@pytest.mark.parametrize(
    ("outputs", "costs"),
    [
        ([(1, None), (2, None)], [0, 60]),
        ([(2, None), (2, None), (1, None)], [30, 30, 0]),
        ([(3, 0.25), (2, None), (1, None)], [15, 45, 0]),
        ([(1, 3), (2, 1), (3, None)], [45, 15, 0]),
        ([(1, 0.1), (2, 0.2)], [20, 40]),
        ([(1, 0.5), (0, 0.5)], [60]),
        ([(1, 0), (2, 0)], [0, 0]),
        ([], []),
    ],
)
def test_how_a_run_shares_its_cost(sqlite_db, outputs, costs):
    run = solved(fill(sqlite_db, making(outputs)))
    assert [row["making_cost"] for row in run.records("margins")] == pytest.approx(costs)
    assert unassigned(run) == ({} if any(costs) else {"no_output": -60})


def test_shares_that_are_scaled_get_a_notice(sqlite_db):
    assert [
        problem.cause for problem in fill(sqlite_db, making([(1, 3), (2, 1)])).check() if problem.column == "cost_share"
    ] == ["the activity's shares add up to 4, and are scaled to 1"]
    assert "cost_share" not in [problem.column for problem in fill(sqlite_db, making([(1, 0.2), (2, None)])).check()]


def test_shared_costs_are_spread_by_value_capacity_and_space(solve):
    runs = [{"facility": "line", "activity": name} for name in "xy"]
    arcs = [
        {"origin": "main", "destination": "far", "material": name, "fleet": "own", "load_group": "g"} for name in "xy"
    ]
    run = solve(
        {
            "suppliers": [{"supplier": "s", "order_cost": 12}],
            "purchases": [{"material": m, "supplier": "s", "price": p} for m, p in (("a", 1), ("b", 2))],
            "facilities": [
                {"facility": "line", "initial_group": "x", "max_capacity": 100},
                {"facility": "crew", "max_capacity": 20, "vendor_cost": 2},
            ],
            "changeovers": [
                {"facility": "line", "from_group": "x", "to_group": "clean", "cost": 3},
                {"facility": "line", "from_group": "clean", "to_group": "y", "cost": 4},
            ],
            "activities": runs,
            "activity_resources": [own | {"resource": "crew", "per_unit": hours} for own, hours in zip(runs, (3, 1))],
            "activity_inputs": [own | {"material": material} for own, material in zip(runs, "ab")],
            "activity_outputs": [own | {"material": own["activity"]} for own in runs],
            "arcs": [arcs[0], arcs[1] | {"space": 4}],
            "vehicles": [
                {"vehicle": "van", "fleet": "own", "capacity": 50, "busy_cost": 8, "handling_cost": 1, "fixed_cost": 5}
            ],
            "sales": [{"site": "far", "material": name, "price": 50, "max_qty": 10} for name in "xy"],
        }
    )
    # The order's 12 go 1 : 2, the crew's 40 of overtime 3 : 1, and the trip's 10 go 1 : 4. Both changeovers lead to y.
    assert margins(run) == {"x": [14, 30, 2, 0], "y": [28, 17, 8, 0]}
    assert unassigned(run) == {"vehicles": -5}


def test_scrap_receipts_disposal_and_penalties(solve):
    run = solve(
        {
            "materials": [{"material": "milk", "scrap_cost": 2}],
            "receipts": [{"material": "milk", "period": 1, "quantity": 10, "unit_cost": 3}],
            "sales": [
                {"material": "milk", "price": -1, "max_qty": 4},
                {"material": "cream", "price": 9, "max_qty": 2, "lost_cost": 5},
            ],
        }
    )
    assert margins(run, "revenue", "material_cost", "margin") == {"milk": [-4, 12, -16]}
    assert unassigned(run) == {"receipts": 30, "scrap": -12, "scrapped_goods": -18, "lost_sales": -10}


def test_a_loop_that_nothing_leaves(solve):
    there = {"origin": "main", "destination": "far", "material": "crate", "cost": 2, "min_qty": 5}
    run = solve({"arcs": [there, there | {"origin": "far", "destination": "main"}]})
    assert (margins(run), unassigned(run)) == ({}, {"closed_loops": -20})


def test_a_chain_longer_than_substitution_follows(sqlite_db):
    conversions = [{"material": f"m{n}", "to_material": f"m{n + 1}", "cost": 1} for n in range(100)]
    trade = {"purchases": [{"material": "m0", "price": 1}], "sales": [{"material": "m100", "price": 200, "max_qty": 2}]}
    assert margins(solved(fill(sqlite_db, trade | {"conversions": conversions}))) == {"m100": [2, 200, 0, 0]}


def test_costs_that_pass_through_no_loop_need_no_scipy(sqlite_db, monkeypatch):
    run = solved(fill(sqlite_db, SCRAP_LOOP))
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)  # importing it now fails
    assert run.costs.tables()["result_margins"]["margin"] == pytest.approx([500])


def test_random_plans_add_up_and_agree_with_the_literal_costing(sqlite_db):
    runs = list(filter(None, (random_plan(sqlite_db, seed) for seed in range(24))))
    lines = set()
    for run in runs:
        rows, rest, expected = run.records("margins"), run.records("unassigned"), unit_costs(run)
        total = sum(row["margin"] for row in rows) + sum(row["amount"] for row in rest)
        assert total == pytest.approx(run.profit, rel=1e-9, abs=1e-7)
        for row in rows:
            own = row["quantity"] * expected[row["site"], row["material"], row["period"]]
            assert [row[column] for column in MARGIN_COSTS] == pytest.approx(own, rel=1e-6, abs=1e-6)
        lines |= {row["line"] for row in rest}
    assert len(runs) > 12
    assert {"closing_stock", "opening_stock", "receipts", "scrapped_goods", "fixed"} <= lines
    assert not lines & {"purchases", "activities", "conversion", "transport", "holding"}
