"""A grid read as rows of its table."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

from dss.database.snapshot import Row
from dss.dates import iso
from dss.errors import DataError, Problem, shown
from dss.files.importing.data_rows import IsName, data_rows
from dss.files.importing.header import Header, find_header
from dss.files.importing.options import Options
from dss.files.parsing.cells import converted, in_range
from dss.files.parsing.dates import Dates, refuse_serial
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.periods import Periods, holds_periods
from dss.files.parsing.unreadable import CellError, Unreadable, is_blank
from dss.files.reading.grid import Grid
from dss.files.spelling import known_columns
from dss.progress import notice
from dss.schema import Table


@dataclass
class Part:
    """What one file, sheet or frame gives of a table. Rows are whole, as an INSERT of its columns would make them."""

    table: Table
    grid: Grid
    header: Header
    options: Options
    wide: str | None
    rows: list[Row]
    sources: list[int]  # for each row, its row of the grid
    problems: list[Problem]
    currency: str | None
    places: list[int] = field(default_factory=list)  # for each row of a wide layout, its column of the grid
    dates: list[datetime | None] = field(default_factory=list)  # for each row, the date that gave its period

    @property
    def given(self) -> set[str]:
        return {*self.header.columns, *filter(None, [self.wide]), *(self.options.set.keys() & set(self.table.names))}

    @cached_property
    def keys(self) -> list[Row]:
        width = len(self.table.key)
        return [row[:width] for row in self.rows]

    @cached_property
    def position(self) -> dict[Row, int]:
        return {key: number for number, key in enumerate(self.keys)}

    def place(self, number: int, column: str | None = None) -> str:
        place = self.header.columns.get(column or "")
        if self.wide and place is None:
            place = self.places[number]
        return self.grid.place(self.sources[number], place)

    def keep(self, numbers: list[int]) -> None:
        lists: list[list[Any]] = [self.rows, self.sources, self.places, self.dates]
        for each in lists:
            each[:] = [each[number] for number in numbers] if each else []
        for cached in ("keys", "position"):
            vars(self).pop(cached, None)


def read_part(grid: Grid, table: Table, options: Options, periods: Periods, is_name: IsName) -> Part:
    wide = options.wide if _is_wide(grid, table, options) else None
    header = find_header(grid, table, wide, periods, options)
    sources, problems = data_rows(grid, table, header, options.totals, is_name)
    by_place = list(itertools.zip_longest(*(grid.rows[row] for row in [header.row, *sources])))
    cells: dict[str, Sequence[Any]] = {name: by_place[place][1:] for name, place in header.columns.items()}
    if wide:
        cells = {name: [*column] * len(header.periods) for name, column in cells.items()}
        cells[wide] = [cell for place in header.periods for cell in by_place[place][1:]]
        if options.blank is not None:
            cells[wide] = [options.blank if is_blank(cell) else cell for cell in cells[wide]]
    values, currency = _values(grid, table, cells, options, periods)
    places = [place for place in header.periods for _ in sources]
    if wide:
        values["period"] = [header.periods[place] for place in places]
        sources = sources * len(header.periods)
    # What --set gives is typed, not saved with the file, so it has no say in the file's number and date formats.
    typed: dict[str, Sequence[Any]] = {name: [value] for name, value in options.set.items() if name in table}
    for name, (value,) in _values(Grid("--set", "frame", [], []), table, typed, options, periods)[0].items():
        if isinstance(value, Unreadable) or name == wide or (wide and name == "period"):
            cause = value.cause if isinstance(value, Unreadable) else "is given by the wide layout"
            raise DataError(Problem(cause, table.name, column=name, place="--set"))
        values[name] = [value] * len(sources)
    columns = [values.get(c.name) or [0 if c.kind == "flag" else c.default] * len(sources) for c in table.columns]
    part = Part(table, grid, header, options, wide, list(zip(*columns)), sources, problems, currency, places)
    if any(Unreadable in set(map(type, column)) for column in values.values()):
        _set_aside(part)
    return part


def _is_wide(grid: Grid, table: Table, options: Options) -> bool:
    """Without --table, --wide leaves alone the sheets that it cannot be meant for."""
    if not options.wide or options.wide not in table or "period" not in table.key or table.name == "times":
        return False
    only_period = Table(table.name, "", (table["period"],))
    return bool(options.table) or not any(known_columns(row, only_period) for row in grid.rows[:10])


def _values(
    grid: Grid, table: Table, cells: dict[str, Sequence[Any]], options: Options, periods: Periods
) -> tuple[dict[str, list[Any]], str | None]:
    """The values by column, and their currency. Each distinct cell is converted once."""
    # True and 1 are one key of a dict, so where cells are not all text, the type is part of the key.
    is_text = grid.kind == "text"
    keys = {name: column if is_text else list(zip(map(type, column), column)) for name, column in cells.items()}
    distinct = {name: dict(zip(keys[name], column)) for name, column in cells.items()}
    numeric = [name for name in cells if table[name].numeric and not holds_periods(table, table[name])]
    texts = (cell for name in numeric for cell in distinct[name].values() if isinstance(cell, str))
    numbers = Numbers(texts, options.decimal, "," if grid.kind == "frame" else grid.separator)
    dated = [name for name in cells if table[name].is_date or holds_periods(table, table[name])]
    # The periods that `times` had before say nothing of how its new dates are written.
    reader = Periods((), date_order=options.date_order) if table.name in ("times", "settings") else periods
    dates = reader.dates(cell for name in dated for cell in distinct[name].values() if not is_blank(cell))
    values = {}
    for name, found in distinct.items():
        column = table[name]
        if holds_periods(table, column):
            read = periods.read((cell for cell in found.values() if not is_blank(cell)), dates)
            meaning = {
                key: Unreadable(f"{cell} is not a period") if isinstance(cell, bool) else read.get(cell)
                for key, cell in found.items()
            }
        elif column.is_date:
            meaning = _iso_dates(found, dates)
        else:
            meaning = {key: converted(column, cell, numbers, exact=grid.kind == "frame") for key, cell in found.items()}
        if column.numeric and (mended := in_range(column, meaning)):
            old, new = next((meaning[key], value) for key, value in mended.items())
            more = f" (and {len(mended) - 1:,} like it)" if len(mended) > 1 else ""
            notice(f"{grid.origin}: {name} {old!r}{more} is read as {new:g}; the rest is a residue of rounding")
            meaning |= mended
        if column.key and column.default:
            meaning |= {key: column.default for key, value in meaning.items() if value is None}
        values[name] = list(map(meaning.__getitem__, keys[name]))
    return values, numbers.currency


def _iso_dates(cells: dict[Any, Any], dates: Dates) -> dict[Any, Any]:
    """If one has a time of day, all get theirs."""

    def moment(cell: Any) -> datetime | Unreadable | None:
        if is_blank(cell) or isinstance(cell, Unreadable):
            return None if is_blank(cell) else cell
        try:
            refuse_serial(str(cell))
            date = dates.read(cell)
        except CellError as error:
            return Unreadable(str(error))
        if date is None or date.moment.second:
            return Unreadable(f"{shown(cell)} is not a date such as 2027-01-04 or 2027-01-04T06:00, with no seconds")
        return date.moment

    moments = {key: moment(cell) for key, cell in cells.items()}
    with_time = any(isinstance(each, datetime) and (each.hour or each.minute) for each in moments.values())
    return {key: iso(each, with_time) if isinstance(each, datetime) else each for key, each in moments.items()}


def _set_aside(part: Part) -> None:
    """Reports unreadable cells and empties them, so that the rest can be checked. A row needs a readable key."""
    table, kept = part.table, []
    for number, row in enumerate(part.rows):
        part.problems += _unreadable(part, number)
        if not any(isinstance(value, Unreadable) for value in row[: len(table.key)]):
            kept.append(number)
    part.keep(kept)
    part.rows = [tuple(None if isinstance(value, Unreadable) else value for value in row) for row in part.rows]


def _unreadable(part: Part, number: int) -> Iterator[Problem]:
    table, row = part.table, part.rows[number]
    for name, value in zip(table.names, row):
        if isinstance(value, Unreadable):
            key = {column: each for column, each in zip(table.key, row) if not isinstance(each, Unreadable)}
            yield Problem(value.cause, table.name, key, name, place=part.place(number, name))
