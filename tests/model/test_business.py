"""The finer points of the business rules, by hand and by the literal model."""

from itertools import pairwise, permutations

import pyomo.environ as pyo
import pytest

from dss.inputs.checks import checked_inputs
from dss.model.build import build
from tests.oracle.model import optimum
from tests.plants import (
    DEPOTS,
    FILLER,
    LANE,
    MILL,
    PERISHING,
    SHOP,
    SHORT,
    STORE,
    by_period,
    change,
    changed,
    edited,
    having,
    measured,
)
from tests.support import fill, snapshot_of, solved

pytestmark = pytest.mark.slow

FREE = {"open_cost": 0, "close_cost": 0}


@pytest.fixture
def run_of(sqlite_db):
    def run_of(tables, profit, **options):
        run = solved(fill(sqlite_db, tables), **options)
        assert (run.profit, optimum(tables, **options)) == pytest.approx((profit, profit))
        return run

    return run_of


def rows(run, table, *columns):
    return [tuple(row[column] for column in columns) for row in run.records(table)]


def line(colours, pairs, initial_group, times=1):
    """Each colour sells 1 a period for 100, and each changeover costs 1."""
    activities = [{"facility": "line", "activity": colour} for colour in colours]
    return {
        "times": times,
        "facilities": [{"facility": "line", "initial_group": initial_group}],
        "activities": activities,
        "activity_outputs": [row | {"material": row["activity"]} for row in activities],
        "sales": [{"material": colour, "price": 100, "max_qty": 1} for colour in colours],
        "changeovers": [{"facility": "line", "from_group": a, "to_group": b, "cost": 1} for a, b in pairs],
    }


@pytest.mark.parametrize("apart", ["bc", "bcd"])
def test_a_round_of_changeovers_must_be_reached(run_of, apart):
    run_of(line("a" + apart, pairwise(apart + apart[0]), "a"), 100)


def test_a_line_can_come_back_to_its_first_group_and_go_on(run_of):
    run = run_of(line("abz", ["az", "za", "ab"], "a"), 300 - 3)
    assert rows(run, "changeovers", "step", "from_group", "to_group") == [(1, "a", "z"), (2, "z", "a"), (3, "a", "b")]


def test_it_changes_to_a_group_once_in_a_period(run_of):
    run_of(line("abcd", ["ab", "ba", "ac", "ca", "ad", "da"], "a"), 300 - 3)


def test_a_batch_keeps_its_group_between_periods(run_of):
    """A run of `a` lasts through periods 1 and 2. A subsidy of 5 pays for a change to `b` in 1, and one back in 2."""
    tables = having(line("ab", permutations("ab"), "a", 3), activities__duration=2)
    tables = by_period(by_period(tables, "changeovers.cost", {2: 9, 3: 9}), "changeovers.cost", {1: 9, 3: 9}, row=1)
    tables = measured(edited(tables, "sales.max_qty", 0, row=1), "changeovers", cost=-5)
    run_of(tables, 100 + 4 + 4)
    run_of(having(tables, facilities__is_batch=True), 100)


def test_demand_is_lost_where_that_is_cheapest(run_of):
    tables = by_period(
        having(SHOP, purchases__max_qty=4, sales__lost_cost=9, sales__late_cost=1), "sales.lost_cost", {2: 0}
    )
    run = run_of(tables, 12 * 3 - 6 - 6 * 9)
    assert rows(run, "sales", "lost", "waiting") == [(0, 6), (12, 0), (6, 0)]


def test_a_sale_that_catches_up_exceeds_its_maximum(run_of):
    assert rows(run_of(having(SHORT, sales__late_cost=1), 84), "sales", "quantity") == [(4,), (16,), (10,)]


def test_cover_is_waived_before_a_site_opens(run_of):
    """Nothing sells in period 1, so the site closes for it, with no stock to cover period 2."""
    tables = by_period(having(STORE, stocks__min_cover=1), "sales.max_qty", {1: 0})
    run = run_of(tables | {"sites": [{"site": "main", "fixed_cost": 16, **FREE}], "purchase_times": []}, 30 - 16)
    assert rows(run, "stocks", "cover_needed", "shortfall") == [(0, 0), (0, 0)]


def test_a_facility_pays_nothing_for_its_site_s_moves(run_of):
    tables = having(MILL, facilities__fixed_cost=20, facilities__min_capacity=8)
    tables = by_period(tables, "sales.max_qty", {2: 0}) | {"sites": [{"site": "main", **FREE}]}
    run = run_of(tables, 2 * (24 - 20))
    assert rows(run, "facilities", "is_open", "is_kept_open", "min_capacity") == [(1, 1, 8), (0, 1, 0), (1, 1, 8)]


def test_a_receipt_keeps_a_site_open(run_of):
    receipt = {"material": "a", "period": 2, "quantity": 1}
    tables = SHOP | {"sites": [{"site": "main", "fixed_cost": 50, "close_cost": 0}], "receipts": [receipt]}
    run_of(tables, 60 + 2 - 100)


def test_goods_grow_older_on_an_arc(run_of):
    tables = having(LANE, materials__shelf_life=3, arcs__lead_time=1)
    run_of(having(tables, sales__max_age=0), 0)
    assert rows(run_of(having(tables, sales__max_age=1), 60), "arc_ages", "period", "age") == [(1, 0), (2, 0)]


def test_a_long_shelf_life_needs_no_ages_in_the_model_and_is_reported_first_in_first_out(run_of):
    tables = having(PERISHING, materials__shelf_life=50, stocks__initial_qty=15)
    assert rows(run_of(tables, 150 - 30), "ages", "period", "age", "quantity") == [(1, 0, 15), (1, 1, 5), (2, 1, 10)]
    scrappable = having(tables, materials__shelf_life=None, materials__scrap_cost=0)
    one, other = (build(checked_inputs(snapshot_of(each), "base")[0], "profit").matrix for each in (tables, scrappable))
    assert (len(one.columns), len(one.rows)) == (len(other.columns), len(other.rows))


def test_goods_that_go_round_have_an_age_too(run_of):
    there_and_back = [{"origin": a, "destination": b, "material": "a", "min_qty": 3} for a, b in permutations("xy")]
    run_of(having(SHOP, materials__shelf_life=9) | {"arcs": there_and_back}, 90)


@pytest.mark.parametrize(
    ("step", "profit"),
    [
        (change("materials.shelf_life", "scale", 0.9), 70),  # 1.8 is rounded down
        (change("sales.max_age", "scale", 0), 90),  # no limit stays none
        (change("purchases.lead_time", "add", 0.1), 60),
    ],
)
def test_what_a_scenario_leaves_fractional(run_of, step, profit):
    run_of(changed(PERISHING, step), profit, scenario="s")


def test_a_deleted_default_site_is_not_taken_for_another(sqlite_db):
    fill(sqlite_db, edited(DEPOTS, "sites.starts_closed", True, row=2)).query("DELETE FROM sites WHERE site = 'main'")
    assert solved(sqlite_db).profit == 6 * 4


def test_own_rules_can_use_the_new_variables(sqlite_db):
    def constraint(rule):
        return lambda m: m.add_component("own", pyo.Constraint(expr=rule(m)))

    depots = edited(DEPOTS, "sites.close_cost", 1, row=1)
    rules = constraint(lambda m: m.site_open["east", 1] + m.site_open["west", 1] <= 1)
    assert solved(fill(sqlite_db, depots), rules=rules).profit == 7 * 3 - 1
    rules = constraint(lambda m: m.lost["town", "a", "market", 1] >= 3)
    assert solved(sqlite_db, rules=rules).profit == 6 * 4 + 3
    rules = constraint(lambda m: m.change["line", "white", "red", 1] == 0)
    assert solved(fill(sqlite_db, FILLER), rules=rules).profit == 24 - 7
