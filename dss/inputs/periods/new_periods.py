"""The values by period that the new periods at the end lack, or take over from the old last one."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from dss.database.snapshot import Row, Snapshot
from dss.dates import WEEK
from dss.errors import DataError
from dss.inputs.cells import check_cells
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.rates import Rates, has_master_data
from dss.inputs.periods.rows import as_record, as_row, periods_in_words, rows_in_words
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import Inputs, read_values
from dss.limits import NO_LIMIT
from dss.option_names import option
from dss.schema import INPUT_TABLES, Column, Table, short_name
from dss.wording import counted

_EVENTS = ("under_way", "actual")  # these say what happens in one period, and nothing of the next
_MOST_VALUES = 3
_OTHER_LENGTH = 1.2  # the factor from which a rate is scaled; one month is as good as another


@dataclass(frozen=True)
class _Series:
    """One column of a `_times` table, as it was: by key, the values by old period."""

    table: Table
    owner: Table
    column: Column  # of the owner
    values: dict[Row, dict[int, float]]

    def named(self, keys: Iterable[Row]) -> str:
        return rows_in_words(self.owner.name, [as_record(self.owner.name, key) for key in keys])

    def __str__(self) -> str:
        return f"{self.table.name}.{self.column.name}"


class NewPeriods:
    """The periods of `after` that come after the last of `before`. `replaced` tables are left out."""

    def __init__(self, before: Snapshot, after: Snapshot, mapping: PeriodMap, replaced: Collection[str] = ()) -> None:
        self._before = before
        self._after = after
        self._mapping = mapping
        self._replaced = replaced
        self._periods = mapping.added

    def held_cells(self) -> Iterator[tuple[str, Row, str, float]]:
        """The table, key, column and value of each cell that would carry the old last period's value on."""
        rates = Rates(self._before, self._mapping)
        for series in self._series:
            for key, value in self._last(series).items():
                is_rate = rates.is_rate(series.owner.name, key, series.column.name) and value < NO_LIMIT
                for period in self._periods:
                    held = value * self._stretch(period) if is_rate else value
                    yield series.table.name, (*key, period), series.column.name, held

    def with_held_cells(self) -> Snapshot:
        tables: dict[str, dict[Row, Row]] = {}
        for name, key, column, value in self.held_cells():
            if name not in tables:
                tables[name] = {row[: len(key)]: row for row in self._after.tables[name]}
            tables[name][key] = as_row(name, as_record(name, tables[name].get(key, key)) | {column: value})
        return Snapshot(self._after.tables | {name: rows.values() for name, rows in tables.items()})

    def notices(self, hold_last: bool | None) -> Iterator[str]:
        """`hold_last` is None where the command has no such option."""
        if not self._periods:
            return
        calendar = self._mapping.new if isinstance(self._mapping, DateMap) else None
        when = periods_in_words(self._periods[0], self._periods[-1], calendar)
        for series in self._series:
            held = self._last(series) if hold_last else {}
            if held:
                yield f"{series} keeps its last value in {when} for {series.named(held)}."
            if lacking := [key for key in series.values if key not in held and self._is_forecast(series, key)]:
                told = f"{series} needs a forecast in {when} for {series.named(lacking)}."
                yield f"{told} {self._until_then(series, lacking, can_hold=hold_last is not None)}"
        steps = [] if "scenario_changes" in self._replaced else self._before.records("scenario_changes")
        if ramps := [row for row in steps if row["end_value"] is not None and row["to_period"] is None]:
            named = rows_in_words("scenario_changes", ramps)
            yield f"The ramp of {named} still ends on its date, and so changes nothing in {when}."

    @cached_property
    def _series(self) -> list[_Series]:
        """Of the rows that are still there."""
        found = []
        for table in INPUT_TABLES.values() if self._periods else ():
            if not table.companion_of or not self._before.tables[table.name] or table.name in self._replaced:
                continue
            owner = INPUT_TABLES[table.companion_of]
            width = len(owner.key)
            owners = {row[:width] for row in self._after.tables[owner.name]}
            for place, column in list(enumerate(table.names))[width + 1 :]:
                values: dict[Row, dict[int, float]] = defaultdict(dict)
                for row in self._before.tables[table.name] if column not in _EVENTS else ():
                    if row[place] is not None and row[:width] in owners:
                        values[row[:width]][row[width]] = row[place]
                found.append(_Series(table, owner, owner[column], values))
        return found

    def _last(self, series: _Series) -> dict[Row, float]:
        last = self._mapping.old_periods
        return {key: own[last] for key, own in series.values.items() if last in own}

    def _is_forecast(self, series: _Series, key: Row) -> bool:
        """Values by period are taken for a forecast if they are demand, reach the end, or fill half of the periods."""
        own = series.values[key]
        last = self._mapping.old_periods
        return str(series) == "sale_times.max_qty" or last in own or 2 * len(own) >= last > 2

    def _stretch(self, period: int) -> float:
        """How much longer a new period is than the old last one. A Friday that lasts until Monday is one day."""
        if not isinstance(self._mapping, DateMap):
            return 1.0
        old, new = self._mapping.old.length(self._mapping.old_periods), self._mapping.new.length(period)
        return new / old if max(old, new) >= WEEK and max(old, new) / min(old, new) >= _OTHER_LENGTH else 1.0

    def _until_then(self, series: _Series, keys: list[Row], can_hold: bool) -> str:
        owner = series.owner
        column = series.column
        place = owner.names.index(column.name)
        usual = {row[: len(owner.key)]: row[place] for row in self._after.tables[owner.name]}
        told = "Until then the row's own value holds"
        if self._expanded and column.name in (rows := self._expanded[owner.name]).derived:
            values = rows[column.name][:, self._periods[0] - 1].tolist()
            usual = {key: value if math.isfinite(value) else None for key, value in zip(rows.keys, values)}
            told = "Until then the value from the row and its master data holds"
        if column.is_maximum and any(usual[key] is None for key in keys):
            told += ", and where that is empty there is no limit"
        last = self._last(series)
        changes = [
            f"{short_name(owner.name, as_record(owner.name, key))} goes from {was} to {now}"
            for key in keys
            if key in last and (was := _in_words(column, last[key])) != (now := _in_words(column, usual[key]))
        ]
        if not changes:
            return f"{told}."
        if more := len(changes[_MOST_VALUES:]):
            changes[_MOST_VALUES:] = [f"and so on for {counted(more, 'more row')}"]
        advice = f" With {option('hold_last')}, the last period's value is carried on." if can_hold else ""
        return f"{told}: {'; '.join(changes)}.{advice}"

    @cached_property
    def _expanded(self) -> Inputs | None:
        """The values that the next plan would get, if master data gives some. Its faults are for the checks to name."""
        if not has_master_data(self._after) or check_cells(self._after):
            return None
        try:
            return apply_scenario(read_values(self._after), "base")[0]
        except DataError:
            return None


def _in_words(column: Column, value: float | None) -> str:
    if value is None or (column.is_maximum and value >= NO_LIMIT):
        return column.null_means or "empty"
    return f"{value:.12g}"
