"""What cannot keep its dates when the periods change, and so must be said."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from dss.database.snapshot import Row, Snapshot
from dss.dates import Calendar
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.rates import is_rate_column
from dss.inputs.periods.renumbering import PERIOD_CELLS, Renumbered
from dss.inputs.periods.rows import Record, as_record, rows_in_words
from dss.inputs.receipts import arrival_period
from dss.limits import NO_LIMIT
from dss.schema import INPUT_TABLES
from dss.wording import counted, some_of

_SAME_LENGTH = 0.9  # February against January
_RANGES = ("measure_terms", "scenario_changes")


def dropped_ranges(renumbered: Renumbered) -> Iterator[str]:
    for name in _RANGES:
        if rows := renumbered.outside.get(name):
            yield f"Dropped {rows_in_words(name, [as_record(name, row) for row in rows])}, whose periods are past."


def horizon_notices(snapshot: Snapshot, mapping: PeriodMap, replaced: Collection[str] = ()) -> Iterator[str]:
    """Of what is tied to the plan's first or last period, and so moves with it. `replaced` tables are left out."""

    def rows_with(table: str, *columns: str) -> list[Record]:
        rows = [] if table in replaced else snapshot.records(table)
        return [row for row in rows if any(row[name] is not None and row[name] < NO_LIMIT for name in columns)]

    last = mapping.old_periods
    if mapping.last(last) != mapping.periods or not mapping.keeps_end(last):
        end = "the new end of the plan"
        if isinstance(mapping, DateMap):
            end = f"{mapping.new.text(mapping.new.end)}, where the plan now ends"
        if stocks := rows_with("stocks", "final_target"):
            yield f"The final_target of {rows_in_words('stocks', stocks)} is now the stock wanted at {end}."
        for table in ("purchases", "sales", "measures"):
            if rows := rows_with(table, "total_min", "total_max"):
                yield f"The total_min or total_max of {rows_in_words(table, rows)} now holds until {end}."

    limited = {
        row["measure"] for name in ("measures", "measure_times") for row in rows_with(name, "min_qty", "max_qty")
    }
    blocks = [row for row in rows_with("measures", "block_length") if row["measure"] in limited]
    if cut := [row for row in blocks if row["block_length"] > 1 and _cuts_blocks(mapping, row["block_length"])]:
        yield (
            f"The limit of {rows_in_words('measures', cut)} is not carried exactly: a block is cut, and blocks now "
            "count from the new period 1."
        )


def recut_notices(
    snapshot: Snapshot, mapping: DateMap, renumbered: Renumbered, replaced: Collection[str] = ()
) -> Iterator[str]:
    """Of what changes because periods are split or joined."""
    if shared := [name for name in renumbered.recut if name not in replaced]:
        first = mapping.old.text(mapping.old.start(min(mapping.recut)))
        yield (
            f"Periods from {first} on are split or joined, so the rates in {', '.join(shared)} are shared or added "
            "by days. Other values are those of each period's first day."
        )
    for name, rows in renumbered.overruled.items():
        if rows and name not in replaced:
            yield (
                f"A joined period has the value of its first day, and no limit or late_cost if any day has none. "
                f"That replaces {counted(len(rows), 'row')} of {name}, from {_start(mapping.old, rows, name)} "
                f"on: {rows_in_words(name, [as_record(name, row) for row in rows])}."
            )
    yield from _moved_dates(snapshot, mapping, replaced)
    if "scenario_changes" not in replaced:
        steps = [step for step in snapshot.records("scenario_changes") if _is_for_old_periods(step, mapping)]
        if steps:
            yield (
                f"Check the values of {rows_in_words('scenario_changes', steps)}: they are for one period each, and "
                "some of those periods are now split or joined."
            )
    if _has_other_lengths(mapping) and (columns := _counted_in_periods(snapshot, replaced)):
        yield (
            "The periods have another length now. These columns count periods or give a value for each, and are "
            f"not converted: {some_of(columns, 10)}."
        )


def _cuts_blocks(mapping: PeriodMap, length: int) -> bool:
    return bool(mapping.recut) or any((old - new) % length for old, new in mapping.unchanged.items())


def _has_other_lengths(mapping: DateMap) -> bool:
    """A stub changes the shortest period, and a week that passes the median, but only another step changes both."""
    old, new = (sorted(end - start for start, end in each.bounds()) for each in (mapping.old, mapping.new))
    stretches = new[0] / old[0], new[len(new) // 2] / old[len(old) // 2]
    return not any(_SAME_LENGTH < stretch < 1 / _SAME_LENGTH for stretch in stretches)


def _start(calendar: Calendar, rows: list[Row], name: str) -> str:
    return calendar.text(calendar.start(min(as_record(name, row)["period"] for row in rows)))


def _moved_dates(snapshot: Snapshot, mapping: DateMap, replaced: Collection[str]) -> Iterator[str]:
    """Of rows that know their period, but no date within it."""

    def is_inside(period: float | None, is_end: bool) -> bool:
        """Whether an old period's start or end lies inside a new one that is not past."""
        if period is None or period % 1:
            return False
        if is_end:
            return mapping.last(int(period)) >= 1 and not mapping.keeps_end(int(period))
        return mapping.first(int(period)) >= 1 and not mapping.keeps_start(int(period))

    orders = [] if "orders" in replaced else snapshot.records("orders")
    if dated := [row for row in orders if not row["due_date"] and not mapping.keeps_start(row["due_period"])]:
        yield f"The date of {rows_in_words('orders', dated)} is now kept in due_date, which wins over due_period."
    for name in (name for name in ("receipts", "orders", *_RANGES) if name not in replaced):
        rows = snapshot.records(name)
        if inside := [row for row in rows if any(is_inside(*each) for each in _periods_of(name, row))]:
            yield f"A date of {rows_in_words(name, inside)} now lies inside a period, and so counts for all of it."
        split = {period for period, parts in mapping.recut.items() if len(parts) > 1 and mapping.first(period) >= 1}
        if name not in _RANGES and (early := [row for row in rows if _periods_of(name, row)[0][0] in split]):
            yield f"The period of {rows_in_words(name, early)} is split, and its first part is now when they are due."


def _periods_of(name: str, row: Record) -> list[tuple[float | None, bool]]:
    """The periods that a row names, each with whether it means their end."""
    if name == "receipts":
        return [(arrival_period(row), False)]
    if name == "orders":
        return [(None if row["due_date"] else row["due_period"], False), (row["latest_period"], True)]
    named = [(row["from_period"], False), (row["to_period"], True), (row.get("known_from"), False)]
    is_end = PERIOD_CELLS.get((row.get("table_name", ""), row.get("column_name", "")))
    return named if is_end is None or row["operation"] != "set" else [*named, (row["value"], is_end)]


def _is_for_old_periods(step: Record, mapping: DateMap) -> bool:
    """A ramp moves by period, and a rate that is set or added is for a whole period."""
    first, last = step["from_period"] or 1, step["to_period"] or mapping.old_periods
    is_amount = step["operation"] != "scale" and bool(step["value"])
    is_rate = is_amount and is_rate_column(step["table_name"], step["column_name"])
    return (is_rate or step["end_value"] is not None) and any(first <= period <= last for period in mapping.recut)


def _counted_in_periods(snapshot: Snapshot, replaced: Collection[str]) -> list[str]:
    return [
        f"{name}.{column.name}"
        for name, table in INPUT_TABLES.items()
        if name not in replaced and snapshot.tables[name]
        for column in table.columns
        if column.unit == "periods" or (column.is_rate and not snapshot.setting("rates_per"))
        if (name, column.name) != ("receipts", "delay") and any(snapshot.column(name, column.name))
    ]
