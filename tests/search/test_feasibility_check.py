"""Numbers that cannot be trusted are not called optimal."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import dss
from dss.search.bounds import big_m
from dss.search.bounds.relaxation import Relaxation
from dss.search.search import Search
from dss.solver import highs
from dss.solver.options import Clock, Options
from tests.plants import mill
from tests.support import fill, matrix_of, solved

MAKE = {"facility": "shop", "activity": "make"}


def lot_sizing(demands, holding_cost=1, **activity):
    """A setup costs 100. No maximum anywhere, and no final target."""
    return {
        "settings": [{"objective": "cost"}],
        "times": len(demands),
        "activities": [MAKE | {"setup_cost": 100} | activity],
        "activity_outputs": [MAKE | {"material": "item"}],
        "stocks": [{"material": "item", "holding_cost": holding_cost}],
        "orders": [
            {"order_id": str(t), "material": "item", "due_period": t, "quantity": q} for t, q in enumerate(demands, 1)
        ],
    }


@pytest.mark.parametrize("max_qty", [None, 1e7, 1e9, 1e13])
def test_no_quantity_slips_through_an_unpaid_setup(solve, max_qty):
    # Setups in periods 1 and 3: 200, and 0.5 units held once.
    run = solve(lot_sizing([0.5, 0.5, 200], max_qty=max_qty))
    assert (run.status, run.objective_value) == ("optimal", approx(200.5))


def test_very_large_quantities_with_no_maximum_get_their_plan(sqlite_db):
    # Lots of 4u for demands of 3u and 3u. Holding 1u and then 2u is cheaper than holding 5u and 2u to save a setup.
    unit = 1e7 / 3
    run = solved(fill(sqlite_db, lot_sizing([3 * unit, 3 * unit], lot_size=4 * unit)), time_limit=20)
    assert (run.status, run.objective_value) == ("optimal", approx(200 + 3 * unit))


def test_no_solve_starts_after_ctrl_c():
    clock = Clock()
    clock.interrupted = True
    assert (clock.left, clock.part(5).left, Clock(5, clock).left) == (0, 0, 0) and clock.overtime().left > 0


def test_a_proposal_that_leaks_is_not_taken_at_its_word(monkeypatch):
    matrix, run = matrix_of(lot_sizing([0.5, 200], max_qty=1e6)), highs.Highs.run

    def leaking(self, *arguments):
        outcome = run(self, *arguments)
        if self.matrix.has_integers:  # one setup, paid in full, and a bound that only a leak could reach
            outcome.values[self.matrix.columns.integer], outcome.bound = [1, 1e-7], 100.0
        return outcome

    monkeypatch.setattr(highs.Highs, "run", leaking)
    monkeypatch.setattr(highs.Highs, "_solve_listening", highs.Highs._solve)  # or it tells of the true plan early
    monkeypatch.setattr(Relaxation, "add_cuts", lambda *_, **__: None)
    found = Search(Options()).best(matrix)
    assert (found.status, matrix.objective(found.values)) == ("feasible", approx(300))


def test_big_m_values_come_from_the_remaining_demand():
    tables = lot_sizing([3, 4, 5]) | {"stocks": [{"material": "item", "final_target": 0}]}
    matrix = matrix_of(tables)
    assert big_m.implied_bounds(matrix)[matrix.big_m.quantity] == approx([12, 9, 5])


def test_a_plan_needs_no_bound_if_the_cuts_prove_it(solve):
    run = solve(lot_sizing([1, 1], holding_cost=0))
    assert (run.status, run.objective_value) == ("optimal", approx(100))


def test_where_no_bound_follows_the_cell_to_fill_in_is_named(db):
    # Lots of 3 at 1 each: the relaxation pays for 2 thirds of one, and nothing limits how many are made.
    tables = lot_sizing([1, 1], holding_cost=0) | {"purchases": [{"material": "box", "price": 1, "lot_size": 3}]}
    tables["stocks"].append({"material": "box"})
    tables["orders"].append({"order_id": "b", "material": "box", "due_period": 1, "quantity": 2})
    for model_file in (None, "model.lp"):
        with pytest.raises(dss.DataError) as raised:
            fill(db, tables).optimize(write_model=model_file)
        assert [(p.table, p.key, p.column) for p in raised.value.problems] == [("activities", MAKE, "max_qty")]
    assert not Path("model.lp").exists()
    run = db.optimize(time_limit=20)
    assert (run.status, run.objective_value, run.bound) == ("feasible", approx(103), approx(102))
    assert "activities [facility='shop', activity='make'] max_qty" in run.message


def test_a_plan_that_breaks_a_rule_is_never_stored(sqlite_db, monkeypatch):
    run = highs.Highs.run

    def wrong(self, *arguments):
        outcome = run(self, *arguments)
        outcome.values = outcome.values * 1.01
        return outcome

    monkeypatch.setattr(highs.Highs, "run", wrong)
    with pytest.raises(dss.DataError, match=r"cannot be trusted \(its plan breaks facilities_max_capacity\(mill,1\)\)"):
        fill(sqlite_db, mill()).optimize()
    assert sqlite_db.runs().empty


def test_a_misspelt_option_or_a_refused_matrix_is_not_silent():
    matrix = matrix_of(mill())
    with pytest.raises(dss.DataError, match="refused the option"):
        highs.Highs(matrix, mip_rel_gapp=0.1)
    matrix.rows.factor[0] = np.inf
    with pytest.raises(dss.DataError, match="refused the model"):
        highs.Highs(matrix).run(Clock())


def test_a_reward_for_cost_is_refused_rather_than_met_by_paying_for_nothing(sqlite_db):
    terms = [{"measure": "spent", "term": 1, "source": "cost"}]
    loads = [{"material": "ore", "price": 2, "load_size": 4, "load_cost": 1}]
    fill(sqlite_db, mill(purchases=loads, measure_terms=terms, measures=[{"measure": "spent", "min_qty": 30}]))
    for options in ({}, {"maximize": "spent"}):
        with pytest.raises(dss.DataError, match="rewards cost"):
            sqlite_db.optimize(**options)


def test_a_rule_with_no_variable_in_it_still_counts(solve):
    assert solve({"receipts": [{"material": "slag", "period": 1, "quantity": 1}]}).status == "infeasible"
    assert solve({"receipts": [{"material": "slag", "period": 1, "quantity": 0}]}).profit == 0


def test_a_plan_that_presolve_denies_is_found(sqlite_db):
    # Neither blend can meet its spec, which drives a derived bound towards the solver's tolerance. Idling is a plan.
    a, b = {"facility": "f", "activity": "a"}, {"facility": "f", "activity": "b"}
    tables = {
        "compositions": [
            {"material": "melt", "constituent": "s", "min_content": 2, "max_content": 4},
            {"material": "alloy", "constituent": "s", "content": 2.5},
        ],
        "activities": [a | {"setup_time": 2}, b | {"blend_spec": "alloy", "setup_time": 2}],
        "activity_inputs": [a | {"material": "flux"}],
        "activity_outputs": [a | {"material": "melt"}],
        "blend_inputs": [own | {"material": m} for own, m in ((a, "scrap"), (a, "flux"), (b, "melt"), (b, "ore"))],
        "purchases": [{"material": "scrap"}, {"material": "flux", "max_qty": 14}],
    }
    assert solved(fill(sqlite_db, tables)).profit == 0
