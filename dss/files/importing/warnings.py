"""What an import has done as it was told, but perhaps not as it was meant."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from dss.database.snapshot import Snapshot
from dss.errors import shown
from dss.files.importing.checks import Parts
from dss.files.importing.later_names import LATER_TABLES, later_columns
from dss.files.importing.rows.dependent_rows import under_other_labels
from dss.files.importing.table_part import TablePart
from dss.files.parsing.unreadable import is_blank
from dss.files.reading.grid import and_more
from dss.files.spelling import named
from dss.option_names import option
from dss.schema import INPUT_TABLES
from dss.wording import some_of

# What a title may say, the unit of a column that does not fit it, and the factor between the two.
_UNITS = (
    (r"\(min\.?\)|\[min\]|minutes|\bmins\b", "hours", "1/60"),
    (r"\(s(ec)?\)|\[s(ec)?\]|seconds", "hours", "1/3600"),
    (r"weeks", "days", "7"),
)
_SAMPLE = 100


def warnings(before: Snapshot, after: Snapshot, parts: Parts, replaced: set[str]) -> Iterator[str]:
    yield from under_other_labels(before, after, replaced)
    for name, own in parts.items():
        if name in replaced:
            yield from _emptied_columns(before, name, own)
            yield from _emptied_sites(before, after, name, own)
        for part in own:
            yield from _overruled_periods(part, after)
            yield from _blanks_under_names(part)
            yield from _open_maximums(part, after)
            yield from _other_units(part)
    currencies = {part.currency: part.grid.origin for own in parts.values() for part in own if part.currency}
    if len(currencies) > 1:
        listed = ", ".join(f"{currency} in {origin}" for currency, origin in currencies.items())
        yield f"warning: The amounts are in several currencies ({listed}), and none is converted."


def newly_read(before: Snapshot, parts: Parts) -> Iterator[str]:
    """Tables and columns that the first releases skipped, when they get their first values by their name alone."""
    return (line for own in parts.values() for part in own for line in _newly_read(part, before))


def _emptied_columns(before: Snapshot, name: str, parts: list[TablePart]) -> Iterator[str]:
    given = set().union(*(part.given for part in parts))
    for column in INPUT_TABLES[name].columns:
        if not column.key and column.name not in given:
            empty = {None, 0 if column.kind == "flag" else column.default}
            if set(before.column(name, column.name)) - empty:
                yield (
                    f"{name}: The import has no column {column.name}, so its values are gone. "
                    f"An import with {option('merge')} keeps them."
                )


def _emptied_sites(before: Snapshot, after: Snapshot, name: str, parts: list[TablePart]) -> Iterator[str]:
    """One site's file replaces the rows of all."""
    if name != "sites" and "site" in INPUT_TABLES[name] and all("site" in part.options.set for part in parts):
        gone = sorted(set(before.column(name, "site")) - set(after.column(name, "site")) - {None})
        if gone:
            within = option("within", f"site={parts[0].options.set['site']}")
            listed = some_of([shown(site) for site in gone], 5)
            yield f"warning: {name}: The rows of {listed} are gone. An import with {within} keeps other sites' rows."


def _newly_read(part: TablePart, before: Snapshot) -> Iterator[str]:
    table = part.table
    if table.name in LATER_TABLES and part.rows and not part.options.table and not before.tables[table.name]:
        what = f"This is read as the table {table.name}"
    else:
        unused = (
            name for name in later_columns(table.name) if name in table and not any(before.column(table.name, name))
        )
        new = [name for name in unused if named(part.title(name), [name]) and any(_values(part, name))]
        what = f"The column{'s' * (len(new) > 1)} {', '.join(new)} {'are' if new[1:] else 'is'} read" if new else ""
    if what and part.grid.kind != "frame":
        yield f"{part.grid.origin}: {what}, which earlier releases skipped. A name that begins with # is still skipped."


def _overruled_periods(part: TablePart, after: Snapshot) -> Iterator[str]:
    if part.table.name == "orders" and part.options.merge and part.given & {"due_period", "due_date"} == {"due_period"}:
        dated = {
            order for order, day in zip(after.column("orders", "order_id"), after.column("orders", "due_date")) if day
        }
        if lines := [number for number, (order,) in enumerate(part.keys) if order in dated]:
            yield (
                f"warning: {part.place(lines[0], 'due_period')}{and_more(len(lines))}: This order keeps its due_date, "
                f"which wins over the new due_period. To clear it, give {option('set', 'due_date=')}."
            )


def _blanks_under_names(part: TablePart) -> Iterator[str]:
    """A pivot table writes a site once, and leaves it blank in the rows below."""
    for name, place in part.header.columns.items():
        default = part.table[name].default if name in part.table else None
        if not isinstance(default, str) or part.grid.kind == "frame":
            continue
        above = None
        blanks = []
        for row, value in dict(zip(part.sources, _values(part, name))).items():
            cells = part.grid.rows[row]
            if place < len(cells) and not is_blank(cells[place]):
                above = cells[place]
            elif above not in (None, default) and value == default:
                blanks.append((row, above))
        if blanks:
            row, above = blanks[0]
            yield (
                f"warning: {part.grid.place(row, place)}{and_more(len(blanks))}: The {name} is blank under "
                f"{shown(above)}, and is read as {shown(default)}. If it is the one above, as in a pivot table, "
                f"give {option('fill_down', part.title(name))}."
            )


def _open_maximums(part: TablePart, after: Snapshot) -> Iterator[str]:
    table = part.table
    if not part.wide or not table.companion_of or not table[part.wide].is_maximum:
        return
    owners = zip(after.tables[table.companion_of], after.column(table.companion_of, part.wide))
    width = len(table.key) - 1
    place = table.names.index(part.wide)
    unlimited = {row[:width] for row, own in owners if own is None}
    blanks = [number for number, row in enumerate(part.rows) if row[place] is None and row[:width] in unlimited]
    if blanks:
        yield (
            f"warning: {part.place(blanks[0])}{and_more(len(blanks))}: A blank {part.wide} is no limit. "
            f"To read it as 0, give {option('blank', 0)}."
        )


def _other_units(part: TablePart) -> Iterator[str]:
    """Titles that name another unit than their column's, and percentages that are divided twice or never."""
    for name, place in part.header.columns.items():
        if name not in part.table or not part.table[name].numeric:
            continue
        title = part.title(name) or ""
        rows = (part.grid.rows[row] for row in part.sources[:_SAMPLE])
        has_percent = any("%" in str(row[place]) for row in rows if place < len(row))
        start = f"warning: {part.grid.origin}: The column {shown(title)}"
        if name in part.options.scale:
            if has_percent and abs(part.options.scale[name]) * 100 == 1:
                yield f"{start} has cells with %, which are fractions even before {option('scale')} divides them."
            continue
        is_share = part.table[name].unit.startswith("fraction") or name == "yield_rate"
        is_large = name == "efficiency" and any((value or 0) > 10 for value in _values(part, name))
        if is_share and not has_percent and (is_large or re.search(r"%|percent", title, re.IGNORECASE)):
            scale = option("scale", f"{name}=1/100")
            yield f"{start} seems to hold percentages, but in {name} 1 is 100%. If so, give {scale}."
        for pattern, unit, factor in _UNITS:
            if name.endswith(unit) and re.search(pattern, title, re.IGNORECASE):
                yield f"{start} seems not to be in {unit}. To convert it, give {option('scale', f'{name}={factor}')}."


def _values(part: TablePart, name: str) -> Iterator[Any]:
    place = part.table.names.index(name)
    return (row[place] for row in part.rows)
