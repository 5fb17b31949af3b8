"""A first plan, by the quickest way that gives one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.bounds.big_m import finest_tolerance
from dss.search.bounds.relaxation import Relaxation
from dss.search.construction.diving import MOST_BACK, QUICK, Dive, dear, dived, relax_and_fix, suits_windows
from dss.search.construction.rounding import Rounding
from dss.search.incumbent import Incumbent
from dss.search.structure import CROWD, balance_terms, materials_of
from dss.search.subproblem import Subproblems
from dss.solver.highs import Highs
from dss.solver.options import Clock


def from_start(incumbent: Incumbent, mip: Matrix, start: Values, clock: Clock, quickly: bool = True) -> bool:
    """Keeps the whole numbers that are known, or else as many of them as it can. NaN is unknown."""
    columns = mip.columns
    known = columns.integer & ~np.isnan(start)
    given = np.where(known, start.round(), 0).clip(np.ceil(columns.lower - 1e-9), np.floor(columns.upper + 1e-9))
    held = mip.fixing(known, given[known])
    if _offer(incumbent, Dive(held, clock).quick_plan(branching=not quickly), clock):
        return True
    # Each may now fall short of its value, at a high price. The few that do are decided anew.
    price = dear(incumbent.bound, known.sum())
    eased = replace(held.with_columns(lower=columns.lower), cost=mip.cost - price * known / given.clip(1))
    dive = Dive(eased, clock)
    dive.round_down(known)
    return _offer(incumbent, dive.quick_plan(MOST_BACK), clock)


def by_rounding(incumbent: Incumbent, mip: Matrix, relaxation: Relaxation, clock: Clock) -> bool:
    """All indicators at once, and then the other whole numbers. Orders come last, as they follow from what is made."""
    assert relaxation.last.values is not None
    columns, big_m, material = mip.columns, mip.big_m, materials_of(mip)
    _, variable, factor = balance_terms(mip)
    is_raw = (material >= 0) & ~np.isin(material, material[np.intersect1d(big_m.quantity, variable[factor < 0])])
    is_raw &= np.isin(material, material[big_m.quantity]) & ~is_raw[big_m.quantity].all()
    chosen, rounding = np.unique(big_m.indicator[~is_raw[big_m.quantity]]), Rounding(mip)
    values = rounding.in_batches(relaxation.last.values)
    rounded, _ = rounding.rounded(values, rounding.wishes(values), chosen, columns.lower * 1.0)
    held = mip.fixing(chosen, rounded.clip(columns.lower[chosen], columns.upper[chosen]))
    if not len(chosen) or (solved := (dive := Dive(held, clock)).solved).duals is None or solved.values is None:
        return False
    if not (columns.integer & (held.columns.lower < held.columns.upper) & ~is_raw).any():
        part = Subproblems(held).take(is_raw, solved.values)
        if (orders := dived(part.matrix, clock)) is not None and incumbent.offer(part.completed(orders)):
            return True
    return _offer(incumbent, dive.quick_plan(), clock)


def from_coarse(incumbent: Incumbent, mip: Matrix, coarse: Matrix, values: Values, clock: Clock, quickly: bool) -> bool:
    """Adds the details to a coarse plan. If that lacks whole rules, its orders and runs are kept, which is quicker."""
    start = np.where(coarse.columns.integer, values, np.nan)
    if len(coarse.rows) < len(incumbent.matrix.rows):
        _, variable, factor = balance_terms(mip)
        balances = np.bincount(variable, minlength=len(values))
        is_ordered = np.isin(np.arange(len(values)), np.intersect1d(variable[factor > 0], mip.big_m.quantity))
        is_held = coarse.columns.integer | (balances > 2) | (is_ordered & (balances == 1))
        part = Subproblems(mip).take(~is_held & (mip.columns.lower < mip.columns.upper), values)
        if (details := dived(part.matrix, clock)) is not None and incumbent.offer(part.completed(details)):
            return True
    elif mip.columns.detail[mip.big_m.indicator].any():
        held = mip.fixing(coarse.columns.integer, values[coarse.columns.integer].round())
        if _offer(incumbent, Dive(held, clock.share(0.6)).fullest_first(), clock):
            return True
    return from_start(incumbent, mip, start, clock, quickly)


def by_diving(incumbent: Incumbent, mip: Matrix, relaxation: Relaxation, clock: Clock) -> bool:
    relaxed, duals = relaxation.matrix, relaxation.first.duals
    if duals is not None and (flows := relaxation.first.values) is not None and suits_windows(mip):
        # The two models share the rules, which come first. BigM lie within a period or two, and need no price.
        prices = np.zeros(len(mip.rows))
        prices[: len(incumbent.matrix.rows)] = duals[len(relaxed.columns) :][: len(incumbent.matrix.rows)]
        for short in (True, False) if len(mip.carryovers) else (False,):  # changeovers make long windows slow
            model = _with_sites_and_lanes(mip, flows) if short else mip
            values = relax_and_fix(model, flows, prices, clock, short=short)
            if _offer(incumbent, values, clock) and values is not None:
                incumbent.offer_decisions(values, clock)  # each window saw only so far
                return True
    return _offer(incumbent, Dive(mip.with_rows(relaxation.cuts), clock, relaxation.solver).plan(MOST_BACK), clock)


def by_doing_little(incumbent: Incumbent, mip: Matrix, clock: Clock) -> bool:
    """With no setups, orders or trips at all. It is a poor plan if it is one, but one that can be improved."""
    idle = np.intersect1d(mip.big_m.indicator, np.flatnonzero(mip.columns.follows))
    return _offer(incumbent, dived(mip.fixing(idle, mip.columns.lower[idle]), clock), clock)


def by_branching(incumbent: Incumbent, mip: Matrix, clock: Clock, largest_bound: float) -> None:
    """Stops at the first plan."""
    tolerance = finest_tolerance(largest_bound) if largest_bound else None
    found = Highs(mip, is_scaled=True, mip_max_improving_sols=1, mip_feasibility_tolerance=tolerance).run(clock)
    if found.status.startswith("unbounded"):
        found = Highs(mip.without_cost(), is_scaled=True, **QUICK).run(clock)
    if found.values is not None:
        incumbent.offer_decisions(found.values, clock)


def _with_sites_and_lanes(mip: Matrix, relaxed: Values) -> Matrix:
    """Switches that allow many quantities are rounded at once, as no window sees what they are worth."""
    columns, rounding = mip.columns, Rounding(mip)
    chosen = np.flatnonzero(np.bincount(mip.big_m.indicator, minlength=len(columns)) > CROWD * 3)
    rounded, _ = rounding.rounded(relaxed, rounding.wishes(relaxed), chosen, columns.lower * 1.0)
    return mip.fixing(chosen, rounded.clip(columns.lower[chosen], columns.upper[chosen]))


def _offer(incumbent: Incumbent, values: Values | None, clock: Clock) -> bool:
    if values is not None and not incumbent.offer(values):
        incumbent.offer_decisions(values, clock)
    return values is not None and incumbent.values is not None
