"""A run, read back from the database."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from dss.database.rewriting import moved_since
from dss.database.runs import Columns, Record, find_run, read_columns, read_results, records
from dss.database.snapshot import Snapshot, kept_snapshot, kept_tables, read_snapshot
from dss.database.store import Store
from dss.errors import DataError, Problem, did_you_mean, shown
from dss.explain.units import Units
from dss.option_names import for_caller
from dss.planning.run_columns import RunColumns
from dss.planning.staleness import TablesToday
from dss.progress import notice
from dss.schema import RESULT_TABLES
from dss.schema.views import FINDINGS
from dss.wording import with_dates

if TYPE_CHECKING:
    from dss.explain.costing.costs import Costs
    from dss.explain.findings import Explanation
    from dss.inputs.values import Inputs
    from dss.planning.start import Start


class StoredRun(RunColumns):
    """A run with the inputs that it had. `dss.Run` adds the calls that lead to studies and the report.

    Those read it through `snapshot`, `inputs`, `units` and `costs`, which are no part of the public API.
    """

    def __init__(self, store: Store, run_id: int | None = None, snapshot: Snapshot | None = None) -> None:
        self._store = store
        if snapshot is not None:
            self.snapshot = snapshot
        with store.reading() as connection:
            self.row = find_run(connection, run_id)
        if self.row["message"]:
            self.row["message"] = for_caller(self.row["message"])

    def __repr__(self) -> str:
        return f"<Run {self.run_id}: {self.scenario}, {self.status}, {self.objective} {self.objective_value}>"

    @property
    def has_plan(self) -> bool:
        """True if its status is optimal or feasible."""
        return self.status in ("optimal", "feasible")

    def require_plan(self, purpose: str) -> None:
        if not self.has_plan:
            why = "none was found in time" if self.status == "no_plan" else f"it is {self.status}"
            raise DataError(f"Run {self.run_id} has no plan to {purpose}, because {why}.")

    def records(self, name: str) -> list[Record]:
        """Returns the run's rows of a result table or view as dicts.

        Args:
            name: Its short name, such as "sales" for `result_sales`, or "bottlenecks" for `run_bottlenecks`.
        """
        name = name.removeprefix("result_")
        with self._store.reading() as connection:
            find_run(connection, self.run_id)  # it may have been deleted since
            if f"result_{name}" in RESULT_TABLES:
                return read_results(connection, self.run_id, f"result_{name}")
            if f"run_{name}" in FINDINGS:
                return records(connection, f"SELECT * FROM run_{name} WHERE run_id = :id", id=self.run_id)
        known = [each.split("_", 1)[1] for each in (*RESULT_TABLES, *FINDINGS)]
        raise DataError(f"There is no result table {shown(name)}{did_you_mean(name, known) or '.'}")

    def setting(self, name: str) -> Any:
        """Returns a setting as it was for this run.

        Args:
            name: A column of `settings`.
        """
        return self.snapshot.setting(name)

    def explain(self) -> Explanation:
        """Says what limits the plan and what easing it is worth, or why there is no plan."""
        from dss.explain.findings import explain

        return self.dated(explain(self.row, self.records, self.units, self.inputs if self.has_plan else None))

    def warnings(self) -> list[Problem]:
        """Returns the warnings about the data that this run had."""
        return [problem for problem in self.data_problems if problem.severity == "warning"]

    @property
    def dates(self) -> list[str]:
        """The date on which each period begins; empty if the periods have none."""
        return [start for start, _ in self.snapshot.calendar.spans()] if self.snapshot.calendar else []

    def dated(self, told: Explanation) -> Explanation:
        dates = told.dates = self.dates
        told.headline, *told.findings = (with_dates(line, dates) for line in (told.headline, *told.findings))
        return told

    def as_start(self, tables: Snapshot) -> Start:
        """Its decisions, for a search on these tables."""
        from dss.planning.start import Start

        self.require_plan("start from")
        periods = self.periods_matching(tables)
        if not any(periods):
            notice(f"notice: run {self.run_id} shares no period with the tables, so it gives the search no start")
        return Start(cache(self.records), periods)

    def periods_matching(self, tables: Snapshot) -> list[int]:
        """For each period of these tables, this run's own; 0 where it has none."""
        from dss.planning.start import matching_periods

        with self._store.reading() as connection:
            return matching_periods(self.snapshot, tables, moved_since(connection, self.run_id))

    def is_stale(self) -> bool:
        """True if any cell of the input tables has changed since this run read them. See also `is_outdated`."""
        with self._store.reading() as connection:
            return bool(read_snapshot(connection).hash != self.tables_hash)

    @cached_property
    def costs(self) -> Costs:
        """What the plan's goods have cost at each step, such as `of_stock(K)` and `under_way(K)`."""
        from dss.explain.costing.costs import Costs

        return Costs(self.inputs, self._columns)

    @cached_property
    def units(self) -> Units:
        return Units(self.snapshot)

    def _columns(self, name: str) -> Columns:
        with self._store.reading() as connection:
            find_run(connection, self.run_id)
            return read_columns(connection, self.run_id, f"result_{name}")

    def is_outdated(self) -> bool:
        """True if the tables have changed in a way that bears on this run, and not only in other scenarios."""
        with self._store.reading() as connection:
            return TablesToday(read_snapshot(connection)).differ_for(connection, self.row)

    def outdated_test(self) -> Callable[[Snapshot], bool]:
        """As `is_outdated`, for use within a write, when no other connection can read."""
        with self._store.reading() as connection:
            kept = kept_tables(connection, self.inputs_hash)
        return lambda today: TablesToday(today).differ_from(self.row, lambda _: kept)

    @cached_property
    def data_problems(self) -> list[Problem]:
        from dss.inputs.checks import dated
        from dss.inputs.warnings import warnings_of

        return dated(warnings_of(self.inputs), self.snapshot)

    @cached_property
    def inputs(self) -> Inputs:
        from dss.inputs.scenarios import apply_scenario
        from dss.inputs.values import read_values

        return apply_scenario(read_values(self.snapshot), self.scenario)[0]

    @cached_property
    def snapshot(self) -> Snapshot:
        with self._store.reading() as connection:
            return kept_snapshot(connection, self.inputs_hash)
