"""A stored run."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dss.database.runs import Record, find_run, read_results, records
from dss.database.snapshot import Snapshot, kept_snapshot, read_snapshot
from dss.database.store import Store
from dss.errors import DataError, Problem, did_you_mean, shown
from dss.schema import RESULT_TABLES
from dss.schema.views import FINDINGS

if TYPE_CHECKING:
    import pandas as pd

    from dss.explain.findings import Explanation
    from dss.inputs.values import Inputs


class Run:
    """Each column of `runs` is an attribute: `run.status`, `run.objective_value`, `run.profit`, ..."""

    def __init__(self, store: Store, run_id: int | None = None, snapshot: Snapshot | None = None) -> None:
        self._store = store
        if snapshot is not None:
            self._snapshot = snapshot
        with store.reading() as connection:
            self.row: Record = find_run(connection, run_id)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["row"][name]
        except KeyError:
            raise AttributeError(f"a run has no {name!r}") from None

    def __repr__(self) -> str:
        return f"<Run {self.run_id}: {self.scenario}, {self.status}, {self.objective} {self.objective_value}>"

    @property
    def has_plan(self) -> bool:
        return self.status in ("optimal", "feasible")

    def records(self, name: str) -> list[Record]:
        """The run's rows of `result_<name>`, or of a view of findings such as `run_bottlenecks`."""
        name = name.removeprefix("result_")
        with self._store.reading() as connection:
            find_run(connection, self.run_id)  # it may have been deleted since
            if f"result_{name}" in RESULT_TABLES:
                return read_results(connection, self.run_id, f"result_{name}")
            if f"run_{name}" in FINDINGS:
                return records(connection, f"SELECT * FROM run_{name} WHERE run_id = :id", id=self.run_id)
        known = [each.split("_", 1)[1] for each in (*RESULT_TABLES, *FINDINGS)]
        raise DataError(f"there is no result table {shown(name)}{did_you_mean(name, known)}")

    def table(self, name: str) -> pd.DataFrame:
        """The same rows as a data frame."""
        import pandas as pd

        declared = RESULT_TABLES.get(f"result_{name.removeprefix('result_')}")
        frame = pd.DataFrame(self.records(name), columns=list(declared.names) if declared else None)
        return frame.astype({c.name: float for c in declared.columns if c.kind == "number"} if declared else {})

    def setting(self, name: str) -> Any:
        """A column of `settings`, as it was for this run."""
        return self._snapshot.setting(name)

    def explain(self) -> Explanation:
        """What limits the plan and what easing it is worth, or why there is no plan."""
        from dss.explain.findings import explain

        return explain(self.row, self.records, self.setting("currency"))

    def explain_order(self, order_id: str) -> Explanation:
        """Why an order is late or cancelled. May solve again, for up to a minute; stores nothing."""
        from dss.studies.late_order import explain_order

        return explain_order(self, order_id)

    def report(self, out: str | Path | None = None, *, against: int | None = None) -> Path:
        """Writes the run as one HTML page, and returns its path."""
        from dss.report import write_report

        return write_report(self._store, Path(out) if out else None, run=self.run_id, against=against)

    def is_stale(self) -> bool:
        """True if the input tables have changed since this run read them."""
        with self._store.reading() as connection:
            return bool(read_snapshot(connection).hash != self.tables_hash)

    def verify(self) -> list[Problem]:
        """Every violation of a rule, and every wrong figure, found without the model."""
        from dss.verify import verify

        if not self.has_plan:
            raise DataError(f"run {self.run_id} has no plan to verify: it is {self.status}")
        with self._store.reading() as connection:
            row = find_run(connection, self.run_id)
            results = {name: read_results(connection, self.run_id, name) for name in RESULT_TABLES}
        return verify(self._snapshot, row, results)

    @cached_property
    def _inputs(self) -> Inputs:
        from dss.inputs.scenarios import apply_scenario
        from dss.inputs.values import read_values

        return apply_scenario(read_values(self._snapshot), self.scenario)[0]

    @cached_property
    def _snapshot(self) -> Snapshot:
        with self._store.reading() as connection:
            return kept_snapshot(connection, self.inputs_hash)
