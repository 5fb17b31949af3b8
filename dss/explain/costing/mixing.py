"""How cost passes from balance to balance.

held[b] = what enters b afresh + sum over the links into b of share x held[the link's source]

No link goes back in time, so the periods are solved in turn. Within one, substitution ends after as many sweeps as the
longest chain has steps. Only where it does not, as in a loop, is the period's system factorised.
"""

from __future__ import annotations

import numpy as np

from dss.arrays import Index, Values, spread
from dss.explain.costing.goods import Goods, ratio

_SWEEPS = 60


class Mixing:
    """The passing on of cost through balances, in each of which all goods mix.

    `taken` is the share of its balance that each take has. `closed` marks the balances that cost never leaves.
    """

    def __init__(self, goods: Goods) -> None:
        self._width = len(goods.places)
        self._periods = goods.inputs.periods
        takes = goods.takes
        gives = goods.gives
        self.taken = ratio(takes.quantity, goods.outflow[takes.balance])
        bearing = np.flatnonzero(gives.share > 0)
        counts = np.bincount(gives.step[bearing], minlength=len(goods))
        self.is_end = counts == 0  # by step: it hands its cost to nothing
        take, which = spread(counts[takes.step])
        give = bearing[(np.cumsum(counts) - counts)[takes.step[take]] + which]
        source, target = takes.balance[take], gives.balance[give]

        drains = goods.outflow == 0
        drains[takes.balance[self.is_end[takes.step]]] = True
        drains[source[source // max(self._width, 1) < target // max(self._width, 1)]] = True
        while len(found := source[drains[target] & ~drains[source]]):
            drains[found] = True
        self.closed = ~drains
        self.taken[self.closed[takes.balance]] = 0
        self._source = source
        self._target = target
        self._share = self.taken[take] * gives.share[give]

    def forwards(self, entering: Values) -> Values:
        """What each balance holds, given what enters each afresh. Both are balances x any columns."""
        return self._solve(entering, self._source, self._target, range(self._periods))

    def backwards(self, leaving: Values) -> Values:
        """The share of each balance's cost that ends somewhere, given the share that goes there directly."""
        return self._solve(leaving, self._target, self._source, range(self._periods)[::-1])

    def _solve(self, given: Values, source: Index, target: Index, periods: range) -> Values:
        held = given.copy()
        width = self._width
        order = np.argsort(target, kind="stable")
        source = source[order]
        target = target[order]
        share = self._share[order]
        ends = np.searchsorted(target, width * np.arange(self._periods + 1))
        for period in periods:
            first = period * width
            links = np.arange(ends[period], ends[period + 1])
            is_inner = (source[links] >= first) & (source[links] < first + width)
            outer = links[~is_inner]
            inner = links[is_inner]
            np.add.at(held, target[outer], share[outer, None] * held[source[outer]])
            if len(inner):
                own = held[first : first + width]
                own[:] = _settled(own, source[inner] - first, target[inner] - first, share[inner])
        return held


def _settled(given: Values, source: Index, target: Index, share: Values) -> Values:
    """`target` is sorted."""
    held = given.copy()
    fed, starts = np.unique(target, return_index=True)
    for _ in range(_SWEEPS):
        new = given[fed] + np.add.reduceat(share[:, None] * held[source], starts)
        if np.array_equal(new, held[fed]):
            return held
        held[fed] = new
    # Importing scipy takes longer than costing a mill's year, so it waits until it is needed.
    from scipy.sparse import csc_array, eye_array
    from scipy.sparse.linalg import splu

    links = csc_array((share, (target, source)), shape=(len(given), len(given)))
    return splu(eye_array(len(given), format="csc") - links).solve(given)
