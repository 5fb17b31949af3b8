"""The one way in which a forecast depends on the periods."""

from __future__ import annotations

from collections import Counter

from dss.database.snapshot import Row, Snapshot
from dss.dates import MINUTE, from_iso
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.rows import as_row


def with_their_ends(snapshot: Snapshot, mapping: PeriodMap) -> list[Row]:
    """A sale's only forecast lasts until its period ends. Where that end would change, it becomes its to_date."""
    if not isinstance(mapping, DateMap):
        return snapshot.tables["forecasts"]
    rows = snapshot.records("forecasts")
    counts = Counter((row["site"], row["material"], row["customer"]) for row in rows)
    for row in rows:
        is_lone = row["to_date"] is None and counts[row["site"], row["material"], row["customer"]] == 1
        if is_lone and (start := from_iso(row["from_date"])) and start < mapping.old.end:
            old, new = (each.end_of(each.period_of(start)) for each in (mapping.old, mapping.new))
            if old != new:
                row["to_date"] = (old - MINUTE).date().isoformat()
    return [as_row("forecasts", row) for row in rows]
