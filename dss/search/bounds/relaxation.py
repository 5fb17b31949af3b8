"""The first bound: the model with all whole numbers divisible. Then a stronger one, for as long as cuts pay."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from dss.algebra.matrix import Constraints
from dss.arrays import Mask, Values
from dss.search.bounds import big_m
from dss.search.bounds.implied_bounds import ImpliedBoundCuts
from dss.search.bounds.lot_sizing_cuts import LotSizing
from dss.search.incumbent import Incumbent, noise
from dss.search.structure import CROWD, in_common, materials_of
from dss.search.subproblem import priced
from dss.solver.highs import Highs, Outcome, algorithm
from dss.solver.linear import raced
from dss.solver.options import Clock

_ROOMY = 3_000  # rows
_MOST_ROUNDS, _MOST_WORK = 60, 2.0
_WORTH_A_ROUND = 0.002  # of what the cuts have gained so far


class Relaxation:
    """The linear relaxation. It lacks loose big-M rows and, in a large model, those of an indicator with many."""

    def __init__(self, incumbent: Incumbent, upper: Values, cores: int, near: Highs | None) -> None:
        self._incumbent, model = incumbent, incumbent.matrix
        bounded = model.big_m[upper[model.big_m.quantity] <= big_m.LOOSE]
        waits = (np.bincount(bounded.indicator)[bounded.indicator] > CROWD) & (len(model.rows) > _ROOMY)
        self.matrix, self._waiting = (
            big_m.with_big_m_rows(replace(model, big_m=bounded[~waits]), upper),
            big_m.as_rows(bounded[waits], upper),
        )
        relaxed = self.matrix.relaxed()
        self.first, self.solver = raced(
            lambda name: Highs(relaxed, is_scaled=True, solver=name), algorithm(relaxed), incumbent.clock, cores, near
        )
        self.last, self.cuts = self.first, Constraints()
        self._can_gain = self.first.duals is not None and len(model.big_m) > 0
        incumbent.prove(self.first.bound)

    def strengthen(self, clock: Clock) -> None:
        """For a small model. Only cuts that bind in a solved relaxation are kept."""
        if self._can_gain:
            solver = Highs(self.matrix.relaxed(), is_scaled=True)
            solver.start_from(self.solver)
            solved, cuts = self._cut(solver, solver.resume(clock), clock, _MOST_WORK)
            self.last, self.cuts = (self.last, self.cuts) if solved.duals is None else (solved, cuts)

    def add_lagrangian_cuts(self, clock: Clock, relaxing: float) -> None:
        """With the rows that materials share priced, each is a small program of its own, and far quicker to cut.

        The whole relaxation with those cuts gives new prices, if there is time; without them it took `relaxing`.
        """
        rows, material, relaxed = self.matrix.rows, materials_of(self.matrix), self.matrix.relaxed()
        is_shared = in_common(rows.row, material[rows.column] + 1, len(rows)) < 0
        while self._can_gain and self.last.duals is not None and not clock.is_over:
            apart = priced(relaxed, is_shared, self.last.duals[len(material) :][: len(rows)])
            solver = Highs(apart.with_rows(self.cuts), is_scaled=True, solver="simplex", presolve="off")
            solved, cuts = self._cut(solver, solver.run(clock), clock.share(0.6), np.inf)
            gained, so_far = solved.bound - self.last.bound, self.last.bound - self.first.bound
            self._can_gain = gained > 0.03 * so_far + noise(self.last.bound)
            if not self._can_gain or relaxing * (1 + len(cuts.row) / len(rows.row)) ** 3 > 0.6 * clock.left:
                return
            if (whole := Highs(relaxed.with_rows(cuts), is_scaled=True).run(clock)).duals is not None:
                self._incumbent.prove(whole.bound)
                self.last, self.cuts = whole, cuts.only(_binds(cuts, whole))

    def cuts_for(self, solver: str) -> Constraints:
        """Those that are worth their rows in branch and bound."""
        return Constraints() if len(self.cuts) and solver == "highs" and self._families[0].is_plain else self.cuts

    def _cut(self, solver: Highs, solved: Outcome, clock: Clock, most_work: float) -> tuple[Outcome, Constraints]:
        """Adds rounds of cuts. Gives the last relaxation that was solved, and the cuts that bind in it."""
        cuts, first_cut, bounds = self.cuts, len(solver.matrix.rows) - len(self.cuts), [solved.bound]
        if solved.duals is None:
            return solved, cuts
        while len(bounds) < _MOST_ROUNDS and not clock.is_over and solver.work < most_work:
            if len(bounds) > 2 and bounds[-1] - bounds[-3] <= _WORTH_A_ROUND * (bounds[-1] - self.first.bound) + 1e-6:
                break
            if not len(broken := self._broken(solved)):
                break
            binds = _binds(cuts, solved) | (len(bounds) > 12)  # late on, dropped cuts only come back
            solver.drop_rows(first_cut + np.flatnonzero(~binds))
            solver.add_rows(broken)
            if (following := solver.resume(clock)).duals is None:
                break
            solved, cuts = following, Constraints.stacked([cuts.only(binds), broken])
            bounds.append(solved.bound)
            self._incumbent.prove(solved.bound)
        return solved, cuts.only(_binds(cuts, solved))

    def _broken(self, solved: Outcome) -> Constraints:
        values, waiting = solved.values, self._waiting
        assert values is not None
        late = waiting.only(waiting.activity(values) < -1e-4 * waiting.magnitude(values))
        return Constraints.stacked([late, *(family.broken(values) for family in self._families)])

    @cached_property
    def _families(self) -> tuple[LotSizing, ImpliedBoundCuts]:
        assert self.first.values is not None
        return LotSizing(self._incumbent.matrix, self.first.values), ImpliedBoundCuts(self._incumbent.matrix)


def _binds(cuts: Constraints, solved: Outcome) -> Mask:
    assert solved.values is not None
    return cuts.activity(solved.values) <= cuts.lower + 1e-7 * (1 + cuts.magnitude(solved.values))
