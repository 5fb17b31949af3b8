"""The survey of the sheets of an .ods file."""

from __future__ import annotations

import itertools
import re
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from dss.files.parsing.text import is_error_value
from dss.files.reading.workbooks.survey import NO_VALUE, Survey, error_value
from dss.limits import MAX_CELLS

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    surveys = {}
    survey = Survey()
    row = 0
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == _TABLE + "table-row":
                rows = range(row, row := row + _count(element, "rows-repeated"))
                _survey_rows(survey, element, rows)
                element.clear()
            elif element.tag == _TABLE + "table":
                surveys[element.get(_TABLE + "name", "")] = survey
                survey = Survey()
                row = 0
    return surveys


def _survey_rows(survey: Survey, element: Element, rows: range) -> None:
    column = 0
    for cell in element:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        kind = cell.get(_OFFICE + "value-type")
        is_formula = _TABLE + "formula" in cell.attrib
        paragraphs = cell.findall("{*}p")
        text = "".join(piece for paragraph in paragraphs for piece in paragraph.itertext())
        if not (kind or is_formula or text):
            continue
        survey.reach(rows[-1], columns[-1])
        if survey.height * survey.width > MAX_CELLS:
            return
        cells = itertools.product(rows, columns)
        has_value = kind == "string" or any(name.startswith(_OFFICE) and name.endswith("value") for name in cell.attrib)
        if cell.get(_CALC + "value-type") == "error" or (is_formula and is_error_value(text)):
            survey.faults |= dict.fromkeys(cells, error_value(text))
        elif not has_value and (text or not paragraphs):  # an empty paragraph is a formula's empty text
            survey.faults |= dict.fromkeys(cells, NO_VALUE)
        elif kind == "float" and re.fullmatch(r"0[0-9]+", text):
            survey.padded |= dict.fromkeys(cells, len(text))
        last = (rows[0] + _count(cell, "rows-spanned") - 1, columns[0] + _count(cell, "columns-spanned") - 1)
        if last != (rows[0], columns[0]):
            survey.merged.append(((rows[0], columns[0]), last))


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)
