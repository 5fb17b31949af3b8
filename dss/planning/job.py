"""What is asked of the solver, on which inputs."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from dss import progress
from dss.database.runs import Record
from dss.database.snapshot import Snapshot
from dss.errors import Problem
from dss.inputs.checks import checked_inputs
from dss.inputs.terms import objective_measure, require_measure
from dss.inputs.values import Inputs
from dss.option_names import command
from dss.schema.result_tables import STEPS
from dss.search.search import Search
from dss.solver import highs
from dss.solver.options import Options

if TYPE_CHECKING:
    from dss.planning.rule_source import RuleSource
    from dss.planning.start import Start

_MOST_SHOWN = 10


@dataclass
class Job:
    """What is asked, and the seconds that each step has taken so far."""

    snapshot: Snapshot
    options: Options
    kind: str = "optimize"
    details: Record = field(default_factory=dict)  # stored with the options
    seconds: dict[str, float] = field(default_factory=lambda: dict.fromkeys(STEPS, 0.0))
    started_at: str = field(default_factory=lambda: datetime.now(UTC).isoformat(timespec="seconds"))
    name: str | None = None  # of the runs
    rules: RuleSource | None = None
    start: Start | None = None
    search: Search = field(init=False)
    problems: dict[str, list[Problem]] = field(default_factory=dict)  # the warnings and notices, by scenario

    def __post_init__(self) -> None:
        self.search = Search(self.options)
        self.solver_version = highs.version()
        if self.options.solver != "highs":
            from dss.solver.others import solver_version

            self.solver_version = solver_version(self.options)

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[name] += time.perf_counter() - started

    def inputs(self, scenario: str, *, warn: bool = True) -> Inputs:
        progress.show("checking the data")
        with self.step("check"):
            inputs, problems = checked_inputs(self.snapshot, scenario)
        self.problems[scenario] = problems
        if measure := objective_measure(self.objective(inputs)):
            require_measure(inputs, measure)
        for problem in problems[:_MOST_SHOWN] if warn else ():
            progress.notice(f"{problem.severity}: {problem}")
        if warn and len(problems) > _MOST_SHOWN:
            progress.notice(
                f"warning: There are {len(problems) - _MOST_SHOWN:,} more. To see all, use {command('check')}."
            )
        if self.rules:
            progress.show("reading the own rules")
            with self.step("build"):
                self.rules.add_to(inputs)
        return inputs

    def objective(self, inputs: Inputs) -> str:
        return self.options.objective_name(inputs.objective)
