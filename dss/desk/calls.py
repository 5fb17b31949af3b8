"""All that the page can ask for. Each call names its arguments, so the browser reaches no other option of the API."""

from __future__ import annotations

from typing import Any

import dss
from dss.desk.answers import listed
from dss.desk.jobs import Jobs

Record = dict[str, Any]

READING = (
    *("about", "page", "names", "check", "current", "dependents", "history", "preview", "job", "runs"),
    *("run", "is_outdated", "findings", "shortages", "explain_order", "explain_sale", "trace"),
)
WRITING = ("save", "rename", "undo", "solve", "stop", "repair", "advance", "restore", "delete_runs")

_VERSION = "@version"  # in a row as the page gets it; no column has such a name
_TRACED = ("order", "sale", "facility", "supplier")
_MOST_CELLS = 300
_MOST_FINDINGS = 200


class Calls:
    """The calls, on one database. Each gives what JSON can hold."""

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
    ) -> dss.Page:
        options: Record = {"offset": offset, "limit": limit, "sort": sort, "descending": descending, "filters": filters}
        if run is not None:
            return self._db.run(run).page(table, **options)
        page = self._db.page(table, wide=wide, **options)
        if not (wide or self._read_only or table == "runs"):
            self._add_versions(table, page.rows)
        return page

    def names(self, table: str, column: str, containing: str = "", where: dict[str, str] | None = None) -> list[str]:
        return self._db.names(table, column, containing, where)

    def check(self) -> Record:
        return listed(self._db.check())

    def save(self, edits: list[Record], decimal: str | None = None, description: str = "edit") -> Any:
        return self._db.edit(map(_edit, edits), description, decimal=decimal)

    def current(self, edits: list[Record]) -> list[Record | None]:
        """The edited rows as they are stored now; None for one that is gone."""
        tables = {table["name"]: table for table in self._db.tables()}

        def stored(table: Record, seen: Record) -> Record | None:
            key = {column["name"]: seen[column["name"]] for column in table["columns"] if column["key"]}
            rows = self.page(table["name"], filters={name: f"={value}" for name, value in key.items()}).rows
            # A missing row of a `_times` table counts as one with no values.
            return rows[0] if rows else dict.fromkeys(seen) | key if table["companion_of"] else None

        return [stored(tables[edit["table"]], edit["seen"]) for edit in edits]

    def dependents(self, table: str, rows: list[Record]) -> dict[str, list[Record]]:
        found = self._db.dependents(table, rows)
        for name, own in found.items():
            self._add_versions(name, own)
        return found

    def rename(self, table: str, old: str, new: str) -> None:
        self._db.rename(table, old, new)

    def history(self) -> Any:
        return self._db.history()

    def undo(self, change: Record, dry_run: bool = False) -> Any:
        return self._db.undo(dry_run=dry_run, only=(change["change_id"], change["made_at"]))

    def preview(self, steps: list[Record], parent: str = "base") -> Record:
        cells = self._db.preview(steps, parent)
        return {"cells": cells[:_MOST_CELLS], "count": len(cells)}

    def solve(
        self,
        scenario: str = "base",
        against: str | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
    ) -> Record:
        options = {name: value for name, value in {"time_limit": time_limit, "gap": gap}.items() if value is not None}
        if against is None:
            return self._jobs.start_solve("optimize", scenario=scenario, options=options).state()
        return self._jobs.start_solve("compare", scenario=scenario, against=against, options=options).state()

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
            "parent": {row["scenario"]: row["parent"] for row in found.input_records("scenarios")}.get(found.scenario)
            or "base",
        }

    def is_outdated(self, run: int) -> bool:
        return self._db.run(run).is_outdated()

    def findings(self, run: int) -> Record:
        found = self._db.run(run)
        told = found.explain()
        return {
            "headline": told.headline,
            "findings": told.findings,
            "notes": told.notes,
            "bottlenecks": told.bottlenecks[:_MOST_FINDINGS],
            "conflicts": told.conflicts,
            "is_outdated": bool(told.conflicts) and found.is_outdated(),
        }

    def shortages(self, run: int) -> Record:
        found = self._db.run(run)
        # As in the report, an outlet that is paid to take goods away is no demand.
        demand = [row for row in found.records("service") if row["demand_value"] >= 0]
        sales = [row for row in demand if row["unserved"] or row["served_late"]]
        sales.sort(key=lambda row: (-row["unserved_value"], -row["unserved"]))
        orders = [row for row in found.records("orders") if row["status"] != "on_time"]
        return {
            "sales": [row | {"order_id": _standing_in(found, row, orders)} for row in sales[:_MOST_FINDINGS]],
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
        today = _what_ifs(self._all("scenarios"), self._all("scenario_changes"))
        then = _what_ifs(*map(self._db.run(run).input_records, ("scenarios", "scenario_changes")))
        return {
            "tables": self._db.restore(run, dry_run=dry_run).tables,
            "lost_scenarios": [name for name in today if name not in then],
            "changed_scenarios": [name for name in today if then.get(name, today[name]) != today[name]],
        }

    def delete_runs(self, runs: list[int]) -> None:
        self._db.delete_runs(runs)

    def _add_versions(self, table: str, rows: list[Record]) -> None:
        for row, version in zip(rows, self._db.versions(table, rows)):
            if version:
                row[_VERSION] = version

    def _all(self, table: str) -> list[Record]:
        rows: list[Record] = []
        while more := self._db.page(table, offset=len(rows), limit=10_000).rows:
            rows += more
        return rows


def _edit(given: Record) -> dss.Edit:
    seen = given.get("seen")
    version = seen.pop(_VERSION, None) if seen else None
    return dss.Edit(given["table"], seen, given.get("values"), given.get("place"), version)


def _standing_in(run: dss.Run, shortage: Record, orders: list[Record]) -> str | None:
    """A customer with nothing but orders has no sale to explain or trace. The order that fares worst stands in."""
    key = {name: shortage[name] for name in ("site", "material", "customer")}
    own = [order for order in orders if key.items() <= order.items()]
    if not own or run.page("sales", filters={name: f"={value}" for name, value in key.items()}, limit=1).total:
        return None
    return max(own, key=lambda order: (order["quantity"] - order["delivered"], order["late_qty"]))["order_id"]


def _what_ifs(scenarios: list[Record], steps: list[Record]) -> dict[str, Any]:
    return {
        row["scenario"]: (row["parent"], [step for step in steps if step["scenario"] == row["scenario"]])
        for row in scenarios
        if row["scenario"] != "base"
    }
