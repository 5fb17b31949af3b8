"""Lot-sizing inequalities (Barany, Van Roy and Wolsey), on net requirements, added where the relaxation breaks them.

For a need and a period l, each supply in a period t <= l counts either as itself, or as
(need[l] - need[t - 1]) x its switch. Whichever is chosen for each, the sum is at least need[l].
"""

from __future__ import annotations

import numpy as np

from dss.inputs.values import Array
from dss.model.matrix import Constraints, Matrix, Need
from dss.solver.highs import Highs
from dss.solver.options import Clock

_ROUNDS = 40
_MOST_WORK = 2e6  # supplies x periods of one need


def lot_sizing_cuts(searched: Matrix, clock: Clock) -> Constraints:
    """Those that bind in the relaxation once it breaks none."""
    needs = [need for need in searched.needs if len(need.period) * len(need.amount) <= _MOST_WORK]
    if not needs:
        return Constraints()
    highs, added, values = Highs(searched.relaxed()), [], None
    for _ in range(_ROUNDS):
        outcome = highs.resume(clock) if added else highs.run(clock)
        if outcome.status != "optimal" or (values := outcome.values) is None:
            break
        broken = Constraints.stacked([_most_broken(need, values) for need in needs])
        if not len(broken) or sum(len(cuts.row) for cuts in added) > 20 * len(searched.rows.row):
            break
        added.append(broken)
        highs.add_rows(broken)
    return Constraints.stacked(added)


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
