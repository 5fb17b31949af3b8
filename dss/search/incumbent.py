"""The best plan and the best bound so far, which all steps of the search share."""

from __future__ import annotations

import threading
import time
from functools import cached_property

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values
from dss.model.solution import clean
from dss.search.fixed_integers import finished
from dss.search.structure.subproblem import Subproblems
from dss.solver.feasibility_check import first_violation, noise_of, settled, tidied
from dss.solver.options import Clock


class Incumbent:
    """The best plan and best bound found so far. Stops the search once they are within the gap."""

    def __init__(self, matrix: Matrix, gap: float, clock: Clock, bounds: Incumbent | None = None) -> None:
        """`bounds` is the incumbent of a model that this one is a relaxation of."""
        self._stricter = bounds
        self.matrix = matrix
        self.gap = gap
        self.clock = clock
        self.values: Values | None = None
        self.cost = np.inf
        self.bound = -np.inf
        self.verdict: str | None = None  # "infeasible" or "unbounded"
        self.began = time.perf_counter()
        self._lock = threading.Lock()

    def is_within(self, gap: float) -> bool:
        return self.values is not None and is_within(gap, self.cost, self.bound)

    def offer(self, proposal: Values) -> bool:
        """Keeps it if it is the best yet. False if, with its whole numbers rounded, it breaks a rule."""
        values = tidied(self.matrix, proposal)
        # What is left of a quantity whose indicator is off is noise, or else the rules will show it.
        values[self.matrix.big_m.quantity[values[self.matrix.big_m.indicator] == 0]] = 0
        if first_violation(self.matrix, values) is not None:
            return False
        with self._lock:
            if (cost := self.matrix.objective(values)) < self.cost:
                self.values = values
                self.cost = cost
        self._end_if_proved()
        return True

    def offer_settled(self, proposal: Values | None) -> bool:
        """As `offer`, with the indicators off that nothing needs."""
        return proposal is not None and self.offer(settled(self.matrix, tidied(self.matrix, proposal)))

    def offer_change(self, variables: Index, before: Values, after: Values) -> bool:
        """As `offer`, for a change of some variables. Only their rows are checked, however large the model is.

        Another search may have changed the plan since it had the values `before`. Then the two changes add up.
        """
        matrix, columns = self.matrix, self.matrix.columns
        rows = self._subproblems.entries(variables)[0]
        factors = self._subproblems.by_row[rows]
        with self._lock:
            assert self.values is not None
            values = self.values.copy()
            own = np.where(values[variables] == before, after, values[variables] + after - before)
            own = np.where(columns.integer[variables], own.round(), own)
            values[variables] = clean(own.clip(columns.lower[variables], columns.upper[variables]))
            closed = matrix.big_m.quantity[values[matrix.big_m.indicator] == 0]
            if values[closed].max(initial=0) > 1e-6:
                return False
            values[closed] = 0
            level = factors @ values
            allowed = self._noise / 2 + 5e-9 * (abs(factors) @ values)
            if ((level < matrix.rows.lower[rows] - allowed) | (level > matrix.rows.upper[rows] + allowed)).any():
                return False
            if (cost := matrix.objective(values)) < self.cost:
                self.values = values
                self.cost = cost
        self._end_if_proved()
        return True

    @cached_property
    def _subproblems(self) -> Subproblems:
        return Subproblems(self.matrix)

    @cached_property
    def _noise(self) -> float:
        return noise_of(self.matrix)

    def offer_decisions(self, proposal: Values, clock: Clock) -> None:
        """As `offer`, with the best quantities for its whole numbers."""
        plan = finished(self.matrix, proposal, clock)
        if plan.values is not None:
            self.offer(plan.values)
        elif plan.status == "unbounded":
            self.conclude("unbounded")

    def prove(self, bound: float) -> None:
        """No plan that is better than the best one so far costs less than `bound`."""
        with self._lock:
            self.bound = max(self.bound, bound)
        if self._stricter:
            self._stricter.prove(min(bound, self.cost))
        self._end_if_proved()

    def conclude(self, verdict: str) -> None:
        self.verdict = verdict
        self.clock.end_by()

    def _end_if_proved(self) -> None:
        if self.is_within(self.gap):
            self.clock.end_by()


def noise(cost: float) -> float:
    """What the solver's tolerances leave open of a cost, in scaled units."""
    return 2e-6 + 2e-7 * abs(cost)


def is_within(gap: float, cost: float, bound: float) -> bool:
    return cost - bound <= gap * abs(cost) + noise(cost)
