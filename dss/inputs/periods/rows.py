"""Rows and quantities as the tables and their notices show them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dss.database.snapshot import Row
from dss.dates import Calendar
from dss.errors import shown
from dss.schema import INPUT_TABLES, short_name
from dss.wording import period_span, some_of

Record = dict[str, Any]

_NOISE = 1e-7  # a smaller quantity is the solver's rounding
_SPELT_OUT = 2
_MOST_NAMES = 5


def as_record(table: str, row: Row) -> Record:
    return dict(zip(INPUT_TABLES[table].names, row))


def as_row(table: str, record: Record) -> Row:
    return tuple(map(record.get, INPUT_TABLES[table].names))


def tidy(value: float, size: float = 0.0) -> float:
    """Without the solver's rounding, and that of taking it from a number of this `size`."""
    return 0.0 if abs(value) < _NOISE + 1e-11 * abs(size) else float(f"{value:.13g}")


def rows_in_words(name: str, keys: Sequence[Record]) -> str:
    """A few rows one by one, and more by the names in each column of their keys, so that a notice stays short."""
    table = INPUT_TABLES[name]
    columns = [column for column in table.key if column != "period"]
    keys = list({tuple(key[column] for column in columns): key for key in keys}.values())
    if len(keys) <= _SPELT_OUT:
        return " and ".join(short_name(name, key) for key in keys)
    parts = []
    for column in columns:
        names = list(dict.fromkeys(key[column] for key in keys))
        if names != [table[column].default]:
            parts.append(f"{column} {some_of([shown(each) for each in names], _MOST_NAMES)}")
    return f"{len(keys):,} rows of {name} [{'; '.join(parts)}]"


def periods_in_words(first: int, last: int, calendar: Calendar | None) -> str:
    """For example "periods 3 to 4 (from 2027-01-18)"."""
    return period_span(first, last) + (f" (from {calendar.text(calendar.start(first))})" if calendar else "")
