"""Pages as one .xlsx: a sheet of contents, then a sheet for each table."""

from __future__ import annotations

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from dss.errors import DataError, Problem
from dss.files.exporting.pages import Inherited, Page
from dss.files.parsing.text import written
from dss.files.reading.grid import CONTENTS
from dss.progress import show
from dss.schema import INPUT_TABLES, Column

MOST_ROWS, MOST_COLUMNS = 1_048_575, 16_384  # what a sheet holds under its header
_COMMON = (
    *("settings", "times", "materials", "purchases", "sales", "sale_times", "stocks"),
    *("facilities", "activities", "activity_inputs", "activity_outputs"),
    *("runs", "result_profit", "result_limits", "result_facilities"),
)
_HEADER = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1}
_KEY = _HEADER | {"bg_color": "#1F4E79", "font_color": "#FFFFFF"}

Style = Callable[..., Any]


class _AllDigits(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


def write_workbook(path: Path, title: str, pages: list[Page], properties: dict[str, str] | None = None) -> None:
    for page in pages:
        if len(page.rows) > MOST_ROWS or len(page.header) > MOST_COLUMNS:
            raise DataError(Problem("The table is too large for a sheet. Export it to CSV files.", page.table.name))
    # An empty input table is a form to fill in; an empty result is only in the way.
    pages = [page for page in pages if page.rows or page.table.name in INPUT_TABLES] or pages
    ranks = {name: rank for rank, name in enumerate(_COMMON)}
    pages.sort(key=lambda page: ranks.get(page.table.name, len(ranks) + (not page.rows)))
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent.parent}) as book:
            for name, value in (properties or {}).items():
                book.set_custom_property(name, value)
            style = functools.cache(lambda **details: book.add_format(details))
            _contents(book.add_worksheet(CONTENTS), style, title, pages)
            for done, page in enumerate(pages):
                show(f"writing {page.table.name}", done, len(pages))
                _sheet(book.add_worksheet(page.table.name), style, page)
    except FileCreateError as error:
        raise error.args[0] from None


def _contents(sheet: Any, style: Style, title: str, pages: list[Page]) -> None:
    sheet.set_column(0, 1, 26)
    sheet.set_column(2, 2, 120)
    sheet.write_string(0, 0, written(title), style(bold=True, font_size=14))
    sheet.write_string(1, 0, "Dark headers are a table's key. Point at a header for its description, or look below.")
    sheet.write_row(3, 0, ("table", "rows", "what it holds"), style(**_HEADER))
    for row, page in enumerate(pages, 4):
        sheet.write_url(row, 0, f"internal:'{page.table.name}'!A1", string=page.table.name)
        sheet.write_number(row, 1, len(page.rows), style(num_format="#,##0", align="left"))
        sheet.write_string(row, 2, page.table.description)
    sheet.write_row(len(pages) + 5, 0, ("table", "column", "what it holds"), style(**_HEADER))
    columns = [(page.table.name, c.name, _described(c)) for page in pages for c in dict.fromkeys(page.columns)]
    for row, cells in enumerate(columns, len(pages) + 6):
        sheet.write_row(row, 0, cells)


def _sheet(sheet: Any, style: Style, page: Page) -> None:
    is_input = page.table.name in INPUT_TABLES
    for place, (title, column) in enumerate(zip(page.header, page.columns)):
        longest = max((_shown_length(row[place], is_input) for row in page.rows[:1000]), default=12)
        width = min(max(len(str(title)) + 4, longest + 2, 10), 50)
        sheet.set_column(place, place, width, style(num_format=_number_format(column, is_input)))
        sheet.write_string(0, place, str(title), style(**(_KEY if column.key else _HEADER)))
        sheet.write_comment(0, place, _described(column), {"x_scale": 2, "y_scale": 1.2})
        choices = ["true", "false"] if column.kind == "flag" else list(column.choices)
        if is_input and choices:
            sheet.data_validation(1, place, MOST_ROWS, place, {"validate": "list", "source": choices})
    for row, cells in enumerate(page.rows, 1):
        for place, value in enumerate(cells):
            if isinstance(value, int | float) and abs(value) < float("inf"):
                grey = style(font_color="#8593A0", italic=True) if isinstance(value, Inherited) else None
                sheet.write_number(row, place, _AllDigits(value), grey)
            elif value is not None:
                # A cell of text is never run, and the prefix keeps it text when someone edits it.
                text = str(value) if is_input or not str(value).startswith("<r>") else written(value)
                guard = style(num_format="@", quote_prefix=True) if text.startswith(tuple("=+-@'")) else None
                sheet.write_string(row, place, text, guard)
    sheet.freeze_panes(1, len(page.table.key) - 1 if page.header[-1] != page.columns[-1].name else 0)
    sheet.autofilter(0, 0, max(len(page.rows), 1), len(page.header) - 1)


def _number_format(column: Column, is_input: bool) -> str:
    """Names are text, so that a typed 007 stays. Inputs are not shown rounded: saved as CSV, they would stay so."""
    if column.kind != "number":
        return "@" if column.kind in ("name", "text") else "General"
    if is_input:
        return "#,##0.00##########" if column.unit.startswith("money") else "General"
    if column.name == "utilization":
        return "0.0%"
    return "#,##0.00" if column.unit == "money" else "#,##0.00##"


def _shown_length(value: Any, is_input: bool) -> int:
    return len(f"{value if is_input else round(value, 4):,}") + 1 if isinstance(value, float) else len(str(value or ""))


def _described(column: Column) -> str:
    facts = {"Unit": column.unit, "Allowed": column.allowed, "If empty": column.null_means}
    told = [f"{name}: {fact}." for name, fact in facts.items() if fact]
    return " ".join([column.description, *told]).replace("If empty: required", "Required")
