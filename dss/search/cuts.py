"""Lot-sizing inequalities on net requirements. They hold in every plan, and are added where the relaxation breaks them.

One level (Barany, Van Roy and Wolsey). For a period l, each supply in a period t <= l counts either as itself or as
(need[l] - need[t - 1]) x its switch. Whichever is chosen for each, the sum is at least need[l].

Two levels. Take what an activity must have run by period l, a period k <= l, and any j from k to l. If its input is not
supplied in k..j and it is not set up in j + 1..l, then that run has taken place before k, or its input was in stock.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.algebra.matrix import Constraints, Feed, Matrix, Need
from dss.inputs.values import Array
from dss.solver.highs import Highs
from dss.solver.options import Clock

_ROUNDS = 50
_MOST_WORK = 2e6  # supplies x periods of one need
_MOST_PERIODS = 120  # for two levels
_LOOK_AHEAD = 12


def lot_sizing_cuts(searched: Matrix, clock: Clock) -> Constraints:
    """The inequalities that bind in the relaxation once it breaks none."""
    needs = [n for n in searched.needs if isinstance(n, Need) and len(n.period) * len(n.amount) <= _MOST_WORK]
    feeds = [n for n in searched.needs if isinstance(n, Feed) and len(n.stock) <= _MOST_PERIODS]
    cuts = Constraints()
    if not needs:
        return cuts
    highs = Highs(searched.relaxed())
    outcome = highs.run(clock)
    for _ in range(_ROUNDS):
        if outcome.duals is None or (values := outcome.values) is None:
            return cuts
        found = [_most_broken(need, values) for need in needs]
        broken = Constraints.stacked(found + [cut for feed in feeds for cut in _most_broken_feed(feed, values)])
        if not len(broken) or len(cuts.row) > 50 * len(searched.rows.row):
            break
        cuts = Constraints.stacked([cuts, broken])
        highs.add_rows(broken)
        outcome = highs.resume(clock)
    return (
        cuts
        if outcome.values is None
        else cuts.only(cuts.activity(outcome.values) <= cuts.lower + 1e-6 * (1 + np.abs(cuts.lower)))
    )


def _most_broken_feed(feed: Feed, values: Array) -> Iterator[Constraints]:
    """For each k: stock[k - 1] - floor >= sum over activities of per_unit x (uncovered runs - runs made ahead)."""
    periods, padded = len(feed.stock), np.append(values, 0.0)
    supplied = np.r_[0, np.bincount(feed.period, values[feed.switch], periods).cumsum()]
    # An activity that needs no setup is as good as set up.
    set_up = np.where((feed.run >= 0) & (feed.setup < 0), 1.0, padded[feed.setup]).cumsum(axis=1)
    ahead, due = padded[feed.run].cumsum(axis=1) - feed.least, np.diff(feed.least, axis=1, prepend=0)
    for k in range(1, periods):
        span = np.arange(k, min(k + _LOOK_AHEAD, periods))
        before = supplied[span + 1] - supplied[k] - set_up[:, span]
        best = np.minimum.accumulate(before, axis=1)
        j = np.maximum.accumulate(np.where(before == best, span, 0), axis=1)
        share = 1 - best - set_up[:, span]
        uncovered = np.where(share > 1e-4, share, 0) * due[:, span]  # noise must not pass for a missing setup
        lacking = feed.per_unit * (uncovered.sum(axis=1) - ahead[:, k - 1])
        if lacking.clip(0).sum() < (values[feed.stock[k - 1]] - feed.floor) * (1 + 1e-4) + 1e-2:
            continue
        limit, terms = feed.floor, [(feed.stock[k - 1 : k], 1.0)]
        for user in np.flatnonzero(lacking > 0).tolist():
            limit += feed.per_unit[user] * feed.least[user, k - 1]
            terms.append((feed.run[user, :k], feed.per_unit[user]))
            for at in np.flatnonzero(uncovered[user] > 1e-6).tolist():
                amount, split = feed.per_unit[user] * due[user, span[at]], j[user, at]
                limit += amount
                terms.append((feed.switch[(feed.period >= k) & (feed.period <= split)], amount))
                terms.append((feed.setup[user, split + 1 : span[at] + 1], amount))
        column = np.concatenate([variables for variables, _ in terms])
        factor = np.concatenate([np.full(len(variables), each) for variables, each in terms])[column >= 0]
        yield Constraints.merged(
            np.array([limit]), np.array([np.inf]), np.zeros(len(factor), dtype=int), column[column >= 0], factor
        )


def _most_broken(need: Need, values: Array) -> Constraints:
    """For each l, the choice with the smallest sum, if that falls short."""
    last = np.flatnonzero(np.diff(need.amount, prepend=0) > 0)
    counts = need.period <= last[:, None]
    rest = need.amount[last, None] - np.r_[0.0, need.amount][need.period]
    itself, by_switch = need.factor * values[need.variable], rest * values[need.switch]
    switches = (need.switch >= 0) & (by_switch < itself) & (rest > 1e-6)
    short = (np.where(switches, by_switch, itself) * counts).sum(axis=1) < need.amount[last] * (1 - 1e-5) - 1e-4
    row, term = np.nonzero(counts[short])
    chosen = switches[short][row, term]
    column = np.where(chosen, need.switch[term], need.variable[term])
    factor = np.where(chosen, rest[short][row, term], need.factor[term])
    return Constraints.merged(need.amount[last[short]], np.full(short.sum(), np.inf), row, column, factor)
