"""The same rows under other period numbers, so that each keeps its dates."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

from dss.database.snapshot import Row, Snapshot
from dss.dates import Calendar, from_iso
from dss.inputs.periods.forecasts import with_their_ends
from dss.inputs.periods.mapping import DateMap, PeriodMap
from dss.inputs.periods.rates import Rates
from dss.inputs.periods.receipts import Receipt, arrivals_of, as_receipts, receipt_tables
from dss.inputs.periods.rows import Record, as_record, as_row
from dss.inputs.periods.values_by_period import move_values
from dss.schema import INPUT_TABLES, Table

WITH_PERIODS = tuple(
    name
    for name, table in INPUT_TABLES.items()
    if name != "times" and any(column in table for column in ("period", "due_period", "from_period"))
)
FOLLOWING = (*WITH_PERIODS, "forecasts")  # all that a change of the periods may have to change
RECEIPT_TABLES = ("receipts", "receipt_ages")
# The cells that hold a period and that a scenario can change, and whether each means that period's end.
PERIOD_CELLS = {
    ("orders", "due_period"): False,
    ("orders", "latest_period"): True,
    ("measure_terms", "from_period"): False,
    ("measure_terms", "to_period"): True,
}


@dataclass
class Renumbered:
    """Tables under new period numbers, and by table the old rows that did not come through whole."""

    tables: dict[str, list[Row]] = field(default_factory=dict)
    outside: dict[str, list[Row]] = field(default_factory=dict)  # dropped, as their periods are not in the plan
    overruled: dict[str, list[Row]] = field(default_factory=dict)  # a joined period has another value than theirs
    recut: list[str] = field(default_factory=list)  # the tables with values in periods that are split or joined
    receipts: list[Receipt] = field(default_factory=list)
    overdue: list[Row] = field(default_factory=list)  # receipts whose date is past; they now arrive in period 1


def renumber(snapshot: Snapshot, mapping: PeriodMap, names: Collection[str] = FOLLOWING) -> Renumbered:
    """The tables of these `names`, whose cells must have passed `check_cells`."""
    done = Renumbered()
    rates = Rates(snapshot, mapping)
    if "receipts" in names:
        arrivals = list(arrivals_of(snapshot, mapping))
        done.receipts = as_receipts(arrival for arrival, _ in arrivals)
        done.overdue = [row for row, (_, is_past) in zip(snapshot.tables["receipts"], arrivals) if is_past]
        done.tables = {name: rows for name, rows in receipt_tables(done.receipts).items() if name in names}
    for name in (name for name in names if name not in RECEIPT_TABLES):
        table = INPUT_TABLES[name]
        if table.companion_of:
            moved = move_values(table, snapshot, mapping, rates)
            done.tables[name] = moved.rows
            done.outside[name] = moved.outside
            done.overruled[name] = moved.overruled
            done.recut += [name] if moved.is_recut else []
        elif name == "orders":
            done.tables[name] = [as_row(name, _order(order, mapping)) for order in snapshot.records(name)]
        elif name == "forecasts":
            done.tables[name] = with_their_ends(snapshot, mapping)
        else:
            ranges = {row: _range(table, as_record(name, row), mapping) for row in snapshot.tables[name]}
            done.tables[name] = [moved for moved in ranges.values() if moved]
            done.outside[name] = [row for row, moved in ranges.items() if moved is None]
    return done


def from_first_period(table: Table, row: Row, periods: int) -> Row:
    """A term or a step that began in the past, from period 1 on. A ramp goes on from where it has got to."""
    record = dict(zip(table.names, row))
    start = record["from_period"]
    if not isinstance(start, int) or start >= 1:
        return row
    if record.get("end_value") is not None and record["value"] is not None:
        along = (1 - start) / ((record["to_period"] or periods) - start)
        record["value"] = record["value"] * (1 - along) + record["end_value"] * along
    return tuple((record | {"from_period": 1}).values())


def is_overdue(order: Record, calendar: Calendar | None) -> bool:
    if calendar and (due := from_iso(order["due_date"])):
        return due < calendar.starts[0]
    return order["due_period"] is not None and order["due_period"] < 1


def _order(order: Record, mapping: PeriodMap) -> Record:
    """A due_period that no longer begins on its date gets that as its due_date, lest it drift with each calendar."""
    period = order["due_period"]
    if period is not None and isinstance(mapping, DateMap):
        if order["due_date"] is None and not mapping.keeps_start(period):
            date = mapping.old.start_text(period)
            order["due_date"] = date if from_iso(date) else None
        due = from_iso(order["due_date"])
        order["due_period"] = mapping.new.period_of(due) if due else mapping.first(period)
    elif period is not None:
        order["due_period"] = mapping.first(period)
    if order["latest_period"] is not None:
        order["latest_period"] = mapping.last(order["latest_period"])
    return order


def _range(table: Table, record: Record, mapping: PeriodMap) -> Row | None:
    """A measure's term or a scenario's step; None if it is past. An open end stays open, except in a ramp."""
    start, end = record["from_period"], record["to_period"]
    is_ramp = record.get("end_value") is not None
    if is_ramp or (start or 1) > 1 or end is not None:
        record["from_period"] = mapping.first(start or 1) if is_ramp or start else None
    if end is not None or (is_ramp and mapping.last(mapping.old_periods) != mapping.periods):
        record["to_period"] = mapping.last(end or mapping.old_periods)
        if record["to_period"] < 1:
            return None
    if (record.get("known_from") or 1) > 1:
        record["known_from"] = max(mapping.first(record["known_from"]), 1)
    if table.name == "scenario_changes":
        _move_value(record, mapping)
    return from_first_period(table, tuple(record.values()), mapping.periods)


def _move_value(step: Record, mapping: PeriodMap) -> None:
    """The value of a step that sets a period, such as an order's due_period, is a period too."""
    is_end = PERIOD_CELLS.get((step["table_name"], step["column_name"]))
    if is_end is None or step["operation"] != "set" or step["value"] is None or step["value"] % 1:
        return
    period = (mapping.last if is_end else mapping.first)(int(step["value"]))
    if step["table_name"] == "orders" or period >= 1:
        step["value"] = float(period)
    elif is_end:  # a term cannot end before period 1, but it can count for nothing
        step |= {"column_name": "weight", "value": 0.0}
    else:
        step["value"] = 1.0
