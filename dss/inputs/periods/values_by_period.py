"""The rows of `_times` tables under new periods.

Where periods are split or joined, a rate is shared or added by days. Any other value is that of the first day.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from dss.database.snapshot import Row, Snapshot
from dss.inputs.periods.mapping import DateMap, Overlap, PeriodMap
from dss.inputs.periods.rates import Rates
from dss.schema import Table

_Values = dict[int, float]  # by period


@dataclass
class MovedValues:
    """One `_times` table under the new periods, and the old rows that it has no room for."""

    rows: list[Row] = field(default_factory=list)
    outside: list[Row] = field(default_factory=list)  # none of their days is in the new plan
    overruled: list[Row] = field(default_factory=list)  # they hold a value that a joined period does not take
    is_recut: bool = False  # some lay in periods that are split or joined


def move_values(table: Table, snapshot: Snapshot, mapping: PeriodMap, rates: Rates) -> MovedValues:
    place = len(table.key) - 1
    moved = MovedValues()
    recut: dict[Row, dict[int, Row]] = defaultdict(dict)
    for row in snapshot.tables[table.name]:
        if period := mapping.unchanged.get(row[place]):
            moved.rows.append((*row[:place], period, *row[place + 1 :]))
        elif row[place] in mapping.recut:
            recut[row[:place]][row[place]] = row
        else:
            moved.outside.append(row)
    moved.is_recut = bool(recut)
    for key, rows in recut.items():
        assert isinstance(mapping, DateMap)
        _recut(table, key, rows, mapping, rates, moved)
    return moved


def _recut(table: Table, key: Row, rows: dict[int, Row], mapping: DateMap, rates: Rates, moved: MovedValues) -> None:
    """Adds what becomes of the old `rows` of one key."""
    assert table.companion_of
    cells: dict[int, list[float | None]] = defaultdict(lambda: [None] * len(table.columns))
    overruled = set()
    for place, column in list(enumerate(table.names))[len(table.key) :]:
        old = {period: row[place] for period, row in rows.items() if row[place] is not None}
        is_rate = bool(old) and rates.is_rate(table.companion_of, key, column)
        for period in {period for was in old for period in mapping.recut[was]}:
            overlaps = mapping.overlaps[period]
            if is_rate:
                total = math.fsum(_shares(table.companion_of, key, column, old, overlaps, rates))
                value = float(f"{total:.15g}") if math.isfinite(total) else None
            else:
                value = old.get(overlaps[0].old)
            if value is not None:
                cells[period][place] = value
            if value is None or not is_rate:
                overruled |= {each.old for each in overlaps if old.get(each.old, value) != value}
    moved.rows += [(*key, period, *own[len(table.key) :]) for period, own in sorted(cells.items())]
    moved.overruled += [rows[period] for period in sorted(overruled)]


def _shares(table: str, key: Row, column: str, old: _Values, overlaps: list[Overlap], rates: Rates) -> Iterator[float]:
    for overlap in overlaps:
        if overlap.old in old:
            yield rates.share_of(old[overlap.old], overlap)
        elif math.isfinite(usual := rates.usual(table, key, column, overlap)) or overlap.old:
            # Days that the old plan did not have take no limit away.
            yield usual
