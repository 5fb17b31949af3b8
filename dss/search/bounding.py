"""The work on the bound. Under a time limit it has a core of its own, while the others work on the plan.

With no limit the two take turns, so that every run gives the same plan.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from typing import Self

from dss.search.branch_and_bound import BRANCH_AND_BOUND, ROOT_NODE
from dss.search.lower_bounds import FIRST_BOUNDS, STRONGER_BOUNDS
from dss.search.strategy import Level, Strategy, run_all
from dss.solver.background import started
from dss.solver.options import Clock


class Bounding:
    """Runs the bounds of the `full` model, after those of a `coarse` one if there is one.

    Each step is given something to do `meanwhile`, which it calls only if it runs on another core.
    """

    def __init__(self, full: Level, coarse: Level | None) -> None:
        self._full = full
        self._coarse = coarse
        self._first = coarse or full
        problem = full.problem
        has_cores = full.clock.has_limit and problem.options.cores > 1
        self.is_concurrent = has_cores and problem.needs_heuristics and not problem.is_decomposed
        self._running: list[Future[None]] = []
        self._until_relaxed = full.clock.part()

    def __enter__(self) -> Self:
        if self.is_concurrent:
            self._then(self._relax)
            self._then(lambda: self._run(STRONGER_BOUNDS[:1], self._first))
        return self

    def __exit__(self, kind: object, *details: object) -> None:
        if kind is not None:
            self._full.clock.end_by()
        for each in self._running:
            each.result()

    def free_cores(self) -> int:
        return self._full.problem.options.cores - any(not each.done() for each in self._running)

    def relax(self, guided: Level, meanwhile: Callable[[Clock], object]) -> None:
        """Ends once the first bounds are found, and hands their relaxation to the level that is to follow it."""
        if self.is_concurrent:
            meanwhile(self._until_relaxed)
            self._running[0].result()
        else:
            self._relax()
        own = self._first.problem
        other = guided.problem
        if own is not other:
            other.relaxation = own.relaxation
            other.relaxed = own.relaxed
            other.relaxation_seconds = own.relaxation_seconds
            guided.incumbent.prove(self._first.incumbent.bound)

    def prove_coarsely(self, meanwhile: Callable[[], object]) -> None:
        """`meanwhile` is called in any case."""
        if (coarse := self._coarse) and self.is_concurrent:
            self._then(lambda: self._run([*STRONGER_BOUNDS[1:], ROOT_NODE], coarse))
        meanwhile()
        if coarse and not self.is_concurrent:
            self._run([*STRONGER_BOUNDS, ROOT_NODE], coarse)

    def prove(self, meanwhile: Callable[[Clock], object]) -> None:
        """Ends once nothing more can be proved."""
        problem = self._full.problem
        strategies = [*FIRST_BOUNDS, *STRONGER_BOUNDS, BRANCH_AND_BOUND]
        if self._coarse:
            growth = len(problem.matrix.rows) / len(self._coarse.problem.matrix.rows)
            problem.relaxation_seconds = max(
                problem.relaxation_seconds, self._coarse.problem.relaxation_seconds * growth**3
            )
        if not self.is_concurrent:
            self._run(strategies, self._full)
            return
        until_proved = self._full.clock.part()
        self._then(lambda: self._run(strategies, self._full))
        self._running[-1].add_done_callback(lambda _: until_proved.end_by())
        meanwhile(until_proved)
        self._running[-1].result()

    def _relax(self) -> None:
        try:
            self._run(FIRST_BOUNDS, self._first)
        finally:
            self._until_relaxed.end_by()

    def _run(self, strategies: list[Strategy], level: Level) -> None:
        run_all(strategies, *level, level.clock)

    def _then(self, work: Callable[[], None]) -> None:
        """After the work that was given before."""
        before = self._running[-1:]

        def in_turn() -> None:
            for each in before:
                each.result()
            work()

        self._running.append(started(in_turn))
