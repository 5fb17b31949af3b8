"""The ages of perishable goods, by hand and by the oracle."""

from itertools import permutations

import pytest

from dss.inputs.checks import checked_inputs
from dss.model.build import build
from tests.model.results import rows
from tests.plants import (
    LANE,
    PERISHING,
    SHOP,
    change,
    changed,
    having,
)
from tests.support import snapshot_of

pytestmark = pytest.mark.slow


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
