"""From paths and frames to grids, each with the table that it is for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dss.errors import DataError, Problem, did_you_mean, shown
from dss.files.importing.later_names import LATER_TABLES
from dss.files.importing.layout.titles import Titles, trim
from dss.files.importing.options import Entry, Options
from dss.files.reading.delimited import read_delimited
from dss.files.reading.encodings import code_page_of, decoded
from dss.files.reading.frames import frame_grids
from dss.files.reading.grid import CONTENTS, TOP_ROWS, Grid, local_path, refusal
from dss.files.spelling import TO_SKIP, count_known, named, near
from dss.limits import MAX_FILE_BYTES
from dss.option_names import option
from dss.progress import notice, show
from dss.schema import INPUT_TABLES, TABLES, Table

Location = str | os.PathLike[str]
Source = Location | Iterable[Location] | Mapping[str, Any]

_TEXT = (".csv", ".tsv", ".tab", ".txt", ".psv")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def table_of_file(path: Path) -> str | None:
    """The table that the import of its folder would read from this file."""
    return named(path.stem, INPUT_TABLES) if path.suffix.lower() in _TEXT + _WORKBOOKS else None


class Sources:
    """The grids of one step of an import. One file's fault does not keep the others from being read."""

    def __init__(self, source: Source, options: Options) -> None:
        self.grids: dict[str, list[Grid]] = {}
        self.problems: list[Problem] = []
        self.unread: set[str] = set()  # tables whose rows are unknown, because of a fault
        self.options = options
        self._texts: list[tuple[str, Path, bytes]] = []
        if isinstance(source, Mapping):
            self._frames(source)
        else:
            self._paths([local_path(each) for each in ([source] if isinstance(source, str | os.PathLike) else source)])
        if not self.grids and not self.problems:
            if options.table:
                raise DataError(f"The import found no file or sheet for {options.table}.")
            advice = f"Name each file or sheet after its table, or give {option('table')}."
            raise DataError(f"The import found no table. {advice}")
        self.applied: set[Entry] = set()  # the entries of the options that fit some file
        for grid, table in self.each_grid():
            trim(grid, options)
            if not grid.rows:  # that it is empty is the fault to tell
                self.applied.update(options.entries)
            elif options.entries:
                self.applied.update(filter(Titles(grid, table, options).fits, options.entries))

    def each_grid(self) -> Iterator[tuple[Grid, Table]]:
        return ((grid, INPUT_TABLES[name]) for name, own in self.grids.items() for grid in own)

    @contextmanager
    def noting(self, table: str | None = None) -> Iterator[None]:
        """Keeps the block's faults for later."""
        try:
            yield
        except DataError as error:
            self.problems += error.problems
            self.unread.update(filter(None, [table]))
        except OSError as error:
            self.problems.append(Problem(f"The file cannot be read: {error.strerror}.", place=error.filename))
            self.unread.update(filter(None, [table]))

    def _frames(self, frames: Mapping[str, Any]) -> None:
        for name, data in frames.items():
            if table := self.options.table or named(name, INPUT_TABLES):
                self.grids.setdefault(table, []).extend(frame_grids(name, data, INPUT_TABLES[table]))
            else:
                hint = did_you_mean(name, INPUT_TABLES) or "."
                self.problems.append(Problem(f"{shown(name)} is not an input table{hint}"))

    def _paths(self, paths: list[Path]) -> None:
        for path in dict.fromkeys(paths):
            with self.noting():
                if path.is_dir():
                    self._folder(path)
                elif not path.exists():
                    raise refusal(path, "There is no such file or folder.")
                else:
                    self._file(path)
        encoding = self.options.encoding
        code_page = None if encoding else code_page_of(data for _, _, data in self._texts)
        while self._texts:
            table, path, data = self._texts.pop(0)
            titles = self.options.known_titles(INPUT_TABLES[table])
            with self.noting(table):
                text = decoded(data, str(path), encoding, code_page)
                grid = read_delimited(text, str(path), titles, len(self.options.columns))
                self.grids.setdefault(table, []).append(grid)

    def _folder(self, folder: Path) -> None:
        for path in sorted(folder.iterdir()):
            if path.name.startswith((".", "~$")) or path.name in ("README.md", "expected.json"):
                continue
            table = table_of_file(path)
            if table and self.options.table in (None, table):
                with self.noting(table):
                    self._file(path)
            elif path.suffix.lower() in _TEXT + _WORKBOOKS and not self.options.table:
                self._skip(path.stem, str(path))
            else:
                notice(f"{path}: This is skipped, as it holds no table that is to be imported.")

    def _file(self, path: Path) -> None:
        show(f"reading {path}")
        size = path.stat().st_size
        with path.open("rb") as file:
            # A pipe has no size to ask for.
            data = b"" if size > MAX_FILE_BYTES else file.read(size or MAX_FILE_BYTES + 1)
        if max(size, len(data)) > MAX_FILE_BYTES:
            advice = f"Split it, and import the parts with {option('merge')}."
            raise refusal(path, f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. {advice}")
        table = self.options.table or named(path.stem, INPUT_TABLES)
        if data.startswith(_WORKBOOK_STARTS) or (path.suffix.lower() in _WORKBOOKS and not table):
            self._workbook(path, data, table)
        elif table:
            self._texts.append((table, path, data))
        else:
            self._skip(path.stem, str(path))

    def _workbook(self, path: Path, data: bytes, table: str | None) -> None:
        """`table` is what the options or the file's name say."""
        from dss.files.reading.workbooks.workbook import Workbook

        book = Workbook(data, str(path))
        options = self.options
        tables = {sheet: named(sheet, INPUT_TABLES) for sheet in book.sheets if sheet != CONTENTS}
        if options.sheet is not None:
            if options.sheet not in tables:
                hint = did_you_mean(options.sheet, tables) or "."
                raise refusal(path, f"The workbook has no sheet {shown(options.sheet)}{hint}")
            tables = {options.sheet: options.table or tables[options.sheet] or table}
        elif options.table and table in tables.values():
            tables = {sheet: table for sheet in tables if tables[sheet] == table}
        elif table and (options.table or not any(tables.values())):
            tops = {sheet: rows for sheet in tables if (rows := book.grid(sheet).rows[:TOP_ROWS])}
            titles = options.known_titles(INPUT_TABLES[table])
            headed = [sheet for sheet, rows in tops.items() if any(count_known(row, titles) for row in rows)]
            filled = headed or list(tops)
            if len(filled) != 1:
                advice = f"Name one with {option('sheet')}."
                raise refusal(path, f"The workbook has {len(filled)} sheets that could hold {table}. {advice}")
            tables = {filled[0]: table}
        for sheet, name in tables.items():
            if name:
                with self.noting(name):
                    grid = book.grid(sheet)
                    self.grids.setdefault(name, []).append(grid)
            else:
                self._skip(sheet, book.origin(sheet))

    def _skip(self, name: str, origin: str) -> None:
        may_be_slip = not name.startswith("#") and not named(name, [*TABLES, CONTENTS])
        meant = near(name, INPUT_TABLES) if may_be_slip else None
        skipped = f"{origin}: This is skipped, as it is not named after an input table"
        if meant in LATER_TABLES:  # the first releases skipped it, and what worked then still does
            notice(f"warning: {skipped}; did you mean {shown(meant)}? {TO_SKIP}")
        elif meant:
            cause = f"There is no table {shown(name)}; did you mean {shown(meant)}? {TO_SKIP}"
            self.problems.append(Problem(cause, place=origin))
            self.unread.add(meant)
        else:
            notice(f"{skipped}.")


def unapplied(steps: list[Sources]) -> Iterator[Problem]:
    """Entries of the options that fit no file. One that the steps share needs to fit only one of them."""
    for step in (step for step in steps if not step.problems):
        for entry in step.options.entries:
            if entry not in step.applied and entry not in step.options.shared:
                yield _unapplied(entry, [step])
    if not any(step.problems for step in steps):
        shared = {entry for step in steps for entry in step.options.shared}
        applied = {entry for step in steps for entry in step.applied}
        yield from (_unapplied(entry, steps) for entry in sorted(shared - applied))


def _unapplied(entry: Entry, steps: list[Sources]) -> Problem:
    flag, name = entry
    grids = [grid for step in steps for grid, _ in step.each_grid()]
    if flag in ("set", "within"):
        tables = " or ".join(dict.fromkeys(table for step in steps for table in step.grids))
        return Problem(f"The option {option(flag)} names {name}, which is no column of {tables}.")
    cells = (cell for grid in grids for row in grid.rows[:5] for cell in row if isinstance(cell, str))
    cause = f"There is no column {shown(name)} for {option(flag)}{did_you_mean(name, cells) or '.'}"
    return Problem(cause, place=grids[0].origin if len(grids) == 1 else None)
