"""The best plan and the best bound so far, which all steps of the search share."""

from __future__ import annotations

import threading

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.fixed_integers import finished
from dss.solver.feasibility_check import first_violation, tidied
from dss.solver.options import Clock


class Incumbent:
    """It ends its clock once the gap is closed, and with that every step."""

    def __init__(self, matrix: Matrix, gap: float, clock: Clock, bounds: Incumbent | None = None) -> None:
        """`bounds` is the incumbent of a model that this one is a relaxation of."""
        self._stricter = bounds
        self.matrix, self.gap, self.clock = matrix, gap, clock
        self.values: Values | None = None
        self.cost, self.bound = np.inf, -np.inf
        self.verdict: str | None = None  # "infeasible" or "unbounded"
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
                self.values, self.cost = values, cost
        self._end_if_proved()
        return True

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
