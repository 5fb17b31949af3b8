"""Whether a model has a plan at all. This is all that the diagnosis of infeasibility asks of the search."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.diagnosis.diving import Dive
from dss.errors import DataError
from dss.inputs.checks import broken_rules
from dss.inputs.values import Inputs
from dss.limits import LARGEST_NUMBER
from dss.model.build import Model
from dss.search.bounds import big_m
from dss.search.search import Search
from dss.solver.feasibility_check import Untrustworthy, first_violation
from dss.solver.highs import Highs
from dss.solver.linear import Best
from dss.solver.options import Clock, Options

Rebuild = Callable[[Inputs], Model]


class Feasibility:
    """Finds plans for variants of one model. `rebuild` makes it from other values."""

    def __init__(self, model: Model, rebuild: Rebuild) -> None:
        self._rebuild = rebuild
        self._reach = big_m.generous_bound(model.matrix)  # stands in for the big-M values that a variant's data lacks

    def allow(self, values: Values) -> None:
        """Makes room for plans of about these quantities."""
        self._reach = max(self._reach, 10 * float(values.max(initial=0)))

    def has_plan(self, inputs: Inputs, clock: Clock, likely: Values | None = None) -> bool:
        """True only if a plan was seen. The plan `likely` is tried first."""
        try:
            if broken_rules(inputs):
                return False
            matrix = self._rebuild(inputs).matrix
        except DataError:
            return False
        if likely is not None and len(likely) == len(matrix.columns) and first_violation(matrix, likely) is None:
            return True
        dive = Dive(matrix.without_cost(), matrix.cost, clock.share(0.5))
        if dive.relaxed.status == "infeasible":
            return False
        return dive.plan() is not None or self.search(matrix.without_cost(), clock, gap=1).values is not None

    def search(self, matrix: Matrix, clock: Clock, gap: float, start: Values | None = None) -> Best:
        if clock.is_over:
            return Best("no_plan")
        try:
            return Search(Options(gap=gap), clock).best(matrix, self._upper(matrix), start)
        except Untrustworthy:
            return Best("no_plan")

    def with_big_m_rows(self, matrix: Matrix) -> Matrix:
        return big_m.with_big_m_rows(matrix, self._upper(matrix))

    def solver(self, matrix: Matrix) -> Highs:
        """For a matrix that has its big-M rows."""
        options: dict[str, Any] = {"mip_feasibility_tolerance": big_m.finest_tolerance(self._reach)}
        return Highs(matrix, **options)

    def _upper(self, matrix: Matrix) -> Values:
        return np.minimum(big_m.implied_bounds(matrix), min(self._reach, LARGEST_NUMBER / 100))
