"""A dive to a plan in whole numbers, for models in which any plan will do, or any plan that bends few limits.

Such models have little or no objective to guide the search, but most roundings do no harm in them. So each round asks
the linear program which fractions can rise to the next whole number at little cost, as a feasibility pump would, and
settles all of those at once. The others are rounded down. Indicators are handled by branching alone, with no big-M.
"""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values
from dss.solver.feasibility_check import first_violation, tidied
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

_TOLERANCE = 1e-7
# What rounding up may cost, in units of `worth`. To give up a setup is to give up its whole run.
_REWARD_OF_A_BINARY = 10.0
_REWARD_OF_A_COUNT = 0.5
_REWARD_OF_A_CAPPED_COUNT = 1e-3  # it then rises only for free, or counts would push one another down without end
_MOST_ROUNDS = 400
_PROGRESS = 0.7  # a round does well if it leaves at most this share of the fractions
PRIMAL_OR_DUAL = 0  # HiGHS chooses, as costs and bounds change in turn
_TIE_BREAK = 1e-4  # a high real cost, as a share of a usual cost of the matrix


def with_tie_breaks(matrix: Matrix, real_cost: Values) -> Matrix:
    """Adds a trace of the business's own costs to the first variables. Simplex stalls where most costs are 0."""
    if not (is_cost := real_cost > 0).any():
        return matrix
    usual = np.median(matrix.cost[matrix.cost > 0]) if matrix.cost.any() else 1.0
    high = np.quantile(real_cost[is_cost], 0.95)
    trace = real_cost.clip(0, 10 * high) * _TIE_BREAK * usual / high
    return matrix.with_cost(matrix.cost + np.pad(trace, (0, len(matrix.cost) - len(trace))))


class _DeadEnd(Exception):
    """The roundings so far leave no plan, or the time has run out."""


class Dive:
    """The linear relaxation, and the bounds to which the roundings have narrowed its variables.

    `worth` is the cost of giving up one limit altogether.
    """

    def __init__(self, matrix: Matrix, real_cost: Values, clock: Clock, worth: float = 1.0) -> None:
        self._matrix = matrix
        self._clock = clock
        self._worth = worth
        self._cost = with_tie_breaks(matrix, real_cost).cost
        columns = matrix.columns
        self._lower = np.where(columns.integer, np.ceil(columns.lower - _TOLERANCE), columns.lower)
        self._upper = np.where(columns.integer, np.floor(columns.upper + _TOLERANCE), columns.upper)
        self._lower[matrix.big_m.indicator[self._lower[matrix.big_m.quantity] > 0]] = 1
        self._first_lower = self._lower.copy()
        self._is_capped = False
        self._is_binary = columns.integer & (self._upper <= 1)
        self._upper[self._ruled_out(self._upper)] = 0
        self._highs = Highs(matrix.relaxed().with_cost(self._cost))
        every = np.arange(len(columns))
        if (self._lower > self._upper).any():
            self.relaxed = Outcome("infeasible")
            return
        if len(every):
            self._narrow(every)
        self.relaxed = self._highs.run(clock)

    def plan(self) -> Values | None:
        """A checked plan, or None, which proves nothing."""
        if self.relaxed.status != "optimal" or self.relaxed.values is None:
            return None
        self._values = self.relaxed.values
        self._highs.set(solver="simplex", simplex_strategy=PRIMAL_OR_DUAL)
        plan = None
        with suppress(_DeadEnd):
            plan = self._rounded()
            if self._matrix.cost.any():  # the tie-breaks may have cost a little
                self._cost = self._matrix.cost
                self._highs.set_costs(np.arange(len(self._cost)), self._cost)
                self._values = self._feasible()
                if plan is None or self._matrix.objective(self._values) < self._matrix.objective(plan) * (1 - 1e-9):
                    plans = [each for each in (plan, self._rounded()) if each is not None]
                    plan = min(plans, key=self._matrix.objective, default=None)
        return plan

    def _rounded(self) -> Values | None:
        """Each rounding makes other variables fractional. Once that undoes most of the progress, they are capped."""
        self._is_capped = False
        before = math.inf
        while 0 < (count := len(self._fractions()[0])) < _PROGRESS * before:
            before = count
            self._round()
        lower, upper = self._lower.copy(), self._upper.copy()
        try:
            return self._finished(capped=True)
        except _DeadEnd:
            if self._clock.is_over:
                raise
        self._narrow(np.arange(len(lower)), lower, upper)
        self._values = self._feasible()
        return self._finished(capped=False)

    def _finished(self, capped: bool) -> Values | None:
        self._is_capped = capped
        for _ in range(_MOST_ROUNDS):
            if not len(self._fractions()[0]):
                return self._checked()
            if capped:
                self._cap()
            self._round()
        raise _DeadEnd

    def _cap(self) -> None:
        """No whole number may rise any more, except to the next one from a fraction."""
        fractional, ceiling = self._fractions()
        upper = np.where(self._matrix.columns.integer, np.round(self._values), self._upper)
        upper[fractional] = ceiling
        upper[self._ruled_out(upper)] = 0
        changed = np.flatnonzero(upper < self._upper)
        self._narrow(changed, upper=upper[changed])

    def _round(self) -> None:
        fractional, ceiling = self._fractions()
        shortfall = ceiling - self._raised(fractional, ceiling)
        rises = shortfall < _TOLERANCE
        falls = self._falling(fractional, shortfall)
        self._narrow(fractional[rises], lower=ceiling[rises])
        self._round_down(fractional[falls], ceiling[falls] - 1)
        self._values = self._feasible()

    def _checked(self) -> Values | None:
        values = tidied(self._matrix, self._values)
        big_m = self._matrix.big_m
        values[big_m.quantity[values[big_m.indicator] == 0]] = 0
        return values if first_violation(self._matrix, values) is None else None

    def _fractions(self) -> tuple[Index, Values]:
        """The variables that must be rounded, and the whole number above each."""
        values = self._values
        big_m = self._matrix.big_m
        is_open = self._matrix.columns.integer & (np.abs(values - np.round(values)) > _TOLERANCE)
        is_needed = (values[big_m.quantity] > _TOLERANCE) & (values[big_m.indicator] < _TOLERANCE)
        is_open[big_m.indicator[is_needed]] = True
        fractional = np.flatnonzero(is_open & (self._lower < self._upper))
        return fractional, np.maximum(np.ceil(values[fractional]), 1)

    def _raised(self, variables: Index, ceiling: Values) -> Values:
        """How far the variables rise towards their ceilings for a reward."""
        cost = self._cost[variables]
        nearness = 1 + self._values[variables] - ceiling
        of_a_count = _REWARD_OF_A_CAPPED_COUNT if self._is_capped else _REWARD_OF_A_COUNT
        reward = np.where(self._is_binary[variables], _REWARD_OF_A_BINARY, of_a_count / ceiling)
        self._highs.set_costs(variables, cost - self._worth * reward * (0.5 + nearness))
        self._highs.set_bounds(variables, self._lower[variables], ceiling)
        values = self._feasible()
        self._highs.set_costs(variables, cost)
        self._highs.set_bounds(variables, self._lower[variables], self._upper[variables])
        return values[variables]

    def _falling(self, fractional: Index, shortfall: Values) -> Index:
        """Binaries often exclude one another, so before the caps the least wanted fall only when none can rise."""
        is_binary = self._is_binary[fractional]
        is_stuck = shortfall >= _TOLERANCE
        if self._is_capped:
            return np.flatnonzero(is_stuck)
        counts = np.flatnonzero(is_stuck & ~is_binary)
        if (is_binary & ~is_stuck).any():
            return counts
        binaries = np.flatnonzero(is_binary)
        least_wanted = binaries[np.argsort(-shortfall[binaries], kind="stable")]
        return np.r_[counts, least_wanted[: (len(binaries) + 1) // 2]]

    def _round_down(self, variables: Index, floor: Values) -> None:
        """All at once if that leaves a plan, and else by halves. One that cannot fall must rise."""
        if not len(variables) or self._can_fall(variables, floor, self._lower):
            return
        if self._is_capped and self._can_fall(variables, floor, self._first_lower):
            return  # caps only ever fall, so the dive still ends though what had risen is free again
        if len(variables) == 1:
            self._narrow(variables, lower=floor + 1)
            self._feasible()
            return
        half = len(variables) // 2
        self._round_down(variables[:half], floor[:half])
        self._round_down(variables[half:], floor[half:])

    def _can_fall(self, variables: Index, floor: Values, lower: Values) -> bool:
        """If there is a plan with these upper bounds and `lower`, they stay in force."""
        upper = self._upper.copy()
        upper[variables] = floor
        upper[self._ruled_out(upper)] = 0
        if (upper < lower).any():
            return False
        changed = np.flatnonzero((upper != self._upper) | (lower != self._lower))
        before = self._lower[changed], self._upper[changed]
        self._narrow(changed, lower[changed], upper[changed])
        if self._solved() is not None:
            return True
        self._narrow(changed, *before)
        return False

    def _ruled_out(self, upper: Values) -> Index:
        """The quantities whose indicators are held at 0."""
        big_m = self._matrix.big_m
        return big_m.quantity[upper[big_m.indicator] == 0]

    def _narrow(self, variables: Index, lower: Values | None = None, upper: Values | None = None) -> None:
        if lower is not None:
            self._lower[variables] = lower
        if upper is not None:
            self._upper[variables] = upper
        self._highs.set_bounds(variables, self._lower[variables], self._upper[variables])

    def _solved(self) -> Values | None:
        """None if the bounds leave no plan."""
        outcome = self._highs.run(self._clock)
        if outcome.status != "optimal" and not outcome.status.endswith("infeasible"):
            raise _DeadEnd
        return outcome.values

    def _feasible(self) -> Values:
        if (values := self._solved()) is None:
            raise _DeadEnd
        return values
