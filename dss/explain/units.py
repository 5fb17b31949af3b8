"""What the planner counts each thing in."""

from __future__ import annotations

from dss.database.runs import Record
from dss.database.snapshot import Snapshot
from dss.schema import CELL_TABLES
from dss.schema.made_up_names import work_in_progress


class Units:
    """The units of a run's materials, facilities and measures."""

    def __init__(self, snapshot: Snapshot) -> None:
        def by_name(table: str, key: str) -> dict[str, str | None]:
            return dict(zip(snapshot.column(table, key), snapshot.column(table, "unit")))

        self.currency: str | None = snapshot.setting("currency")
        self.materials = by_name("materials", "material")
        self.measures = by_name("measures", "measure")
        self.facilities = by_name("facilities", "facility")
        for product, number, _ in (row[:3] for row in snapshot.tables["routings"]):
            name = work_in_progress(product, number)
            self.materials[name] = self.materials.get(name) or self.materials[product]
        for facility, calendar in zip(
            snapshot.column("facilities", "facility"), snapshot.column("facilities", "calendar")
        ):
            self.facilities[facility] = self.facilities[facility] or (calendar and "hour")
        self._ordered = dict(zip(snapshot.column("orders", "order_id"), snapshot.column("orders", "material")))

    def of_cell(self, cell: Record) -> str | None:
        """For a row of result_limits. None where the planner has named no unit."""
        declared = CELL_TABLES[cell["table_name"]][cell["column_name"]].unit
        if declared == "capacity":
            return self.facilities.get(cell["resource"] or cell["facility"])
        if declared != "units":
            return "periods" if declared == "periods" else None
        if cell["measure"]:
            return self.measures.get(cell["measure"])
        return self.materials.get(cell["material"] or self._ordered.get(cell["order_id"], ""))
