"""The first bound: the model with all whole numbers divisible. Then a stronger one, for as long as cuts pay."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from dss.algebra.matrix import Constraints
from dss.arrays import Mask, Values
from dss.search import links
from dss.search.cuts import LotSizing
from dss.search.parts import priced
from dss.search.record import Record, noise
from dss.search.shares import Shares
from dss.search.structure import CROWD, materials_of
from dss.solver.highs import Highs, Outcome, algorithm
from dss.solver.linear import raced
from dss.solver.options import Clock

_ROOMY = 3_000  # rows
_MOST_ROUNDS = 60
_WORTH_A_ROUND = 0.002  # of what the cuts have gained so far


class Relaxation:
    """It leaves out the links that have no good bound, and in a large model those that crowd on one switch."""

    def __init__(self, record: Record, upper: Values, cores: int, near: Highs | None) -> None:
        self._record, model = record, record.matrix
        bounded = model.links[upper[model.links.quantity] <= links.LOOSE]
        waits = (np.bincount(bounded.switch)[bounded.switch] > CROWD) & (len(model.rows) > _ROOMY)
        self.matrix, self._waiting = (
            links.with_links(replace(model, links=bounded[~waits]), upper),
            links.as_rows(bounded[waits], upper),
        )
        relaxed = self.matrix.relaxed()
        self.first, self.solver = raced(
            lambda name: Highs(relaxed, is_scaled=True, solver=name), algorithm(relaxed), record.clock, cores, near
        )
        self.last, self.cuts, self.is_exhausted = self.first, Constraints(), not len(model.links)
        record.prove(self.first.bound)

    def strengthen(self, clock: Clock, most_work: float = np.inf) -> None:
        """Only cuts that bind in a solved relaxation are kept."""
        solver = Highs(self.matrix.relaxed().with_rows(self.cuts), is_scaled=True)
        if not len(self.cuts):
            solver.start_from(self.solver)
        self.last, self.cuts, self.is_exhausted = self._cut(solver, solver.resume(clock), self.cuts, clock, most_work)
        if self.last.duals is None:
            self.last = self.first

    def strengthen_by_material(self, clock: Clock, reprice: bool) -> None:
        """With the rows that materials share priced, each is a small program of its own: far quicker to cut.

        To `reprice` is to solve the whole relaxation with the cuts that were found.
        """
        assert self.last.duals is not None
        rows, material = self.matrix.rows, materials_of(self.matrix)
        low, high = np.full(len(rows), np.inf), np.full(len(rows), -np.inf)
        np.minimum.at(low, rows.row, material[rows.column])
        np.maximum.at(high, rows.row, material[rows.column])
        apart = priced(self.matrix.relaxed(), low != high, self.last.duals[len(material) :][: len(rows)])
        solver = Highs(apart.with_rows(self.cuts), is_scaled=True, solver="simplex", presolve="off")
        apart_solved, cuts, _ = self._cut(solver, solver.run(clock), self.cuts, clock.share(0.5), np.inf)
        gain = apart_solved.bound - self.last.bound
        self.is_exhausted = not reprice or gain <= 0.03 * (self.last.bound - self.first.bound) + noise(self.last.bound)
        if self.is_exhausted:
            return
        whole = Highs(self.matrix.relaxed().with_rows(cuts), is_scaled=True).run(clock)
        self.is_exhausted = whole.duals is None
        if whole.duals is not None:
            self._record.prove(whole.bound)
            self.last, self.cuts = whole, cuts.only(_binds(cuts, whole))

    def cuts_for(self, solver: str) -> Constraints:
        """Those that are worth their rows in branch and bound."""
        return Constraints() if len(self.cuts) and solver == "highs" and self._families[0].is_plain else self.cuts

    def _cut(
        self, solver: Highs, solved: Outcome, cuts: Constraints, clock: Clock, most_work: float
    ) -> tuple[Outcome, Constraints, bool]:
        """The last solved relaxation, the cuts that bind in it, and whether more would gain nothing."""
        first_cut, bounds = len(solver.matrix.rows) - len(cuts), [solved.bound]
        for _ in range(_MOST_ROUNDS):
            if solved.duals is None or solved.values is None:
                return solved, cuts, False
            self._record.prove(solved.bound)
            if clock.is_over or solver.work > most_work:
                return solved, cuts.only(_binds(cuts, solved)), False
            if len(bounds) > 2 and bounds[-1] - bounds[-3] <= _WORTH_A_ROUND * (bounds[-1] - self.first.bound) + 1e-6:
                break
            late = self._waiting.only(
                self._waiting.activity(solved.values) < -1e-4 * self._waiting.magnitude(solved.values)
            )
            broken = Constraints.stacked([late, *(family.broken(solved.values) for family in self._families)])
            if not len(broken):
                break
            binds = _binds(cuts, solved) | (len(bounds) > 12)  # late on, dropped cuts only come back
            solver.drop_rows(first_cut + np.flatnonzero(~binds))
            solver.add_rows(broken)
            if (following := solver.resume(clock)).duals is None:
                return solved, cuts.only(_binds(cuts, solved)), False
            solved, cuts = following, Constraints.stacked([cuts.only(binds), broken])
            bounds.append(solved.bound)
        return solved, cuts.only(_binds(cuts, solved)), True

    @cached_property
    def _families(self) -> tuple[LotSizing, Shares]:
        assert self.first.values is not None
        return LotSizing(self._record.matrix, self.first.values), Shares(self._record.matrix)


def _binds(cuts: Constraints, solved: Outcome) -> Mask:
    assert solved.values is not None
    return cuts.activity(solved.values) <= cuts.lower + 1e-7 * (1 + cuts.magnitude(solved.values))
