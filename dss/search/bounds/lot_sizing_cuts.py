"""Lot-sizing inequalities on the items. They hold in every plan, and are added where the relaxation breaks them.

Cover (Barany, Van Roy and Wolsey; for lost sales, Loparic, Pochet and Wolsey). Over the periods k..l, each supply in t
counts either as itself or as its indicator x the most that is wanted in t..l. Whichever is chosen for each,

    surplus[k - 1] + supplies + backlog + sales that fall short of their maximum >= all that is wanted in k..l

A line that stays set for a group needs no new indicator in each period. There the supplies count as the most that is
wanted in k..l if the line is set for it in k, and as the most that is wanted in t..l if it changes to it in t (Wolsey).

Minimum sizes (Constantino). What a minimum order or batch in t brings beyond all that is wanted in t..l is still there:

    surplus[l] + other uses + backlog >= sum over t of (minimum - all that is wanted in t..l) x indicator
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.linear import spread
from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Mask, Values
from dss.search.bounds.lot_sizing_items import Terms, find_items
from dss.search.bounds.two_level_cuts import two_level_cuts
from dss.search.parameters import BoundParameters
from dss.search.structure.terms import indicators, minimum_sizes


class LotSizing:
    """The lot-sizing cuts of a model.

    All items stand one after the other on one line of periods, so that each step is one array operation.
    """

    def __init__(self, matrix: Matrix, flow: Values, parameters: BoundParameters) -> None:
        self._parameters = parameters
        columns = matrix.columns
        self._indicator = indicators(matrix)
        self._lower = columns.lower
        self._room = columns.upper - columns.lower
        self._items = items = find_items(matrix, self._indicator, flow)
        self._periods = len(items[0].demand) if items else 1
        self._demand = np.concatenate([item.demand for item in items] or [np.zeros(0)])
        self._held = np.concatenate([item.held for item in items] or [np.zeros(0)])
        self._supplies, self._sales, self._uses, self._surplus, self._backlog = (
            Terms.joined([item.parts()[part].moved(n * self._periods) for n, item in enumerate(items)])
            for part in range(5)
        )
        self._supplies = self._supplies[np.argsort(self._supplies.period, kind="stable")]
        self._least = minimum_sizes(matrix, self._indicator)[self._supplies.variable] * self._supplies.factor
        self._kept, self._entered, self._is_first = _carried_over(matrix, self._supplies)
        # HiGHS finds the cuts of single items with one stock by itself, and drops them again when they stop paying.
        stocks = np.bincount(self._surplus.period[self._surplus.period % self._periods < self._periods - 1])
        is_linked = any(item.products for item in items) or (self._kept >= 0).any() or len(self._sales) > 0
        self.is_plain = bool(items) and not is_linked and stocks.max(initial=0) <= 1

    def broken(self, values: Values) -> Constraints:
        """The inequalities that these values break most."""
        if not self._items:
            return Constraints()
        above = np.append(values - self._lower, 0.0)
        found = [self._covers(above, np.zeros(len(self._kept), dtype=bool)), self._minimums(above)]
        found += [self._covers(above, self._kept >= 0)] if (self._kept >= 0).any() else []
        found += [cut for item in self._items for cut in two_level_cuts(item, self._indicator, above, self._lower)]
        cuts = Constraints.stacked(found)
        return Constraints(cuts.lower + cuts.activity(self._lower), cuts.upper, cuts.row, cuts.column, cuts.factor)

    def _covers(self, above: Values, carried: Mask) -> Constraints:
        """The supplies that are `carried` count by their changeovers."""
        size = len(self._demand)
        supplies = self._supplies
        at = np.arange(len(self._demand))
        # Sales that the relaxation mostly gives up would only weaken the inequality.
        sales = self._sales[above[self._sales.variable] > 0.3 * self._room[self._sales.variable]]
        wanted = self._demand + sales.sums(self._room, size)
        wanted = np.r_[0, (wanted.clip(0) if carried.any() else wanted).cumsum()]
        indicator = np.where(carried, self._entered, self._indicator[supplies.variable])
        itself = np.where(carried, np.inf, supplies.factor * above[supplies.variable])
        on = self._on(above, indicator) * (indicator >= 0)
        kept = self._on(above, self._kept) * carried
        taken = self._demand + sales.sums(above, size) - self._backlog.sums(above, size)
        before = np.where(at % self._periods > 0, np.roll(self._surplus.sums(above, size) - self._held, 1), 0)
        lacking = np.zeros(size)
        short = np.zeros((min(self._parameters.longest_cut, self._periods), size))
        for span in range(len(short)):
            rest = (wanted[(supplies.period + span + 1).clip(max=size)] - wanted[supplies.period]).clip(0)
            k = (at - span).clip(0)
            counted = np.where(
                (indicator >= 0) | carried, np.minimum(itself, rest * (on + kept * self._is_first)), itself
            )
            lacking += (taken - np.bincount(supplies.period, counted, size))[k]
            covered = before + np.bincount(supplies.period, rest * kept * ~self._is_first, size)
            short[span] = (lacking - covered[k] - 1e-6) / (np.abs(wanted[at + 1] - wanted[k]) + 1e-9)
            short[span, at % self._periods < span] = 0
        # The shortest are the sparsest, and hold the relaxation most firmly.
        spans, last = np.nonzero(
            (short > self._parameters.least_violation)
            & ((short > self._parameters.least_violation).cumsum(axis=0) <= self._parameters.cuts_at_once)
        )
        first = last - spans

        cut, term = self._supplies_within(first, last)
        rest = (wanted[last[cut] + 1] - wanted[supplies.period[term]]).clip(0)
        by_indicator = carried[term] | ((indicator[term] >= 0) & (rest * on[term] <= itself[term]))
        begins = carried[term] & (self._is_first[term] | (supplies.period[term] == first[cut]))
        ons = Terms.joined(
            [
                Terms(cut, indicator[term], rest)[by_indicator & (indicator[term] >= 0)],
                Terms(cut, self._kept[term], rest)[begins],
            ]
        )
        flows = Terms(cut, supplies.variable[term], supplies.factor[term])[~by_indicator]
        opens = first % self._periods > 0
        rows = self._rows(Terms.joined([ons, flows]), len(last)) + self._over(
            self._surplus, first - 1, first - 2 + opens
        )
        rows += self._over(self._backlog, first, last) - self._over(sales, first, last)
        demand = np.r_[0, self._demand.cumsum()]
        limit = demand[last + 1] - demand[first] + self._held[first - 1] * opens - ons.sums(self._lower, len(last))
        return Constraints.of_sparse(limit, np.full(len(last), np.inf), rows)

    def _minimums(self, above: Values) -> Constraints:
        if not self._least.any():
            return Constraints()
        size = len(self._demand)
        supplies = self._supplies
        indicator = self._indicator[self._supplies.variable]
        # A negative demand only leaves more, but could be owed; leaving it out keeps each term valid alone.
        wanted = np.r_[0, (self._demand.clip(0) + self._sales.sums(self._room, size)).cumsum()]
        at = np.arange(size)
        on = above[indicator] * (self._least > 0)
        owed = np.where(at % self._periods > 0, np.roll(self._backlog.sums(above, size), 1), 0)
        gone = self._uses.sums(above, size) + owed
        lacking = self._held - self._surplus.sums(above, size)
        worst = np.zeros(size)
        first = at.copy()
        for span in range(min(self._parameters.longest_cut, self._periods)):
            rest = wanted[(supplies.period + span + 1).clip(max=size)] - wanted[supplies.period]
            k = (at - span).clip(0)
            lacking += (np.bincount(supplies.period, (self._least - rest).clip(0) * on, size) - gone)[k]
            is_worse = (at % self._periods >= span) & (lacking > worst + 1e-6)
            is_worse &= lacking > 10 * self._parameters.least_violation * (wanted[at + 1] - wanted[k])
            worst[is_worse] = lacking[is_worse]
            first[is_worse] = k[is_worse]
        last = np.flatnonzero(worst > 0)
        first = first[last]

        cut, term = self._supplies_within(first, last)
        left = (self._least[term] - wanted[last[cut] + 1] + wanted[supplies.period[term]]).clip(0)
        rows = self._over(self._surplus, last, last) + self._over(self._uses, first, last)
        rows += self._over(self._backlog, first - (first % self._periods > 0), last - 1)
        rows -= self._rows(Terms(cut, indicator[term], left)[left > 0], len(last))
        return Constraints.of_sparse(self._held[last], np.full(len(last), np.inf), rows)

    def _on(self, above: Values, indicator: Index) -> Values:
        return above[indicator] + self._lower[indicator]

    def _supplies_within(self, first: Index, last: Index) -> tuple[Index, Index]:
        """Pairs of an inequality and a supply in its periods."""
        start = np.searchsorted(self._supplies.period, first)
        cut, nth = spread(np.searchsorted(self._supplies.period, last, side="right") - start)
        return cut, start[cut] + nth

    def _rows(self, terms: Terms, count: int) -> csr_array:
        return csr_array((terms.factor, (terms.period, terms.variable)), shape=(count, len(self._lower)), dtype=float)

    def _over(self, terms: Terms, first: Index, last: Index) -> csr_array:
        """For each inequality, the sum of the terms in its periods."""
        cut, nth = spread((last - first + 1).clip(0))
        periods = csr_array((np.ones(len(cut)), (cut, first[cut] + nth)), shape=(len(first), len(self._demand)))
        return periods @ self._rows(terms, len(self._demand))


def _carried_over(matrix: Matrix, supplies: Terms) -> tuple[Index, Index, Mask]:
    """For each supply: its line is set for it, and changes to it (-1: none); and no supply on it comes just before."""
    big_m = matrix.big_m
    count = len(matrix.columns)
    carryovers = matrix.carryovers[matrix.carryovers.indicator >= 0]
    number, own = np.full((2, count), -1)
    number[carryovers.indicator] = np.arange(len(carryovers))
    carried = big_m[number[big_m.indicator] >= 0]
    own[carried.quantity] = number[carried.indicator]
    kept, entered = (np.append(each, -1)[own[supplies.variable]] for each in (carryovers.kept, carryovers.entered))
    codes = supplies.period * (count + 1) + kept
    return kept, entered, ~np.isin(codes - count - 2, codes[kept >= 0])
