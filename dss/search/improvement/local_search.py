"""Better plans by trial: turn an indicator off or on, or move it, and let simplex find the quantities again.

A trial takes milliseconds where branch and bound takes seconds, as the indicators set bounds here and need no rows.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.solver.highs import Highs
from dss.solver.options import Clock


class LocalSearch:
    """Local search over `indicators`, which are 0 or 1 in `values`. All other integer variables are relaxed."""

    def __init__(self, matrix: Matrix, indicators: Index, values: Values, clock: Clock) -> None:
        self._clock, self._indicators, self._is_on = clock, indicators, values[indicators] > 0.5
        self._period = matrix.columns.period[indicators]
        self._needs = _needs(matrix, indicators)
        kept, self._owner, self._variable, self._ends = _as_bounds(matrix, indicators)
        self._starts = np.searchsorted(self._owner, np.arange(len(indicators) + 1))
        lower, upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
        lower[self._variable], upper[self._variable] = self._bounds(np.arange(len(self._owner)))
        program = matrix.relaxed().with_columns(lower=lower, upper=upper).keeping_rows(kept)
        self.solver = Highs(program, is_scaled=True, solver="simplex")
        self.solved = self.solver.run(clock)

    def run(self, material: Index, place: Index, usual: Values, random: np.random.Generator) -> None:
        """Each indicator has a `material` and a `place`; `usual` is the size that each variable may be expected at."""
        if self.solved.duals is None:
            return
        self._usual = usual[self._variable]
        change = self._changes()
        for indicator in random.permutation(len(self._indicators)).tolist():
            moves = [[indicator]]
            if self._is_on[indicator]:
                apart = np.abs(self._period - self._period[indicator]) + (place != place[indicator])
                others = np.flatnonzero(~self._is_on & (material == material[indicator]) & (apart <= 1))
                moves += [[indicator, other] for other in others[np.argsort(change[others])[:1]].tolist()]
            for move in map(self._with_followers, moves):
                if self._clock.is_over:
                    return
                if change[move].sum() < -1e-6 and self._tries(move):
                    change = self._changes()
                    break

    def _with_followers(self, move: list[int]) -> list[int]:
        """A setup that comes on needs its group on the line, and a group that leaves it takes its setups along."""
        if not len(self._needs):
            return move
        user, needed = self._needs.T
        going, coming = [each for each in move if self._is_on[each]], [each for each in move if not self._is_on[each]]
        followers = np.r_[
            user[np.isin(needed, going) & self._is_on[user]], needed[np.isin(user, coming) & ~self._is_on[needed]]
        ]
        return np.union1d(move, followers).tolist()

    def _changes(self) -> Values:
        """What flipping each indicator would do to the cost at today's prices. The truth is no better."""
        assert self.solved.duals is not None and self.solved.values is not None
        price, now = self.solved.duals[self._variable], self.solved.values[self._variable]
        lower, upper = self._ends[(~self._is_on[self._owner]).astype(int), :, np.arange(len(now))].T
        then = np.where(price < 0, np.minimum(upper, np.maximum(self._usual, lower)), lower)
        return np.bincount(self._owner, price * (then - now), len(self._indicators)).astype(float)

    def _tries(self, move: list[int]) -> bool:
        self._flip(move)
        if better := self.solver.gets_below(self.solved.bound - 1e-9 * abs(self.solved.bound) - 1e-6):
            self.solved = better
        else:
            self._flip(move)
        return better is not None

    def _flip(self, move: list[int]) -> None:
        self._is_on[move] = ~self._is_on[move]
        own = np.concatenate([np.arange(self._starts[each], self._starts[each + 1]) for each in move])
        self.solver.set_bounds(self._variable[own], *self._bounds(own))

    def _bounds(self, own: Index) -> tuple[Values, Values]:
        lower, upper = self._ends[self._is_on[self._owner[own]].astype(int), :, own].T
        return lower, upper


def _needs(matrix: Matrix, indicators: Index) -> Index:
    """Pairs of indicators of which the first allows no quantity that the second does not."""
    big_m = matrix.big_m[np.isin(matrix.big_m.indicator, indicators)]
    ends = np.searchsorted(indicators, big_m.indicator), big_m.quantity
    allows = csr_array((np.ones(len(big_m)), ends), shape=(len(indicators), len(matrix.columns))).sign()
    both = (allows @ allows.T).tocoo()
    return np.c_[both.row, both.col][(both.data == allows.sum(axis=1)[both.row]) & (both.row != both.col)]


def _as_bounds(matrix: Matrix, indicators: Index) -> tuple[Mask, Index, Index, Values]:
    """The rows that stay; and each indicator and its quantities, with their bounds when it is off and on."""
    rows, columns, starts = matrix.rows, matrix.columns, matrix.rows.starts()
    number = np.full(len(columns), -1)
    number[indicators] = np.arange(len(indicators))
    row = np.flatnonzero(np.diff(starts) == 2)
    is_last = number[rows.column[starts[row] + 1]] >= 0
    at_indicator, at_other = starts[row] + is_last, starts[row] + ~is_last
    owner, other = number[rows.column[at_indicator]], rows.column[at_other]
    fits = (owner >= 0) & (number[other] < 0)
    only = np.full(len(columns), -1)  # a quantity can take its bounds from one indicator alone
    only[other[fits]] = owner[fits]
    fits &= only[other] == owner
    only[indicators] = np.arange(len(indicators))
    row, other, a, b = row[fits], other[fits], rows.factor[at_other[fits]], rows.factor[at_indicator[fits]]

    ends = np.array([[columns.lower, columns.upper]] * 2, dtype=float)
    for state in (0, 1):
        sides = (rows.lower[row] - b * state) / a, (rows.upper[row] - b * state) / a
        np.maximum.at(ends[state, 0], other, np.minimum(*sides))
        np.minimum.at(ends[state, 1], other, np.maximum(*sides))
        ends[state, :, indicators] = state
    variable = np.flatnonzero(only >= 0)
    variable = variable[np.argsort(only[variable], kind="stable")]
    return ~np.isin(np.arange(len(rows)), row), only[variable], variable, ends[:, :, variable]
