"""Columns of cells as values of their declared types."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from itertools import islice
from typing import Any

from dss.dates import iso
from dss.errors import DataError, Problem, shown
from dss.files.importing.options import Options
from dss.files.parsing.cells import as_stored, converted, in_range
from dss.files.parsing.dates import Date, Dates, is_no_date, of_serial
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.periods import Periods, holds_periods
from dss.files.parsing.unreadable import CellError, Unreadable, is_blank
from dss.files.reading.frames import plain_cell
from dss.files.reading.grid import Grid, and_more
from dss.option_names import option
from dss.progress import notice
from dss.schema import Column, Table

_CALENDAR = ("times", "settings")
_LAST_DAYS = ("to_date", "expiry_date")  # here a week or a month stands for its last day


class Converter:
    """Reads the columns of one grid, which share a way of writing numbers and dates. Equal cells are read once."""

    def __init__(
        self, grid: Grid, table: Table, cells: Mapping[str, Sequence[Any]], options: Options, periods: Periods
    ) -> None:
        self._grid = grid
        self._table = table
        self._options = options
        self._periods = periods
        # True and 1 are one key of a dict, so where cells are not all text, the type is part of the key.
        is_text = grid.kind == "text"
        self._keys = {name: own if is_text else list(zip(map(type, own), own)) for name, own in cells.items()}
        self._distinct = {name: dict(zip(self._keys[name], own)) for name, own in cells.items()}
        dated = [name for name in cells if table[name].is_date or holds_periods(table, table[name])]
        numeric = [name for name in cells if table[name].numeric and name not in dated]
        texts = (cell for name in numeric for cell in self._distinct[name].values() if isinstance(cell, str))
        self.numbers = Numbers(texts, options.decimal, grid.number_separator)
        if table.name in _CALENDAR:  # the periods that `times` had say nothing of how its new dates are written
            periods = Periods((), date_order=options.date_order, weeks=options.weeks)
        dates = (cell for name in dated for cell in self._distinct[name].values() if not is_blank(cell))
        self._dates = periods.dates(dates, may_be_labels=not any(table[name].is_date for name in dated))
        if weeks := self._dates.week_notice():
            notice(f"{grid.origin}: {weeks}")

    def values(self, name: str) -> list[Any]:
        """A cell that cannot be read gives an `Unreadable`."""
        column = self._table[name]
        cells = self._distinct[name]
        if holds_periods(self._table, column):
            meaning = self._period_numbers(cells)
        elif column.is_date:
            meaning = self._iso_dates(column, cells)
        else:
            is_exact = self._grid.kind == "frame"
            meaning = {key: converted(column, cell, self.numbers, exact=is_exact) for key, cell in cells.items()}
        if name in self._options.scale or name in self._options.add:
            meaning = {key: self._scaled(column, value) for key, value in meaning.items()}
        if column.numeric and (rounded := in_range(column, meaning)):
            key, value = next(iter(rounded.items()))
            notice(
                f"{self._grid.origin}: The {name} {meaning[key]!r}{and_more(len(rounded))} is read as {value:g}. "
                "The difference is a rounding error."
            )
            meaning |= rounded
        if column.key and column.default is not None:
            meaning |= {key: column.default for key, value in meaning.items() if value is None}
        return list(map(meaning.__getitem__, self._keys[name]))

    def last_days(self, name: str) -> list[str | None]:
        """For each cell of a column of dates that names a week or a month, its last day."""
        dates = {key: _date(cell, self._dates) for key, cell in self._distinct[name].items()}
        days = {key: iso(date.last_day) for key, date in dates.items() if isinstance(date, Date) and date.days}
        return list(map(days.get, self._keys[name]))

    def _period_numbers(self, cells: dict[Any, Any]) -> dict[Any, Any]:
        read = self._periods.read((cell for cell in cells.values() if not is_blank(cell)), self._dates)
        return {
            key: Unreadable(f"{cell} is not a period.") if isinstance(cell, bool) else read.get(cell)
            for key, cell in cells.items()
        }

    def _iso_dates(self, column: Column, cells: dict[Any, Any]) -> dict[Any, Any]:
        is_calendar = self._table.name in _CALENDAR
        moments: dict[Any, Any] = {}
        for key, cell in cells.items():
            # Only in a bill of materials does an empty date mean "always" or "for ever".
            date = None if self._table.name == "boms" and is_no_date(cell) else _date(cell, self._dates)
            if not isinstance(date, Date):
                moments[key] = date
            elif is_calendar and date.moment.second:
                moments[key] = Unreadable(f"{shown(cell)} has seconds, but periods begin and end on whole minutes.")
            else:
                moments[key] = date.last_day if column.name in _LAST_DAYS else date.moment
        for cell in islice(filter(of_serial, cells.values()), 1):
            cause = f"{shown(cell)} in {column.name} is read as a spreadsheet's number for {of_serial(cell):%Y-%m-%d}."
            notice(f"{self._grid.origin}: {cause}")
        # If one period's start has a time of day, all get theirs.
        with_time = is_calendar and any(isinstance(m, datetime) and (m.hour or m.minute) for m in moments.values())
        return {
            key: iso(each.replace(second=0), with_time) if isinstance(each, datetime) else each
            for key, each in moments.items()
        }

    def _scaled(self, column: Column, value: Any) -> Any:
        if not isinstance(value, int | float) or not math.isfinite(value):
            return value
        exact = Fraction(repr(value)) * self._options.scale.get(column.name, 1) + self._options.add.get(column.name, 0)
        try:
            return as_stored(column, float(exact))
        except OverflowError:
            return Unreadable(f"{shown(value)} is too large once it is scaled.")


def typed_value(flag: str, table: Table, name: str, cell: Any, options: Options, periods: Periods) -> Any:
    """What an option gives is typed, not saved with the file, so it has no say in the file's formats."""
    grid = Grid(option(flag), "frame", [], [])
    (value,) = Converter(grid, table, {name: [plain_cell(cell)]}, options, periods).values(name)
    if isinstance(value, Unreadable):
        raise DataError(Problem(value.cause, table.name, column=name, place=grid.origin))
    return value


def _date(cell: Any, dates: Dates) -> Date | Unreadable | None:
    if is_blank(cell) or isinstance(cell, Unreadable):
        return None if is_blank(cell) else cell
    if moment := of_serial(cell):
        return Date(moment)
    try:
        date = dates.read(cell)
    except CellError as error:
        return Unreadable(str(error))
    return date or Unreadable(f"{shown(cell)} is not a date such as 2027-01-04 or 2027-01-04T06:00.")
