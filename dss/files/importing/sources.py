"""From paths and frames to grids, each with the table that it is for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dss.errors import DataError, Problem, did_you_mean, shown
from dss.files.importing.header import rename_columns, with_titles
from dss.files.importing.options import Options
from dss.files.reading.delimited import read_delimited
from dss.files.reading.encodings import code_page_of, decoded
from dss.files.reading.frames import frame_grids
from dss.files.reading.grid import CONTENTS, TOP_ROWS, Grid, refusal
from dss.files.spelling import TO_SKIP, known_columns, named, near
from dss.limits import MAX_FILE_BYTES
from dss.progress import notice, show
from dss.schema import INPUT_TABLES, TABLES

Location = str | os.PathLike[str]
Source = Location | Iterable[Location] | Mapping[str, Any]

_TEXT = (".csv", ".tsv", ".tab", ".txt", ".psv")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def table_of_file(path: Path) -> str | None:
    """The table that the import of its folder would read from this file."""
    return named(path.stem, INPUT_TABLES) if path.suffix.lower() in _TEXT + _WORKBOOKS else None


class Sources:
    """All that an import was given. One file's fault does not keep the others from being read."""

    def __init__(self, source: Source, options: Options) -> None:
        self.grids: dict[str, list[Grid]] = {}
        self.problems: list[Problem] = []
        self.unread: set[str] = set()  # tables whose rows are unknown, because of a fault
        self.options = options
        self._texts: list[tuple[str, Path, bytes]] = []
        if isinstance(source, Mapping):
            self._frames(source)
        else:
            self._paths(
                [Path(each).expanduser() for each in ([source] if isinstance(source, str | os.PathLike) else source)]
            )
        if not self.grids and not self.problems:
            cause = "found no table to import; name each file or sheet after its table, or give --table"
            raise DataError(f"found no file or sheet for {options.table}" if options.table else cause)
        self._apply_flags()

    def _apply_flags(self) -> None:
        grids = [(grid, INPUT_TABLES[name]) for name, own in self.grids.items() for grid in own]
        found = {title for grid, table in grids for title in rename_columns(grid, table, self.options)}
        if self.problems:
            return
        for title in (title for title in self.options.rename if title not in found):
            cells = (cell for grid, _ in grids for row in grid.rows[:5] for cell in row if isinstance(cell, str))
            cause = f"--rename: there is no column {shown(title)} to rename{did_you_mean(title, cells)}"
            self.problems.append(Problem(cause, place=grids[0][0].origin if len(grids) == 1 else None))
        for name in (name for name in self.options.set if not any(name in table for _, table in grids)):
            self.problems.append(Problem(f"--set: there is no column {name} in {', '.join(self.grids)}"))

    @contextmanager
    def noting(self, table: str | None = None) -> Iterator[None]:
        """Keeps the block's faults for later."""
        try:
            yield
        except DataError as error:
            self.problems += error.problems
            self.unread.update(filter(None, [table]))
        except OSError as error:
            self.problems.append(Problem(f"cannot be read: {error.strerror}", place=error.filename))
            self.unread.update(filter(None, [table]))

    def _frames(self, frames: Mapping[str, Any]) -> None:
        for name, data in frames.items():
            if table := self.options.table or named(name, INPUT_TABLES):
                self.grids.setdefault(table, []).extend(frame_grids(name, data, INPUT_TABLES[table]))
            else:
                self.problems.append(Problem(f"{shown(name)} is not an input table{did_you_mean(name, INPUT_TABLES)}"))

    def _paths(self, paths: list[Path]) -> None:
        for path in dict.fromkeys(paths):
            with self.noting():
                if path.is_dir():
                    self._folder(path)
                elif not path.exists():
                    raise refusal(path, "there is no such file or folder")
                else:
                    self._file(path)
        encoding = self.options.encoding
        code_page = None if encoding else code_page_of(data for _, _, data in self._texts)
        while self._texts:
            table, path, data = self._texts.pop(0)
            titled = with_titles(INPUT_TABLES[table], self.options)
            with self.noting(table):
                grid = read_delimited(decoded(data, str(path), encoding, code_page), str(path), titled)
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
                notice(f"{path}: skipped")

    def _file(self, path: Path) -> None:
        show(f"reading {path}")
        size = path.stat().st_size
        with path.open("rb") as file:
            # A pipe has no size to ask for.
            data = b"" if size > MAX_FILE_BYTES else file.read(size or MAX_FILE_BYTES + 1)
        if max(size, len(data)) > MAX_FILE_BYTES:
            raise refusal(path, f"is larger than the limit of {MAX_FILE_BYTES // 10**6} MB; split it, and use --merge")
        table = self.options.table or named(path.stem, INPUT_TABLES)
        if data.startswith(_WORKBOOK_STARTS) or (path.suffix.lower() in _WORKBOOKS and not table):
            self._workbook(path, data, table)
        elif table:
            self._texts.append((table, path, data))
        else:
            self._skip(path.stem, str(path))

    def _workbook(self, path: Path, data: bytes, table: str | None) -> None:
        """`table` is what --table or the file's name says."""
        from dss.files.reading.workbooks.workbook import Workbook

        book, options = Workbook(data, str(path)), self.options
        tables = {sheet: named(sheet, INPUT_TABLES) for sheet in book.sheets if sheet != CONTENTS}
        if options.sheet is not None:
            if options.sheet not in tables:
                raise refusal(path, f"has no sheet {shown(options.sheet)}{did_you_mean(options.sheet, tables)}")
            tables = {options.sheet: options.table or tables[options.sheet] or table}
        elif options.table and table in tables.values():
            tables = {sheet: table for sheet in tables if tables[sheet] == table}
        elif table and (options.table or not any(tables.values())):
            tops = {sheet: rows for sheet in tables if (rows := book.grid(sheet).rows[:TOP_ROWS])}
            titled = with_titles(INPUT_TABLES[table], options)
            headed = [sheet for sheet, rows in tops.items() if any(known_columns(r, titled) for r in rows)]
            filled = headed or list(tops)
            if len(filled) != 1:
                raise refusal(path, f"has {len(filled)} sheets that could hold {table}; name one with --sheet")
            tables = {filled[0]: table}
        for sheet, name in tables.items():
            if name:
                with self.noting(name):
                    grid = book.grid(sheet)
                    self.grids.setdefault(name, []).append(grid)
            else:
                self._skip(sheet, book.origin(sheet))

    def _skip(self, name: str, origin: str) -> None:
        if not name.startswith("#") and not named(name, [*TABLES, CONTENTS]) and (meant := near(name, INPUT_TABLES)):
            cause = f"there is no table {shown(name)}; did you mean {shown(meant)}? {TO_SKIP}"
            self.problems.append(Problem(cause, place=origin))
            self.unread.add(meant)
        else:
            notice(f"{origin}: skipped, as it is not named after an input table")
