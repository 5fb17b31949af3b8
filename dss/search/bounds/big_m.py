"""The bounds that tie quantities to their yes/no decisions: quantity <= bound x indicator.

They come from the data, never from one large number. Limits are carried along the rows (capacity, supply, demand,
storage). Where that leaves a bound missing or very large, it is the most that any plan as good as a known one can use.
"""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import BigM, Constraints, Matrix
from dss.arrays import Index, Values
from dss.limits import LARGEST_NUMBER
from dss.solver.highs import Highs
from dss.solver.options import Clock

LOOSE = 1e7  # past this, an indicator that is 0 within the solver's tolerance lets whole units through
_MOST_WORK = 3e8  # entries x passes
_MOST_SOLVING = 200_000  # entries x linear programs


class NoBound(Exception):
    """Nothing in the data limits these conditional variables."""

    def __init__(self, variables: Index) -> None:
        self.variables = variables


class OutOfTime(Exception):
    """The time ran out before the big-M constraints had their bounds."""


def loose(matrix: Matrix, upper: Values) -> Index:
    conditional = np.unique(matrix.big_m.quantity)
    return conditional[upper[conditional] > LOOSE]


def with_big_m_rows(matrix: Matrix, upper: Values) -> Matrix:
    """The matrix that the search gets: with its big-M constraints, given an upper bound for each variable."""
    return matrix.with_rows(as_rows(matrix.big_m, upper))


def as_rows(big_m: BigM, upper: Values) -> Constraints:
    count = len(big_m)
    bound = upper[big_m.quantity]
    if (missing := bound >= LARGEST_NUMBER / 10).any():
        raise NoBound(big_m.quantity[missing])
    # Any larger bound is as valid, and one near the solver's tolerance makes its presolve deny plans that exist.
    bound = np.where(bound > 0, np.maximum(bound, 1e-2), 0.0)
    entries = np.tile(np.arange(count), 2), np.r_[big_m.quantity, big_m.indicator], np.r_[-np.ones(count), bound]
    return Constraints.merged(np.zeros(count), np.full(count, np.inf), *entries)


def implied_bounds(matrix: Matrix) -> Values:
    """Upper bounds that hold in every plan."""
    return implied_range(matrix)[1] if len(matrix.big_m) else matrix.columns.upper.astype(float)


def implied_range(matrix: Matrix, most_passes: int = 2_000) -> tuple[Values, Values]:
    rows = matrix.rows
    integer = matrix.columns.integer
    lower, upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
    # Each side of each row as: sum of factor x variable <= limit.
    limit = np.r_[rows.upper, -rows.lower]
    row = np.r_[rows.row, rows.row + len(rows)]
    column = np.tile(rows.column, 2)
    factor = np.r_[rows.factor, -rows.factor]
    real = np.isfinite(limit[row])
    row = row[real]
    column = column[real]
    factor = factor[real]
    rises = factor > 0
    passes = int(min(most_passes, _MOST_WORK / max(1, len(row)))) + 1
    for number in range(passes):
        # On a large model the later passes, which carry limits along the periods, cost more than they tighten.
        if (
            number >= max(3, passes // 60)
            and len(row) > 10_000
            and (number > passes // 8 or not len(loose(matrix, upper)))
        ):
            break
        least = factor * np.where(rises, lower[column], upper[column])
        unbounded = np.isinf(least)
        least[unbounded] = 0
        others_unbounded = np.bincount(row, unbounded, len(limit))[row] > unbounded
        slack = limit - np.bincount(row, least, len(limit))
        slack += 1e-13 * (
            np.bincount(row, np.abs(least), len(limit)) + np.abs(limit)
        )  # rounding must not cut plans off
        reach = (slack[row] + least) / factor
        new_lower, new_upper = lower.copy(), upper.copy()
        np.minimum.at(new_upper, column[rises & ~others_unbounded], reach[rises & ~others_unbounded])
        np.maximum.at(new_lower, column[~rises & ~others_unbounded], reach[~rises & ~others_unbounded])
        new_lower = np.where(integer, np.ceil(new_lower - 1e-6), new_lower)
        new_upper = np.where(integer, np.floor(new_upper + 1e-6), new_upper)
        if (new_lower > new_upper + 1e-6 * (1 + np.abs(new_upper))).any() or new_lower.max() > 1e18:
            return lower, np.where(np.isfinite(new_upper), np.maximum(new_upper, 0), 0.0)  # no plan exists, so any do
        gained = (new_upper < upper * 0.999 - 1e-6).any() or (new_lower > lower * 1.001 + 1e-6).any()
        lower, upper = np.minimum(new_lower, new_upper).clip(0), new_upper.clip(0)
        if not gained:
            break
    return lower, upper


def generous_bound(matrix: Matrix) -> float:
    """Far more than the data's own minimums ask for. A guess, so never the basis of an optimum."""
    lower, upper = matrix.bounds()
    forced = np.maximum(lower, -upper).clip(0).sum()
    steps = np.abs(matrix.rows.factor[matrix.columns.integer[matrix.rows.column]])
    return float(min(1_000 * (1 + forced + steps.max(initial=0)), LARGEST_NUMBER / 100))


def finest_tolerance(bound: float) -> float:
    """For indicators with so large a bound: finer than this, and rounding alone makes the solver reject every plan."""
    return float(np.clip(1e-14 * bound, 1e-9, 1e-6))


def tightened(matrix: Matrix, upper: Values, variables: Index, known_cost: float, clock: Clock) -> Values:
    """Bounds for `variables` that hold in every plan that costs at most `known_cost`."""
    relaxed = matrix.relaxed().with_columns(upper=upper)
    if np.isfinite(known_cost):
        limit = known_cost + 1e-7 * (1 + abs(known_cost)) - matrix.offset
        relaxed = relaxed.with_rows(Constraints.at_most(matrix.cost, limit))
    highs = Highs(relaxed.without_cost(), solver="simplex")
    upper = upper.copy()
    groups = np.array_split(variables, int(np.clip(_MOST_SOLVING / (1 + len(matrix.rows.row)), 1, len(variables))))
    for group in groups:
        highs.set_costs(group, np.full(len(group), -1.0))
        outcome = highs.run(clock)
        if outcome.status == "infeasible":
            return np.where(np.isfinite(upper), upper, 0.0)
        if outcome.status == "optimal":
            upper[group] = np.minimum(upper[group], -outcome.bound * (1 + 1e-6) + 1e-6)
        if clock.is_over:
            break
        highs.set_costs(group, np.zeros(len(group)))
    return upper
