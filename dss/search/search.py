"""Finding the best plan for a matrix, and making sure of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Values
from dss.search.bounds import big_m
from dss.search.fixed_integers import finished
from dss.search.incumbent import Incumbent, is_within, noise
from dss.solver.background import finishes
from dss.solver.feasibility_check import Untrustworthy, first_violation, tidied
from dss.solver.highs import Highs
from dss.solver.linear import Best, best_linear
from dss.solver.options import Clock, Options
from dss.solver.scaling import Scale

if TYPE_CHECKING:
    from dss.search.method import Steps
    from dss.solver.reduction import Reduced


@dataclass
class Search:
    """Solves one matrix after another. If they are `alike`, as in a sweep, each starts from the last one's answer."""

    options: Options
    clock: Clock = field(default_factory=Clock)
    watcher: Callable[[float, float], None] | None = None  # told the best cost so far, and the bound
    alike: bool = False
    _near: Highs | None = None
    _last: Values | None = None

    def best(
        self,
        matrix: Matrix,
        upper: Values | None = None,
        start: Values | None = None,
        tightening: Sequence[Constraints] = (),
    ) -> Best:
        """`upper` stands in for the bounds that the big-M constraints would get from the data.

        `start` holds whole numbers to begin with, NaN where unknown. It need not be a plan.
        `tightening` rows hold in every plan anyway.
        """
        if start is None and self._last is not None and len(self._last) == len(matrix.columns):
            start = self._last
        try:
            found = (
                self._with_integers(matrix, tightening, upper, start) if matrix.has_integers else self._linear(matrix)
            )
        except KeyboardInterrupt:  # it came between two solves
            self.clock.root.interrupted, found = True, Best("no_plan")
        if found.status == "no_plan" and start is not None and not self.alike and not np.isnan(start).any():
            found = replace(finished(matrix, start, self.clock.overtime()), bound=found.bound)
        self._last = found.values if self.alike else None
        return found

    def with_big_m_rows(self, matrix: Matrix) -> Matrix:
        """The whole model in rows, for other programs."""
        if not len(matrix.big_m):
            return matrix
        steps, scale, reduced = self._prepare(matrix, None, -1.0, self.clock.overtime())
        is_done = finishes(steps.find_big_m, steps.incumbent.clock)
        if steps.incumbent.values is not None:
            self._last = reduced.restored(steps.incumbent.values) * scale.column
        if self.clock.root.interrupted:
            raise KeyboardInterrupt
        if not is_done or (steps.incumbent.clock.is_over and np.isinf(steps.bounds.upper[matrix.big_m.quantity]).any()):
            raise big_m.OutOfTime
        return big_m.with_big_m_rows(matrix, steps.bounds.upper * scale.column)

    def _linear(self, matrix: Matrix) -> Best:
        found = best_linear(matrix, self.options, self.clock, self._near)
        self._near = found.solver if self.alike and not self.clock.is_over else None
        return found

    def _prepare(self, matrix: Matrix, upper: Values | None, gap: float, clock: Clock) -> tuple[Steps, Scale, Reduced]:
        from dss.search.bounds.implied_bounds import with_implied_indicators
        from dss.search.method import Steps
        from dss.solver.reduction import Reduced

        scale = Scale.of(matrix)
        reduced = Reduced(scale.applied(matrix))
        searched = reduced.matrix if upper is not None else with_implied_indicators(reduced.matrix)
        incumbent = Incumbent(searched, gap, clock.part())
        return (
            Steps(incumbent, self.options, None if upper is None else upper / scale.column, self._near),
            scale,
            reduced,
        )

    def _with_integers(
        self, matrix: Matrix, tightening: Sequence[Constraints], upper: Values | None, start: Values | None
    ) -> Best:
        steps, scale, reduced = self._prepare(matrix.with_rows(*tightening), upper, self.options.gap, self.clock)
        incumbent = steps.incumbent

        def tell() -> None:
            if self.watcher:
                self.watcher(incumbent.cost / scale.money, incumbent.bound / scale.money)

        try:
            is_done = finishes(
                lambda: steps.run(None if start is None else start / scale.column), incumbent.clock, tell
            )
        except Untrustworthy:
            raise Untrustworthy(None) from None  # its place is one of the reduced model
        tell()
        self._near = steps.near if self.alike and is_done else None
        if incumbent.verdict:
            return Best(incumbent.verdict)
        if steps.unlimited is not None and (incumbent.values is None or not self.clock.has_limit):
            raise big_m.NoBound(np.intersect1d(steps.unlimited, matrix.big_m.quantity))
        if incumbent.values is None:
            return Best("no_plan", bound=incumbent.bound / scale.money)
        proposal = reduced.restored(incumbent.values) * scale.column
        plan = finished(matrix, proposal, self.clock.overtime())
        if plan.status == "no_plan":
            raise Untrustworthy(first_violation(matrix, tidied(matrix, proposal)))
        if plan.values is None:
            return plan
        status, bound = _judged(matrix.objective(plan.values) * scale.money, incumbent.bound, self.options.gap)
        unlimited = None if steps.unlimited is None else np.intersect1d(steps.unlimited, matrix.big_m.quantity)
        return replace(plan, status=status, bound=bound / scale.money, unlimited=unlimited)


def _judged(cost: float, bound: float, gap: float) -> tuple[str, float]:
    if bound > cost + noise(cost):  # a bound above a real plan's cost shows that the search has gone wrong
        return "feasible", -np.inf
    if is_within(gap, cost, bound):
        return "optimal", float(np.clip(bound, cost - gap * abs(cost) * (1 - 1e-9), cost))
    return "feasible", bound
