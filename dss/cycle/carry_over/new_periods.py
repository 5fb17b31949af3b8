"""The values by period that the new periods at the end lack, or take over from the old last one."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.database.snapshot import Row
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.rows import as_record, periods_in_words, rows_in_words
from dss.limits import NO_LIMIT
from dss.option_names import option
from dss.schema import INPUT_TABLES, Column, Table, short_name
from dss.wording import counted

_EVENTS = ("under_way", "actual")  # these say what happens in one period, and nothing of the next
_MOST_VALUES = 3

_ByPeriod = dict[int, float]


def fill(past: ExecutedPlan, draft: Draft, hold_last: bool) -> None:
    mapping = draft.mapping
    new = draft.new_periods
    if not new:
        return
    when = periods_in_words(new[0], new[-1], mapping.new if isinstance(mapping, DateMap) else None)
    for table, column, values in _values_by_period(past, draft):
        last = {key: own[mapping.old_periods] for key, own in values.items() if mapping.old_periods in own}
        if hold_last and last:
            for key, value in last.items():
                for period in new:
                    draft.set(table.name, (*key, period), **{column.name: value})
            draft.notices.append(
                f"{table.name}.{column.name} keeps its last value in {when} for {_named(table, last)}."
            )
            values = {key: own for key, own in values.items() if key not in last}
            last = {}
        if lacking := [key for key, own in values.items() if _is_forecast(table, column, own, mapping.old_periods)]:
            draft.notices.append(_needs_forecast(past, draft, table, column, lacking, last, when))
    ramps = [row for row in past.snapshot.records("scenario_changes") if row["end_value"] is not None]
    if steps := [row for row in ramps if row["to_period"] is None]:
        named = rows_in_words("scenario_changes", steps)
        draft.notices.append(f"The ramp of {named} still ends on its date, and so changes nothing in {when}.")


def _values_by_period(past: ExecutedPlan, draft: Draft) -> Iterator[tuple[Table, Column, dict[Row, _ByPeriod]]]:
    """For each column of each `_times` table, the old values of the rows that are still there."""
    for table in INPUT_TABLES.values():
        if not table.companion_of or not past.snapshot.tables[table.name]:
            continue
        width = len(table.key) - 1
        owners = draft.rows(table.companion_of)
        for place, column in list(enumerate(table.columns))[width + 1 :]:
            values: dict[Row, _ByPeriod] = defaultdict(dict)
            for row in past.snapshot.tables[table.name] if column.name not in _EVENTS else ():
                if row[place] is not None and row[:width] in owners:
                    values[row[:width]][row[width]] = row[place]
            yield table, column, values


def _is_forecast(table: Table, column: Column, values: _ByPeriod, last: int) -> bool:
    """Values by period are taken for a forecast if they are demand, reach the end, or fill half of the periods."""
    return (table.name, column.name) == ("sale_times", "max_qty") or last in values or 2 * len(values) >= last > 2


def _needs_forecast(
    past: ExecutedPlan, draft: Draft, table: Table, column: Column, keys: list[Row], last: dict[Row, float], when: str
) -> str:
    owner = INPUT_TABLES[str(table.companion_of)]
    declared = owner[column.name]
    place = owner.names.index(column.name)
    own = {row[: len(owner.key)]: row[place] for row in past.snapshot.tables[owner.name]}
    is_per_day = declared.is_rate and past.snapshot.setting("rates_per")
    if is_derived := bool(is_per_day) or column.name in past.inputs[owner.name].derived:
        rows = draft.in_force[owner.name]
        values = rows[column.name][:, draft.new_periods[0] - 1].tolist()
        own = {key: value if math.isfinite(value) else None for key, value in zip(rows.keys, values)}
    told = f"{table.name}.{column.name} needs a forecast in {when} for {_named(table, keys)}. "
    told += "Until then the master data's value holds" if is_derived else "Until then the row's own value holds"
    if column.is_maximum and any(own.get(key) is None for key in keys):
        told += ", and where that is empty there is no limit"
    changes = [
        f"{short_name(owner.name, as_record(owner.name, key))} goes from {before} to {after}"
        for key, value in last.items()
        if (before := _in_words(declared, value)) != (after := _in_words(declared, own.get(key)))
    ]
    if not changes:
        return f"{told}."
    if more := len(changes[_MOST_VALUES:]):
        changes[_MOST_VALUES:] = [f"and {counted(more, 'more row')} change"]
    return f"{told}: {'; '.join(changes)}. With {option('hold_last')}, the last period's value is carried on."


def _named(table: Table, keys: Iterable[Row]) -> str:
    owner = str(table.companion_of)
    return rows_in_words(owner, [as_record(owner, key) for key in keys])


def _in_words(column: Column, value: float | None) -> str:
    if value is None or (column.is_maximum and value >= NO_LIMIT):
        return column.null_means or "empty"
    return f"{value:.12g}"
