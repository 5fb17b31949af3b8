"""The calls of `Database` that solve."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dss.api.arguments import Rules, checked_keywords, require, run_number
from dss.api.run import Run
from dss.api.tables import Tables
from dss.database.address import Target
from dss.database.runs import checked_name, store_runs
from dss.errors import UsageError, shown
from dss.inputs.cells import fault
from dss.option_names import option
from dss.schema import INPUT_TABLES

if TYPE_CHECKING:
    from dss.planning.job import Job
    from dss.planning.solved import Solved
    from dss.solver.options import Options
    from dss.studies.compare import Comparison
    from dss.studies.hedge import Hedge
    from dss.studies.relax import Round
    from dss.studies.safety_stock import Placement
    from dss.studies.sweep import Sweep


class Solving(Tables):
    """The part of `Database` that solves. A call that plans hands its `locals()` to `_job`, which picks the options."""

    @checked_keywords
    def optimize(
        self,
        scenario: str = "base",
        *,
        freeze: tuple[int, int] | str | None = None,
        write_model: Target | None = None,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: int | None = None,
        rules: Rules | None = None,
        name: str | None = None,
    ) -> Run:
        """Checks the data, solves, and stores a run, whether or not it finds a plan.

        Args:
            scenario: The scenario to plan.
            freeze: A run and a period, as (1, 4) or "1:4". That run's decisions up to that period are kept.
            write_model: A file ending in .lp or .mps, to which the model is also written.
            objective: "profit", "discounted_profit", "cost" or "revenue". Default: `settings.objective`.
            maximize: In place of `objective`, a measure whose total is to be as large as possible.
            minimize: In place of `objective`, a measure whose total is to be as small as possible.
            time_limit: The seconds after which a solve stops with its best plan. Default: `settings.time_limit`.
            gap: Stop once the plan is proved to be within this fraction of the best. Default: `settings.gap`,
                or else 0.0001.
            threads: The number of threads that the search may use.
            solver: "highs", or any other solver that Pyomo drives.
            ranges: Work out the range in which each dual holds, even where that is slow.
            diagnosis_limit: The seconds allowed for finding out why there is no plan.
            start: The number of a run whose decisions the search starts from.
            rules: A function that adds own rules to a Pyomo block, or the path of a file that defines `rules(m)`.
            name: What to call the run, such as "week 12, agreed with sales".
        """
        arguments = dict(locals())
        from dss.planning.solving import solve

        model_file = None if write_model is None else Path(write_model)
        if model_file and model_file.suffix.lower() not in (".lp", ".mps"):
            raise UsageError(f"{option('write_model')} takes a file whose name ends in .lp or .mps.")
        if freeze is None:
            job = self._job(arguments)
            return self._stored(job, solve(job, job.inputs(scenario), model_file=model_file))
        from dss.studies.freeze import replan

        run_id, through = _run_and_period(freeze)
        job = self._job(arguments, frozen_run=run_id, frozen_through=through)
        return self._stored(job, replan(job, job.inputs(scenario), self.run(run_id), through, model_file))

    @checked_keywords
    def model(
        self,
        scenario: str = "base",
        *,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: int | None = None,
        rules: Rules | None = None,
    ) -> Any:
        """Builds the whole plan as a Pyomo `ConcreteModel`, for any solver. Stores nothing.

        Args:
            scenario: The scenario to build.
            objective, maximize, minimize, time_limit, gap, threads, solver, ranges, diagnosis_limit, start, rules:
                As in `optimize`.
        """
        job = self._job(locals())
        from dss.planning.solving import pyomo_model

        return pyomo_model(job, job.inputs(scenario))

    @checked_keywords
    def hedge(
        self,
        through: int,
        *,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: int | None = None,
        rules: Rules | None = None,
        name: str | None = None,
    ) -> Hedge:
        """Finds first decisions that do best on average over the scenarios with a probability. Stores a run for each.

        Args:
            through: The last period in which all scenarios share their decisions.
            objective, maximize, minimize, time_limit, gap, threads, solver, ranges, diagnosis_limit, start, rules:
                As in `optimize`.
            name: What to call the runs.
        """
        require(through >= 1, f"{option('hedge')} takes the number of a period, 1 or more.")
        job = self._job(locals(), "hedge", hedged_through=through)
        from dss.studies.hedge import hedge

        return hedge(self._store, job, through)

    @checked_keywords
    def roll(
        self,
        window: int,
        step: int,
        scenario: str = "base",
        *,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: int | None = None,
        rules: Rules | None = None,
        name: str | None = None,
    ) -> Run:
        """Plans with a rolling horizon, and stores one run over all periods.

        Args:
            window: The number of periods that each solve plans.
            step: The number of those that are kept before the window moves on.
            scenario: The scenario to plan.
            objective, maximize, minimize, time_limit, gap, threads, solver, ranges, diagnosis_limit, start, rules:
                As in `optimize`.
            name: What to call the run.
        """
        require(1 <= step <= window, f"{option('step')} takes a number from 1 to that of {option('window')}.")
        job = self._job(locals(), "roll", window=window, step=step)
        from dss.studies.roll import roll

        return self._stored(job, roll(job, job.inputs(scenario), window, step))

    @checked_keywords
    def relax(
        self,
        percent: float = 5,
        rounds: int = 3,
        scenario: str = "base",
        *,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: int | None = None,
        rules: Rules | None = None,
    ) -> list[Round]:
        """Raises the sale limits that bind, round after round. Stores a run for each round, and for the start.

        Args:
            percent: By how many percent each round raises those limits.
            rounds: The largest number of rounds.
            scenario: The scenario to start from.
            objective, maximize, minimize, time_limit, gap, threads, solver, ranges, diagnosis_limit, start, rules:
                As in `optimize`.
        """
        require(0 < percent <= 1_000, f"{option('percent')} takes a number above 0, up to 1000.")
        require(1 <= rounds <= 100, f"{option('rounds')} takes a number from 1 to 100.")
        job = self._job(locals(), "relax", percent=percent)
        from dss.studies.relax import relax

        return relax(self._store, job, scenario, percent, rounds)

    @checked_keywords
    def sweep(
        self,
        scenario: str | None = None,
        vary: Sequence[str] | str = (),
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        resume: int | None = None,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: None = None,
        rules: None = None,
    ) -> Sweep:
        """Solves a scenario for a grid of values of its steps, and stores each case as it finishes.

        Args:
            scenario: The scenario whose steps are varied.
            vary: The grid's axes, each as "STEP.COLUMN=FROM:TO:COUNT" or "STEP.COLUMN=A,B,C", such as "1.value=0:1:5".
            workers: The number of processes. Default: one for each core.
            scheduler: The address of a Dask cluster, to solve on in place of this machine.
            resume: The number of a stopped sweep, which is then finished with its own inputs and options.
            objective, maximize, minimize, time_limit, gap, threads, solver, ranges, diagnosis_limit: As in `optimize`.
            start, rules: Refused, as each case starts from the one before, and a stored sweep holds no code.
        """
        arguments = dict(locals())
        from dss.studies import sweep

        require(start is None, f"A sweep takes no {option('start')}, because each case starts from the one before.")
        require(
            rules is None,
            f"A sweep takes no own rules ({option('rules')}), because it is stored to be resumed, and code never is.",
        )
        if resume is not None:
            require(
                not scenario and not vary and _options(arguments) == _options({}),
                f"{option('resume')} goes on as the sweep began, "
                f"and takes only {option('workers')} or {option('scheduler')}.",
            )
            return sweep.resume(self._store, resume, workers, scheduler)
        if not scenario:
            raise UsageError(f"A sweep needs a scenario, or {option('resume')} with the number of a stopped sweep.")
        axes = [vary] if isinstance(vary, str) else vary
        return sweep.start(self._store, self._job(arguments), scenario, axes, workers, scheduler)

    @checked_keywords
    def compare(
        self,
        *items: int | str,
        per: str | None = None,
        objective: str | None = None,
        maximize: str | None = None,
        minimize: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        threads: int | None = None,
        solver: str = "highs",
        ranges: bool = False,
        diagnosis_limit: float = 30.0,
        start: int | None = None,
        rules: Rules | None = None,
    ) -> Comparison:
        """Puts runs or scenarios side by side. A scenario is solved unless a run has its inputs as they are today.

        Args:
            items: Two or more runs, by number, or scenarios, by name. Differences are from the first.
            per: A measure. The money is then also given for each unit of it.
            objective, maximize, minimize, time_limit, gap, threads, solver, ranges, diagnosis_limit, start, rules:
                As in `optimize`.
        """
        require(len(items) >= 2, "A comparison needs at least two runs or scenarios.")
        job = self._job(locals(), "compare")
        from dss.studies.compare import compare, runs_for

        named = [item if isinstance(item, str) else run_number(item) for item in items]
        return compare(runs_for(self._store, job, named, per), per)

    def safety_stock(
        self, *, apply: bool = False, shortfall_rate: float | None = None, time_limit: float = 60
    ) -> Placement:
        """Places safety stock where it gives the sales their `service_level` at the least holding cost.

        Args:
            apply: Write it to `stocks.safety_stock`. `undo` takes that back.
            shortfall_rate: With `apply`, an empty `shortfall_cost` becomes this share of the material's `unit_cost`
                for each week.
            time_limit: The seconds after which the search stops with its best placement.
        """
        from dss.studies.safety_stock import safety_stock

        if shortfall_rate is not None:
            require(apply, f"{option('shortfall_rate')} goes with {option('apply', True)}.")
            require(
                0 < shortfall_rate < math.inf, f"{option('shortfall_rate')} takes a fraction above 0, such as 0.02."
            )
        require(0 <= time_limit < math.inf, f"{option('time_limit')} takes a number of seconds, 0 or more.")
        snapshot = self._snapshot()
        return safety_stock(self._store, snapshot, apply=apply, shortfall_rate=shortfall_rate, time_limit=time_limit)

    def run(self, run_id: int | None = None) -> Run:
        """Reads a stored run.

        Args:
            run_id: The run's number. Default: the newest plan.
        """
        return Run(self._store, None if run_id is None else run_number(run_id))

    def _stored(self, job: Job, solved: Solved) -> Run:
        run = Run(self._store, store_runs(self._store, [solved.run(job)])[0], job.snapshot)
        if run.scenario in job.problems:  # spares working them out again
            run.data_problems = job.problems[run.scenario]
        return run

    def _job(self, arguments: Mapping[str, Any], kind: str = "optimize", **details: Any) -> Job:
        from dss.planning.job import Job

        options = _options(arguments)
        started = time.perf_counter()
        snapshot = self._snapshot()
        # A faulty setting is left for the checks to name.
        settings = {name: snapshot.setting(name) for name in ("time_limit", "gap") if arguments.get(name) is None}
        usual = {n: v for n, v in settings.items() if v is not None and not fault(INPUT_TABLES["settings"][n], v)}
        job = Job(snapshot, replace(options, **usual), kind, details)
        job.name = checked_name(self._store, arguments.get("name"))
        if arguments.get("start") is not None:
            earlier = self.run(arguments["start"])
            job.start = earlier.as_start(snapshot)
            details["start_run"] = earlier.run_id
        job.seconds["read"] = time.perf_counter() - started
        if arguments.get("rules") is not None:
            from dss.planning.rule_source import RuleSource

            job.rules = RuleSource(arguments["rules"])
        return job


def _options(arguments: Mapping[str, Any]) -> Options:
    """Those of a call's arguments that say how to solve. None leaves one at its default."""
    from dss.solver.options import Options

    names = [field.name for field in fields(Options)]
    return Options(**{name: arguments[name] for name in names if arguments.get(name) is not None})


def _run_and_period(freeze: tuple[int, int] | str) -> tuple[int, int]:
    parts = freeze.split(":") if isinstance(freeze, str) else list(map(str, freeze))
    if len(parts) != 2 or not all(map(str.isdecimal, parts)):
        raise UsageError(
            f"{option('freeze')} takes a run and its last period to keep as RUN:K, such as 1:4, not {shown(freeze)}."
        )
    return int(parts[0]), int(parts[1])
