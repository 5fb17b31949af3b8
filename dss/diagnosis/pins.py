"""Plans in which minimums pin many runs.

Where pinned runs fill a facility, it is very hard to find just those further setups that still fit. So a repair of
overloaded facilities does without further setups, and the next solve begins with a plan that has none.
"""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.diagnosis.diving import Dive
from dss.solver.options import Clock

_MANY_PINS = 50


def further_setups(matrix: Matrix) -> Index:
    """The indicators that no minimum forces, and that share a capacity with forced ones; none if few are forced."""
    is_forced = _forced(matrix)
    if is_forced.sum() < _MANY_PINS:
        return np.zeros(0, dtype=int)
    rows = matrix.rows
    uses = (rows.factor > 0) & _is_capacity(matrix)[rows.row]
    is_shared = np.bincount(rows.row, uses & is_forced[rows.column], len(rows)) > 0
    sharing = rows.column[uses & is_shared[rows.row] & ~is_forced[rows.column]]
    return np.intersect1d(sharing, matrix.big_m.indicator)


def overload_a_capacity(matrix: Matrix) -> bool:
    """Whether the minimums alone, with their setups, take more than some capacity, overtime aside."""
    least = np.maximum(matrix.columns.lower, _forced(matrix))
    return bool((matrix.rows.activity(least) > matrix.rows.upper * (1 + 1e-9))[_is_capacity(matrix)].any())


def pinned_start(matrix: Matrix, clock: Clock) -> Values | None:
    """A plan with no further setups, if many are pinned and a dive finds one."""
    if not len(further := further_setups(matrix)):
        return None
    return Dive(matrix.fixing(further, np.zeros(len(further))).without_cost(), matrix.cost, clock).plan()


def _forced(matrix: Matrix) -> Mask:
    is_forced = np.zeros(len(matrix.columns), dtype=bool)
    is_forced[matrix.big_m.indicator[matrix.columns.lower[matrix.big_m.quantity] > 0]] = True
    return is_forced


def _is_capacity(matrix: Matrix) -> Mask:
    rows = matrix.rows
    return np.isfinite(rows.upper) & (rows.upper > 0) & (rows.lower < rows.upper)
