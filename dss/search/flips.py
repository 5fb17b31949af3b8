"""Better plans by trial: turn a switch off or on, or move it, and let simplex find the quantities again.

A trial takes milliseconds where branch and bound takes seconds, as the switches set bounds here and need no rows.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.solver.highs import Highs
from dss.solver.options import Clock


class Flips:
    """`switches` are variables of `matrix` that stand at 0 or 1 in `values`. All other whole numbers are divisible."""

    def __init__(self, matrix: Matrix, switches: Index, values: Values, clock: Clock) -> None:
        self._clock, self._switches, self._is_on = clock, switches, values[switches] > 0.5
        self._period = matrix.columns.period[switches]
        self._needs = _needs(matrix, switches)
        kept, self._owner, self._variable, self._ends = _as_bounds(matrix, switches)
        self._starts = np.searchsorted(self._owner, np.arange(len(switches) + 1))
        lower, upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
        lower[self._variable], upper[self._variable] = self._bounds(np.arange(len(self._owner)))
        program = matrix.relaxed().with_columns(lower=lower, upper=upper).keeping_rows(kept)
        self.solver = Highs(program, is_scaled=True, solver="simplex")
        self.solved = self.solver.run(clock)

    def run(self, material: Index, place: Index, usual: Values, random: np.random.Generator) -> None:
        """Each switch has a `material` and a `place`; `usual` is how much each variable may be expected to become."""
        if self.solved.duals is None:
            return
        self._usual = usual[self._variable]
        change = self._changes()
        for switch in random.permutation(len(self._switches)).tolist():
            moves = [[switch]]
            if self._is_on[switch]:
                apart = np.abs(self._period - self._period[switch]) + (place != place[switch])
                others = np.flatnonzero(~self._is_on & (material == material[switch]) & (apart <= 1))
                moves += [[switch, other] for other in others[np.argsort(change[others])[:1]].tolist()]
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
        """What flipping each switch would do to the cost at today's prices. The truth is no better."""
        assert self.solved.duals is not None and self.solved.values is not None
        price, now = self.solved.duals[self._variable], self.solved.values[self._variable]
        lower, upper = self._ends[(~self._is_on[self._owner]).astype(int), :, np.arange(len(now))].T
        then = np.where(price < 0, np.minimum(upper, np.maximum(self._usual, lower)), lower)
        return np.bincount(self._owner, price * (then - now), len(self._switches)).astype(float)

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


def _needs(matrix: Matrix, switches: Index) -> Index:
    """Pairs of switches of which the first allows no quantity that the second does not."""
    links = matrix.links[np.isin(matrix.links.switch, switches)]
    ends = np.searchsorted(switches, links.switch), links.quantity
    allows = csr_array((np.ones(len(links)), ends), shape=(len(switches), len(matrix.columns))).sign()
    both = (allows @ allows.T).tocoo()
    return np.c_[both.row, both.col][(both.data == allows.sum(axis=1)[both.row]) & (both.row != both.col)]


def _as_bounds(matrix: Matrix, switches: Index) -> tuple[Mask, Index, Index, Values]:
    """The rows that stay; and for each switch in turn, itself and its quantities, with their bounds when off and on."""
    rows, columns, starts = matrix.rows, matrix.columns, matrix.rows.starts()
    number = np.full(len(columns), -1)
    number[switches] = np.arange(len(switches))
    row = np.flatnonzero(np.diff(starts) == 2)
    is_last = number[rows.column[starts[row] + 1]] >= 0
    at_switch, at_other = starts[row] + is_last, starts[row] + ~is_last
    owner, other = number[rows.column[at_switch]], rows.column[at_other]
    fits = (owner >= 0) & (number[other] < 0)
    only = np.full(len(columns), -1)  # a quantity can take its bounds from one switch alone
    only[other[fits]] = owner[fits]
    fits &= only[other] == owner
    only[switches] = np.arange(len(switches))
    row, other, a, b = row[fits], other[fits], rows.factor[at_other[fits]], rows.factor[at_switch[fits]]

    ends = np.array([[columns.lower, columns.upper]] * 2, dtype=float)
    for state in (0, 1):
        sides = (rows.lower[row] - b * state) / a, (rows.upper[row] - b * state) / a
        np.maximum.at(ends[state, 0], other, np.minimum(*sides))
        np.minimum.at(ends[state, 1], other, np.maximum(*sides))
        ends[state, :, switches] = state
    variable = np.flatnonzero(only >= 0)
    variable = variable[np.argsort(only[variable], kind="stable")]
    return ~np.isin(np.arange(len(rows)), row), only[variable], variable, ends[:, :, variable]
