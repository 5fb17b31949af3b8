"""What a rate comes to in a part of a period."""

from __future__ import annotations

from functools import cache

from dss.database.snapshot import Row, Snapshot
from dss.inputs.periods.mapping import DateMap, Overlap, PeriodMap
from dss.limits import NO_LIMIT
from dss.schema import INPUT_TABLES


def is_rate_column(table: str, column: str) -> bool:
    """A scenario's step may name any table and column."""
    return table in INPUT_TABLES and column in INPUT_TABLES[table] and INPUT_TABLES[table][column].is_rate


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
        return self.share_of(INPUT_TABLES[table][column].null if own is None else own, overlap)

    def _own(self, table: str, key: Row, column: str) -> float | None:
        row = self._keyed(table).get(key)
        return row[INPUT_TABLES[table].names.index(column)] if row else None

    def _by_key(self, table: str) -> dict[Row, Row]:
        width = len(INPUT_TABLES[table].key)
        return {row[:width]: row for row in self._snapshot.tables[table]}
