"""Finding the header, and what each of its cells names."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from dss.errors import DataError, Problem, refuse_errors, shown
from dss.files.importing.column_synonyms import home_of
from dss.files.importing.options import Options
from dss.files.parsing.number_formats import is_number
from dss.files.parsing.periods import Dated, Periods
from dss.files.parsing.text import is_error_value
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import TOP_ROWS, Grid, refusal
from dss.files.spelling import TO_SKIP, TOTAL, folded, known_columns, named, near, words
from dss.progress import notice
from dss.schema import INPUT_TABLES, Column, Table

_NOTES = {"note", "notes", "comment", "comments", "remark", "remarks"}
_OWN = {"date", "code", "name", "id", "status", "size", "average"}  # common, and a letter or a word from some column


@dataclass
class Header:
    row: int
    columns: dict[str, int] = field(default_factory=dict)  # where each of the table's columns is
    periods: dict[int, int] = field(default_factory=dict)  # in a wide layout, the period at each place


def with_titles(table: Table, options: Options) -> Table:
    """The table as a file may head it, for `known_columns`."""
    return replace(table, columns=(*table.columns, *(Column(folded(title), "name", "") for title in options.rename)))


def rename_columns(grid: Grid, table: Table, options: Options) -> set[str]:
    """Rewrites the header, and its repeats. Returns the titles that it has found."""
    wanted = {folded(title): title for title, name in options.rename.items() if name == "#" or name in table}
    if not wanted or not grid.rows:
        return set()
    old = grid.rows[0 if grid.kind == "frame" else _header_row(grid, with_titles(table, options))]
    titles = [wanted.get(folded(cell)) for cell in old]
    names = [options.rename[title] if title else None for title in titles]
    new = [f"#{cell}" if name == "#" else name or cell for cell, name in zip(old, names)]
    grid.rows[:] = [new if row is old or (grid.kind != "frame" and row == old) else row for row in grid.rows]
    return set(filter(None, titles))


def find_header(grid: Grid, table: Table, wide: str | None, periods: Periods, options: Options) -> Header:
    """Raises every fault of the header at once."""
    if not grid.rows:
        raise refusal(grid.origin, f"is empty; to empty {table.name}, keep the header")
    header = Header(0 if grid.kind == "frame" else _header_row(grid, table))
    cells, problems = grid.rows[header.row], []

    def fault(cause: str, place: int | None = None) -> None:
        problems.append(Problem(cause, table.name, place=grid.place(header.row, place)))

    others = {}
    for place, cell in enumerate(cells):
        if (name := named(cell, table.names)) in header.columns:
            fault(f"has the column {name} twice", place)
        elif name in options.set:
            fault(f"has the column {name}, which --set gives too; --rename {name}=# skips it", place)
        elif name and wide and (name == "period" or name not in table.key):
            fault(f"has the column {name}, but --wide {wide} takes only the key and one column for each period", place)
        elif name:
            header.columns[name] = place
        elif not is_blank(cell):
            others[place] = cell
    by_period = header.columns and (table.name if "period" in table.key[1:] else table.companion)
    as_period = periods.read(others.values()) if wide else {}
    for place, cell in others.items():
        period = as_period.get(cell)
        if isinstance(period, int):
            # Dated columns may lie outside the plan, so theirs are judged as rows, later.
            if period in header.periods.values() and not options.sum and not isinstance(period, Dated):
                fault(f"has two columns for period {period}; --sum adds them up", place)
            header.periods[place] = period
        elif isinstance(cell, Unreadable):
            fault(cell.cause, place)
        elif isinstance(cell, str) and is_error_value(cell.strip()):  # its # does not ask for it to be skipped
            fault(f"holds the spreadsheet error {cell.strip()} where a column's name should be", place)
        elif period and (periods.resembles(cell) or _may_be_period(grid, header.row, place)):
            fault(f"the column {period.cause.rstrip('.')}{'' if period.cause[-1] == '?' else '.'} {TO_SKIP}", place)
        elif by_period and not wide and "period" not in header.columns and periods.resembles(cell):
            fault(
                f"has a column for period {shown(cell)}; such a layout needs --table {by_period} --wide COLUMN", place
            )
            raise DataError(problems)
        elif cause := _near_miss(str(cell), table, header):
            fault(f"{cause} {TO_SKIP}", place)
        elif str(cell).startswith("#"):  # in the file, or by --rename
            notice(f"{grid.origin}: skipped the column {shown(str(cell)[1:] or cell)}, which is marked with #")
        else:
            skipped = f"{grid.origin}: skipped the column {shown(cell)}, which {table.name} does not have"
            home = home_of(str(cell), table)
            notice(f"warning: {skipped}; it belongs in {home}. {TO_SKIP}" if home else skipped)
    if wide and not header.periods and not problems:
        fault("has no column that is named after a period's number, label or date")
    if not header.columns and not problems:
        fault(f"has no header with any of the columns {', '.join(table.names)}")
    for name in table.key if header.columns else ():
        if name not in {*header.columns, *options.set} and not table[name].default and not (wide and name == "period"):
            fault(f"has no column {name}, which is part of the key; --rename or --set can give it")
    refuse_errors(problems)
    _skip_titles(grid, table, header)
    return header


def _header_row(grid: Grid, table: Table) -> int:
    fits = [(known_columns(row, table), sum(not is_blank(cell) for cell in row)) for row in grid.rows[:TOP_ROWS]]
    if max(fits)[0]:
        return fits.index(max(fits))
    return next((n for n, row in enumerate(grid.rows[:TOP_ROWS]) if any(near(str(c), table.names) for c in row)), 0)


def _skip_titles(grid: Grid, table: Table, header: Header) -> None:
    """Sorting a sheet can move its header below rows of data; those must not pass for titles."""
    keys = [place for name, place in header.columns.items() if name in table.key]
    values = [place for name, place in header.columns.items() if table[name].numeric and name not in table.key]
    for number, row in enumerate(grid.rows[: header.row]):
        filled = {
            place: cell for place, cell in enumerate(row) if not is_blank(cell) and not isinstance(cell, Unreadable)
        }
        has_key = all(place in filled and not str(filled[place]).rstrip().endswith(":") for place in keys)
        if has_key and any(is_number(filled.get(place)) for place in [*values, *header.periods]):
            raise refusal(grid.place(number), f"looks like data, but lies above the header ({grid.place(header.row)})")
        notice(f"{grid.place(number)}: skipped {shown(' '.join(map(str, filled.values())))} above the header")


def _may_be_period(grid: Grid, row: int, place: int) -> bool:
    """A column of numbers beside the periods is a misspelt period sooner than the user's own."""
    title = str(grid.rows[row][place]).strip()
    if title.startswith("#") or any(TOTAL.fullmatch(word) or word in _NOTES | _OWN for word in words(title)):
        return False
    return any(is_number(cells[place]) for cells in grid.rows[row + 1 :] if place < len(cells))


def _near_miss(title: str, table: Table, header: Header) -> str | None:
    own = set(words(title))
    if title.lstrip().startswith("#") or not own or own & _NOTES or own <= _OWN:
        return None
    unknown = f"there is no column {shown(title)}"
    for other in filter(None, (table.companion, table.companion_of)):
        if named(title, INPUT_TABLES[other].names):
            return f"{unknown} here; it belongs in {other}."
    absent = [name for name in table.names if name not in header.columns]
    bare = re.sub(r"\(.*\)|\[.*\]", "", title)
    meant = near(bare, absent) or near(title, header.columns, 0.85)
    # `Unit price` and `Capacity`, if skipped, would leave the real column empty.
    meant = meant or next((name for name in absent if own <= set(words(name)) or own >= set(words(name))), None)
    home = home_of(title, table) if meant else None
    if home and f".{meant}" not in home and not near(bare, absent, 0.85):  # `Lead time` is no slip for `setup_time`
        return f"{unknown} here; it belongs in {home}."
    return f"{unknown}; did you mean {shown(meant)}?" if meant else None
