"""What each column of a file holds, and the faults of its header."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, field
from typing import Any

from dss.errors import DataError, Problem, refuse_errors, shown
from dss.files.importing.alternative_columns import across
from dss.files.importing.layout.skipped_columns import may_be_period, near_miss, tell_skipped
from dss.files.importing.layout.titles import Places, Titles
from dss.files.importing.options import Options
from dss.files.parsing.number_formats import is_number
from dss.files.parsing.periods import Dated, Periods
from dss.files.parsing.text import is_error_value
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid, refusal
from dss.files.spelling import TO_SKIP, folded
from dss.option_names import option
from dss.progress import notice
from dss.schema import Table


@dataclass
class Header:
    """Where a grid has the columns of its table."""

    row: int
    places: dict[str, Places] = field(default_factory=dict)
    periods: dict[int, Any] = field(default_factory=dict)  # in a wide layout, the period or date at each place

    @property
    def columns(self) -> dict[str, int]:
        """Each column's place; the first, where several are joined."""
        return {name: places[0] for name, places in self.places.items()}

    @property
    def read(self) -> set[int]:
        return {*self.periods, *(place for places in self.places.values() for place in places)}


def read_header(
    grid: Grid, table: Table, titles: Titles, options: Options, wide: str | None, periods: Periods, elsewhere: Set[str]
) -> Header:
    """Raises every fault of the header at once. `elsewhere` are the titles that other imports of this file read."""
    reader = _Reader(grid, table, titles, options, wide)
    reader.take_columns()
    used = reader.header.read.union(titles.skipped, *map(titles.find, options.where))
    others = {place: cell for place, cell in enumerate(titles.cells) if place not in used and not is_blank(cell)}
    others = {place: cell for place, cell in others.items() if place not in reader.faulty}
    if wide:
        others = reader.take_periods(others, periods)
    skipped = reader.refuse_doubtful(others, periods, elsewhere)
    reader.require_key()
    refuse_errors(reader.problems)
    tell_skipped(grid, table, skipped, [titles.cells[place] for place in titles.skipped], reader.given, elsewhere)
    _skip_headings(grid, table, reader.header)
    return reader.header


class _Reader:
    """Sorts the cells of one header into columns, periods, faults and titles to skip."""

    def __init__(self, grid: Grid, table: Table, titles: Titles, options: Options, wide: str | None) -> None:
        self.header = Header(titles.row)
        self.problems: list[Problem] = []
        self.faulty: set[int | None] = set()
        self._grid = grid
        self._table = table
        self._titles = titles
        self._options = options
        self._wide = wide

    @property
    def given(self) -> set[str]:
        return {*self.header.places, *self._options.set, *self._options.within}

    def take_columns(self) -> None:
        table = self._table
        options = self._options
        for name, places in (each for each in self._titles.columns if each[0] in table):
            if name in self.header.places:
                self._fault(f"The header has the column {name} twice.", places[0])
            elif name in options.set and ("set", name) not in options.shared:
                skip = option("rename", f"{self._titles.cells[places[0]]}=#")
                cause = f"The file has the column {name}, which {option('set')} gives too. To skip it, give {skip}."
                self._fault(cause, places[0])
            elif self._wide and (name == across(table) or name not in table.key):
                takes = f"{option('wide', self._wide)} takes only the key and one column for each period"
                self._fault(f"The file has the column {name}, but {takes}.", places[0])
            else:
                self.header.places[name] = places
                if name in options.set:
                    notice(f"{self._grid.origin}: The file's own {name} is read, not the one set for all imports.")

    def take_periods(self, cells: dict[int, Any], periods: Periods) -> dict[int, Any]:
        """Returns the cells that name no period."""
        dates = periods.dates(cells.values())
        read: dict[Any, Any]
        if across(self._table) == "period":
            read = periods.read(cells.values(), dates)
            if weeks := dates.week_notice():
                notice(f"{self._grid.origin}: {weeks}")
        else:  # these are read later, as the cells of a column are
            self.header.periods = {place: cell for place, cell in cells.items() if dates.resembles(cell)}
            cells = {place: cell for place, cell in cells.items() if place not in self.header.periods}
            read = {cell: Unreadable(f"{shown(cell)} is not a date with its year.") for cell in cells.values()}
        others = {}
        for place, cell in cells.items():
            period = read[cell]
            if isinstance(period, int):
                # Dated columns may lie outside the plan, so theirs are judged as rows, later.
                if period in self.header.periods.values() and not self._options.sum and not isinstance(period, Dated):
                    cause = f"The header has two columns for period {period}. To add them up, choose {option('sum')}."
                    self._fault(cause, place)
                self.header.periods[place] = period
            elif not _is_error(cell) and (periods.resembles(cell) or may_be_period(self._grid, self.header.row, place)):
                self._fault(f"{period.cause} {TO_SKIP}", place)
            else:
                others[place] = cell
        return others

    def refuse_doubtful(self, cells: dict[int, Any], periods: Periods, elsewhere: Set[str]) -> list[Any]:
        """Returns the titles that are safe to skip."""
        table = self._table
        headed = self.header.places
        by_period = headed and (table.name if across(table) else table.companion)
        may_be_wide = by_period and not self._wide and across(table) not in headed
        skipped = []
        for place, cell in cells.items():
            if isinstance(cell, Unreadable):
                self._fault(cell.cause, place)
            elif _is_error(cell):
                self._fault(f"The header holds the spreadsheet error {cell.strip()} in place of a name.", place)
            elif may_be_wide and periods.resembles(cell):
                needs = f"{option('table', by_period)} and {option('wide', 'COLUMN')}"
                self._fault(f"The file has a column for the period {shown(cell)}. Such a layout needs {needs}.", place)
                raise DataError(self.problems)
            elif folded(cell) not in elsewhere and (cause := near_miss(str(cell), table, headed, self.given)):
                self._fault(cause, place)
            else:
                skipped.append(cell)
        return skipped

    def require_key(self) -> None:
        table = self._table
        if self._wide and not self.header.periods and not self.problems:
            self._fault("The file has no column that is named after a period's number, label or date.")
        if self._titles.cells and not self.header.places:
            if not self.problems:
                self._fault(
                    f"The file has no header with any of the columns {', '.join(table.names)}. Give its titles these "
                    f"names with {option('rename')} or, if it has no header, name its columns with {option('columns')}."
                )
            return
        for name in table.key:
            if name not in self.given and table[name].default is None and not (self._wide and name == across(table)):
                advice = f"Name its column with {option('rename')}, or give its value with {option('set')}."
                self._fault(f"The file has no column {name}, which is part of the key. {advice}")

    def _fault(self, cause: str, place: int | None = None) -> None:
        self.faulty.add(place)
        self.problems.append(Problem(cause, self._table.name, place=self._grid.place(self.header.row, place)))


def _is_error(cell: Any) -> bool:
    """The # of a spreadsheet's error does not ask for the column to be skipped."""
    return isinstance(cell, Unreadable) or (isinstance(cell, str) and is_error_value(cell.strip()))


def _skip_headings(grid: Grid, table: Table, header: Header) -> None:
    """Sorting a sheet can move its header below rows of data; those must not pass for headings."""
    keys = [place for name, place in header.columns.items() if name in table.key]
    values = [place for name, place in header.columns.items() if table[name].numeric and name not in table.key]
    for number, row in enumerate(grid.rows[: header.row]):
        filled = {
            place: cell for place, cell in enumerate(row) if not is_blank(cell) and not isinstance(cell, Unreadable)
        }
        has_key = all(place in filled and not str(filled[place]).rstrip().endswith(":") for place in keys)
        if has_key and any(is_number(filled.get(place)) for place in [*values, *header.periods]):
            raise refusal(
                grid.place(number),
                f"This row looks like data, but lies above the header ({grid.place(header.row)}). Move it down, or "
                f"leave it out with {option('skip_rows', grid.lines[number])}.",
            )
        heading = shown(" ".join(map(str, filled.values())))
        notice(f"{grid.place(number)}: {heading} is skipped, as it lies above the header.")
