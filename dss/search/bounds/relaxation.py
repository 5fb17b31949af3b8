"""The linear relaxation, and the cutting planes that strengthen it for as long as they pay."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Mask, Values
from dss.search.bounds import big_m
from dss.search.bounds.implied_bounds import ImpliedBoundCuts
from dss.search.bounds.lot_sizing_cuts import LotSizing
from dss.search.incumbent import Incumbent, noise
from dss.search.parameters import Parameters
from dss.search.structure.subproblem import priced
from dss.search.structure.terms import in_common
from dss.solver.highs import Highs, Outcome, algorithm
from dss.solver.linear import raced
from dss.solver.options import Clock

_KEPT_FROM = 12  # rounds; after so many, a cut that is dropped only comes back


class Cuts(Protocol):
    """A family of cutting planes."""

    def broken(self, values: Values) -> Constraints:
        """Rows with a lower end that hold in every plan, and that these values of the relaxation break."""


class Relaxation:
    """The linear relaxation, with no row for a loose big-M. `first` is its solution, and `last` that with the `cuts`.

    Subtour rows are lazy: they join as cuts once they are broken. So are, in a large model, the big-M rows of an
    indicator that has many.
    """

    def __init__(
        self, model: Matrix, subtour_rows: Constraints, upper: Values, incumbent: Incumbent, parameters: Parameters
    ) -> None:
        self._model = model
        self._incumbent = incumbent
        self._parameters = parameters.bounds
        bounded = model.big_m[upper[model.big_m.quantity] <= big_m.LOOSE]
        has_many = np.bincount(bounded.indicator)[bounded.indicator] > parameters.sizes.many_big_m
        is_lazy = has_many & (len(model.rows) > parameters.sizes.lazy_from_rows)
        self.matrix = big_m.with_big_m_rows(replace(model, big_m=bounded[~is_lazy]), upper)
        self._lazy = Constraints.stacked([big_m.as_rows(bounded[is_lazy], upper), _as_minimums(subtour_rows)])
        self.cuts = Constraints()

    def solve(self, clock: Clock, cores: int, near: Highs | None) -> None:
        relaxed = self.matrix.relaxed()
        self.first, self.solver = raced(
            lambda name: Highs(relaxed, is_scaled=True, solver=name), algorithm(relaxed), clock, cores, near
        )
        self.last = self.first
        self.prices = np.zeros(0) if self.first.duals is None else self.first.duals[len(relaxed.columns) :]
        self.can_gain = self.first.duals is not None and len(self._model.big_m) > 0
        self._incumbent.prove(self.first.bound)

    def add_cuts(self, clock: Clock) -> None:
        """For a small model."""
        solver = Highs(self.matrix.relaxed(), is_scaled=True)
        solver.start_from(self.solver)
        solved, cuts = self._cut(solver, solver.resume(clock), clock, self._parameters.most_work)
        self.can_gain = False
        if solved.duals is not None:
            self._keep(solved, cuts)

    def add_lagrangian_cuts(self, clock: Clock, relaxing: float) -> None:
        """With the rows that materials share priced, each is a small program of its own, and far quicker to cut.

        The whole relaxation with those cuts gives new prices, if there is time; without them it took `relaxing`.
        """
        rows = self.matrix.rows
        relaxed = self.matrix.relaxed()
        is_shared = in_common(rows.row, relaxed.columns.material[rows.column] + 1, len(rows)) < 0
        while self.can_gain and not clock.is_over:
            apart = priced(relaxed, is_shared, self.prices[: len(rows)])
            solver = Highs(apart.with_rows(self.cuts), is_scaled=True, solver="simplex", presolve="off")
            solved, cuts = self._cut(
                solver, solver.run(clock), clock.share(self._parameters.lagrangian_cut_share), np.inf
            )
            cuts = cuts.only(_binds(cuts, solved)) if solved.duals is not None else cuts
            gained = solved.bound - self.last.bound
            so_far = self.last.bound - self.first.bound
            self.can_gain = gained > self._parameters.worth_new_prices * so_far + noise(self.last.bound)
            if (
                not self.can_gain
                or relaxing * (1 + len(cuts.row) / len(rows.row)) ** 3 > self._parameters.new_prices_share * clock.left
            ):
                return
            if (whole := Highs(relaxed.with_rows(cuts), is_scaled=True).run(clock.share(0.8))).duals is None:
                return
            self._incumbent.prove(whole.bound)
            self._keep(whole, cuts)

    def cuts_for(self, solver: str) -> Constraints:
        """Those that are worth their rows in branch and bound."""
        return Constraints() if len(self.cuts) and solver == "highs" and self._lot_sizing.is_plain else self.cuts

    def _keep(self, solved: Outcome, cuts: Constraints) -> None:
        """Only the cuts that bind."""
        assert solved.duals is not None
        binds = _binds(cuts, solved)
        self.prices = solved.duals[len(self.matrix.columns) :][np.r_[np.ones(len(self.matrix.rows), dtype=bool), binds]]
        self.last = solved
        self.cuts = cuts.only(binds)

    def _cut(self, solver: Highs, solved: Outcome, clock: Clock, most_work: float) -> tuple[Outcome, Constraints]:
        """Adds rounds of cuts. Gives the last relaxation that was solved, and its cuts."""
        cuts = self.cuts
        bounds = [solved.bound]
        parameters = self._parameters
        first_cut = len(solver.matrix.rows) - len(cuts)
        if solved.duals is None:
            return solved, cuts
        while len(bounds) < parameters.most_rounds and not clock.is_over and solver.work < most_work:
            worthwhile = parameters.worth_a_round * (bounds[-1] - self.first.bound) + 1e-6
            if (len(bounds) > 2 and bounds[-1] - bounds[-3] <= worthwhile) or not len(broken := self._broken(solved)):
                break
            binds = _binds(cuts, solved) | (len(bounds) > _KEPT_FROM)
            solver.drop_rows(first_cut + np.flatnonzero(~binds))
            solver.add_rows(broken)
            if (following := solver.resume(clock)).duals is None:
                break
            solved = following
            cuts = Constraints.stacked([cuts.only(binds), broken])
            bounds.append(solved.bound)
            self._incumbent.prove(solved.bound)
        return solved, cuts

    def _broken(self, solved: Outcome) -> Constraints:
        values = solved.values
        lazy = self._lazy
        assert values is not None
        broken = lazy.only(lazy.activity(values) < lazy.lower - 1e-4 * lazy.magnitude(values))
        return Constraints.stacked([broken, *(family.broken(values) for family in self._families)])

    @cached_property
    def _families(self) -> list[Cuts]:
        return [self._lot_sizing, ImpliedBoundCuts(self._model)]

    @cached_property
    def _lot_sizing(self) -> LotSizing:
        assert self.first.values is not None
        return LotSizing(self._model, self.first.values, self._parameters)


def _binds(cuts: Constraints, solved: Outcome) -> Mask:
    assert solved.values is not None
    return cuts.activity(solved.values) <= cuts.lower + 1e-7 * (1 + cuts.magnitude(solved.values))


def _as_minimums(rows: Constraints) -> Constraints:
    """Rows with one end, all written with a lower one."""
    sign = np.where(np.isfinite(rows.lower), 1.0, -1.0)
    lower = np.where(sign > 0, rows.lower, -rows.upper)
    return Constraints(lower, np.full(len(rows), np.inf), rows.row, rows.column, rows.factor * sign[rows.row])
