"""Checks of the tables as stored: types, ranges, keys and references.

The database has the same rules, but editors switch foreign keys off and files know nothing of them.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from dss.buckets import Buckets, BucketsError
from dss.database.snapshot import Row, Snapshot
from dss.dates import from_iso
from dss.errors import Problem, did_you_mean, shown
from dss.limits import MAX_PERIODS, MAX_WHOLE_NUMBER
from dss.schema import DEFAULT_ROWS, INPUT_TABLES, Column, Reference, Table

_MOST_SUGGESTIONS = 50  # each one searches all known names


def check_cells(snapshot: Snapshot, tables: Iterable[str] = INPUT_TABLES) -> list[Problem]:
    """Every fault in the given tables, references from them to any other table included."""
    problems: list[Problem] = []
    tables = list(tables)
    snapshot = snapshot.with_selected_work_in_progress()
    for name in tables:
        table = INPUT_TABLES[name]
        rows = snapshot.tables[name]
        if not rows:
            continue
        columns = dict(zip(table.names, zip(*rows)))
        for column in table.columns:
            values = columns[column.name]
            causes = {value: cause for value in set(values) if (cause := fault(column, value))}
            if causes:
                problems += [
                    Problem(causes[value], name, key_of(table, row), column.name)
                    for row, value in zip(rows, values)
                    if value in causes
                ]
        problems += _repeated_keys(table, rows)
        for reference in table.references:
            problems += _unknown_names(snapshot, table, reference, columns)
        if name == "orders":
            problems += _undated_orders(columns)
        if name == "times":
            problems += _gaps(columns["period"])
    if "times" in tables or "settings" in tables:
        problems += _dates(snapshot)
    return problems


def key_of(table: Table, row: Row) -> dict[str, Any]:
    return dict(zip(table.key, row))


def fault(column: Column, value: Any) -> str | None:
    """Why the column cannot hold this value; None if it can."""
    if value is None:
        return "this cell is empty, but needs a value" if column.key or column.required else None
    if column.kind == "flag":
        return None if value in (0, 1) else f"{shown(value)} is neither true nor false"
    return _number_fault(column, value) if column.numeric else _text_fault(column, value)


def _number_fault(column: Column, value: Any) -> str | None:
    if not isinstance(value, int | float):
        return f"{shown(value)} is not a number"
    if not math.isfinite(value):
        return f"{shown(value)} is not a finite number" + (
            "; for no limit, leave it empty" if column.is_maximum else ""
        )
    if column.kind == "whole" and value != int(value):
        return f"{shown(value)} is not a whole number"
    if column.kind == "whole" and abs(value) > MAX_WHOLE_NUMBER:
        return f"{shown(value)} is past the limit of {MAX_WHOLE_NUMBER:,}"
    if not column.low <= value <= column.high or (column.above_low and value == column.low):
        return f"this is {shown(value)}, but must be {column.allowed}"
    return None


def _text_fault(column: Column, value: Any) -> str | None:
    if not isinstance(value, str):
        return f"{shown(value)} is not text"
    if len(value) > column.max_length:
        return f"this text has {len(value):,} characters; the limit is {column.max_length:,}"
    if "\0" in value:
        return "this text holds a NUL character"
    if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
        return f"{shown(value)} is not valid text: it was read in the wrong encoding"
    if column.kind == "name" and not value.strip():
        return "this name is blank; give a name, or make the cell NULL"
    if column.is_date and from_iso(value) is None:
        return f"{shown(value)} is not {column.allowed}, with no seconds and no time zone"
    if column.choices and value not in column.choices:
        return f"{shown(value)} is not {column.allowed}{did_you_mean(value, column.choices)}"
    return None


def _repeated_keys(table: Table, rows: list[Row]) -> Iterator[Problem]:
    width = len(table.key)
    for key, count in Counter(row[:width] for row in rows).items():
        if count > 1:
            cause = f"{count} rows have this key" if width else f"the table has {count} rows, but takes only one"
            yield Problem(cause, table.name, key_of(table, key))


def _unknown_names(
    snapshot: Snapshot, table: Table, reference: Reference, columns: dict[str, tuple[Any, ...]]
) -> Iterator[Problem]:
    width = len(reference.columns)
    known = {row[:width] for row in snapshot.tables[reference.table]}
    if reference.table in DEFAULT_ROWS:
        known.add((DEFAULT_ROWS[reference.table],))
    named = list(zip(*(columns[name] for name in reference.columns)))
    unknown = {names for names in set(named) - known if None not in names}
    told: dict[Row, tuple[str, str]] = {}
    for row, names in zip(snapshot.tables[table.name], named) if unknown else ():
        if names in unknown:
            if names not in told:
                told[names] = _tell_unknown(reference, names, known if len(told) < _MOST_SUGGESTIONS else set())
            column, cause = told[names]
            yield Problem(cause, table.name, key_of(table, row), column)


def _tell_unknown(reference: Reference, names: Row, known: set[Row]) -> tuple[str, str]:
    """The column most likely at fault, and the cause."""
    if reference.table == "times":
        return "period", f"there is no period {shown(names[0])} in times"
    cause = f"{', '.join(map(shown, names))} is not in {reference.table}"
    for place, column in reversed(list(enumerate(reference.columns))):
        others = names[:place] + names[place + 1 :]
        siblings = sorted((key[place] for key in known if key[:place] + key[place + 1 :] == others), key=str)
        if suggestion := did_you_mean(names[place], siblings):
            return column, cause + suggestion
    strangers = [c for place, c in enumerate(reference.columns) if all(key[place] != names[place] for key in known)]
    return (strangers or reference.columns)[-1], cause


def _undated_orders(columns: dict[str, tuple[Any, ...]]) -> Iterator[Problem]:
    for order, period, date in zip(columns["order_id"], columns["due_period"], columns["due_date"]):
        if period is None and date is None:
            yield Problem("an order needs a due_date or a due_period", "orders", {"order_id": order}, "due_period")


def _gaps(values: Iterable[Any]) -> Iterator[Problem]:
    periods = sorted({value for value in values if isinstance(value, int) and value >= 1})
    if len(periods) > MAX_PERIODS:
        yield Problem(f"the plan has {len(periods):,} periods; the limit is {MAX_PERIODS:,}", "times")
    for before, period in zip([0, *periods], periods):
        if period > before + 1:
            missing = f"period {period - 1} is" if period == before + 2 else f"periods {before + 1} to {period - 1} are"
            yield Problem(f"{missing} missing; periods run from 1 with no gap", "times", {"period": period}, "period")


def _dates(snapshot: Snapshot) -> Iterator[Problem]:
    if isinstance(pattern := snapshot.setting("buckets"), str):
        try:
            Buckets.read(pattern)
        except BucketsError as error:
            yield Problem(str(error), "settings", column="buckets")
    texts = list(zip(snapshot.column("times", "period"), snapshot.column("times", "start_date")))
    if all(text is None for _, text in texts):
        return
    for period in (period for period, text in texts if text is None):
        cause = "this is empty, but either all periods have a start_date or none has"
        yield Problem(cause, "times", {"period": period}, "start_date")
    dated = [(period, text, moment) for period, text in texts if (moment := from_iso(text))]
    for (_, earlier, before), (period, text, moment) in pairwise(dated):
        if moment <= before:
            cause = f"{text} is not after {earlier}, the start of the period before"
            yield Problem(cause, "times", {"period": period}, "start_date")
    end = snapshot.setting("end_date")
    if end is None and len(texts) == 1:
        yield Problem("a plan of one dated period needs an end_date", "settings", column="end_date")
    if dated and (ends := from_iso(end)) and ends <= dated[-1][2]:
        yield Problem(f"{end} is not after the last period's start, {dated[-1][1]}", "settings", column="end_date")
