"""Titles that name no column: slips of the pen, which are refused, and the user's own, which are skipped."""

from __future__ import annotations

import re
from collections.abc import Collection, Set
from typing import Any

from dss.errors import shown
from dss.files.importing.later_names import later_columns
from dss.files.importing.layout.column_synonyms import columns_for
from dss.files.importing.options import SKIPPED
from dss.files.parsing.number_formats import is_number
from dss.files.reading.grid import Grid
from dss.files.spelling import TO_SKIP, TOTAL, folded, named, near, words
from dss.option_names import option
from dss.progress import notice
from dss.schema import INPUT_TABLES, Table
from dss.wording import some_of

_NOTES = {"note", "notes", "comment", "comments", "remark", "remarks"}
_OWN = {"date", "code", "name", "id", "no", "status", "size", "average"}  # common, and close to some column
_UNIT = re.compile(r"\(.*\)|\[.*\]")
_MOST_LISTED = 12


def near_miss(title: str, table: Table, headed: Collection[str], given: Collection[str]) -> str | None:
    """Why the title cannot be skipped. `headed` are the columns in the file; `given` has those of options too."""
    if not _may_be_slip(title):
        return None
    unknown = f"There is no column {shown(title)}"
    later = later_columns(table.name)  # what resembles these was skipped by the first releases, and still is
    for other in filter(None, (table.companion, table.companion_of)):
        if named(title, INPUT_TABLES[other].names) not in (None, *later):
            return f"{unknown} here; it belongs in {other}. {TO_SKIP}"
    absent = [name for name in table.names if name not in given and name not in later]
    meant = _resembled(title, absent) or near(title, [name for name in headed if name not in later], 0.85)
    if not meant:
        return None
    columns = columns_for(title, table)
    # `Lead time` is no slip for `setup_time`.
    if (
        columns
        and not any(column.endswith(f".{meant}") for column in columns)
        and not near(_UNIT.sub("", title), absent, 0.85)
    ):
        return f"{unknown} here; it belongs in {' or '.join(columns)}. {_advice(title, table, columns, given)}"
    return f"{unknown}; did you mean {shown(meant)}? {_advice(title, table, [f'{table.name}.{meant}'], given)}"


def may_be_period(grid: Grid, row: int, place: int) -> bool:
    """A column of numbers beside the periods is a misspelt period sooner than the user's own."""
    title = str(grid.rows[row][place])
    if _is_marked(title) or any(TOTAL.fullmatch(word) or word in _NOTES | _OWN for word in words(title)):
        return False
    return any(is_number(cells[place]) for cells in grid.rows[row + 1 :] if place < len(cells))


def tell_skipped(
    grid: Grid, table: Table, unknown: list[Any], renamed: list[Any], given: Collection[str], elsewhere: Set[str]
) -> None:
    """`renamed` are the titles that an option skips, and `elsewhere` those that other imports of this file read."""
    later = [name for name in later_columns(table.name) if name in table and name not in given]
    plain = []
    for title in (title for title in unknown if not _is_marked(title)):
        meant = _resembled(str(title), later) if _may_be_slip(str(title)) else None
        columns = columns_for(str(title), table) or ([f"{table.name}.{meant}"] if meant else [])
        if folded(title) in elsewhere:
            continue
        if columns:
            notice(
                f"warning: {grid.origin}: The column {shown(title)} is skipped, as {table.name} has none of that name; "
                f"it belongs in {' or '.join(columns)}. {_advice(title, table, columns, given)}"
            )
        else:
            plain.append(title)
    if plain:
        notice(f"{grid.origin}: {_skipped(plain)}, as {table.name} has no such column.")
    marked = [*renamed, *(str(title).lstrip()[1:] for title in unknown if _is_marked(title))]
    if marked := [title for title in marked if title]:
        notice(f"{grid.origin}: {_skipped(marked)}, as asked with #.")


def _is_marked(title: Any) -> bool:
    return str(title).lstrip().startswith(SKIPPED)


def _may_be_slip(title: str) -> bool:
    own = set(words(title))
    return not (_is_marked(title) or own & _NOTES or own <= _OWN)


def _resembled(title: str, names: list[str]) -> str | None:
    """`Unit price` and `Capacity` count too: if skipped, they would leave the real column empty."""
    own = set(words(title))
    sharing = (name for name in names if own <= set(words(name)) or own >= set(words(name)))
    return near(_UNIT.sub("", title), names) or next(sharing, None)


def _advice(title: Any, table: Table, columns: list[str], given: Collection[str]) -> str:
    title = " ".join(str(title).split())  # a sheet's title may have several lines
    skip = option("rename", f"{title}=#")
    own = (column.removeprefix(f"{table.name}.") for column in columns)
    if name := next((name for name in own if name in table and name not in given), None):
        return f"To read it, give {option('rename', f'{title}={name}')}; to skip it, {skip}."
    return f"If it is your own, begin its name with #, or give {skip}."


def _skipped(titles: list[Any]) -> str:
    listed = some_of([shown(title) for title in titles], _MOST_LISTED)
    return f"The columns {listed} are skipped" if titles[1:] else f"The column {listed} is skipped"
