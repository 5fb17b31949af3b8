"""The form in which the search gets a model: scaled, and in fewer rows. Its answers are put back into the model's."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Values
from dss.search.incumbent import Incumbent, is_within, noise
from dss.solver.feasibility_check import Untrustworthy, first_violation, settled, tidied
from dss.solver.linear import Best
from dss.solver.reduction import Reduced
from dss.solver.scaling import Scale


class Reformulation:
    """`matrix` is the model with any `tightening` rows, scaled and reduced. Variables keep their numbers."""

    def __init__(self, model: Matrix, *tightening: Constraints) -> None:
        self._model = model
        tightened = model.with_rows(*tightening) if tightening else model
        self.scale = Scale.of(tightened)
        self._reduced = Reduced(self.scale.applied(tightened))
        self.matrix = self._reduced.matrix

    def scaled(self, values: Values | None) -> Values | None:
        return None if values is None else values / self.scale.column

    def restored(self, values: Values) -> Values:
        return self._reduced.restored(values) * self.scale.column

    def in_money(self, incumbent: Incumbent) -> tuple[float, float]:
        """Its cost and its bound."""
        return incumbent.cost / self.scale.money, incumbent.bound / self.scale.money

    def estimate(self, incumbent: Incumbent, prices: Values | None, gap: float) -> Best:
        """The incumbent as it stands, with these prices of the rows in place of exact duals."""
        assert incumbent.values is not None
        values = tidied(self._model, self.restored(incumbent.values))
        if (place := first_violation(self._model, values)) is not None:
            raise Untrustworthy(place)
        plan = Best("feasible", settled(self._model, values))
        return self.judged(self.with_prices(plan, incumbent.values, prices), incumbent.bound, gap)

    def with_prices(self, plan: Best, values: Values, prices: Values | None) -> Best:
        if prices is None:
            return plan
        duals = self.scale.duals(self._reduced.restored_duals(values, np.r_[np.zeros(len(values)), prices]))
        return replace(plan, duals=duals[: len(values) + len(self._model.rows)], are_duals_estimated=True)

    def judged(self, plan: Best, bound: float, gap: float) -> Best:
        """With its status and its bound."""
        assert plan.values is not None
        cost = self._model.objective(plan.values) * self.scale.money
        status = "feasible"
        if bound > cost + noise(cost):  # a bound above a real plan's cost shows that the search has gone wrong
            bound = -np.inf
        elif gap >= 0 and is_within(gap, cost, bound):
            status = "optimal"
            bound = float(np.clip(bound, cost - gap * abs(cost) * (1 - 1e-9), cost))
        return replace(plan, status=status, bound=min(bound, cost) / self.scale.money)
