"""Adaptive large neighbourhood search (Ropke and Pisinger): the operators that gain most get most of the time."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from dss.algebra.labels import SEQUENCE
from dss.arrays import Values
from dss.search.improvement.operators import OPERATORS, Operator, Proposal, SearchSpace, Task
from dss.search.incumbent import Incumbent
from dss.search.problem import Problem
from dss.search.strategy import log, log_step
from dss.solver.background import started
from dss.solver.highs import Highs
from dss.solver.options import Clock


@dataclass
class _Score:
    """An operator on one shape of neighbourhood. `gain` and `effort` are means in which later searches count more."""

    operator: Operator
    shape: str
    size: float
    effort: float
    gain: float = 0.0
    turns: int = 0
    last_used: float = 0.0
    total_gain: float = 0.0
    total_effort: float = 0.0

    def promise(self, gap: float, now: float) -> float:
        """Gain per effort. It grows while the operator is not tried, as the plan may have changed.

        `gap` is the part of the gap that falls to one decision.
        """
        hope = gap * self.size * (1.0 if self.turns < 2 else 2e-3 if self.operator.branches else 5e-4)
        return (self.gain + hope) / self.effort * (1 + max(0.0, now - self.last_used) / (8 * self.effort))


@dataclass(frozen=True)
class _Found:
    score: _Score
    plan: Values
    proposal: Proposal
    effort: float


class AdaptiveSearch:
    """Improves the incumbent. With no time limit, nothing here depends on the speed of the machine."""

    def __init__(self, problem: Problem, incumbent: Incumbent, operators: list[Operator] = OPERATORS) -> None:
        self._problem = problem
        self._incumbent = incumbent
        self._operators = operators
        self._parameters = problem.parameters.improvement
        self._decisions = max(problem.integers - len(problem.matrix.changeovers), 500)
        self._spent = 0.0
        self._turns = 0

    def run(self, clock: Clock, cores: Callable[[], int], patience: float = math.inf) -> None:
        """Ends once `patience` seconds of searching have closed next to nothing of the gap."""
        incumbent = self._incumbent
        running = list[Future[_Found]]()
        began = time.perf_counter()
        mark = incumbent.cost
        since = self._spent
        if clock.is_over or incumbent.values is None or not self._problem.needs_heuristics:
            return
        while True:
            while len(running) < cores() and self._spent - since < patience and not self._is_over(clock):
                running.append(started(self._next_search(clock)))
            if not running:
                break
            # In order of their start, the results lead to the same plan on every run.
            done = wait(running, return_when=FIRST_COMPLETED).done.pop() if clock.has_limit else running[0]
            running.remove(done)
            if not incumbent.is_within(incumbent.gap):  # else it was cut short, at a point that differs from run to run
                self._learn(done.result(), clock)
            if mark - incumbent.cost > self._parameters.progress * self._gap():
                mark = incumbent.cost
                since = self._spent
        log_step("neighbourhood search", began, incumbent)
        for each in self._scores:
            figures = each.operator.name, each.shape, each.turns, each.total_effort, each.total_gain, each.size
            log.debug("            %s by %s: %d searches in %.1f s gained %.6g; size %.0f", *figures)

    @cached_property
    def _space(self) -> SearchSpace:
        assert self._incumbent.values is not None
        return SearchSpace(self._problem, self._incumbent.values)

    @cached_property
    def _scores(self) -> list[_Score]:
        return [
            _Score(operator, shape, size, 0.3 if operator.branches else 0.02)
            for operator in self._operators
            if operator.applies(self._space)
            for size in operator.sizes(self._parameters)
            for shape in operator.shapes
        ]

    def _is_over(self, clock: Clock) -> bool:
        return clock.is_over or self._incumbent.is_within(self._incumbent.gap)

    def _gap(self) -> float:
        cost = self._incumbent.cost
        return max(1e-9, min(cost - self._incumbent.bound, 1 + 0.1 * abs(cost)))

    def _next_search(self, clock: Clock) -> partial[_Found]:
        score = max(self._scores, key=lambda each: each.promise(self._gap() / self._decisions, self._spent))
        plan = self._incumbent.values
        assert plan is not None
        score.turns += 1
        score.last_used = self._spent + score.effort
        self._turns += 1
        random = np.random.default_rng([self._turns, int(plan.sum()) % 1_000])
        neighbourhood = self._space.neighbourhoods.choose(score.shape, score.size, self._turns, random)
        return partial(self._search, score, Task(neighbourhood, plan, self._gap(), clock, random))

    def _search(self, score: _Score, task: Task) -> _Found:
        began = time.perf_counter()
        proposal = score.operator.search(self._space, task)
        effort = time.perf_counter() - began if task.clock.has_limit else proposal.work
        return _Found(score, task.plan, proposal, max(effort, 0.005))

    def _learn(self, found: _Found, clock: Clock) -> None:
        score = found.score
        before = self._incumbent.cost
        parameters = self._parameters
        self._merge(found.plan, found.proposal, clock)
        gain = before - self._incumbent.cost
        weight = 1 - parameters.memory if score.turns > 1 else 1.0
        score.gain += weight * (gain - score.gain)
        score.effort += weight * (found.effort - score.effort)
        score.total_gain += gain
        score.total_effort += found.effort
        self._spent += found.effort
        if score.operator.branches:
            was_easy = found.proposal.is_complete and found.effort < parameters.easy_seconds + self._spent / 50
            factor = parameters.larger if was_easy else parameters.smaller
            score.size = float(np.clip(score.size * factor, 10, 10 + self._problem.integers))

    def _merge(self, plan: Values, proposal: Proposal, clock: Clock) -> None:
        """Another search may have changed the plan meanwhile. If the two changes clash, the quantities give way."""
        incumbent = self._incumbent
        variables = proposal.variables
        columns = self._problem.matrix.columns
        before, after = plan[variables], proposal.values
        if after is None or incumbent.matrix.cost[variables] @ (before - after) <= 1e-9 * abs(incumbent.cost):
            return
        if incumbent.offer_change(variables, before, after) or clock.is_over:
            return
        best = incumbent.values
        assert best is not None
        is_held = columns.integer[variables] | np.isin(columns.kind[variables], SEQUENCE)
        values = best.copy()
        values[variables] = np.where(is_held & (np.abs(after - before) > 1e-6), np.floor(after + 1e-6), best[variables])
        part = self._space.model.take(variables[~is_held], values)
        if (solved := Highs(part.matrix, is_scaled=True).run(clock).values) is not None:
            incumbent.offer_change(variables, best[variables], part.completed(solved)[variables])
