"""What a rate comes to in a part of a period."""

from __future__ import annotations

from functools import cache, cached_property

from dss.database.snapshot import Row, Snapshot
from dss.dates import DAY, Calendar, iso
from dss.errors import refuse_errors
from dss.inputs.cells import check_cells
from dss.inputs.expansion.rates import DAYS_IN
from dss.inputs.periods.forecasts import with_their_ends
from dss.inputs.periods.mapping import DateMap, Overlap, PeriodMap
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import Inputs, read_values
from dss.limits import NO_LIMIT
from dss.schema import INPUT_TABLES

# What master data gives to a rate does not depend on these, and they count in the old periods.
_NOT_EXPANDED = ("orders", "receipts", "receipt_ages", "measure_terms", "scenario_changes")


def is_rate_column(table: str, column: str) -> bool:
    """A scenario's step may name any table and column."""
    return table in INPUT_TABLES and column in INPUT_TABLES[table] and INPUT_TABLES[table][column].is_rate


def has_master_data(snapshot: Snapshot) -> bool:
    """Whether the expansion gives any values."""
    return snapshot.setting("rates_per") is not None or any(
        any(snapshot.column(name, column.name))
        for name, table in INPUT_TABLES.items()
        for column in table.columns
        if column.is_master_data or (name, column.name) in (("forecasts", "from_date"), ("facilities", "calendar"))
    )


class Rates:
    """The rates of a snapshot, for the parts into which a new calendar cuts its periods."""

    def __init__(self, snapshot: Snapshot, mapping: PeriodMap) -> None:
        self._snapshot = snapshot
        self._mapping = mapping
        self._keyed = cache(self._by_key)

    def is_rate(self, table: str, key: Row, column: str) -> bool:
        """On a batch facility, an activity's limits are the size of one batch."""
        is_batch = table == "activities" and self._own("facilities", key[:1], "is_batch")
        return is_rate_column(table, column) and not is_batch

    def share_of(self, value: float, overlap: Overlap) -> float:
        """Of a value for the whole of the overlap's old period or, if it has none, of its new one."""
        assert isinstance(self._mapping, DateMap)
        calendar = self._mapping.old if overlap.old else self._mapping.new
        length = calendar.length(calendar.period_of(overlap.start))
        return value if value >= NO_LIMIT else value * ((overlap.end - overlap.start) / length)

    def usual(self, table: str, key: Row, column: str, overlap: Overlap) -> float:
        """What holds where no `_times` row says otherwise: infinity for no limit, NaN if it is no number."""
        own = self._own(table, key, column)
        if own is None and table not in _NOT_EXPANDED and self._expanded:
            rows = self._expanded[table]
            return float(rows[column][rows.position[key], self._parts.period_of(overlap.start) - 1])
        if own is None or (INPUT_TABLES[table][column].is_maximum and own >= NO_LIMIT):
            return INPUT_TABLES[table][column].null
        if unit := self._snapshot.setting("rates_per"):
            return own * ((overlap.end - overlap.start) / DAY) / DAYS_IN[unit]
        return self.share_of(own, overlap)

    @cached_property
    def _parts(self) -> Calendar:
        """The new periods, cut wherever an old one began or ended."""
        assert isinstance(self._mapping, DateMap)
        new = self._mapping.new
        cuts = {overlap.start for overlaps in self._mapping.overlaps.values() for overlap in overlaps}
        return Calendar(sorted(cuts.union(new.starts)), new.end)

    @cached_property
    def _expanded(self) -> Inputs | None:
        """The values in those parts, if there is master data."""
        snapshot = self._snapshot
        if not has_master_data(snapshot):
            return None
        assert isinstance(self._mapping, DateMap)
        emptied = [name for name, table in INPUT_TABLES.items() if table.companion_of or name in _NOT_EXPANDED]
        forecasts = with_their_ends(snapshot, DateMap(self._mapping.old, self._parts))
        in_parts = Snapshot(snapshot.tables | {name: [] for name in emptied} | {"forecasts": forecasts}).replacing(
            times=[{"period": period, "start_date": iso(start)} for period, start in enumerate(self._parts.starts, 1)],
            settings=[(snapshot.records("settings") or [{}])[0] | {"end_date": iso(self._parts.end)}],
        )
        refuse_errors(check_cells(in_parts))
        return apply_scenario(read_values(in_parts), "base")[0]

    def _own(self, table: str, key: Row, column: str) -> float | None:
        row = self._keyed(table).get(key)
        return row[INPUT_TABLES[table].names.index(column)] if row else None

    def _by_key(self, table: str) -> dict[Row, Row]:
        width = len(INPUT_TABLES[table].key)
        return {row[:width]: row for row in self._snapshot.tables[table]}
