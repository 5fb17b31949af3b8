"""How to solve, and the time that a solve has."""

from __future__ import annotations

import math
from dataclasses import dataclass
from time import monotonic

from dss.errors import UsageError, did_you_mean, shown
from dss.option_names import option
from dss.schema import OBJECTIVES
from dss.solver.cores import available_cores

_MOST_CORES = 8  # unless asked for; more searches at once mostly get in one another's way


@dataclass(frozen=True)
class Options:
    """The objective, limits and solver that a caller has asked for."""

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
            raise UsageError(f"Give only one of {option('objective')}, {option('maximize')} and {option('minimize')}.")
        if self.objective is not None and self.objective not in OBJECTIVES:
            hint = did_you_mean(self.objective, OBJECTIVES)
            known = ", ".join(OBJECTIVES)
            raise UsageError(f"{option('objective')} takes one of {known}, not {shown(self.objective)}{hint or '.'}")
        if "" in (self.maximize, self.minimize):
            raise UsageError(f"{option('maximize')} and {option('minimize')} take the name of a measure.")
        for name, value in (("time_limit", self.time_limit), ("diagnosis_limit", self.diagnosis_limit)):
            if value is not None and not 0 <= value < math.inf:
                raise UsageError(f"{option(name)} takes a number of seconds, 0 or more.")
        if not 0 <= self.gap <= 1:
            raise UsageError(f"{option('gap')} takes a fraction from 0 to 1, such as 0.01 for 1%.")
        if self.threads is not None and not 1 <= self.threads <= 1024:
            raise UsageError(f"{option('threads')} takes a number from 1 to 1024.")

    @property
    def cores(self) -> int:
        return self.threads or min(available_cores(), _MOST_CORES)

    def objective_name(self, of_settings: str) -> str:
        if self.maximize or self.minimize:
            return f"maximize {self.maximize}" if self.maximize else f"minimize {self.minimize}"
        return self.objective or of_settings


class Clock:
    """The time left for a search. Ctrl-C ends it, and every clock `within` it that was running then."""

    def __init__(self, seconds: float | None = None, within: Clock | None = None, spent: float = 0.0) -> None:
        self._deadline = monotonic() - spent + (math.inf if seconds is None else seconds)
        # The solve step may end a tenth or 2 s after its limit. Most of that is for finishing a plan.
        self._latest = self._deadline + (0 if seconds is None else max(0.1 * seconds, 2) * 0.8 - 0.4)
        self.root: Clock = within.root if within else self
        self.interrupted = False  # these two count on the root alone
        self.solver_seconds = 0.0
        self._whole: Clock | None = None
        self._outlasts_interrupt = False

    @property
    def left(self) -> float:
        if self.root.interrupted and not self._outlasts_interrupt:
            return 0.0
        own = max(0.0, self._deadline - monotonic())
        return min(own, self._whole.left) if self._whole else own

    @property
    def is_over(self) -> bool:
        return self.left == 0

    @property
    def has_limit(self) -> bool:
        return math.isfinite(self.left)

    def part(self, seconds: float = math.inf) -> Clock:
        """Ends when this one does, or sooner."""
        clock = Clock(seconds, self)
        clock._whole = self
        return clock

    def share(self, fraction: float) -> Clock:
        return self.part(self.left * fraction)

    def end_by(self, seconds: float = 0.0) -> None:
        self._deadline = min(self._deadline, monotonic() + seconds)

    def overtime(self) -> Clock:
        """For finishing a plan that is already found, a little past the limit; after Ctrl-C, only a moment."""
        clock = Clock(0.4 if self.root.interrupted else max(self.left, self.root._latest - monotonic()), self)
        clock._outlasts_interrupt = self.root.interrupted
        return clock
