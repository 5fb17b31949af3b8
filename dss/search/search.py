"""Finding the best plan, and making sure of it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.inputs.values import Array
from dss.search import links
from dss.search.cuts import lot_sizing_cuts
from dss.search.fixed import Best, equally_good, finished
from dss.search.stages import first_plans
from dss.solver.highs import Highs, Outcome, Watcher
from dss.solver.options import Clock, Options
from dss.solver.trust import first_violation, settled, tidied

_CAREFUL = {"presolve": "off", "primal_feasibility_tolerance": 1e-9, "mip_feasibility_tolerance": 1e-9}


class Untrustworthy(Exception):
    """Even a careful second solve gave no plan that keeps the rules. `place` is the rule that it broke."""

    def __init__(self, place: int | None) -> None:
        self.place = place


@dataclass
class Search:
    """Solves one matrix after another. It keeps the last one in HiGHS, and patches it if the next is alike."""

    options: Options
    clock: Clock = field(default_factory=Clock)
    watcher: Watcher | None = None
    _kept: Highs | None = None
    _so_far: Best = field(default_factory=lambda: Best("no_plan"))

    def best(self, matrix: Matrix, upper: Array | None = None, start: Array | None = None) -> Best:
        """`upper` stands in for the bounds that the links would get from the data. `start` is a known plan."""
        self._so_far = Best("no_plan")
        try:
            found = self._with_integers(matrix, upper, start) if matrix.has_integers else self._linear(matrix)
        except KeyboardInterrupt:  # it came between two solves
            self.clock.root.interrupted, found = True, self._so_far
        return finished(matrix, start, self.clock) if found.status == "no_plan" and start is not None else found

    def _with_integers(self, matrix: Matrix, upper: Array | None, start: Array | None) -> Best:
        if upper is None:
            upper, start = self.link_bounds(matrix, start)
            if self.clock.is_over:
                return self._finished(matrix, Outcome("stopped", start))
        searched = links.with_links(matrix, upper)
        cuts = lot_sizing_cuts(searched, self.clock.part(self.clock.left / 5))
        found, searched = Best("no_plan"), searched.with_rows(cuts)
        if start is None and self.options.solver == "highs" and matrix.cost.any():
            for first in first_plans(searched, self.clock, threads=self.options.threads):
                found = self._judged(matrix, _better(matrix, found, self._finished(matrix, first)), first.bound, upper)
                if self.watcher and found.values is not None:
                    self.watcher(matrix.objective(found.values), found.bound)
                if found.status == "optimal":
                    return found
            if self.clock.is_over:
                return found
        known = found.bound
        for careful in (False, True):
            outcome = self._run(searched, careful, start if found.values is None else found.values)
            if outcome.status == "infeasible" and not careful and self._is_refuted(searched):
                continue
            if outcome.status in ("infeasible", "unbounded") and found.values is None:
                return Best(outcome.status)
            plan = self._finished(matrix, outcome)
            if plan.status == "unbounded":
                return plan
            found = self._judged(matrix, _better(matrix, found, plan), max(outcome.bound, known), upper)
            if found.status == "optimal" or outcome.status == "stopped" or self.clock.is_over:
                return found
            # The plan fell short once rounded: some quantity has slipped through a switch that was almost 0.
            if found.values is not None and len(matrix.links):
                linked = np.unique(matrix.links.quantity)
                upper = links.tightened(matrix, upper, linked, matrix.objective(found.values), self.clock)
                searched = links.with_links(matrix, upper).with_rows(cuts)
        if found.values is None:
            raise Untrustworthy(
                None if outcome.values is None else first_violation(matrix, tidied(matrix, outcome.values))
            )
        return found

    def _finished(self, matrix: Matrix, proposal: Outcome) -> Best:
        return Best("no_plan") if proposal.values is None else finished(matrix, proposal.values, self.clock)

    def _judged(self, matrix: Matrix, plan: Best, bound: float, upper: Array) -> Best:
        if plan.values is None:
            return replace(plan, bound=bound)
        cost = matrix.objective(plan.values)
        # A bound above a real plan's cost shows that the search has gone wrong.
        bound = min(bound, cost) if bound <= cost + _noise(cost) else -np.inf
        is_proved = cost - bound <= self.options.gap * abs(cost) + _noise(cost)
        self._so_far = replace(plan, status="optimal" if is_proved else "feasible", bound=bound, upper=upper)
        return self._so_far

    def break_ties(self, matrix: Matrix, found: Best) -> Array:
        """Of the plans that are as good as this one, the most profitable; this one, if that cannot be found."""
        values = found.values
        assert values is not None
        if matrix.tie_cost is None or found.status != "optimal" or self.clock.is_over:
            return values
        second = matrix.with_cost(matrix.tie_cost)
        if matrix.has_integers:
            assert found.upper is not None
            as_good = Constraints.at_most(matrix.cost, float(matrix.cost @ values))
            search = links.with_links(second, found.upper)
            outcome = self._run(search.with_rows(as_good), False, values, watched=False)
            if outcome.status != "optimal" or outcome.values is None:
                return values
            found = finished(matrix, outcome.values, self.clock)
        if found.duals is None or found.values is None:
            return values
        program = found.program.matrix if found.program else matrix
        face = equally_good(program, found.values, found.duals).with_cost(matrix.tie_cost)
        outcome = Highs(face, threads=self.options.threads).run(self.clock)
        if outcome.status != "optimal" or outcome.values is None:
            return values
        other = settled(matrix, tidied(face, outcome.values))
        first = matrix.objective(values)
        ties = matrix.objective(other) <= first + 1e-9 * (1 + abs(first)) and first_violation(matrix, other) is None
        return other if ties and _is_better(second, other, values) else values

    def _linear(self, matrix: Matrix) -> Best:
        place = None
        for careful in (False, True):
            outcome = self._run(matrix, careful)
            if outcome.status == "infeasible" and not careful and self._is_refuted(matrix):
                continue
            if outcome.status in ("infeasible", "unbounded"):
                return Best(outcome.status)
            if outcome.values is not None:
                values = tidied(matrix, outcome.values)
                if (place := first_violation(matrix, values)) is None:
                    status = "optimal" if outcome.status == "optimal" else "feasible"
                    values = settled(matrix, values)
                    bound = matrix.objective(values) if status == "optimal" else -np.inf
                    return Best(status, values, bound, outcome.duals, self._kept)
            if outcome.status == "stopped":
                return Best("no_plan")
        raise Untrustworthy(place)

    def _run(self, matrix: Matrix, careful: bool, start: Array | None = None, watched: bool = True) -> Outcome:
        if self.options.solver != "highs":
            from dss.solver.others import solve_with

            outcome = solve_with(matrix, self.options, self.clock)
        else:
            settings: dict[str, object] = {"threads": self.options.threads, "mip_rel_gap": float(self.options.gap)}
            if careful:
                settings |= _CAREFUL | ({} if matrix.has_integers else {"solver": "simplex"})
            if self._kept is None or not self._kept.patch(matrix, **settings):
                self._kept = Highs(matrix, **settings)
            outcome = self._kept.run(self.clock, start, self.watcher if watched else None)
            if self.clock.root.interrupted:
                self._kept = None  # it may still be running
        if outcome.status.startswith("unbounded"):
            # Only a model that has a plan is unbounded.
            some = self._some_plan(matrix)
            return Outcome("unbounded" if some.values is not None else some.status)
        return outcome

    def link_bounds(self, matrix: Matrix, start: Array | None = None) -> tuple[Array, Array | None]:
        upper, linked = links.implied_bounds(matrix), np.unique(matrix.links.quantity)
        loose = linked[upper[linked] > links.LOOSE]
        if not len(loose):
            return upper, start
        guessed = upper.copy()
        guessed[loose] = np.minimum(upper[loose], links.generous_bound(matrix))
        trial = Highs(links.with_links(matrix, guessed), mip_max_nodes=200, mip_rel_gap=0.01)
        trial.set(mip_feasibility_tolerance=links.finest_tolerance(guessed[loose].max()))
        outcome = trial.run(self.clock)
        if outcome.status == "stopped" and outcome.values is None and not self.clock.is_over:
            trial.set(mip_max_nodes=2**31 - 1, mip_max_improving_sols=1)
            outcome = trial.run(self.clock)
        if outcome.status.startswith("unbounded") and self._some_plan(trial.matrix).values is not None:
            return guessed, start  # unbounded even within the guess
        if outcome.values is not None and (plan := finished(matrix, outcome.values, self.clock).values) is not None:
            start = plan
        known = np.inf if start is None else matrix.objective(start)
        return links.tightened(matrix, upper, loose, known, self.clock), start

    def _is_refuted(self, matrix: Matrix) -> bool:
        """A quick second opinion on "no plan exists", which presolve sometimes claims wrongly."""
        clock = self.clock.part(1 + self.clock.root.solver_seconds)
        return Highs(matrix.without_cost(), **_CAREFUL).run(clock).values is not None

    def _some_plan(self, matrix: Matrix) -> Outcome:
        return Highs(matrix.without_cost(), threads=self.options.threads).run(self.clock)


def _is_better(matrix: Matrix, values: Array, than: Array) -> bool:
    return matrix.objective(values) < matrix.objective(than) - 1e-10 * abs(matrix.objective(than))


def _better(matrix: Matrix, old: Best, new: Best) -> Best:
    if new.values is None or (old.values is not None and not _is_better(matrix, new.values, old.values)):
        return old
    return new


def _noise(cost: float) -> float:
    return 2e-6 + 2e-7 * abs(cost)
