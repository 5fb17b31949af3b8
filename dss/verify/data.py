"""The values in force in one scenario, worked out afresh from the tables as they are stored."""

from __future__ import annotations

from dss.database.snapshot import Snapshot
from dss.schema import INPUT_TABLES
from dss.verify.values import forecasts, routings, scenarios, stocks
from dss.verify.values.days import Days, count_in_periods, count_working_hours, spread_rates
from dss.verify.values.tables import Key, Row, Tables

__all__ = ["Data", "Key", "Row"]

# What a period that is planned in the rough is free of, beside lot sizes, whole units and price breaks.
_DETAILS = {
    "suppliers": ("order_cost",),
    "purchases": ("order_cost", "min_order", "load_cost"),
    "activities": ("min_batch", "setup_cost", "setup_time"),
    "activity_resources": ("setup_time",),
    "arcs": ("min_shipment", "fixed_cost"),
}


class Data(Tables):
    """The tables as the model must have seen them: master data expanded, and the scenario's changes made."""

    def __init__(self, snapshot: Snapshot, scenario: str) -> None:
        super().__init__(snapshot)
        days = Days(self.calendar) if self.calendar else None
        self.lineage = scenarios.lineage(self, scenario)
        scenarios.apply_changes(self, self.lineage, to_master_data=True)
        self._expand(days)
        scenarios.apply_changes(self, self.lineage, to_master_data=False)
        self.consumed = forecasts.consume(self, days, self.lineage) if days else {}  # by sale and period
        self._last_in_detail = self._drop_details(days)
        self._shift_ends = self._find_shift_ends()

    def is_in_detail(self, period: int) -> bool:
        return period <= self._last_in_detail

    def is_whole(self, row: Row, period: int) -> bool:
        return self.is_in_detail(period) and bool(self.row("materials", row.material).whole_units)

    def in_one_shift(self, start: int, length: int) -> bool:
        return min(start + length - 1, self.last) <= self._shift_ends[start]

    def _expand(self, days: Days | None) -> None:
        if days:
            spread_rates(self, days)
            count_in_periods(self, days)
            count_working_hours(self, days)
            forecasts.add_sales(self, days)
        forecasts.add_prices(self)
        unfinished = routings.add_activities(self, days)
        if days:
            stocks.add_carried(self, days)
        for name, table in INPUT_TABLES.items():
            if not table.companion_of:
                self.overlay_times(name)
        if unfinished:
            # It is held at its product's cost in each period, unless it has a value of its own for that period.
            stocks.add_work_in_progress(self, unfinished)
            self.overlay_times("stocks")

    def _drop_details(self, days: Days | None) -> int:
        """Returns the last period that keeps them."""
        if days is None or self.settings.detail_days is None:
            return self.last
        detailed = sum(days.start(t) - days.start(1) < self.settings.detail_days - 1e-9 for t in self.periods)
        for table, columns in _DETAILS.items():
            for row in self[table]:
                for column in columns:
                    getattr(row, column)[detailed + 1 :] = [0.0] * (self.last - detailed)
        return detailed

    def _find_shift_ends(self) -> list[int]:
        ends = list(range(self.last + 1))
        for t in reversed(self.periods[:-1]):
            if self.row("times", t).shift == self.row("times", t + 1).shift:
                ends[t] = ends[t + 1]
        return ends
