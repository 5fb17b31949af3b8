"""The search for whole numbers: bound, strengthen, first plan, improve, prove. It can be stopped at any time."""

from __future__ import annotations

import logging
import time
from functools import cached_property

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Values
from dss.search import first_plan, links
from dss.search.diving import QUICK
from dss.search.improving import Improver
from dss.search.proof import BRISK, NO_HEURISTICS, prove
from dss.search.record import Record
from dss.search.relaxation import Relaxation
from dss.search.rough import rough_model
from dss.search.shares import sole_sources
from dss.solver.background import started
from dss.solver.highs import Highs
from dss.solver.options import Options

log = logging.getLogger(__name__)

_SMALL = 20_000  # entries; up to here cuts and branch and bound are quick
_NEAR = 0.01  # a gap
_FEW = 60  # whole numbers that branch and bound needs no help with


class Steps:
    """`upper` holds the bounds for the links; unless they are given, they follow from the data."""

    def __init__(
        self, record: Record, options: Options, upper: Values | None = None, near: Highs | None = None
    ) -> None:
        self.record, self.upper, self.near = record, upper, near
        self.unlimited: Index | None = None  # the quantities that a proof lacked a bound for
        self._options, self._clock, self._matrix = options, record.clock, record.matrix
        self._is_small, self._is_bounded = len(self._matrix.rows.row) <= _SMALL, upper is not None
        self._implied = self._cuts = Constraints()
        self._relaxed: Values | None = None
        self._relaxing = 0.0  # seconds that the relaxation took; with no time limit, a count that stands for them
        self._began = time.perf_counter()

    def run(self, start: Values | None) -> None:
        is_helped = self._options.solver == "highs" and self._matrix.columns.integer.sum() > _FEW
        tied = self._from_rough(start) if is_helped and not self._is_bounded else None
        tied = self._first_plan(start, is_helped) if tied is None else tied
        if is_helped and self.record.values is not None:
            self._improve_and_prove(tied)
        else:
            self._prove()

    def _improve_and_prove(self, tied: Matrix, is_rough: bool = False) -> None:
        """All cores improve the plan while that pays well. Under a time limit, all but one then go on with it."""
        record, clock, cores = self.record, self._clock, self._options.cores
        if clock.is_over:
            return
        improver, is_shared = Improver(record, tied, self._cuts, self._relaxed), clock.has_limit and cores > 1
        patience = max(0.1, 2 * self._relaxing, self._matrix.columns.integer.sum() / 2_000)
        if record.is_within(_NEAR) and not is_shared and not is_rough:
            self._prove(mip_max_nodes=1_000, **BRISK)  # from so near, a short search often ends the matter
        if not (is_shared and (self._is_small or record.is_within(_NEAR))):
            share, times = (0.3, 1) if is_shared else (0.7, 1 if self._is_small else 4)
            improver.run(clock.share(share), cores, patience * times)
            self._log("improved")
        beside = clock.part(np.inf if is_shared else 0)
        others = started(lambda: improver.run(beside, cores - 1))
        if is_rough:
            self._prove(mip_max_nodes=1, **QUICK)
            beside.end_by()
        else:
            is_helped = record.is_within(2 * _NEAR) or (self._is_small and is_shared)
            self._prove(**({} if not is_helped else NO_HEURISTICS if self._is_small else BRISK))
        if clock.has_limit and not is_rough:  # there was no time for a proof, or no bound for it
            Improver(record, tied, self._cuts, self._relaxed, turns=1_000).run(
                clock, 1, np.inf if self.unlimited is None else 4 * patience
            )
            beside.end_by()
        others.result()
        self._log("improved")

    def bounds_for_proof(self) -> None:
        """For a model file: a plan is sought only if the links need one."""
        if len(links.loose(self._matrix, self._link_bounds())):
            self._is_small = False  # cuts would not help
            self._first_plan(None, False)
            self._tighten()

    def _link_bounds(self) -> Values:
        if self.upper is None:
            lower, self.upper = links.implied_range(self._matrix)
            self._implied = sole_sources(self._matrix, lower)
        return self.upper

    @cached_property
    def _relaxation(self) -> Relaxation:
        began, clock = time.perf_counter(), self._clock
        relaxation = Relaxation(self.record, self._link_bounds(), self._options.cores, self.near)
        self.near = relaxation.solver
        self._log("bound")
        self._relaxing = time.perf_counter() - began if clock.has_limit else relaxation.solver.work
        self._leave_time_for_duals()
        if self._is_small and relaxation.first.duals is not None and not relaxation.is_exhausted:
            relaxation.strengthen(clock.share(0.25), most_work=2.0)
            self._cuts, self._relaxed = relaxation.cuts, relaxation.last.values
            self._log("strengthened")
        return relaxation

    def _leave_time_for_duals(self) -> None:
        """Their program is harder than the relaxation, the more so the larger. It may not take most of the time."""
        needed = self._relaxing * (1.5 + len(self._matrix.rows.row) / 1e5)
        if (searching := self._clock.overtime().left - needed) > 0.6 * self._clock.left:
            self._clock.end_by(searching)

    def _tied(self, *flows: Values | None, least: float = 0.0) -> Matrix:
        """With a row for each link. Where no bound is known yet a guess serves, as it is used to prove nothing."""
        upper = self._link_bounds()
        guessed = np.minimum(upper, np.maximum(least, links.likely_bounds(self._matrix, *flows)))
        return links.with_links(self._matrix, np.where(upper > links.LOOSE, guessed, upper)).with_rows(self._implied)

    def _first_plan(self, start: Values | None, is_wanted: bool) -> Matrix:
        record, clock, relaxation = self.record, self._clock, self._relaxation
        tied = self._tied(relaxation.last.values, start)
        if start is not None and relaxation.first.status != "infeasible":
            first_plan.from_start(record, tied, start, clock.share(0.5))
        is_started = record.values is not None and (self._relaxing > 1 or record.is_within(_NEAR / 20))
        if is_started or not (is_wanted or len(links.loose(self._matrix, self._link_bounds()))):
            return tied
        if relaxation.last.duals is not None:
            is_rounded = first_plan.by_rounding(record, tied, relaxation, clock)
            self._log("rounded")
            if self._is_small or not is_rounded:
                first_plan.by_diving(record, tied, relaxation, clock.share(0.8))
            if record.values is None and not self._is_small:
                first_plan.by_doing_little(record, tied, clock)
        if record.values is None and not clock.is_over and relaxation.first.status != "infeasible":
            generous = links.generous_bound(self._matrix)
            tied = self._tied(relaxation.last.values, least=generous)
            tolerance = (
                links.finest_tolerance(generous) if len(links.loose(self._matrix, self._link_bounds())) else 1e-6
            )
            first_plan.by_branching(record, tied, relaxation.cuts, clock, mip_feasibility_tolerance=tolerance)
        self._log("first plan")
        return tied

    def _from_rough(self, start: Values | None) -> Matrix | None:
        """Searches the rough model, if there is one. Its first plan gets the details meanwhile, and its best after."""
        record, clock, model = self.record, self._clock, rough_model(self._matrix)
        if model is None:
            return None
        rough = Steps(Record(model, max(record.gap / 10, 1e-3), clock.share(0.75)), self._options)
        rough_tied = rough._first_plan(start, True)
        record.prove(rough.record.bound)
        if (first := rough.record.values) is None:
            return None
        tied = self._tied(first, start)
        rough._clock.end_by(clock.left * 0.5)
        self._relaxing = rough._relaxing * (len(self._matrix.rows) / len(model.rows)) ** 3

        def meanwhile() -> None:
            first_plan.from_rough(record, tied, model, first, clock.share(0.6))
            self._log("first plan")
            if len(model.rows) == len(self._matrix.rows):  # then the whole relaxation is no harder
                record.prove(self._relaxation.first.bound)

        early = started(meanwhile)
        if self._options.cores == 1:
            early.result()
        rough._improve_and_prove(rough_tied, is_rough=True)
        early.result()
        record.prove(rough.record.bound)
        assert rough.record.values is not None
        if rough.record.values is not first:
            tied = self._tied(first, start, rough.record.values)
            first_plan.from_rough(record, tied, model, rough.record.values, clock.share(0.6))
        self._log("first plan")
        return None if record.values is None else tied

    def _prove(self, **limits: object) -> None:
        record, clock = self.record, self._clock
        if clock.left <= (0 if record.values is None or self._is_small else 2 * self._relaxing):
            return
        relaxation = self._relaxation
        while (
            not relaxation.is_exhausted
            and relaxation.first.duals is not None
            and not self._is_small
            and not clock.is_over
        ):
            relaxation.strengthen_by_material(clock, reprice=clock.left > 30 * self._relaxing)
            self._log("strengthened")
        try:
            # Branch and bound takes many times as long as the relaxation to get past its own root.
            if clock.left > (0 if record.values is None or self._is_small else 10 * self._relaxing):
                prove(
                    record,
                    self._tighten(),
                    Constraints.stacked([relaxation.cuts_for(self._options.solver), self._implied]),
                    self._options,
                    **limits,
                )
        except links.NoBound as fault:
            self.unlimited = None if clock.is_over else fault.variables
        self._log("proved")

    def _tighten(self) -> Values:
        matrix, record, upper = self._matrix, self.record, self._link_bounds()
        if not self._is_bounded and len(matrix.links):
            if record.values is not None and (self._is_small or len(links.loose(matrix, upper))):
                upper = links.by_prices(matrix, upper, self._relaxation.last, record.cost)
            if len(loose := links.loose(matrix, upper)):
                upper = links.tightened(matrix, upper, loose, record.cost, self._clock)
        self.upper = upper
        return upper

    def _log(self, step: str) -> None:
        took = time.perf_counter() - self._began
        log.debug("%6.2f s  %s: cost %.8g, bound %.8g", took, step, self.record.cost, self.record.bound)
