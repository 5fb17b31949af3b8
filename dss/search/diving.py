"""A rough plan, quickly: round the relaxation's fractions up a batch at a time, and solve it again."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.inputs.values import Array
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

_MOST_SOLVES = 600


def dive(searched: Matrix, clock: Clock) -> Outcome:
    """No values if it runs into a dead end. The bound is the relaxation's."""
    columns, highs = searched.columns, Highs(searched.relaxed(), solver="simplex")
    whole = np.flatnonzero(columns.integer)
    lower, upper = columns.lower.astype(float), columns.upper.astype(float)
    outcome = highs.run(clock)
    found, size = Outcome("stopped", bound=outcome.bound), len(whole)
    for _ in range(_MOST_SOLVES):
        if outcome.duals is None or (values := outcome.values) is None:
            break
        share = values[whole] - np.floor(values[whole] + 1e-6)
        if not (is_split := share > 1e-6).any():
            found.values = values
            break
        batch = _compatible(searched, whole[is_split][np.argsort(-share[is_split], kind="stable")], lower)
        batch = batch[: min(size, 1 + len(batch) // 4)]
        highs.set_bounds(batch, np.ceil(values[batch]), upper[batch])
        tried = highs.resume(clock)
        if tried.status == "optimal":
            outcome, lower[batch], size = tried, np.ceil(values[batch]), 2 * size
        elif clock.is_over:
            break
        else:
            size = max(1, len(batch) // 2)
            upper[batch] = np.floor(values[batch]) if len(batch) == 1 else upper[batch]
            highs.set_bounds(batch, lower[batch], upper[batch])
            outcome = highs.resume(clock) if len(batch) == 1 else outcome
    return found


def _compatible(searched: Matrix, ranked: Array, lower: Array) -> Array:
    """Those that rank first in each of their rows, so that no two compete for one vehicle or facility."""
    rows, rank = searched.rows, np.full(len(lower), np.inf)
    rank[ranked] = np.arange(len(ranked))
    first = np.full(len(rows), np.inf)
    np.minimum.at(first, rows.row, rank[rows.column])
    return ranked[~np.isin(ranked, rows.column[rank[rows.column] > first[rows.row]])]
