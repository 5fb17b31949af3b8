"""A workbook's sheets as grids."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum

from dss.errors import DataError
from dss.files.parsing.number_formats import is_number
from dss.files.parsing.unreadable import Unreadable, is_blank
from dss.files.reading.grid import Grid, letters, refusal
from dss.files.reading.workbooks.ods import survey_ods
from dss.files.reading.workbooks.survey import Survey
from dss.files.reading.workbooks.xls import survey_xls
from dss.files.reading.workbooks.xlsx import survey_xlsx
from dss.limits import MAX_CELLS, MAX_UNPACKED_BYTES
from dss.progress import show


class Workbook:
    """An open workbook. Its format is told by the content, whatever the file's name ends in."""

    def __init__(self, data: bytes, path: str) -> None:
        self._path = path
        self._surveys: dict[str, Survey] = {}
        with self._reading():
            self._archive = self._unpacked(data) if data.startswith(b"PK") else None
            in_order = [] if self._archive else survey_xls(data)
            if self._archive and "content.xml" in self._archive.namelist():
                self._surveys = survey_ods(self._archive)
            # calamine loads all sheets of these two formats on opening, so their size is checked first.
            _refuse_oversize(path, *in_order, *self._surveys.values())
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            self._surveys |= zip(self._book.sheet_names, in_order)
            self.sheets = [each.name for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]

    def origin(self, sheet: str) -> str:
        return f"{self._path}, sheet {sheet}"

    def grid(self, sheet: str) -> Grid:
        show(f"reading {self.origin(sheet)}")
        with self._reading():
            if self._archive and sheet not in self._surveys:
                self._surveys[sheet] = survey_xlsx(self._archive, sheet)
            survey = self._surveys[sheet]
            _refuse_oversize(self.origin(sheet), survey)
            rows: list[list[Any]] = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            _amend(rows, survey)
        lines = [line for line, row in enumerate(rows, 1) if not all(map(is_blank, row))]
        return Grid(self.origin(sheet), "sheet", [rows[line - 1] for line in lines], lines)

    def _unpacked(self, data: bytes) -> ZipFile:
        archive = ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise refusal(
                self._path, f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB."
            )
        # This stops at the stated sizes, so an archive that understates them fails here.
        if damaged := archive.testzip():
            raise ValueError(f"its part {damaged} is damaged")
        return archive

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (DataError, KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # a damaged file fails in many ways, and a panic of calamine's is no Exception
            cause = f"The file cannot be read as a workbook ({str(error)[:200]}). Save it as .xlsx, with no password."
            raise refusal(self._path, cause) from None


def _refuse_oversize(origin: str, *surveys: Survey) -> None:
    if sum(survey.height * survey.width for survey in surveys) > MAX_CELLS:
        largest = max(surveys, key=lambda survey: survey.height * survey.width)
        corner = f"{letters(largest.width - 1)}{largest.height}"
        raise refusal(origin, f"The sheet reaches from A1 to {corner}, and the limit is {MAX_CELLS:,} cells.")


def _amend(rows: list[list[Any]], survey: Survey) -> None:
    """Makes the cells what the user sees in them."""
    rows += [[] for _ in range(survey.height - len(rows))]
    for cells in rows:
        cells += [""] * (survey.width - len(cells))
    for (row, column), width in survey.padded.items():
        value = rows[row][column]
        if type(value) in (int, float) and 0 <= value < 10**width and value == int(value):
            rows[row][column] = f"{int(value):0{width}}"
    for (row, column), fault in survey.faults.items():
        rows[row][column] = fault
    for (top, left), (low, right) in survey.merged:
        if top >= survey.height or left >= survey.width or is_blank(value := rows[top][left]):
            continue
        # A name that spans rows is that of each. A number may be each row's, or their sum.
        if right > left or is_number(value):
            value = Unreadable(f"The cell is merged with {letters(left)}{top + 1}. Unmerge them, and fill in each.")
        covered = itertools.product(range(top, min(low + 1, survey.height)), range(left, min(right + 1, survey.width)))
        for row, column in itertools.islice(covered, 1, None):
            rows[row][column] = value
