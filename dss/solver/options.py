"""How to solve, and the time that a solve has."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

from dss.errors import UsageError, did_you_mean, shown
from dss.schema import OBJECTIVES


@dataclass(frozen=True)
class Options:
    objective: str | None = None
    maximize: str | None = None
    minimize: str | None = None
    time_limit: float | None = None
    gap: float = 1e-4
    threads: int | None = None
    solver: str = "highs"
    ranges: bool = False
    diagnosis_limit: float = 30.0

    def __post_init__(self) -> None:
        if sum(each is not None for each in (self.objective, self.maximize, self.minimize)) > 1:
            raise UsageError("give only one of --objective, --maximize and --minimize")
        if self.objective is not None and self.objective not in OBJECTIVES:
            hint = did_you_mean(self.objective, OBJECTIVES)
            raise UsageError(f"--objective {shown(self.objective)} is not one of {', '.join(OBJECTIVES)}{hint}")
        if "" in (self.maximize, self.minimize):
            raise UsageError("--maximize and --minimize take the name of a measure")
        for flag, value in (("--time-limit", self.time_limit), ("--diagnosis-limit", self.diagnosis_limit)):
            if value is not None and not 0 <= value < math.inf:
                raise UsageError(f"{flag} takes a number of seconds, 0 or more")
        if not 0 <= self.gap <= 1:
            raise UsageError("--gap takes a fraction from 0 to 1, such as 0.01 for 1%")
        if self.threads is not None and not 1 <= self.threads <= 1024:
            raise UsageError("--threads takes a number from 1 to 1024")

    def objective_name(self, of_settings: str) -> str:
        if self.maximize or self.minimize:
            return f"maximize {self.maximize}" if self.maximize else f"minimize {self.minimize}"
        return self.objective or of_settings


class Clock:
    """The time left for a search. Ctrl-C ends it, and every clock `within` it that was running then."""

    def __init__(self, seconds: float | None = None, within: Clock | None = None) -> None:
        self._deadline = time.monotonic() + (math.inf if seconds is None else seconds)
        self.root: Clock = within.root if within else self
        self.interrupted = False  # these two count on the root alone
        self.solver_seconds = 0.0
        self._outlasts_interrupt = False

    @property
    def left(self) -> float:
        if self.root.interrupted and not self._outlasts_interrupt:
            return 0.0
        return max(0.0, self._deadline - time.monotonic())

    @property
    def is_over(self) -> bool:
        return self.left == 0

    def part(self, seconds: float) -> Clock:
        return Clock(min(seconds, self.left), self)

    def overtime(self, seconds: float) -> Clock:
        """For finishing a plan that is already found, even past the limit; after Ctrl-C, only a moment."""
        clock = Clock(0.4 if self.root.interrupted else max(seconds, self.left), self)
        clock._outlasts_interrupt = self.root.interrupted
        return clock
