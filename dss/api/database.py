"""What `import dss` offers. Each command is a thin call of this."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dss.api.run import Run
from dss.api.tables import Tables
from dss.database import migrate, rewriting
from dss.database.address import Target, locate
from dss.database.runs import delete_runs, load_rescued, store_runs
from dss.database.statements import run_statement
from dss.errors import DataError, Problem, UsageError
from dss.examples import find_example
from dss.inputs.cells import fault
from dss.schema import INPUT_TABLES

if TYPE_CHECKING:
    import pandas as pd

    from dss.cycle.advance import Advance
    from dss.files import ImportResult, Source
    from dss.planning.job import Job
    from dss.planning.solved import Solved
    from dss.studies.compare import Comparison
    from dss.studies.hedge import Hedge
    from dss.studies.relax import Round
    from dss.studies.sweep import Sweep


def open(target: Target | None = None) -> Database:
    """An existing database: a SQLite file or a URL. Default: $DSS_DB, else dss.db."""
    return Database(migrate.open_store(locate(target)))


def create(
    target: Target | None = None,
    example: str | None = None,
    *,
    start: date | str | None = None,
    periods: int | None = None,
    step: str | None = None,
) -> Database:
    """A new database: empty, with an example, or with `periods` of a `step` from `start`. Refuses one with data."""
    files: Source | None = find_example(example).files if example else None
    if (start, periods, step) != (None, None, None):
        from dss.files.new_times import new_times

        _require(not example, "an example has its own periods; leave out --start, --periods and --step")
        files = new_times(start, periods, step)
    with migrate.creating(locate(target), upgrading=False) as store:
        database = Database(store)
        if not database.is_empty():
            raise DataError(f"{store.address} already holds data; choose another with --db")
        if files:
            database.load(files)
    return database


def demo(example: str, target: Target | None = None) -> Database:
    """The example's database: made if need be, and opened if it holds that example unchanged."""
    files = find_example(example).files
    with migrate.creating(locate(target)) as store:
        database = Database(store)
        if database.is_empty():
            database.load(files)
            return database
    with tempfile.TemporaryDirectory() as folder:
        if create(Path(folder, "example.db"), example)._snapshot().hash != database._snapshot().hash:
            raise DataError(f"{store.address} holds other data than the example {example}; choose another with --db")
    return database


def upgrade(target: Target | None = None) -> migrate.Upgrade:
    """Migrates an older database, after making a backup if it is a file."""
    return migrate.upgrade(locate(target))


class Database(Tables):
    """Holds no connection between calls, so it needs no closing.

    Methods that solve take these `options`: objective, maximize, minimize, time_limit, gap, threads, solver,
    ranges, diagnosis_limit, start and rules. `start` is the number of a run to start the search from. `rules` is a
    function that adds own rules to a Pyomo block, or the path of a file that defines `rules(m)`. A sweep takes neither.
    """

    def __repr__(self) -> str:
        return f"<Database {self.name}>"

    @property
    def name(self) -> str:
        """Its path, or its URL without the password."""
        return self._store.address.name

    def load(self, source: Source, **options: Any) -> ImportResult:
        """As `dss import`. Takes a path, a list of paths, or {table: data frame or list of dicts}."""
        from dss.files import load

        if hasattr(source, "columns"):
            _require(bool(options.get("table")), "a data frame needs table=NAME")
            source = {options.pop("table"): source}
        return load(self._store, source, **options)

    def advance(
        self,
        periods: int | None = None,
        *,
        to: date | str | None = None,
        run: int | None = None,
        keep_end: bool = False,
        dry_run: bool = False,
    ) -> Advance:
        """Moves the tables on by some `periods`, or `to` a date, as if a run (the newest plan) had been followed."""
        from dss.cycle.advance import advance

        _require((periods is None) != (to is None), "advance takes a number of periods, or --to DATE")
        _require(periods is None or (isinstance(periods, int) and periods >= 1), "advance takes 1 period or more")
        return advance(self._store, periods, to, run, keep_end, dry_run)

    def restore(self, run: int, *, dry_run: bool = False) -> rewriting.Change:
        """Puts a run's inputs back into the tables."""
        from dss.cycle.restore import restore

        return restore(self._store, run, dry_run)

    def undo(self, *, dry_run: bool = False, only: tuple[int, str] | None = None) -> rewriting.Change:
        """Takes back the last import, advance, restore or save, unless the tables were changed in another way since.

        `only` is the change_id and made_at that it must have, where others may be at work too.
        """
        return rewriting.undo(self._store, dry_run, only)

    def history(self) -> list[rewriting.Change]:
        """The changes that the log still holds, the newest first."""
        with self._store.reading() as connection:
            return rewriting.history(connection)

    def export(self, path: Target, **options: Any) -> list[Path]:
        """As `dss export`."""
        from dss.files import export

        return export(self._store, path, **options)

    def is_empty(self) -> bool:
        return self._snapshot().is_empty and not self.query_rows("SELECT run_id FROM runs LIMIT 1")

    def check(self, scenario: str | None = None) -> list[Problem]:
        """Every error, warning and notice; see each problem's `severity`."""
        from dss.inputs.checks import check

        return check(self._snapshot(), scenario)

    def query(self, statement: str, parameters: Any = None) -> pd.DataFrame:
        """Runs one statement. Parameters are marked as the driver does: ? in SQLite, %s in PostgreSQL."""
        import pandas as pd

        answer = run_statement(self._store, statement, parameters)
        return pd.DataFrame(answer.rows, columns=answer.columns)

    def query_rows(self, statement: str, parameters: Any = None) -> list[dict[str, Any]]:
        """As `query`, but gives a list of dicts."""
        return run_statement(self._store, statement, parameters).records()

    def optimize(
        self,
        scenario: str = "base",
        *,
        freeze: tuple[int, int] | str | None = None,
        write_model: Target | None = None,
        **options: Any,
    ) -> Run:
        """Checks, solves and stores a run, whether or not it finds a plan. `freeze` is (RUN, K) or "RUN:K"."""
        from dss.planning.solving import solve

        model_file = None if write_model is None else Path(write_model)
        if model_file and model_file.suffix.lower() not in (".lp", ".mps"):
            raise UsageError("--write-model takes a file whose name ends in .lp or .mps")
        if freeze is None:
            job = self._job(options)
            return self._stored(job, solve(job, job.inputs(scenario), model_file=model_file))
        from dss.studies.freeze import replan

        parts = freeze.split(":") if isinstance(freeze, str) else list(map(str, freeze))
        _require(len(parts) == 2 and all(map(str.isdecimal, parts)), "--freeze takes RUN:K, such as 1:4")
        run_id, through = map(int, parts)
        job = self._job(options, frozen_run=run_id, frozen_through=through)
        return self._stored(job, replan(job, job.inputs(scenario), self.run(run_id), through, model_file))

    def model(self, scenario: str = "base", **options: Any) -> Any:
        """The whole plan as a Pyomo ConcreteModel, for any solver. Stores nothing."""
        from dss.planning.solving import pyomo_model

        job = self._job(options)
        return pyomo_model(job, job.inputs(scenario))

    def hedge(self, through: int, **options: Any) -> Hedge:
        """One plan for periods 1..through for all scenarios with a probability. Stores a run for each."""
        from dss.studies.hedge import hedge

        _require(through >= 1, "--hedge takes a period, from 1")
        return hedge(self._store, self._job(options, "hedge", hedged_through=through), through)

    def roll(self, window: int, step: int, scenario: str = "base", **options: Any) -> Run:
        """Plans `window` periods, keeps the first `step`, and moves on. Stores one run."""
        from dss.studies.roll import roll

        _require(1 <= step <= window, "--step takes a number from 1 to that of --window")
        job = self._job(options, "roll", window=window, step=step)
        return self._stored(job, roll(job, job.inputs(scenario), window, step))

    def relax(self, percent: float = 5, rounds: int = 3, scenario: str = "base", **options: Any) -> list[Round]:
        """Raises the sale limits that bind, round after round. Stores a run for each, and for the start."""
        from dss.studies.relax import relax

        _require(
            0 < percent <= 1_000 and 1 <= rounds <= 100, "--percent must be above 0, up to 1000; --rounds from 1 to 100"
        )
        return relax(self._store, self._job(options, "relax", percent=percent), scenario, percent, rounds)

    def sweep(
        self,
        scenario: str | None = None,
        vary: Sequence[str] | str = (),
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        resume: int | None = None,
        **options: Any,
    ) -> Sweep:
        """Solves the grid that `vary` spans, such as ["1.value=0:1:5"], or finishes the sweep `resume`."""
        from dss.solver.options import Options
        from dss.studies import sweep

        options = {name: value for name, value in options.items() if value is not None}
        _require("start" not in options, "a sweep takes no --start: each case starts from the one before")
        no_rules = options.pop("rules", None) is None
        _require(no_rules, "a sweep takes no own rules (--rules), as it is stored to be resumed and code never is")
        if resume is not None:
            unchanged = not scenario and not vary and Options(**options) == Options()
            _require(unchanged, "--resume goes on as the sweep began, and takes only --workers or --scheduler")
            return sweep.resume(self._store, resume, workers, scheduler)
        if not scenario:
            raise UsageError("a sweep needs a scenario, or --resume")
        axes = [vary] if isinstance(vary, str) else vary
        return sweep.start(self._store, self._job(options), scenario, axes, workers, scheduler)

    def compare(self, *items: int | str, per: str | None = None, **options: Any) -> Comparison:
        """Runs (numbers) or scenarios (names) side by side. A scenario is solved if no run has today's inputs."""
        from dss.studies.compare import compare, runs_for

        _require(len(items) >= 2, "compare takes at least two runs or scenarios")
        return compare(runs_for(self._store, self._job(options, "compare"), items, per), per)

    def report(
        self, out: Target | None = None, *, run: int | None = None, against: int | None = None, sweep: int | None = None
    ) -> Path:
        """Writes one HTML page about a run (by default the newest plan) or a sweep, and returns its path."""
        from dss.report import write_report

        return write_report(self._store, Path(out) if out else None, run=run, against=against, sweep=sweep)

    def run(self, run_id: int | None = None) -> Run:
        """A stored run; by default the newest plan."""
        return Run(self._store, run_id)

    def runs(self) -> pd.DataFrame:
        return self.query("SELECT * FROM runs ORDER BY run_id")

    def delete_runs(self, run_ids: Iterable[int] | int) -> None:
        delete_runs(self._store, [run_ids] if isinstance(run_ids, int) else list(run_ids))

    def load_runs(self, path: Target) -> list[Run]:
        """Stores results that had to be kept in a file because the database would not take them."""
        return [self.run(run_id) for run_id in load_rescued(self._store, Path(path))]

    def _stored(self, job: Job, solved: Solved) -> Run:
        run = Run(self._store, store_runs(self._store, [solved.run(job)])[0], job.snapshot)
        if run.scenario in job.doubts:  # spares working them out again
            run.doubts = job.doubts[run.scenario]
        return run

    def _job(self, options: dict[str, Any], kind: str = "optimize", **details: Any) -> Job:
        from dss.planning.job import Job
        from dss.solver.options import Options

        given = {name: value for name, value in options.items() if value is not None}
        rules, start = given.pop("rules", None), given.pop("start", None)
        chosen, started = Options(**given), time.perf_counter()
        snapshot = self._snapshot()
        # A faulty setting is left for the checks to name.
        settings = {name: snapshot.setting(name) for name in ("time_limit", "gap") if name not in given}
        usual = {n: v for n, v in settings.items() if v is not None and not fault(INPUT_TABLES["settings"][n], v)}
        job = Job(snapshot, replace(chosen, **usual), kind, details)
        if start is not None:
            job.start, details["start_run"] = self.run(start).as_start(snapshot), start
        job.seconds["read"] = time.perf_counter() - started
        if rules is not None:
            from dss.planning.rule_source import RuleSource

            job.rules = RuleSource(rules)
        return job


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise UsageError(otherwise)
