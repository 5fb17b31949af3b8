"""Better plans, by searches in the surroundings of the best one. The ways that gain most get most of the time."""

from __future__ import annotations

import time
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Mask, Values
from dss.search.diving import BRIEF, dived
from dss.search.flips import Flips
from dss.search.parts import Part, Parts
from dss.search.record import Record
from dss.search.relaxation import Relaxation
from dss.search.surroundings import KINDS, Surroundings
from dss.solver.background import started
from dss.solver.highs import Highs
from dss.solver.options import Clock

_FLIPPED, _BRANCHED = 120, 40  # whole numbers in one search, at first
_PROGRESS = 0.02  # of the gap


@dataclass
class _Way:
    """`gain` and `effort` are those of its last searches, the later ones counting for more.

    flip: tries the switches, with all other whole numbers fixed.  loosen: the same with those divisible, and rounded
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
        return self.method in ("branch", "disputed")

    def promise(self, gap: float, now: float) -> float:
        """Gain per effort. It grows while the way is not tried, as the plan may have changed."""
        hope = gap * (self.hope if not self.turns else 2e-3 if self.branches else 1e-5)
        return (self.gain + hope) / self.effort * (1 + max(0.0, now - self.last_used) / (8 * self.effort))


@dataclass(frozen=True)
class _Found:
    way: _Way
    part: Part
    values: Values | None
    effort: float
    is_complete: bool


class Improver:
    """`tied` has a row for every link. With no time limit, nothing here depends on the speed of the machine."""

    def __init__(self, record: Record, tied: Matrix, tight: Relaxation | None, turns: int = 0) -> None:
        """`tight` is the relaxation, if cuts have strengthened it."""
        self._record, self._surroundings = record, Surroundings(record.matrix)
        self._relaxed = relaxed = tight.last.values if tight else None
        self._plain = Parts(tied)
        self._strong = Parts(tied.with_rows(tight.cuts)) if tight else self._plain
        self._is_whole, self._is_switch = tied.columns.integer, np.isin(np.arange(len(tied.columns)), tied.links.switch)
        methods = ["flip", "loosen"][: 1 + (self._is_whole & ~self._is_switch).any()] if len(tied.links) else []
        self._ways = [_Way(method, kind, _FLIPPED, 0.02) for method in methods for kind in KINDS]
        # Branch and bound pays where cuts have made the relaxation tight.
        self._ways += [_Way("branch", kind, _BRANCHED, 0.3, 0.01 if relaxed is None else 0.1) for kind in KINDS]
        self._ways += [] if relaxed is None else [_Way("disputed", "window", 8 * _BRANCHED, 0.2, 1.0)]
        self._spent, self._turns = 0.0, turns  # each turn has surroundings of its own

    def run(self, clock: Clock, cores: int, patience: float = np.inf) -> None:
        """Ends once `patience` seconds of searching have closed next to nothing of the gap."""
        record, running = self._record, list[Future[_Found]]()
        mark, since = record.cost, self._spent
        while True:
            while len(running) < cores and self._spent - since < patience and not clock.is_over:
                running.append(started(self._next_search(clock)))
            if not running:
                return
            # In order of their start, the results lead to the same plan on every run.
            done = wait(running, return_when=FIRST_COMPLETED).done.pop() if clock.has_limit else running[0]
            running.remove(done)
            if not record.is_within(record.gap):  # else it was cut short, at a point that differs from run to run
                self._learn(done.result(), clock)
            if mark - record.cost > _PROGRESS * self._gap():
                mark, since = record.cost, self._spent

    def _gap(self) -> float:
        return max(1e-9, min(self._record.cost - self._record.bound, 1 + abs(self._record.cost)))

    def _next_search(self, clock: Clock) -> partial[_Found]:
        way, values = max(self._ways, key=lambda way: way.promise(self._gap(), self._spent)), self._record.values
        assert values is not None
        way.turns, way.last_used, self._turns = way.turns + 1, self._spent + way.effort, self._turns + 1
        random = np.random.default_rng(self._turns)
        free = self._surroundings.choose(way.kind, way.size, self._turns, random)
        if way.method == "flip":
            free &= self._is_switch | ~self._is_whole
        if way.method == "disputed":
            assert self._relaxed is not None
            free &= ~self._is_whole | (np.abs(values - self._relaxed) > 0.01) | (random.random(len(free)) < 0.1)
        return partial(self._search, way, free, values, self._gap(), clock, random)

    def _search(
        self, way: _Way, free: Mask, values: Values, gap: float, clock: Clock, random: np.random.Generator
    ) -> _Found:
        """Runs beside others, so it reads nothing that they change."""
        began, part = time.perf_counter(), (self._strong if way.branches else self._plain).take(free, values)
        if way.branches:
            close = max(1e-6, _PROGRESS * gap * free.mean())
            solver = Highs(part.matrix, is_scaled=True, mip_abs_gap=close, **BRIEF)
            outcome = solver.run(clock.part(max(1.0, clock.left / 10)), values[part.variables])
            found, work, is_complete = outcome.values, solver.work, outcome.status == "optimal"
        else:
            (found, work), is_complete = self._flip(way, part, clock, random), True
        effort = time.perf_counter() - began if clock.has_limit else work
        return _Found(way, part, found, max(effort, 0.005), is_complete)

    def _flip(self, way: _Way, part: Part, clock: Clock, random: np.random.Generator) -> tuple[Values | None, float]:
        matrix, own, around = part.matrix, part.variables, self._surroundings
        switches, values = np.flatnonzero(self._is_switch[own]), part.around[own]
        flips = Flips(matrix, switches, values, clock)
        flips.run(around.material[own[switches]], around.place[own[switches]], around.usual(part.around)[own], random)
        found = flips.solved.values
        if way.method == "loosen" and found is not None and flips.solved.bound < matrix.objective(values):
            return dived(matrix.fixing(switches, found[switches].round()), clock), 2 * flips.solver.work
        return found, flips.solver.work

    def _learn(self, found: _Found, clock: Clock) -> None:
        way, before = found.way, self._record.cost
        if found.values is not None:
            self._merge(found.part, found.values, clock)
        weight = 0.4 if way.turns > 1 else 1.0
        way.gain += weight * (before - self._record.cost - way.gain)
        way.effort += weight * (found.effort - way.effort)
        self._spent += found.effort
        if way.branches:
            was_easy = found.is_complete and found.effort < 0.5 + self._spent / 50
            way.size = float(np.clip(way.size * (1.3 if was_easy else 0.8), 10, 10 + self._is_whole.sum()))

    def _merge(self, part: Part, values: Values, clock: Clock) -> None:
        """Another search may have changed the plan meanwhile. If the two changes clash, the quantities give way."""
        record, proposal = self._record, part.completed(values)
        best, gain = record.values, record.matrix.cost @ (part.around - proposal)
        assert best is not None
        if gain <= 1e-9 * abs(record.cost):
            return
        is_decided = self._is_whole & (np.abs(proposal - part.around) > 0.5)
        if not record.offer(np.where(is_decided, proposal, best + proposal - part.around)) and best is not part.around:
            free = ~self._is_whole & np.isin(np.arange(len(best)), part.variables)
            again = self._plain.take(free, np.where(is_decided, proposal.round(), best))
            if (solved := Highs(again.matrix, is_scaled=True).run(clock).values) is not None:
                record.offer(again.completed(solved))
        if record.matrix.objective(proposal) < record.cost:
            record.offer(proposal)
