"""The columns that a file may have in place of its table's own."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from dss.schema import INPUT_TABLES, Table
from dss.schema.columns import date, name, number

_AGES = INPUT_TABLES["initial_ages"]
_CALENDARS = INPUT_TABLES["calendars"]


def _ages_by(column: str) -> Table:
    return replace(_AGES, columns=(_AGES["site"], _AGES["material"], date(column, "", key=True), _AGES["quantity"]))


_SHIFT = (name("day", "", key=True), *(number(end, "", "time of day", key=True) for end in ("from_time", "to_time")))
# By table, in order of preference. `shift_lines` and `expiry_dates` turn their rows into the table's.
_LAYOUTS = {
    "initial_ages": (_ages_by("expiry_date"), _ages_by("made_date")),
    "calendars": (replace(_CALENDARS, columns=(_CALENDARS["calendar"], *_SHIFT)),),
}


def readable_columns(table: Table) -> tuple[str, ...]:
    return tuple({name: None for layout in (table, *_LAYOUTS.get(table.name, ())) for name in layout.names})


def layout_of(table: Table, given: Collection[str]) -> Table:
    """The table as a file with these columns has it."""
    for layout in _LAYOUTS.get(table.name, ()):
        has_own = any(name in given for name in table.names if name not in layout)
        if not has_own and any(name in given for name in layout.names if name not in table):
            return layout
    return table


def across(table: Table) -> str | None:
    """The part of the key that a wide layout has in its header."""
    return next((name for name in ("period", "from_date") if name in table.key[1:]), None)
