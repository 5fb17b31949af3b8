"""A stored run, and all that can be asked of it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from dss import progress
from dss.api import catalogue
from dss.database.paging import Page, read_page
from dss.database.runs import Record, find_run, read_results
from dss.errors import DataError, Problem, UsageError, shown
from dss.planning.stored import StoredRun
from dss.schema import RESULT_TABLES

if TYPE_CHECKING:
    import pandas as pd

    from dss.database.rewriting import Change
    from dss.explain.findings import Explanation
    from dss.explain.trace import Trace


class Run(StoredRun):
    """Each column of `runs` is an attribute: `run.status`, `run.objective_value`, `run.profit`, ..."""

    def table(self, name: str) -> pd.DataFrame:
        """The same rows as a data frame."""
        import pandas as pd

        declared = RESULT_TABLES.get(f"result_{name.removeprefix('result_')}")
        frame = pd.DataFrame(self.records(name), columns=list(declared.names) if declared else None)
        return frame.astype({c.name: float for c in declared.columns if c.kind == "number"} if declared else {})

    def tables(self) -> list[Record]:
        """The result tables and views of findings in which the run has rows, as `Database.tables` tells them."""
        with self._store.reading() as connection:
            return catalogue.result_tables(connection, self.run_id)

    def page(self, name: str, **options: Any) -> Page:
        """Part of what `records` gives. Takes the options of `Database.page`."""
        with self._store.reading() as connection:
            return read_page(connection, catalogue.result_source(name), run_id=self.run_id, **options)

    def caution(self) -> str | None:
        """The warning that goes with a plan which may be far from the best, as `explain` gives it."""
        from dss.explain.gap import caution

        return caution(self.row)

    def input_records(self, table: str) -> list[Record]:
        """The rows that an input table had for this run, before the scenario's changes."""
        return self.snapshot.records(catalogue.input_table(table).name)

    def repair(self) -> Change:
        """Makes the changes that a run with no plan suggests: in the tables or, for a scenario, as further steps."""
        from dss.files.editing import save
        from dss.studies.what_if import repair_edits

        return save(self._store, repair_edits(self), f"repair of run {self.run_id}", outdated=self.differs_from)

    def explain_order(self, order_id: str) -> Explanation:
        """Why an order is late or cancelled. May solve again, for up to a minute; stores nothing."""
        from dss.studies.shortages.late_order import explain_order

        return self.dated(explain_order(self, order_id))

    def explain_sale(
        self, material: str, *, site: str | None = None, customer: str | None = None, period: int | str | None = None
    ) -> Explanation:
        """Why demand goes unserved, or is served late. May solve again, up to three times; stores nothing."""
        from dss.studies.shortages.short_sale import explain_sale

        return self.dated(explain_sale(self, material, site, customer, self._period(period)))

    def trace(
        self,
        *,
        order: str | None = None,
        sale: str | None = None,
        site: str | None = None,
        customer: str | None = None,
        facility: str | None = None,
        supplier: str | None = None,
        period: int | str | None = None,
        min_share: float = 0.01,
    ) -> Trace:
        """What is behind an `order`, or the `sale` of a material; or who depends on a `facility` or a `supplier`."""
        from dss.explain.trace import Tracer

        if sum(each is not None for each in (order, sale, facility, supplier)) != 1:
            raise UsageError("give one of --order, --sale, --facility and --supplier")
        if sale is None and (site, customer) != (None, None):
            raise UsageError("--site and --customer go with --sale")
        if not 0 <= min_share <= 1:
            raise UsageError("--min-share takes a fraction from 0 to 1, such as 0.01 for 1%")
        if not self.has_plan:
            raise DataError(f"run {self.run_id} has no plan to trace: it is {self.status}")
        tracer = Tracer(self.costs, self.run_id, self._period(period), min_share)
        if order is not None:
            return tracer.order(order)
        if sale is not None:
            return tracer.sale(sale, site, customer)
        return tracer.supplier(str(supplier)) if facility is None else tracer.facility(facility)

    def _period(self, given: int | str | None) -> int | str | None:
        """A date as its period. Numbers and labels stay as they are."""
        from dss.files.parsing.periods import Dated, Periods

        (period,) = Periods(self.snapshot.tables["times"], calendar=self.snapshot.calendar).read([given]).values()
        return int(period) if isinstance(period, Dated) else given

    def report(self, out: str | Path | None = None, *, against: int | None = None) -> Path:
        """Writes the run as one HTML page, and returns its path."""
        from dss.report import write_report

        return write_report(self._store, Path(out) if out else None, run=self.run_id, against=against)

    def verify(self) -> list[Problem]:
        """Every violation of a rule, and every wrong figure, found without the model."""
        from dss.verify import verify

        if not self.has_plan:
            raise DataError(f"run {self.run_id} has no plan to verify: it is {self.status}")
        if self.rules is not None:
            progress.notice(f"notice: the own rules {shown(self.rules)} and their cost could not be checked")
        with self._store.reading() as connection:
            row = find_run(connection, self.run_id)
            results = {name: read_results(connection, self.run_id, name) for name in RESULT_TABLES}
        return verify(self.snapshot, row, results)
