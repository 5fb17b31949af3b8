"""Finding the best plan for a matrix, and making sure of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Values
from dss.search import parameters as defaults
from dss.search.bounds import big_m
from dss.search.fixed_integers import finished
from dss.search.parameters import Parameters
from dss.solver.background import finishes
from dss.solver.feasibility_check import Untrustworthy, first_violation, tidied
from dss.solver.highs import Highs
from dss.solver.linear import Best, best_linear
from dss.solver.options import Clock, Options

if TYPE_CHECKING:
    from dss.search.incumbent import Incumbent
    from dss.search.problem import Problem
    from dss.search.reformulation import Reformulation


@dataclass
class Search:
    """The solver of one matrix after another. If they are `alike`, as in a sweep, each starts from the last answer."""

    options: Options
    clock: Clock = field(default_factory=Clock)
    watcher: Callable[[float, float], None] | None = None  # told the best cost so far, and the bound
    alike: bool = False
    parameters: Parameters = field(default_factory=lambda: defaults.DEFAULTS)
    _near: Highs | None = None
    _last: Values | None = None

    def best(
        self,
        matrix: Matrix,
        upper: Values | None = None,
        start: Values | None = None,
        tightening: Sequence[Constraints] = (),
    ) -> Best:
        """`upper` stands in for the big-M values that the data would give.

        `start` holds integer decisions to begin with, NaN where unknown. It need not be a plan.
        `tightening` rows hold in every plan anyway.
        """
        if start is None and self._last is not None and len(self._last) == len(matrix.columns):
            start = self._last
        try:
            found = (
                self._mixed_integer(matrix, tightening, upper, start) if matrix.has_integers else self._linear(matrix)
            )
        except KeyboardInterrupt:  # it came between two solves
            self.clock.root.interrupted = True
            found = Best("no_plan")
        if found.status == "no_plan" and start is not None and not self.alike and not np.isnan(start).any():
            found = replace(finished(matrix, start, self.clock.overtime()), bound=found.bound)
        self._last = found.values if self.alike else None
        return found

    def with_big_m_rows(self, matrix: Matrix) -> Matrix:
        """The whole model in rows, for other programs."""
        if not len(matrix.big_m):
            return matrix
        from dss.search.method import find_big_m

        reformulation, problem, incumbent = self._prepare(matrix, (), None, -1.0, self.clock.overtime())
        is_done = finishes(lambda: find_big_m(problem, incumbent, incumbent.clock), incumbent.clock)
        if incumbent.values is not None:
            self._last = reformulation.restored(incumbent.values)
        if self.clock.root.interrupted:
            raise KeyboardInterrupt
        if not is_done or (incumbent.clock.is_over and np.isinf(problem.big_m.upper[matrix.big_m.quantity]).any()):
            raise big_m.OutOfTime
        return big_m.with_big_m_rows(matrix, problem.big_m.upper * reformulation.scale.column)

    def _linear(self, matrix: Matrix) -> Best:
        found = None
        if len(matrix.columns) >= self.parameters.decomposition.least_variables and self._near is None:
            from dss.search.decomposition.linear_model import best_of_large

            found = best_of_large(matrix, self.options, self.parameters.decomposition, self.clock, self._tell)
        found = found or best_linear(matrix, self.options, self.clock, self._near)
        self._near = found.solver if self.alike and not self.clock.is_over else None
        return found

    def _mixed_integer(
        self, matrix: Matrix, tightening: Sequence[Constraints], upper: Values | None, start: Values | None
    ) -> Best:
        from dss.search.method import solve

        reformulation, problem, incumbent = self._prepare(matrix, tightening, upper, self.options.gap, self.clock)
        problem.start = reformulation.scaled(start)

        def tell() -> None:
            self._tell(*reformulation.in_money(incumbent))

        try:
            is_done = finishes(lambda: solve(problem, incumbent, incumbent.clock), incumbent.clock, tell)
        except Untrustworthy:
            raise Untrustworthy(None) from None  # its place is one of the reduced model
        tell()
        self._near = problem.relaxation.solver if problem.relaxation and self.alike and is_done else None
        if incumbent.verdict:
            return Best(incumbent.verdict)
        unlimited = None if problem.unlimited is None else np.intersect1d(problem.unlimited, matrix.big_m.quantity)
        if unlimited is not None and (incumbent.values is None or not self.clock.has_limit):
            raise big_m.NoBound(unlimited)
        if incumbent.values is None:
            return Best("no_plan", bound=reformulation.in_money(incumbent)[1])
        return replace(self._finished(matrix, reformulation, problem, incumbent), unlimited=unlimited)

    def _finished(self, matrix: Matrix, reformulation: Reformulation, problem: Problem, incumbent: Incumbent) -> Best:
        """With the duals of its integer decisions if there is time for them, and else with estimates."""
        values = incumbent.values
        overtime = self.clock.overtime()
        assert values is not None
        if problem.blocks and overtime.left < 5 * problem.quantities_seconds:
            return reformulation.estimate(incumbent, problem.prices_of_all_rows(), self.options.gap)
        proposal = reformulation.restored(values)
        plan = finished(matrix, proposal, overtime)
        if plan.status == "no_plan":
            raise Untrustworthy(first_violation(matrix, tidied(matrix, proposal)))
        if plan.values is None:
            return plan
        if plan.duals is None:
            plan = reformulation.with_prices(plan, values, problem.prices_of_all_rows())
        return reformulation.judged(plan, incumbent.bound, self.options.gap)

    def _prepare(
        self, matrix: Matrix, tightening: Sequence[Constraints], upper: Values | None, gap: float, clock: Clock
    ) -> tuple[Reformulation, Problem, Incumbent]:
        from dss.search.bounds.implied_bounds import with_implied_indicators
        from dss.search.incumbent import Incumbent
        from dss.search.problem import Problem
        from dss.search.reformulation import Reformulation

        reformulation = Reformulation(matrix, *tightening)
        searched = reformulation.matrix if upper is not None else with_implied_indicators(reformulation.matrix)
        problem = Problem(searched, self.options, self.parameters, reformulation.scaled(upper), self._near)
        return reformulation, problem, Incumbent(searched, gap, clock.part())

    def _tell(self, cost: float, bound: float) -> None:
        if self.watcher:
            self.watcher(cost, bound)
