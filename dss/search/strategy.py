"""What construction heuristics and bounds have in common."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from dss.search.incumbent import Incumbent
from dss.search.problem import Problem
from dss.solver.options import Clock

log = logging.getLogger("dss.search")


class Level(NamedTuple):
    """The whole model or a coarse one, with its incumbent."""

    problem: Problem
    incumbent: Incumbent

    @property
    def clock(self) -> Clock:
        return self.incumbent.clock


@dataclass(frozen=True)
class Strategy:
    """One way to a plan or a bound. `run` hands what it finds to the incumbent."""

    name: str
    applies: Callable[[Problem, Incumbent], bool]
    run: Callable[[Problem, Incumbent, Clock], object]


def run_all(strategies: Iterable[Strategy], problem: Problem, incumbent: Incumbent, clock: Clock) -> None:
    for strategy in strategies:
        if not clock.is_over and strategy.applies(problem, incumbent):
            began = time.perf_counter()
            strategy.run(problem, incumbent, clock)
            log_step(strategy.name, began, incumbent)


def log_step(name: str, began: float, incumbent: Incumbent) -> None:
    now = time.perf_counter()
    figures = now - incumbent.began, name, now - began, incumbent.cost, incumbent.bound
    log.debug("%6.2f s  %s took %.2f s: cost %.8g, bound %.8g", *figures)
