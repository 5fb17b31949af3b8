"""All that the page can ask for. Each call names its arguments, so the browser reaches no other option of the API."""

from __future__ import annotations

from typing import Any

import dss
from dss.desk.answers import listed
from dss.desk.jobs import Jobs

Record = dict[str, Any]

READING = (
    *("about", "page", "names", "check", "history", "preview", "job", "runs"),
    *("run", "findings", "shortages", "explain_order", "explain_sale", "trace"),
)
WRITING = ("save", "undo", "solve", "stop", "repair", "advance", "restore", "delete_run")

_TRACED = ("order", "sale", "facility", "supplier")
_MOST_CELLS = 300
_MOST_FINDINGS = 200


class Calls:
    def __init__(self, db: dss.Database, jobs: Jobs, read_only: bool) -> None:
        self._db = db
        self._jobs = jobs
        self._read_only = read_only

    def about(self) -> Record:
        db = self._db
        return {
            "database": db.name,
            "read_only": self._read_only,
            "upload_limit": dss.MAX_FILE_BYTES,
            "settings": next(iter(db.page("settings").rows), {}),
            "tables": db.tables(),
            "times": self._all("times"),
            "scenarios": self._all("scenarios"),
        }

    def page(
        self,
        table: str,
        run: int | None = None,
        wide: str | None = None,
        offset: int = 0,
        limit: int = 200,
        sort: str | None = None,
        descending: bool = False,
        filters: dict[str, str] | None = None,
    ) -> Any:
        options: Record = {"offset": offset, "limit": limit, "sort": sort, "descending": descending, "filters": filters}
        return self._db.page(table, wide=wide, **options) if run is None else self._db.run(run).page(table, **options)

    def names(self, table: str, column: str, containing: str = "", where: dict[str, str] | None = None) -> list[str]:
        return self._db.names(table, column, containing, where)

    def check(self) -> Record:
        return listed(self._db.check())

    def save(self, edits: list[Record], decimal: str | None = None, description: str = "edit") -> Any:
        made = [dss.Edit(edit["table"], edit.get("seen"), edit.get("values"), edit.get("place")) for edit in edits]
        return self._db.edit(made, description, decimal=decimal)

    def history(self) -> Any:
        return self._db.history()

    def undo(self, change: Record, dry_run: bool = False) -> Any:
        return self._db.undo(dry_run=dry_run, only=(change["change_id"], change["made_at"]))

    def preview(self, steps: list[Record], parent: str = "base") -> Record:
        cells = self._db.preview(steps, parent)
        return {"cells": cells[:_MOST_CELLS], "count": len(cells)}

    def solve(
        self, scenario: str = "base", compare: bool = False, time_limit: float | None = None, gap: float | None = None
    ) -> Record:
        options = {name: value for name, value in {"time_limit": time_limit, "gap": gap}.items() if value is not None}
        return self._jobs.start_solve("compare" if compare else "optimize", scenario=scenario, options=options).state()

    def job(self) -> Record | None:
        return self._jobs.solve.state() if self._jobs.solve else None

    def stop(self) -> None:
        if self._jobs.solve:
            self._jobs.solve.stop()

    def runs(self) -> list[Record]:
        return self._db.page("runs", descending=True, limit=500).rows

    def run(self, run: int) -> Record:
        found = self._db.run(run)
        return {
            "row": found.row,
            "currency": found.setting("currency"),
            "times": found.input_records("times"),
            "tables": found.tables(),
            "caution": found.caution(),
        }

    def findings(self, run: int) -> Record:
        found = self._db.run(run)
        told = found.explain()
        return {
            "findings": told.findings,
            "notes": told.notes,
            "bottlenecks": told.bottlenecks[:_MOST_FINDINGS],
            "conflicts": told.conflicts,
            "is_stale": found.is_outdated(),
        }

    def shortages(self, run: int) -> Record:
        found = self._db.run(run)
        # As in the report, an outlet that is paid to take goods away is no demand.
        demand = [row for row in found.records("service") if row["demand_value"] >= 0]
        sales = [row for row in demand if row["unserved"] or row["served_late"]]
        sales.sort(key=lambda row: (-row["unserved_value"], -row["unserved"]))
        orders = [row for row in found.records("orders") if row["status"] != "on_time"]
        return {
            "sales": sales[:_MOST_FINDINGS],
            "sale_count": len(sales),
            "orders": orders[:_MOST_FINDINGS],
            "order_count": len(orders),
        }

    def explain_sale(self, run: int, material: str, site: str, customer: str) -> Any:
        return self._jobs.ask("explain_sale", run=run, material=material, site=site, customer=customer)

    def trace(
        self,
        run: int,
        kind: str,
        name: str,
        period: int | None = None,
        site: str | None = None,
        customer: str | None = None,
    ) -> Any:
        order, sale, facility, supplier = (name if kind == each else None for each in _TRACED)
        return self._db.run(run).trace(
            order=order, sale=sale, facility=facility, supplier=supplier, period=period, site=site, customer=customer
        )

    def explain_order(self, run: int, order: str) -> Any:
        return self._jobs.ask("explain_order", run=run, order=order)

    def repair(self, run: int) -> Any:
        return self._db.run(run).repair()

    def advance(self, run: int, periods: int, keep_end: bool = False, dry_run: bool = False) -> Record:
        done = self._db.advance(periods, run=run, keep_end=keep_end, dry_run=dry_run)
        return vars(done) | {"cells": done.cells[:_MOST_CELLS], "count": len(done.cells)}

    def restore(self, run: int, dry_run: bool = False) -> Any:
        return self._db.restore(run, dry_run=dry_run)

    def delete_run(self, run: int) -> None:
        self._db.delete_runs([run])

    def _all(self, table: str) -> list[Record]:
        rows: list[Record] = []
        while more := self._db.page(table, offset=len(rows), limit=10_000).rows:
            rows += more
        return rows
