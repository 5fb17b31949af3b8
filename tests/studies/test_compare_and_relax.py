import pytest
from pytest import approx

import dss
from tests.plants import mill, step
from tests.support import fill, solved

pytestmark = pytest.mark.slow

TONS = {"measures": [{"measure": "tons"}], "measure_terms": [{"measure": "tons", "term": 1, "source": "sales"}]}
OUTAGE = mill(2, scenario_changes=[step(1, "facilities.max_capacity", "scale", 0.4, from_period=2)], **TONS)


def test_scenarios_side_by_side(db):
    found = fill(db, OUTAGE).compare("base", "s", per="tons")
    figures = {(row["section"], row["figure"]): row for row in found.figures}
    assert figures["money", "profit"] | {"section": None} == {
        "section": None,
        "figure": "profit",
        "values": [60, 42],
        "differences": [0, -18],
        "percents": [0, -30],
    }
    assert [
        figures[each]["values"] for each in (("measure", "tons"), ("per unit", "purchases"), ("utilization", "mill"))
    ] == [
        [20, 14],
        [-2, -2],
        [100, 100],
    ]
    assert [(c["column"], c["periods"], c["before"], c["after"]) for c in found.input_changes] == [
        ("max_capacity", [2], 10, 4)
    ]
    assert {(change["table"], change["difference"]) for change in found.plan_changes} == {
        ("purchases", -6),
        ("sales", -6),
        ("activities", -6),
    }
    assert [db.run(n).verify() for n in (1, 2)] == [[], []]
    assert db.query("SELECT * FROM plan_sales").empty  # comparing makes no plan current


def test_a_run_with_today_s_inputs_is_used_again_and_old_runs_still_compare(db):
    solved(fill(db, OUTAGE))
    assert [run["run_id"] for run in db.compare("base", "s").runs] == [1, 2]
    db.query("UPDATE sales SET price = 6")
    found = db.compare(1, "base")
    assert [(run["run_id"], run["profit"]) for run in found.runs] == [(1, 60), (3, 80)]
    assert [(cell["table"], cell["column"], cell["after"]) for cell in found.input_changes] == [("sales", "price", 6)]


@pytest.mark.parametrize(("items", "per"), [(("base", 9), None), (("base", "t"), None), (("base", "s"), "ton")])
def test_what_does_not_exist_is_refused_before_any_solving(sqlite_db, items, per):
    with pytest.raises(dss.DataError, match=r"[Tt]here is no"):
        fill(sqlite_db, OUTAGE).compare(*items, per=per)
    assert sqlite_db.runs().empty


def test_relaxing_raises_what_binds_until_something_else_does(db):
    sales = [{"material": "bar", "price": 5, "max_qty": 8}, {"material": "ore", "price": 1, "max_qty": 5}]
    first = solved(fill(db, mill(sales=sales)))
    rounds = db.relax(percent=20, rounds=5)
    # 8, then 9.6, then the mill's 10 rather than 11.52; after that no sale limit binds.
    assert [(each.limits_raised, each.sold, each.profit) for each in rounds] == [
        (0, 8, 24),
        approx((1, 9.6, 28.8)),
        (1, 10, 30),
    ]
    assert rounds[1].gains == [{"material": "bar", "more": approx(1.6)}]
    assert all(db.run(each.run_id).verify() == [] and not db.run(each.run_id).is_stale() for each in rounds)
    assert not first.is_stale() and db.run().run_id == first.run_id


def test_a_measure_as_objective_with_ties_broken_by_profit(solve):
    # Both ores give 10 tons, and the cheaper wins; with whole numbers too.
    for order_cost in (0, 1):
        ores = [
            {"material": "ore", "supplier": name, "price": price, "order_cost": order_cost}
            for name, price in (("a", 9), ("b", 7), ("c", 8))
        ]
        run = solve(mill(purchases=ores, **TONS), maximize="tons")
        assert (run.objective, run.objective_value, run.profit) == ("maximize tons", 10, -20 - order_cost)
        assert run.records("facilities")[0]["dual"] == 1
    assert solve(mill(**TONS), minimize="tons").profit == 0


def test_the_first_plan_stands_if_profit_has_no_end(solve):
    trade = {
        "purchases": [{"material": "ore", "price": 2}],
        "sales": [{"material": "bar", "price": 5, "max_qty": 15}, {"material": "ore", "price": 3}],
    }
    terms = [{"measure": "tons", "term": 1, "source": "activities"}]
    run = solve(mill(**trade, measure_terms=terms), maximize="tons")
    assert (run.status, run.objective_value) == ("optimal", 10)
