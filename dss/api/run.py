"""A stored run, and all that can be asked of it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from dss import progress
from dss.api import catalogue
from dss.database.paging import Page, read_page
from dss.database.runs import Record, find_run, read_results
from dss.errors import Problem, UsageError, shown
from dss.option_names import option
from dss.planning.stored import StoredRun
from dss.schema import RESULT_TABLES

if TYPE_CHECKING:
    import pandas as pd

    from dss.database.rewriting import Change
    from dss.explain.findings import Explanation
    from dss.explain.trace import Trace


class Run(StoredRun):
    """A stored run. Each column of `runs` is an attribute, and `row` has them all as a dict."""

    def table(self, name: str) -> pd.DataFrame:
        """Returns the run's rows of a result table or view as a data frame.

        Args:
            name: As in `records`.
        """
        import pandas as pd

        declared = RESULT_TABLES.get(f"result_{name.removeprefix('result_')}")
        frame = pd.DataFrame(self.records(name), columns=list(declared.names) if declared else None)
        return frame.astype({c.name: float for c in declared.columns if c.kind == "number"} if declared else {})

    def tables(self) -> list[Record]:
        """Describes the tables and views in which the run has rows, by `name`, `description` and `columns`."""
        with self._store.reading() as connection:
            return catalogue.result_tables(connection, self.run_id)

    def page(
        self,
        name: str,
        *,
        offset: int = 0,
        limit: int = 200,
        sort: str | None = None,
        descending: bool = False,
        filters: Mapping[str, str] | None = None,
    ) -> Page:
        """Reads part of a result table or view, sorted and filtered by the database.

        Args:
            name: As in `records`.
            offset, limit, sort, descending, filters: As in `Database.page`.
        """
        source = catalogue.result_source(name)
        with self._store.reading() as connection:
            return read_page(
                connection,
                source,
                run_id=self.run_id,
                offset=offset,
                limit=limit,
                sort=sort,
                descending=descending,
                filters=filters,
            )

    def caution(self) -> str | None:
        """Returns the warning that goes with a plan which may be far from the best, and None for any other."""
        from dss.explain.gap import caution

        return caution(self.row)

    def input_records(self, table: str) -> list[Record]:
        """Returns the rows that an input table had for this run, before the scenario's changes.

        Args:
            table: The input table.
        """
        return self.snapshot.records(catalogue.input_table(table).name)

    def repair(self) -> Change:
        """Makes the changes that a run with no plan suggests: in the tables or, for a scenario, as further steps."""
        from dss.files.editing import save
        from dss.studies.what_if import repair_edits

        return save(self._store, repair_edits(self), f"repair of run {self.run_id}", outdated=self.outdated_test())

    def explain_order(self, order_id: str) -> Explanation:
        """Says why an order is late or cancelled. May solve again, but stores nothing.

        Args:
            order_id: The order.
        """
        from dss.studies.shortages.late_order import explain_order

        return self.dated(explain_order(self, order_id))

    def explain_sale(
        self, material: str, *, site: str | None = None, customer: str | None = None, period: int | str | None = None
    ) -> Explanation:
        """Says why demand goes unserved, or is served late. May solve again up to three times, but stores nothing.

        Args:
            material: The material that is sold.
            site: The only site to look at.
            customer: The only customer to look at.
            period: The only period to look at, by its number, its label or a date in it.
        """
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
        """Follows the goods back from an order or a sale, or forward from a facility or a supplier. Name one of these.

        Args:
            order: An order, to see what is behind its deliveries.
            sale: A material, to see what is behind its sales.
            site, customer: With `sale`, the only site and customer to look at.
            facility: A facility, to see which sales and orders depend on it.
            supplier: A supplier, to see which sales and orders depend on it.
            period: As in `explain_sale`.
            min_share: Branches with a smaller share of the goods than this fraction are not followed.
        """
        from dss.explain.trace import Tracer

        if sum(each is not None for each in (order, sale, facility, supplier)) != 1:
            names = ", ".join(map(option, ("order", "sale", "facility")))
            raise UsageError(f"Say what to trace with exactly one of {names} and {option('supplier')}.")
        if sale is None and (site, customer) != (None, None):
            raise UsageError(f"{option('site')} and {option('customer')} go with {option('sale')}.")
        if not 0 <= min_share <= 1:
            raise UsageError(f"{option('min_share')} takes a fraction from 0 to 1, such as 0.01 for 1%.")
        self.require_plan("trace")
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
        """Writes the run as one HTML page, and returns its path.

        Args:
            out, against: As in `Database.report`.
        """
        from dss.report import write_report

        return write_report(self._store, Path(out) if out else None, run=self.run_id, against=against)

    def verify(self) -> list[Problem]:
        """Checks every rule and figure of the plan without the model, and returns the violations."""
        from dss.verify import verify

        self.require_plan("verify")
        if self.rules is not None:
            progress.notice(f"notice: the own rules {shown(self.rules)} and their cost could not be checked")
        with self._store.reading() as connection:
            row = find_run(connection, self.run_id)
            results = {name: read_results(connection, self.run_id, name) for name in RESULT_TABLES}
        return verify(self.snapshot, row, results)
