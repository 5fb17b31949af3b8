"""Own rules in Pyomo join the model. The mill earns 3 on each bar, and makes at most 10 a period."""

from random import Random

import pyomo.environ as pyo
import pytest
from pytest import approx

import dss
from tests.oracle.model import optimum
from tests.oracle.random_data import random_tables
from tests.plants import BACKLOG, FILLER, LANE, SHOP, cells, having, measured, mill, step
from tests.support import fill, snapshot_of, solved

pytestmark = pytest.mark.slow


def made(m, t=1):
    return m.run["mill", "roll", t]


def only(relation):
    def rules(m):
        m.mine = pyo.Constraint(expr=relation(m))

    return rules


def results(run):
    return {(row["rule"], row["index"]): (row["value"], row["dual"]) for row in run.records("rules")}


def test_a_limit_has_a_value_a_dual_and_a_range(solve):
    def rules(m):
        m.cap = pyo.Constraint(m.periods, rule=lambda m, t: 2 * made(m, t) + 1 <= 13 * t)

    run = solve(mill(2), rules=rules)
    assert (run.profit, run.rules) == (approx(3 * (6 + 10)), "rules")
    assert results(run) == {("cap", "1"): approx((13, 1.5)), ("cap", "2"): approx((21, 0))}
    (limit,) = [row for row in run.records("limits") if row["rule"]]
    assert (limit["index"], limit["column_name"], limit["range_low"], limit["range_high"]) == ("1", "upper", 1, 21)
    assert "Raising the upper limit of own rule cap 1 adds 1.50 to the profit" in " ".join(run.explain().findings)
    assert "own rule cap 1" in run.report().read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("relation", "options", "value", "dual"),
    [
        (lambda m: made(m) == 4, {}, 12, 3),
        (lambda m: (2, made(m), 4), {}, 12, 3),
        (lambda m: -made(m) >= -4, {}, 12, -3),
        (lambda m: made(m) >= 4, {"objective": "cost"}, 8, 2),
        (lambda m: sum(m.run[:, :, :]) <= 4, {}, 12, 3),
        (lambda m: sum(m.sell[key] for key in m.sell if key[1] == "bar") <= 4, {}, 12, 3),
        (lambda m: pyo.summation(m.buy) <= 4, {}, 12, 3),
    ],
)
def test_the_dual_is_that_of_raising_the_limit(sqlite_db, relation, options, value, dual):
    run = solved(fill(sqlite_db, mill()), rules=only(relation), **options)
    assert (run.objective_value, results(run)["mine", ""][1]) == approx((value, dual))


def test_own_variables_and_their_cost_belong_to_the_period_of_their_rule(solve):
    def rules(m):
        m.overtime = pyo.Var(m.periods, bounds=(0, 3))
        m.hours = pyo.Constraint(m.periods, rule=lambda m, t: made(m, t) - m.overtime[t] <= 5)
        m.extra_cost = 7 + m.overtime[1] + 4 * m.overtime[2] + 0.5 * made(m, 2)

    run = solve(mill(2), rules=rules)
    assert run.profit == approx(3 * 8 - 3 + 2.5 * 5 - 7)
    assert [row["amount"] for row in run.records("profit") if row["line"] == "rules"] == approx([-10, -2.5])
    assert results(run)["overtime", "1"] == approx((3, 2)) and results(run)["overtime", "2"] == approx((0, -1.5))


@pytest.mark.parametrize(
    ("declared", "least"),
    [({}, -6.5), ({"bounds": (-2, -1)}, -2), ({"within": pyo.Integers}, -6), ({"within": pyo.Binary}, 0)],
)
def test_an_own_variable_may_be_negative(sqlite_db, declared, least):
    def rules(m):
        m.y = pyo.Var(**declared)
        m.floor = pyo.Constraint(expr=m.y >= 3.5 - made(m))
        m.extra_cost = m.y

    run = solved(fill(sqlite_db, mill()), rules=rules)
    assert (run.profit, results(run)["y", ""][0]) == approx((30 - least, least))


def test_fixing_or_bounding_a_variable_of_the_plan_is_a_rule(sqlite_db):
    def rules(m):
        made(m, 1).fix(4)
        made(m, 2).setub(5)
        m.same = pyo.Constraint(expr=made(m, 3) <= made(m, 1))

    run = solved(fill(sqlite_db, mill(3)), rules=rules)
    assert run.profit == approx(3 * 13) and results(run)["run", "mill,roll,1"] == approx((4, 6))


@pytest.mark.parametrize(
    ("tables", "switch", "profit"), [(mill(3), "setup", 30), (LANE, "shipment", 30), (SHOP, "ordered", 30)]
)
def test_a_switch_that_only_a_rule_needs_is_there(sqlite_db, tables, switch, profit):
    run = solved(fill(sqlite_db, tables), rules=only(lambda m: sum(getattr(m, switch).values()) <= 1))
    assert run.profit == approx(profit)


def test_a_rewarded_setup_stays_even_if_idle(sqlite_db):
    def rules(m):
        m.idle = pyo.Constraint(expr=made(m) == 0)
        m.extra_cost = -2 * m.setup["mill", "roll", 1]

    run = solved(fill(sqlite_db, mill()), rules=rules)
    assert (run.profit, run.records("activities")[0]["setup"]) == (approx(2), 1)


def test_paying_for_capacity_that_is_not_used_is_refused(sqlite_db):
    fill(sqlite_db, having(mill(), facilities__vendor_cost=1))
    assert solved(sqlite_db, rules=only(lambda m: m.vendored["mill", 1] >= 2)).profit == approx(45 - 5)
    with pytest.raises(dss.DataError, match=r"m\.mine gains from a larger m\.vendored"):
        solved(sqlite_db, rules=only(lambda m: m.vendored["mill", 1] >= 9))


def test_an_order_in_a_rule_leaves_its_pool(sqlite_db):
    twins = BACKLOG | {"orders": [BACKLOG["orders"][0] | {"order_id": name} for name in "ab"]}
    run = solved(fill(sqlite_db, twins), rules=only(lambda m: sum(m.deliver["b", :]) == 7))
    assert [order["delivered"] for order in run.records("orders")] == approx([1, 7])


def test_a_measure_of_cost_counts_the_extra_cost(sqlite_db):
    def rules(m):
        m.extra_cost = made(m)

    assert solved(fill(sqlite_db, measured(mill(), "cost", max_qty=12)), rules=rules).profit == approx(4 * 2)


def test_a_conflict_names_the_rule(solve):
    run = solve(mill(), rules=only(lambda m: made(m) >= 12))
    clashing = [row for row in run.records("conflicts") if row["in_conflict"]]
    assert run.status == "infeasible" and cells(clashing) == ["facilities.max_capacity", "rules.lower"]
    assert [(row["rule"], row["suggested_value"]) for row in clashing if row["suggested_value"]] == [("mine", 10)]
    assert "own rule mine (rules.lower) is 12" in run.explain().findings[0]
    assert "own rule mine" in run.report().read_text(encoding="utf-8")


def test_an_endless_gain_names_the_variable(sqlite_db):
    def rules(m):
        m.y = pyo.Var()
        m.extra_cost = m.y

    run = solved(fill(sqlite_db, mill()), rules=rules)
    assert (run.status, run.message) == ("unbounded", "To put a limit on the gain, fill in rules [rule='y'] lower.")


def test_compare_takes_no_run_with_other_rules_for_the_same(sqlite_db):
    fill(sqlite_db, mill(scenario_changes=[step(1, "sales.price", "set", 6)]))
    four = only(lambda m: made(m) <= 4)
    for rules, profits in [(None, [30, 40]), (four, [12, 16]), (None, [30, 40])]:
        assert [run["profit"] for run in sqlite_db.compare("base", "s", rules=rules).runs] == approx(profits)


@pytest.mark.parametrize(
    ("relation", "runs"),
    [
        (lambda m: sum(m.run.values()) <= 14, [10, 4, 0]),
        (lambda m: sum(m.run.values()) >= 25, [10, 10, 10]),  # no single window could meet it
        (lambda m: sum(m.run.values()) == 14, [10, 4, 0]),
        (lambda m: made(m, 1) + 4 <= made(m, 2) + made(m, 3), [10, 10, 10]),
    ],
)
def test_rolling_waives_only_what_later_periods_could_meet(sqlite_db, relation, runs):
    run = fill(sqlite_db, mill(3)).roll(1, 1, rules=only(relation))
    assert [row["quantity"] for row in run.records("activities")] == approx(runs)


def test_a_reward_for_later_periods_makes_no_window_endless(sqlite_db):
    def rules(m):
        m.counted, m.bonus = pyo.Var(), pyo.Var()
        m.count = pyo.Constraint(expr=m.counted <= sum(m.run.values()))
        m.earn = pyo.Constraint(expr=m.bonus <= 0.5 * m.counted)
        m.extra_cost = -m.bonus

    assert fill(sqlite_db, mill(3)).roll(1, 1, rules=rules).profit == approx(90 + 15)


def test_hedging_keeps_each_scenarios_rules(sqlite_db):
    def rules(m):
        m.cap = pyo.Constraint(m.periods, rule=lambda m, t: made(m, t) <= (4 if m.scenario == "s" else 9))

    scenarios = [{"scenario": name, "probability": 0.5} for name in ("base", "s")]
    hedged = fill(sqlite_db, mill(2, scenarios=scenarios)).hedge(1, rules=rules)
    assert (hedged.expected_value, hedged.evpi) == approx((3 * (4 + 6.5), 3 * 2.5))


def test_freezing_and_relaxing_keep_the_rules(sqlite_db):
    total = only(lambda m: sum(m.run.values()) <= 14)
    first = solved(fill(sqlite_db, mill(2)))
    assert solved(sqlite_db, freeze=(first.run_id, 1), rules=total).records("activities")[1]["quantity"] == approx(4)
    fill(sqlite_db, having(mill(2), sales__max_qty=5))
    assert [each.profit for each in sqlite_db.relax(100, 1, rules=total)] == approx([30, 42])


def test_freezing_without_the_earlier_rules_gets_a_warning(sqlite_db, caplog):
    first = solved(fill(sqlite_db, mill(2)), rules=only(lambda m: sum(m.run.values()) <= 14))
    assert "also keeps the own rules 'rules'" in " ".join(first.explain().notes)
    assert solved(sqlite_db, freeze=(first.run_id, 1)).rules is None and "had the own rules 'rules'" in caplog.text


def test_what_cannot_have_own_rules_says_so(sqlite_db):
    rules = only(lambda m: m.buy["main", "a", "market", 2] <= 3)
    run = solved(fill(sqlite_db, BACKLOG | {"scenario_changes": [step(1, "orders.price", "set", 6)]}), rules=rules)
    with pytest.raises(dss.DataError, match="own rules 'rules'"):
        run.explain_order("o")
    with pytest.raises(dss.UsageError, match="A sweep takes no own rules"):
        sqlite_db.sweep("s", "1.value=1,2", rules=rules)


def some_limit(seed, tables):
    """A limit on a random weighted sum of purchases, sales, runs or setups: as a measure, and as an own rule."""
    random, snapshot = Random(seed), snapshot_of(tables)
    kinds = [("purchases", "buy", 3), ("sales", "sell", 3), ("activities", "run", 2), ("setups", "setup", 2)]
    source, variable, width = random.choice(
        [kind for kind in kinds if snapshot.tables[kind[0].replace("setups", "activities")]]
    )
    records = snapshot.records(source.replace("setups", "activities"))
    weights = [(dict(list(record.items())[:width]), random.uniform(0.5, 2)) for record in records]
    terms = [
        {"measure": "limit", "term": n, "source": source, "weight": w} | key for n, (key, w) in enumerate(weights, 1)
    ]

    def total(m):
        return sum(w * getattr(m, variable)[*key.values(), t] for key, w in weights for t in m.periods)

    def as_measure(most):
        measures = [*tables.get("measures", []), {"measure": "limit", "total_max": most}]
        return tables | {"measures": measures, "measure_terms": [*tables.get("measure_terms", []), *terms]}

    return as_measure, total


def test_a_limit_as_a_rule_or_as_a_measure_gives_the_same_optimum_and_dual(sqlite_db):
    duals = []
    for seed in range(20):
        tables = random_tables(seed)
        as_measure, total = some_limit(seed, tables)
        try:
            free = solved(fill(sqlite_db, as_measure(None)))
            most = 0.83 * sum(row["quantity"] for row in free.records("measures") if row["measure"] == "limit")
            if not most:
                continue
            expected = solved(fill(sqlite_db, as_measure(most)))
        except dss.DataError:  # no bound follows for some yes/no decision
            continue
        run = solved(fill(sqlite_db, tables), rules=only(lambda m: total(m) <= most))  # noqa: B023
        assert (run.status, run.objective_value) == (expected.status, approx(expected.objective_value)), seed
        if run.has_plan:
            duals.append(sum(row["dual"] for row in expected.records("limits") if row["measure"] == "limit"))
            assert results(run)["mine", ""][1] == approx(duals[-1], abs=1e-6), seed
    assert sum(map(bool, duals)) >= 3


def pyomo_optimum(model):
    found = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False, options={"mip_rel_gap": 0})
    if found.solver.termination_condition != "optimal":
        return None
    model.solutions.load_from(found)
    return pyo.value(model.objective)


def test_highs_through_pyomo_reaches_the_optimum_of_random_data(sqlite_db):
    reached = 0
    for seed in range(20):
        tables = random_tables(seed)
        try:
            model = fill(sqlite_db, tables).model()
        except dss.DataError as error:
            assert {problem.column for problem in error.problems} == {"max_qty"}
            continue
        expected = optimum(tables)
        assert pyomo_optimum(model) == (None if isinstance(expected, str) else approx(expected, abs=1e-5)), seed
        reached += not isinstance(expected, str)
    assert reached >= 10


def test_the_whole_model_is_indexed_by_the_tables_keys(db):
    tables = having(mill(2, stocks=[{"material": "bar"}]), activities__setup_cost=1, activities__duration=1)
    m = fill(db, tables).model()
    assert isinstance(m, pyo.ConcreteModel) and pyomo_optimum(m) == approx(29)
    found = m.buy["main", "ore", "market", 1], made(m), made(m, 2), m.setup["mill", "roll", 1]
    found += m.sell["main", "bar", "market", 2], m.stock["main", "bar", 2], m.facilities_max_capacity["mill", 1].body
    assert list(map(pyo.value, found)) == approx([10, 10, 0, 1, 10, 0, 10])
    four = only(lambda m: made(m) <= 4)
    four(m)
    assert pyomo_optimum(m) == approx(11) == pyomo_optimum(db.model(rules=four))
    assert db.runs().empty and pyomo_optimum(db.model(objective="revenue")) == approx(50)


# 14 arrive at the shop, which sells 10 at 5 and scraps 4 at 1, as keeping costs 3: 46. Nothing reaches the annex.
SURPLUS = {
    "times": 1,
    "sites": [{"site": "annex"}, {"site": "shop"}],
    "materials": [{"material": "bag"}, {"material": "jam", "scrap_cost": 1}],
    "receipts": [{"site": "shop", "material": "jam", "period": 1, "quantity": 14}],
    "sales": [{"site": "shop", "material": "jam", "price": 5, "max_qty": 10}],
    "stocks": [{"site": "shop", "material": "jam", "holding_cost": 3}],
}


def test_scrap_is_offered_at_every_site(solve):
    run = solve(SURPLUS, rules=only(lambda m: sum(m.scrap[:, "jam", :]) <= 1))
    assert (run.profit, results(run)["mine", ""]) == (approx(50 - 1 - 3 * 3), approx((1, 2)))
    assert solve(SURPLUS, rules=only(lambda m: m.scrap["annex", "jam", 1] <= 1)).profit == approx(46)
    with pytest.raises(dss.DataError, match="a material with a shelf_life or a scrap_cost"):
        solve(SURPLUS, rules=only(lambda m: m.scrap["shop", "bag", 1] <= 1))


def test_demand_can_be_kept_from_waiting(solve):
    # All 20 are bought in period 2, and the 10 of period 1 wait for 1 each. Each that may not wait loses 3 - 1.
    tables = having(SHOP, sales__late_cost=1) | {
        "times": 2,
        "purchase_times": [{"material": "a", "period": 1, "max_qty": 0}],
    }
    run = solve(tables, rules=only(lambda m: m.waiting["main", "a", "market", 1] <= 4))
    assert run.profit == approx(3 * 14 - 4)


def test_a_changeover_is_a_yes_or_no_and_a_facility_can_be_closed(solve):
    def rules(m):
        assert m.change["line", "white", "red", 1].is_binary()
        m.change["line", "white", "red", 1].fix(0)

    assert solve(FILLER, rules=rules).profit == approx(24 - 7)
    closable = having(FILLER, facilities__close_cost=1)
    assert solve(closable, rules=only(lambda m: m.facility_open["line", 1] == 0)).profit == approx(-1)
