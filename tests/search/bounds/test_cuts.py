"""Cuts cut off no plan, and close the gaps that they are made for."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from dss.algebra.matrix import Constraints
from dss.search.bounds import big_m, lot_sizing_cuts
from dss.search.bounds.implied_bounds import ImpliedBoundCuts, sole_sources, with_implied_indicators
from dss.search.bounds.relaxation import Relaxation
from dss.search.incumbent import Incumbent
from dss.search.parameters import DEFAULTS
from dss.solver.highs import Highs
from dss.solver.options import Clock
from dss.solver.reduction import Reduced
from tests.oracle.random_data import random_tables
from tests.search.chains import Chain
from tests.support import matrix_of

pytestmark = pytest.mark.slow

MAKE = {"facility": "shop", "activity": "make"}


def cuts_against_plans(tables, seed):
    """Cuts found at the relaxations of random objectives must hold in the best plans for other objectives."""
    random, plain = np.random.default_rng(seed), Reduced(matrix_of(tables)).matrix
    plain = plain.with_columns(upper=np.minimum(plain.columns.upper, 500))
    (lower, upper), model = big_m.implied_range(plain), with_implied_indicators(plain)
    whole, found = big_m.with_big_m_rows(plain, upper), []

    def solved(matrix):
        cost = matrix.cost * random.choice([0, 0.3, 1, 3], len(upper)) + random.normal(0, 0.2, len(upper))
        return Highs(replace(matrix, cost=cost), mip_rel_gap=0.2).run(Clock()).values

    for _ in range(3):
        if (relaxed := solved(whole.relaxed())) is not None:
            found += [
                lot_sizing_cuts.LotSizing(model, relaxed, DEFAULTS.bounds).broken(relaxed),
                ImpliedBoundCuts(model).broken(relaxed),
            ]
    found += [big_m.as_rows(model.big_m, upper), sole_sources(model, lower)]
    for _ in range(2):
        if (plan := solved(whole)) is not None:
            for rows in found:
                assert (rows.activity(plan) >= rows.lower - 1e-5 * (1 + rows.magnitude(plan))).all()


def with_minimums(tables):
    for table, column in (("activities", "min_batch"), ("purchases", "min_order")):
        tables[table] = [row | {column: 40, "max_qty": 45} for row in tables[table]]
    return tables


def test_no_cut_cuts_off_a_plan(monkeypatch):
    made = Counter()

    def counting(name, method):
        def counted(*given):
            found = method(*given)
            found = list(found) if name == "two_level_cuts" else found
            made[name] += len(found) > 0
            return found

        return counted

    for owner, name in (
        (lot_sizing_cuts.LotSizing, "_covers"),
        (lot_sizing_cuts.LotSizing, "_minimums"),
        (lot_sizing_cuts, "two_level_cuts"),
    ):
        monkeypatch.setattr(owner, name, counting(name, getattr(owner, name)))
    for seed in range(10):
        cuts_against_plans(Chain(seed).tables, seed)
        cuts_against_plans(with_minimums(Chain(seed).tables), seed)
        cuts_against_plans(random_tables(seed, business=True), seed)
    assert len(made) == 3 and min(made.values()) >= 2


def bounds(tables):
    """Of the relaxation, without cuts and with them."""
    model = Reduced(matrix_of(tables)).matrix
    relaxation = Relaxation(model, Constraints(), big_m.implied_bounds(model), Incumbent(model, 0, Clock()), DEFAULTS)
    relaxation.solve(Clock(), 1, None)
    relaxation.add_cuts(Clock())
    return relaxation.first.bound, relaxation.last.bound


def shop(stock=None, **activity):
    """Three periods, in each of which up to 10 can be sold at 20."""
    return {
        "times": 3,
        "activities": [MAKE | {"max_qty": 1_000} | activity],
        "activity_outputs": [MAKE | {"material": "item"}],
        "stocks": [{"material": "item", "holding_cost": 1} | (stock or {})],
        "sales": [{"material": "item", "price": 20, "max_qty": 10}],
    }


@pytest.mark.parametrize(
    ("tables", "profit"),
    [
        (shop(setup_cost=50), 600 - 50 - 30),  # one setup, and 20 and 10 held
        (shop({"initial_qty": 8, "safety_stock": 8, "shortfall_cost": 90}, setup_cost=50), 600 - 50 - 30 - 24),
    ],
)
def test_cuts_close_the_gap_of_sales_that_may_be_lost(tables, profit):
    weak, strong = bounds(tables)
    assert -weak > profit + 50 and -strong == pytest.approx(profit)


def test_cuts_make_the_relaxation_hold_what_a_minimum_batch_leaves():
    weak, strong = bounds(shop(min_batch=30))  # the best plan makes one batch, and holds 20 and 10
    assert -weak == pytest.approx(600) and 570 - 1e-6 <= -strong <= 580
