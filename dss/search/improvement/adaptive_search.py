"""Better plans, by searches in the neighbourhoods of the best one. The ways that gain most get most of the time."""

from __future__ import annotations

import time
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Mask, Values
from dss.search.bounds.relaxation import Relaxation
from dss.search.construction.diving import BRIEF, dived
from dss.search.improvement.local_search import LocalSearch
from dss.search.improvement.neighbourhoods import KINDS, Neighbourhoods
from dss.search.incumbent import Incumbent
from dss.search.subproblem import Subproblem, Subproblems
from dss.solver.background import started
from dss.solver.highs import Highs
from dss.solver.options import Clock

_FLIPPED, _BRANCHED = 120, 40  # whole numbers in one search, at first
_PROGRESS = 0.02  # of the gap


@dataclass
class _Operator:
    """`gain` and `effort` are those of its last searches, the later ones counting for more.

    flip: tries the indicators, with all other whole numbers fixed.  loosen: the same with those divisible, and rounded
    afterwards.  branch: branch and bound.  disputed: the same, on what the relaxation would decide otherwise.
    """

    method: str
    kind: str
    size: float
    effort: float
    hope: float = 0.01  # the share of the gap that its first search may close
    gain: float = 0.0
    turns: int = 0
    last_used: float = 0.0

    @property
    def branches(self) -> bool:
        return self.method in ("branch", "rins")

    def promise(self, gap: float, now: float) -> float:
        """Gain per effort. It grows while the way is not tried, as the plan may have changed."""
        hope = gap * (self.hope if not self.turns else 2e-3 if self.branches else 1e-5)
        return (self.gain + hope) / self.effort * (1 + max(0.0, now - self.last_used) / (8 * self.effort))


@dataclass(frozen=True)
class _Found:
    operator: _Operator
    part: Subproblem
    values: Values | None
    effort: float
    is_complete: bool


class AdaptiveSearch:
    """Adaptive large neighbourhood search. With no time limit, nothing here depends on the speed of the machine."""

    def __init__(self, incumbent: Incumbent, mip: Matrix, tight: Relaxation | None, turns: int = 0) -> None:
        """`tight` is the relaxation, if cuts have strengthened it."""
        self._incumbent, self._neighbourhoods = incumbent, Neighbourhoods(incumbent.matrix)
        self._relaxed = relaxed = tight.last.values if tight else None
        self._plain = Subproblems(mip)
        self._strong = Subproblems(mip.with_rows(tight.cuts)) if tight else self._plain
        self._is_whole, self._is_indicator = (
            mip.columns.integer,
            np.isin(np.arange(len(mip.columns)), mip.big_m.indicator),
        )
        methods = ["flip", "loosen"][: 1 + (self._is_whole & ~self._is_indicator).any()] if len(mip.big_m) else []
        self._operators = [_Operator(method, kind, _FLIPPED, 0.02) for method in methods for kind in KINDS]
        # Branch and bound pays where cuts have made the relaxation tight.
        self._operators += [
            _Operator("branch", kind, _BRANCHED, 0.3, 0.01 if relaxed is None else 0.1) for kind in KINDS
        ]
        self._operators += [] if relaxed is None else [_Operator("rins", "window", 8 * _BRANCHED, 0.2, 1.0)]
        self._spent, self._turns = 0.0, turns  # each turn has neighbourhoods of its own

    def run(self, clock: Clock, cores: int, patience: float = np.inf) -> None:
        """Ends once `patience` seconds of searching have closed next to nothing of the gap."""
        incumbent, running = self._incumbent, list[Future[_Found]]()
        mark, since = incumbent.cost, self._spent
        while True:
            while len(running) < cores and self._spent - since < patience and not clock.is_over:
                running.append(started(self._next_search(clock)))
            if not running:
                return
            # In order of their start, the results lead to the same plan on every run.
            done = wait(running, return_when=FIRST_COMPLETED).done.pop() if clock.has_limit else running[0]
            running.remove(done)
            if not incumbent.is_within(incumbent.gap):  # else it was cut short, at a point that differs from run to run
                self._learn(done.result(), clock)
            if mark - incumbent.cost > _PROGRESS * self._gap():
                mark, since = incumbent.cost, self._spent

    def _gap(self) -> float:
        return max(1e-9, min(self._incumbent.cost - self._incumbent.bound, 1 + abs(self._incumbent.cost)))

    def _next_search(self, clock: Clock) -> partial[_Found]:
        operator, values = (
            max(self._operators, key=lambda operator: operator.promise(self._gap(), self._spent)),
            self._incumbent.values,
        )
        assert values is not None
        operator.turns, operator.last_used, self._turns = (
            operator.turns + 1,
            self._spent + operator.effort,
            self._turns + 1,
        )
        random = np.random.default_rng(self._turns)
        free = self._neighbourhoods.choose(operator.kind, operator.size, self._turns, random)
        if operator.method == "flip":
            free &= self._is_indicator | ~self._is_whole
        if operator.method == "rins":
            assert self._relaxed is not None
            free &= ~self._is_whole | (np.abs(values - self._relaxed) > 0.01) | (random.random(len(free)) < 0.1)
        return partial(self._search, operator, free, values, self._gap(), clock, random)

    def _search(
        self, operator: _Operator, free: Mask, values: Values, gap: float, clock: Clock, random: np.random.Generator
    ) -> _Found:
        """Runs beside others, so it reads nothing that they change."""
        began, part = time.perf_counter(), (self._strong if operator.branches else self._plain).take(free, values)
        if operator.branches:
            close = max(1e-6, _PROGRESS * gap * free.mean())
            solver = Highs(part.matrix, is_scaled=True, mip_abs_gap=close, **BRIEF)
            outcome = solver.run(clock.part(max(1.0, clock.left / 10)), values[part.variables])
            found, work, is_complete = outcome.values, solver.work, outcome.status == "optimal"
        else:
            (found, work), is_complete = self._flip(operator, part, clock, random), True
        effort = time.perf_counter() - began if clock.has_limit else work
        return _Found(operator, part, found, max(effort, 0.005), is_complete)

    def _flip(
        self, operator: _Operator, part: Subproblem, clock: Clock, random: np.random.Generator
    ) -> tuple[Values | None, float]:
        matrix, own, around = part.matrix, part.variables, self._neighbourhoods
        indicators, values = np.flatnonzero(self._is_indicator[own]), part.around[own]
        flips = LocalSearch(matrix, indicators, values, clock)
        flips.run(
            around.material[own[indicators]], around.place[own[indicators]], around.usual(part.around)[own], random
        )
        found = flips.solved.values
        if operator.method == "loosen" and found is not None and flips.solved.bound < matrix.objective(values):
            return dived(matrix.fixing(indicators, found[indicators].round()), clock), 2 * flips.solver.work
        return found, flips.solver.work

    def _learn(self, found: _Found, clock: Clock) -> None:
        operator, before = found.operator, self._incumbent.cost
        if found.values is not None:
            self._merge(found.part, found.values, clock)
        weight = 0.4 if operator.turns > 1 else 1.0
        operator.gain += weight * (before - self._incumbent.cost - operator.gain)
        operator.effort += weight * (found.effort - operator.effort)
        self._spent += found.effort
        if operator.branches:
            was_easy = found.is_complete and found.effort < 0.5 + self._spent / 50
            operator.size = float(np.clip(operator.size * (1.3 if was_easy else 0.8), 10, 10 + self._is_whole.sum()))

    def _merge(self, part: Subproblem, values: Values, clock: Clock) -> None:
        """Another search may have changed the plan meanwhile. If the two changes clash, the quantities give way."""
        incumbent, proposal = self._incumbent, part.completed(values)
        best, gain = incumbent.values, incumbent.matrix.cost @ (part.around - proposal)
        assert best is not None
        if gain <= 1e-9 * abs(incumbent.cost):
            return
        is_decided = self._is_whole & (np.abs(proposal - part.around) > 0.5)
        if (
            not incumbent.offer(np.where(is_decided, proposal, best + proposal - part.around))
            and best is not part.around
        ):
            free = ~self._is_whole & np.isin(np.arange(len(best)), part.variables)
            again = self._plain.take(free, np.where(is_decided, proposal.round(), best))
            if (solved := Highs(again.matrix, is_scaled=True).run(clock).values) is not None:
                incumbent.offer(again.completed(solved))
        if incumbent.matrix.objective(proposal) < incumbent.cost:
            incumbent.offer(proposal)
