"""One file, sheet or frame, read as rows of its table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

from dss.database.snapshot import Row
from dss.errors import DataError, Problem
from dss.files.importing.alternative_columns import across, layout_of
from dss.files.importing.conversion import Converter, typed_value
from dss.files.importing.layout.data_rows import data_rows
from dss.files.importing.layout.header import Header, read_header
from dss.files.importing.layout.titles import Titles
from dss.files.importing.layout.totals import IsName
from dss.files.importing.options import Options
from dss.files.importing.transforms import Cells
from dss.files.parsing.periods import Periods
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid, refusal
from dss.files.spelling import count_known, folded
from dss.option_names import option
from dss.schema import Table


@dataclass(frozen=True)
class Context:
    """What the reading of one file needs to know of the rest of the import."""

    periods: Periods
    is_name: IsName
    read_elsewhere: Set[str]  # the titles that other imports of this file read


@dataclass
class TablePart:
    """What one file, sheet or frame gives of a table. Rows are whole, as an INSERT of its columns would make them."""

    table: Table
    grid: Grid
    header: Header
    options: Options
    wide: str | None
    sources: list[int]  # for each row, its row of the grid
    problems: list[Problem]
    rows: list[Row] = field(default_factory=list)
    given: set[str] = field(default_factory=set)  # the columns that the file or the options fill
    scope: dict[str, Any] = field(default_factory=dict)  # it replaces only the rows with these values
    currency: str | None = None
    adds_up: bool = False  # its layout has several lines for a row
    places: list[int] = field(default_factory=list)  # for each row of a wide layout, its column of the grid
    dates: list[datetime | None] = field(default_factory=list)  # for each row, the date that gave its period

    @cached_property
    def keys(self) -> list[Row]:
        width = len(self.table.key)
        return [row[:width] for row in self.rows]

    @cached_property
    def position(self) -> dict[Row, int]:
        return {key: number for number, key in enumerate(self.keys)}

    def place(self, number: int, column: str | None = None) -> str:
        place = self.header.places[column][0] if column in self.header.places else None
        if self.wide and place is None:
            place = self.places[number]
        return self.grid.place(self.sources[number], place)

    def title(self, column: str) -> str | None:
        """What the file calls a column."""
        titles = (self.grid.rows[self.header.row][place] for place in self.header.places.get(column, ()))
        return "+".join(" ".join(str(title).split()) for title in titles) or None

    def refuse(self, number: int, column: str, cause: str) -> None:
        key = {name: value for name, value in zip(self.table.key, self.rows[number]) if name != column}
        self.problems.append(Problem(cause, self.table.name, key, column, place=self.place(number, column)))

    def keep(self, numbers: list[int]) -> None:
        """Keeps these rows, in this order."""
        lists: list[list[Any]] = [self.rows, self.sources, self.places, self.dates]
        for each in lists:
            each[:] = [each[number] for number in numbers] if each else []
        for cached in ("keys", "position"):
            vars(self).pop(cached, None)

    def rewrite(self, table: Table, rows: list[tuple[int, Row]]) -> None:
        """Puts other rows in place of its own, each with the number of the one that it comes from."""
        self.keep([number for number, _ in rows])
        self.rows = [row for _, row in rows]
        self.given |= set(table.names) - set(self.table.names)
        self.table = table


def read_part(grid: Grid, table: Table, options: Options, context: Context) -> TablePart:
    """The part's table is the layout that the file has, which may differ from `table`."""
    if not grid.rows:
        raise refusal(grid.origin, f"The file is empty. To empty the table {table.name}, keep the header.")
    titles = Titles(grid, table, options)
    table = layout_of(table, {*dict(titles.columns), *options.set})
    wide = options.wide if _is_wide(grid, table, options) else None
    header = read_header(grid, table, titles, options, wide, context.periods, context.read_elsewhere)
    rows, problems = data_rows(grid, table, header, options.totals, context.is_name)
    cells = Cells(grid, titles, rows, options)
    part = TablePart(table, grid, header, options, wide, cells.rows, problems)
    if wide:
        part.places = [place for place in header.periods for _ in cells.rows]
        part.sources = cells.rows * len(header.periods)
    values = _values(part, titles, cells, context.periods) | _typed_values(part, context.periods)
    part.problems += cells.problems
    part.given = set(values)
    count = len(part.sources)
    columns = [values.get(c.name) or [0 if c.kind == "flag" else c.default] * count for c in table.columns]
    part.rows = list(zip(*columns))
    if any(Unreadable in set(map(type, column)) for column in values.values()):
        _set_aside(part)
    return part


def _is_wide(grid: Grid, table: Table, options: Options) -> bool:
    """With no table named, a wide layout is not meant for the sheets that have a column of periods."""
    if not options.wide or options.wide not in table or not across(table):
        return False
    return bool(options.table) or not any(count_known(row, {folded(across(table))}) for row in grid.rows[:10])


def _values(part: TablePart, titles: Titles, cells: Cells, periods: Periods) -> dict[str, list[Any]]:
    """The columns that the file has, each with a value for every row of the part."""
    table = part.table
    options = part.options
    columns = {name: cells.at(places) for name, places in part.header.places.items()}
    for places in (places for places in part.header.places.values() if len(places) > 1):
        cells.warn_of_gaps(places)
    if part.wide:
        columns = _unpivoted(part, part.wide, columns, cells)
    replaced: dict[str, dict[int, Any]] = {}
    for title, replacements in options.map.items():
        for name in (name for name in titles.filled_by(title) or [title] if name in columns):
            typed = {old: typed_value("map", table, name, new, options, periods) for old, new in replacements.items()}
            replaced[name] = {number: typed[old] for number, old in cells.mapped(columns[name], replacements).items()}
            columns[name] = [None if number in replaced[name] else cell for number, cell in enumerate(columns[name])]
    converter = Converter(part.grid, table, columns, options, periods)
    part.currency = converter.numbers.currency
    values = {name: converter.values(name) for name in columns}
    for name, own in replaced.items():
        values[name] = [own.get(number, value) for number, value in enumerate(values[name])]
    if part.wide and across(table) == "period":
        values["period"] = [part.header.periods[place] for place in part.places]
    # A forecast or a holiday that is given for a week or a month lasts that long.
    if "to_date" in table and table.key[-1] in columns and table[table.key[-1]].is_date:
        last_days = converter.last_days(table.key[-1])
        if any(last_days):
            values["to_date"] = [own or last for own, last in zip(values.get("to_date", last_days), last_days)]
    return values


def _unpivoted(part: TablePart, wide: str, keys: dict[str, Sequence[Any]], cells: Cells) -> dict[str, Sequence[Any]]:
    """A wide layout with a line for each cell."""
    columns: dict[str, Sequence[Any]] = {name: [*own] * len(part.header.periods) for name, own in keys.items()}
    blank = part.options.blank
    if across(part.table) == "from_date":
        columns["from_date"] = [part.header.periods[place] for place in part.places]
        blank = blank or 0.0  # with no row, the forecast before would last through this one's days
    values = (cell for place in part.header.periods for cell in cells.at((place,)))
    columns[wide] = list(values) if blank is None else [blank if is_blank(cell) else cell for cell in values]
    return columns


def _typed_values(part: TablePart, periods: Periods) -> dict[str, list[Any]]:
    """The columns that only the options give."""
    table = part.table
    options = part.options
    values = {}
    for flag, given in (("set", options.set), ("within", options.within)):
        for name, cell in given.items():
            if flag == "within" and name not in table:
                cause = f"The table has no column {name}, so all its rows would be replaced. Import it by itself."
                raise DataError(Problem(cause, table.name, place=option(flag)))
            if part.wide and name in (part.wide, across(table)):
                cause = "The wide layout gives this column already."
                raise DataError(Problem(cause, table.name, column=name, place=option(flag)))
            if name in table:
                value = typed_value(flag, table, name, cell, options, periods)
                part.scope |= {name: value} if flag == "within" else {}
                if name not in part.header.places:
                    values[name] = [value] * len(part.sources)
    return values


def _set_aside(part: TablePart) -> None:
    """Reports unreadable cells and empties them, so that the rest can be checked. A row needs a readable key."""
    kept = []
    for number, row in enumerate(part.rows):
        part.problems += _unreadable(part, number)
        if not any(isinstance(value, Unreadable) for value in row[: len(part.table.key)]):
            kept.append(number)
    part.keep(kept)
    part.rows = [tuple(None if isinstance(value, Unreadable) else value for value in row) for row in part.rows]


def _unreadable(part: TablePart, number: int) -> Iterator[Problem]:
    table = part.table
    row = part.rows[number]
    faults = {name: value.cause for name, value in zip(table.names, row) if isinstance(value, Unreadable)}
    key = {name: value for name, value in zip(table.key, row) if name not in faults}
    for name, cause in faults.items():
        advice = _skip_advice(part) if number == 0 and name == next(iter(faults)) else ""
        place = part.place(number, name)
        if part.wide and name == "from_date":  # it is one cell of the header, whatever the row
            place = part.grid.place(part.header.row, part.places[number])
        yield Problem(cause + advice, table.name, key, name, place=place)


def _skip_advice(part: TablePart) -> str:
    """A first row of units or of further titles has words where the rows below have numbers."""
    row = part.sources[0]
    has_digits = any(character.isdigit() for cell in part.grid.rows[row] for character in str(cell))
    if has_digits or part.grid.kind == "frame" or len(part.rows) < 2:
        return ""
    return f" If this row is no data, leave it out with {option('skip_rows', part.grid.lines[row])}."
