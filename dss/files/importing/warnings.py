"""What an import has done as it was told, but perhaps not as it was meant."""

from __future__ import annotations

from collections.abc import Iterator

from dss.database.snapshot import Snapshot
from dss.errors import shown
from dss.files.importing.checks import Parts
from dss.files.importing.dependent_rows import under_other_labels
from dss.files.importing.table_part import Part
from dss.files.parsing.unreadable import is_blank
from dss.schema import INPUT_TABLES


def cautions(before: Snapshot, after: Snapshot, parts: Parts, replaced: set[str]) -> Iterator[str]:
    yield from under_other_labels(before, after, replaced)
    for name, own in parts.items():
        yield from _emptied_columns(before, name, own) if name in replaced else ()
        for part in own:
            yield from _blanks_under_names(part)
            yield from _open_maximums(part, after)
    currencies = {part.currency: part.grid.origin for own in parts.values() for part in own if part.currency}
    if len(currencies) > 1:
        listed = ", ".join(f"{currency} in {origin}" for currency, origin in currencies.items())
        yield f"warning: amounts are in several currencies ({listed}), and none is converted"


def _emptied_columns(before: Snapshot, name: str, parts: list[Part]) -> Iterator[str]:
    given = set().union(*(part.given for part in parts))
    for column in INPUT_TABLES[name].columns:
        if not column.key and column.name not in given:
            empty = {None, 0 if column.kind == "flag" else column.default}
            if set(before.column(name, column.name)) - empty:
                yield f"{name}: the import has no column {column.name}, so its values are gone; --merge keeps them"


def _blanks_under_names(part: Part) -> Iterator[str]:
    """A pivot table writes a site once, and leaves it blank in the rows below."""
    rows = list(dict.fromkeys(part.sources)) if part.grid.kind != "frame" else []
    for name, place in part.header.columns.items():
        column, above, blanks = part.table[name], None, []
        for row in rows if column.default and column.kind == "name" else ():
            cells = part.grid.rows[row]
            if place < len(cells) and not is_blank(cells[place]):
                above = cells[place]
            elif above not in (None, column.default):
                blanks.append((row, above))
        if blanks:
            (row, above), more = blanks[0], f" (and {len(blanks) - 1:,} more)" if blanks[1:] else ""
            yield (
                f"warning: {part.grid.place(row, place)}{more}: {name} is blank under {shown(above)}, and is read as "
                f"{shown(column.default)}. If this is a pivot table, have it repeat all item labels"
            )


def _open_maximums(part: Part, after: Snapshot) -> Iterator[str]:
    table = part.table
    if not part.wide or not table.companion_of or not table[part.wide].is_maximum:
        return
    owners = zip(after.tables[table.companion_of], after.column(table.companion_of, part.wide))
    width, place = len(table.key) - 1, table.names.index(part.wide)
    unlimited = {row[:width] for row, own in owners if own is None}
    blanks = [number for number, row in enumerate(part.rows) if row[place] is None and row[:width] in unlimited]
    if blanks:
        more = f" (and {len(blanks) - 1:,} more)" if blanks[1:] else ""
        yield f"warning: {part.place(blanks[0])}{more}: a blank {part.wide} is no limit; --blank 0 reads it as 0"
