"""Traces, backwards and forwards."""

import json

import pytest

import dss
from dss.explain.costing import tree
from tests.explain.plants import CHAIN, SCRAP_LOOP, random_plan, with_scrap_share
from tests.support import fill, run_dss, solved

pytestmark = pytest.mark.slow


def outline(traced):
    return [
        (
            depth,
            branch.kind,
            branch.material,
            pytest.approx(branch.quantity),
            [each["period"] for each in branch.periods],
        )
        for depth, branch in traced.root.walk()
    ]


def test_the_chain_behind_an_order(solve):
    # 40 loaves took 80 of flour, of which a fifth was in stock.
    traced = solve(CHAIN).trace(order="A")
    assert outline(traced) == [
        (0, "delivery", "bread", 40, [4]),
        (1, "shipment", "bread", 40, [3]),
        (2, "run", "bread", 40, [2]),
        (3, "purchase", "flour", 64, [1]),
        (3, "opening_stock", "flour", 16, [1]),
    ]
    assert [branch.unit_cost for _, branch in traced.root.walk()] == pytest.approx([3.7, 3.7, 3, 1.2, 0.6])
    assert (traced.notes, traced.headline) == ([], "The goods for the order A have cost 148 in all.")


def test_who_depends_on_a_supplier_and_on_a_facility(solve):
    run = solve(CHAIN)
    traced = run.trace(supplier="mill", period=1)
    assert outline(traced)[1:] == [
        (1, "purchase", "flour", 200, [1]),
        (2, "run", "flour", 200, [2]),
        (3, "shipment", "bread", 80, [3]),
        (4, "sale", "bread", 48, [4]),
        (4, "delivery", "bread", 32, [4]),
        (3, "closing_stock", "bread", 20, [4]),
    ]
    found = [(row["order_id"], row["quantity"], row["share"], row["revenue"]) for row in traced.dependents]
    assert found == [pytest.approx((None, 48, 0.8, 432)), pytest.approx(("A", 32, 0.8, 96))]
    assert run.trace(facility="oven", period=2).headline.startswith("Revenue of 660, from 1 sale and 1 order, depends")
    assert run.trace(facility="oven", period=3).headline == "The plan does not use the facility 'oven' in period 3."


def test_a_period_is_given_by_number_label_or_date(solve):
    run = solve(
        CHAIN | {"times": [{"period": t, "label": f"W{t}", "start_date": f"2027-01-{7 * t:02}"} for t in (1, 2, 3, 4)]}
    )
    assert [bool(run.trace(facility="oven", period=each).root) for each in ("2", "W2", "2027-01-20", "2027-01-21")] == [
        True,
        True,
        True,
        False,
    ]


def test_a_crew_is_traced_through_the_runs_that_draw_on_it(solve):
    crew = [{"facility": "oven", "activity": "bake", "resource": "crew"}]
    assert len(solve(CHAIN | {"activity_resources": crew}).trace(facility="crew").dependents) == 2


def test_a_run_depends_wholly_on_each_input(solve):
    inputs = [{"facility": "f", "activity": "a", "material": material} for material in "xy"]
    run = solve(
        {
            "purchases": [{"material": material, "supplier": "s", "price": 1} for material in "xy"],
            "activities": [{"facility": "f", "activity": "a"}],
            "activity_inputs": inputs,
            "activity_outputs": [inputs[0] | {"material": "z"}],
            "sales": [{"material": "z", "price": 5, "max_qty": 10}],
        }
    )
    assert [row["quantity"] for row in run.trace(supplier="s").dependents] == pytest.approx([10])


@pytest.mark.parametrize(("share", "cut", "melts"), [(None, "by_product", 1), (0.2, "small", 3), (0.95, "loop", 1)])
def test_the_scrap_loop_is_cut_and_says_so(solve, share, cut, melts):
    # With a share of 0.2, the third round of scrap weighs 0.008.
    traced = solve(with_scrap_share(share)).trace(sale="coil")
    branches = [branch for _, branch in traced.root.walk()]
    assert {branch.cut for branch in branches} == {None, cut}
    assert sum(branch.names.get("activity") == "melt" for branch in branches) == melts
    assert len(traced.notes) == 1 and tree.CUTS[cut] in traced.notes[0]


def test_a_by_product_that_is_asked_about_is_followed(solve):
    tables = SCRAP_LOOP | {"sales": [*SCRAP_LOOP["sales"], {"material": "scrap", "price": 1}]}
    tables["activity_inputs"] = [each for each in tables["activity_inputs"] if each["material"] != "scrap"]
    assert outline(solve(tables).trace(sale="scrap"))[-1] == (3, "purchase", "ore", 80, [1])


def test_small_shares_are_added_up_and_a_deep_chain_ends(sqlite_db):
    purchases = [{"material": "m60", "supplier": f"s{n}", "max_qty": 97 if n == 0 else 0.5} for n in range(7)]
    conversions = [{"material": f"m{n + 1}", "to_material": f"m{n}"} for n in range(60)]
    sales = [{"material": name, "price": 1, "min_qty": 1} for name in ("m0", "m60")]
    run = solved(fill(sqlite_db, {"purchases": purchases, "conversions": conversions, "sales": sales}))
    root = run.trace(sale="m60").root
    assert [(each.kind, each.quantity / root.quantity) for each in root.branches] == [
        ("purchase", pytest.approx(0.97)),
        ("other", pytest.approx(0.03)),
    ]
    assert len(run.trace(sale="m60", min_share=0).root.branches) == 7
    *_, (depth, last) = run.trace(sale="m0").root.walk()
    assert (depth, last.cut) == (tree.DEEPEST, "limit")


def test_the_first_level_adds_up_to_the_delivery_in_random_plans(sqlite_db):
    traced = 0
    for run in filter(None, (random_plan(sqlite_db, seed) for seed in range(40, 50))):
        for row in run.records("margins"):
            sale = {"sale": row["material"], "site": row["site"], "customer": row["customer"]}
            root = run.trace(**({"order": row["order_id"]} if row["order_id"] else sale), period=row["period"]).root
            assert sum(each.quantity for each in root.branches) == pytest.approx(row["quantity"], abs=1e-6)
            assert root.quantity * root.unit_cost == pytest.approx(row["revenue"] - row["margin"], abs=1e-6)
            traced += 1
        for name in run.inputs["suppliers"].names["supplier"]:
            forward = run.trace(supplier=name)
            assert all(0 < row["share"] <= 1 + 1e-9 for row in forward.dependents)
            for bought in forward.root.branches if forward.root else ():
                assert sum(each.quantity for each in bought.branches) == pytest.approx(bought.quantity, abs=1e-6)
    assert traced > 25


@pytest.mark.parametrize(
    ("asked", "error", "cause"),
    [
        ({}, dss.UsageError, "exactly one of"),
        ({"order": "A", "sale": "bread"}, dss.UsageError, "exactly one of"),
        ({"order": "A", "site": "shop"}, dss.UsageError, "go with `sale`"),
        ({"order": "A", "min_share": 5}, dss.UsageError, "fraction"),
        ({"order": "B"}, dss.DataError, "had no order 'B'"),
        ({"sale": "bred"}, dss.DataError, "did you mean 'bread'"),
        ({"sale": "bread", "site": "shops"}, dss.DataError, "did you mean 'shop'"),
        ({"facility": "ovn"}, dss.DataError, "did you mean 'oven'"),
        ({"supplier": "mill", "period": 5}, dss.DataError, "periods 1 to 4"),
    ],
)
def test_what_cannot_be_traced(sqlite_db, asked, error, cause):
    with pytest.raises(error, match=cause):
        solved(fill(sqlite_db, CHAIN)).trace(**asked)


def test_the_command(sqlite_db):
    solved(fill(sqlite_db, CHAIN))
    assert run_dss("trace", "--sale", "bread", "--db", sqlite_db.name).stdout.splitlines()[2:5] == [
        "sale of bread: 60 units in period 4, cost 3.70 each",
        "  shipment of bread from main to shop: 60 units in period 3, cost 3.70 each",
        "    run of bake on oven: 60 units of bread in period 2, cost 3 each",
    ]
    told = json.loads(run_dss("trace", 1, "--facility", "oven", "--period", 2, "--json", "--db", sqlite_db.name).stdout)
    assert (told["direction"], told["root"]["branches"][0]["quantity"]) == ("forward", pytest.approx(125))
