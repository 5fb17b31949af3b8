"""A first plan, by the quickest way that gives one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.diving import MOST_BACK, QUICK, Dive, dear, dived, dived_in_windows, suits_windows
from dss.search.links import finest_tolerance
from dss.search.parts import Parts
from dss.search.record import Record
from dss.search.relaxation import Relaxation
from dss.search.rounding import Rounding
from dss.search.structure import CROWD, balance_terms, materials_of
from dss.solver.highs import Highs
from dss.solver.options import Clock


def from_start(record: Record, tied: Matrix, start: Values, clock: Clock, quickly: bool = True) -> bool:
    """Keeps the whole numbers that are known, or else as many of them as it can. NaN is unknown."""
    columns = tied.columns
    known = columns.integer & ~np.isnan(start)
    given = np.where(known, start.round(), 0).clip(np.ceil(columns.lower - 1e-9), np.floor(columns.upper + 1e-9))
    held = tied.fixing(known, given[known])
    if _offer(record, Dive(held, clock).quick_plan(branching=not quickly), clock):
        return True
    # Each may now fall short of its value, at a high price. The few that do are decided anew.
    price = dear(record.bound, known.sum())
    eased = replace(held.with_columns(lower=columns.lower), cost=tied.cost - price * known / given.clip(1))
    dive = Dive(eased, clock)
    dive.round_down(known)
    return _offer(record, dive.quick_plan(MOST_BACK), clock)


def by_rounding(record: Record, tied: Matrix, relaxation: Relaxation, clock: Clock) -> bool:
    """All switches at once, and then the other whole numbers. Orders come last, as they follow from what is made."""
    assert relaxation.last.values is not None
    columns, links, material = tied.columns, tied.links, materials_of(tied)
    _, variable, factor = balance_terms(tied)
    is_raw = (material >= 0) & ~np.isin(material, material[np.intersect1d(links.quantity, variable[factor < 0])])
    is_raw &= np.isin(material, material[links.quantity]) & ~is_raw[links.quantity].all()
    chosen, rounding = np.unique(links.switch[~is_raw[links.quantity]]), Rounding(tied)
    values = rounding.in_batches(relaxation.last.values)
    rounded, _ = rounding.rounded(values, rounding.wishes(values), chosen, columns.lower * 1.0)
    held = tied.fixing(chosen, rounded.clip(columns.lower[chosen], columns.upper[chosen]))
    if not len(chosen) or (solved := (dive := Dive(held, clock)).solved).duals is None or solved.values is None:
        return False
    if not (columns.integer & (held.columns.lower < held.columns.upper) & ~is_raw).any():
        part = Parts(held).take(is_raw, solved.values)
        if (orders := dived(part.matrix, clock)) is not None and record.offer(part.completed(orders)):
            return True
    return _offer(record, dive.quick_plan(), clock)


def from_rough(record: Record, tied: Matrix, rough: Matrix, values: Values, clock: Clock, quickly: bool) -> bool:
    """Adds the details to a rough plan. If it lacks whole rules, its orders and runs are kept, which is far quicker."""
    start = np.where(rough.columns.integer, values, np.nan)
    if len(rough.rows) < len(record.matrix.rows):
        _, variable, factor = balance_terms(tied)
        balances = np.bincount(variable, minlength=len(values))
        is_ordered = np.isin(np.arange(len(values)), np.intersect1d(variable[factor > 0], tied.links.quantity))
        is_held = rough.columns.integer | (balances > 2) | (is_ordered & (balances == 1))
        part = Parts(tied).take(~is_held & (tied.columns.lower < tied.columns.upper), values)
        if (details := dived(part.matrix, clock)) is not None and record.offer(part.completed(details)):
            return True
    elif tied.columns.detail[tied.links.switch].any():
        held = tied.fixing(rough.columns.integer, values[rough.columns.integer].round())
        if _offer(record, Dive(held, clock.share(0.6)).fullest_first(), clock):
            return True
    return from_start(record, tied, start, clock, quickly)


def by_diving(record: Record, tied: Matrix, relaxation: Relaxation, clock: Clock) -> bool:
    relaxed, duals = relaxation.matrix, relaxation.first.duals
    if duals is not None and (flows := relaxation.first.values) is not None and suits_windows(tied):
        # The two models share the rules, which come first. Links lie within a period or two, and need no price.
        prices = np.zeros(len(tied.rows))
        prices[: len(record.matrix.rows)] = duals[len(relaxed.columns) :][: len(record.matrix.rows)]
        for short in (True, False) if len(tied.carryovers) else (False,):  # changeovers make long windows slow
            model = _with_sites_and_lanes(tied, flows) if short else tied
            values = dived_in_windows(model, flows, prices, clock, short=short)
            if _offer(record, values, clock) and values is not None:
                record.offer_decisions(values, clock)  # each window saw only so far
                return True
    return _offer(record, Dive(tied.with_rows(relaxation.cuts), clock, relaxation.solver).plan(MOST_BACK), clock)


def by_doing_little(record: Record, tied: Matrix, clock: Clock) -> bool:
    """With no setups, orders or trips at all. It is a poor plan if it is one, but one that can be improved."""
    idle = np.intersect1d(tied.links.switch, np.flatnonzero(tied.columns.follows))
    return _offer(record, dived(tied.fixing(idle, tied.columns.lower[idle]), clock), clock)


def by_branching(record: Record, tied: Matrix, clock: Clock, largest_bound: float) -> None:
    """Stops at the first plan."""
    tolerance = finest_tolerance(largest_bound) if largest_bound else None
    found = Highs(tied, is_scaled=True, mip_max_improving_sols=1, mip_feasibility_tolerance=tolerance).run(clock)
    if found.status.startswith("unbounded"):
        found = Highs(tied.without_cost(), is_scaled=True, **QUICK).run(clock)
    if found.values is not None:
        record.offer_decisions(found.values, clock)


def _with_sites_and_lanes(tied: Matrix, relaxed: Values) -> Matrix:
    """Switches that allow many quantities are rounded at once, as no window sees what they are worth."""
    columns, rounding = tied.columns, Rounding(tied)
    chosen = np.flatnonzero(np.bincount(tied.links.switch, minlength=len(columns)) > CROWD * 3)
    rounded, _ = rounding.rounded(relaxed, rounding.wishes(relaxed), chosen, columns.lower * 1.0)
    return tied.fixing(chosen, rounded.clip(columns.lower[chosen], columns.upper[chosen]))


def _offer(record: Record, values: Values | None, clock: Clock) -> bool:
    if values is not None and not record.offer(values):
        record.offer_decisions(values, clock)
    return values is not None and record.values is not None
