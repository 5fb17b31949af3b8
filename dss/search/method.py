"""The search for whole numbers: bound, strengthen, first plan, improve, prove. It can be stopped at any time."""

from __future__ import annotations

import logging
import time
from dataclasses import replace
from functools import cached_property

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Values
from dss.search import branch_and_bound
from dss.search.bounds import big_m
from dss.search.bounds.big_m_values import BigMValues
from dss.search.bounds.relaxation import Relaxation
from dss.search.coarse_model import coarse_model
from dss.search.construction import heuristics
from dss.search.improvement.adaptive_search import AdaptiveSearch
from dss.search.incumbent import Incumbent
from dss.solver.background import started
from dss.solver.highs import Highs
from dss.solver.options import Options

log = logging.getLogger(__name__)

_SMALL = 20_000  # entries; up to here cuts and branch and bound are quick
_FEW = 60  # whole numbers that branch and bound needs no help with
_NEAR, _FAR = 0.01, 0.2  # gaps


class Steps:
    """`upper` stands in for the big-M values. `near` has solved the relaxation of a like model."""

    def __init__(
        self, incumbent: Incumbent, options: Options, upper: Values | None = None, near: Highs | None = None
    ) -> None:
        self.incumbent, self.near = incumbent, near
        self.unlimited: Index | None = None  # the quantities that a proof lacked a bound for
        self._options, self._clock, self._matrix, self._given = options, incumbent.clock, incumbent.matrix, upper
        self._is_small = len(self._matrix.rows.row) <= _SMALL
        self._relaxing = 0.0  # seconds that the relaxation takes; with no time limit, a count that stands for them
        self._began = time.perf_counter()

    def run(self, start: Values | None) -> None:
        is_helped = self._options.solver == "highs" and self._matrix.columns.integer.sum() > _FEW
        mip = self._plan_roughly(start) if is_helped and self._given is None else None
        if mip is None:
            mip = self._find_first_plan(start, is_helped)
        if is_helped and self.incumbent.values is not None:
            self._improve_and_prove(mip)
        else:
            self._prove(branch_and_bound.CAREFULLY)

    def find_big_m(self) -> None:
        """For a model file: a plan is sought only if the big-M constraints need one."""
        if len(self.bounds.loose):
            self._is_small = False  # cuts would not help
            self._find_first_plan(None, False)
            self.bounds.tighten(self._relaxation.last, self.incumbent.cost, self._clock)

    @cached_property
    def bounds(self) -> BigMValues:
        return BigMValues(self._matrix, self._given)

    @cached_property
    def _relaxation(self) -> Relaxation:
        began, clock = time.perf_counter(), self._clock
        relaxation = Relaxation(self.incumbent, self.bounds.upper, self._options.cores, self.near)
        self.near = relaxation.solver
        self._relaxing = time.perf_counter() - began if clock.has_limit else relaxation.solver.work
        self._leave_time_for_duals()
        if self._is_small:
            relaxation.strengthen(clock.share(0.25))
        self._log("bound")
        return relaxation

    def _leave_time_for_duals(self) -> None:
        """Their program is harder than the relaxation, the more so the larger. It may not take most of the time."""
        needed = self._relaxing * (2 + len(self._matrix.rows.row) / 1e5)
        if (searching := self._clock.overtime().left - needed) > 0.6 * self._clock.left:
            self._clock.end_by(searching)

    def _find_first_plan(self, start: Values | None, is_wanted: bool) -> Matrix:
        """Gives the model with a row for each big-M constraint."""
        incumbent, clock, relaxation, bounds = self.incumbent, self._clock, self._relaxation, self.bounds
        mip = bounds.with_rows(relaxation.last.values, start)
        if relaxation.first.status == "infeasible":
            return mip
        if start is not None and heuristics.from_start(incumbent, mip, start, clock.share(0.5)):
            self._log("start")
            if self._relaxing > 1 or incumbent.is_within(_NEAR / 20):  # else a plan of our own is cheap to try as well
                return mip
        if not is_wanted and (incumbent.values is not None or not len(bounds.loose)):
            return mip
        if relaxation.last.duals is not None:
            may_round = self._is_small or not len(mip.carryovers)  # all at once, it cannot see what changeovers take
            is_rounded = may_round and heuristics.by_rounding(incumbent, mip, relaxation, clock.share(0.7))
            if self._is_small or not (is_rounded and incumbent.is_within(_FAR)):
                heuristics.by_diving(incumbent, mip, relaxation, clock.share(0.8))
            if incumbent.values is None and not self._is_small:
                heuristics.by_doing_little(incumbent, mip, clock)
        if incumbent.values is None and not clock.is_over:
            generous = big_m.generous_bound(self._matrix) if len(bounds.loose) else 0.0
            mip = bounds.with_rows(relaxation.last.values, least=generous)
            heuristics.by_branching(incumbent, mip.with_rows(relaxation.cuts), clock, generous)
        self._log("first plan")
        return mip

    def _plan_roughly(self, start: Values | None) -> Matrix | None:
        """Searches the coarse model, if there is one. Its first plan gets the details meanwhile, and its best after."""
        incumbent, clock, model = self.incumbent, self._clock, coarse_model(self._matrix)
        if model is None:
            return None
        options = replace(self._options, threads=max(1, self._options.cores - 1))  # one core adds the details
        coarse = Steps(Incumbent(model, max(incumbent.gap / 10, 1e-3), clock.share(0.75), bounds=incumbent), options)
        coarse_mip = coarse._find_first_plan(start, True)
        if (first := coarse.incumbent.values) is None:
            return None
        mip, lacks_rules = self.bounds.with_rows(first, start), len(model.rows) < len(self._matrix.rows)
        coarse._clock.end_by(clock.left * 0.5)
        self._relaxing = coarse._relaxing * (len(self._matrix.rows) / len(model.rows)) ** 3

        def meanwhile() -> None:
            heuristics.from_coarse(incumbent, mip, model, first, clock.share(0.8), quickly=True)
            self._log("first plan")
            if not lacks_rules:  # then the whole relaxation is no harder
                incumbent.prove(self._relaxation.first.bound)

        early = started(meanwhile)
        if self._options.cores == 1 or not clock.has_limit or lacks_rules:
            early.result()
        if lacks_rules and _NEAR / 2 * abs(coarse.incumbent.cost) < incumbent.cost - coarse.incumbent.cost < np.inf:
            return mip  # those rules matter, so a better coarse plan may well be a worse one
        coarse._improve_and_prove(coarse_mip, is_coarse=True)
        early.result()
        if (best := coarse.incumbent.values) is not None and best is not first:
            mip = self.bounds.with_rows(first, start, best)
            heuristics.from_coarse(
                incumbent, mip, model, best, clock.share(0.7), quickly=clock.left < 10 * self._relaxing
            )
        self._log("details")
        return None if incumbent.values is None else mip

    def _improve_and_prove(self, mip: Matrix, is_coarse: bool = False) -> None:
        """All cores improve the plan while that pays well. Under a time limit, all but one go on during the proof."""
        incumbent, clock, cores = self.incumbent, self._clock, self._options.cores
        if clock.is_over:
            return
        tight = self._relaxation if self._is_small else None
        improver, is_shared = AdaptiveSearch(incumbent, mip, tight), clock.has_limit and cores > 1
        patience = max(0.1, 2 * self._relaxing, self._matrix.columns.integer.sum() / 2_000)
        if not is_shared:
            if incumbent.is_within(_NEAR):
                self._prove(
                    branch_and_bound.BRISKLY | {"mip_max_nodes": 1_000}
                )  # from so near, this often ends the matter
            improver.run(clock.share(0.7), cores, patience * (1 if self._is_small else 2 if is_coarse else 4))
        elif not (self._is_small or incumbent.is_within(_NEAR)):
            improver.run(clock.share(0.3), cores, patience)
        self._log("improved")

        beside = clock.part(np.inf if is_shared else 0)
        others = started(lambda: improver.run(beside, cores - 1))
        if is_coarse:
            self._prove(branch_and_bound.AT_THE_ROOT)
        elif self._is_small:
            self._prove(
                branch_and_bound.WITHOUT_HEURISTICS
                if is_shared or incumbent.is_within(2 * _NEAR)
                else branch_and_bound.CAREFULLY
            )
        else:
            self._prove(branch_and_bound.BRISKLY if incumbent.is_within(2 * _NEAR) else branch_and_bound.AT_LARGE)
        if clock.has_limit and not is_coarse and not clock.is_over:
            # The proof has given up, so its core improves too: to the end, if it was for lack of time.
            AdaptiveSearch(incumbent, mip, tight, turns=1_000).run(
                clock, 1, np.inf if self.unlimited is None else patience
            )
        beside.end_by()
        others.result()
        self._log("improved")

    def _prove(self, settings: branch_and_bound.Settings) -> None:
        """A large model is strengthened first. It gets no further than its time is likely to reach."""
        incumbent, clock = self.incumbent, self._clock

        def has_time_for(relaxations: float) -> bool:
            return clock.left > (0 if incumbent.values is None or self._is_small else relaxations * self._relaxing)

        if not has_time_for(1.5):
            return
        relaxation = self._relaxation
        if not self._is_small:
            relaxation.add_lagrangian_cuts(clock, self._relaxing if clock.has_limit else 0.0)
            self._log("strengthened")
        if has_time_for(20):
            self.bounds.tighten(relaxation.last, incumbent.cost, clock)
            cuts = Constraints.stacked([relaxation.cuts_for(self._options.solver), self.bounds.implied])
            try:
                branch_and_bound.prove(incumbent, self.bounds.upper, cuts, self._options, settings)
            except big_m.NoBound as fault:
                self.unlimited = None if clock.is_over else fault.variables
            self._log("proved")

    def _log(self, step: str) -> None:
        took = time.perf_counter() - self._began
        log.debug("%6.2f s  %s: cost %.8g, bound %.8g", took, step, self.incumbent.cost, self.incumbent.bound)
