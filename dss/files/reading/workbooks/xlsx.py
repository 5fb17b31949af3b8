"""The survey of an .xlsx or .xlsm sheet."""

from __future__ import annotations

import functools
import posixpath
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from dss.files.reading.workbooks.survey import NO_VALUE, Cell, Survey, error_value, padded_width


def survey_xlsx(archive: ZipFile, sheet: str) -> Survey:
    members = {name.lower(): name for name in archive.namelist()}

    def part(name: str) -> Element:
        return fromstring(archive.read(members[name])) if name in members else Element("none")

    book = part("xl/workbook.xml")
    styles = part("xl/styles.xml")
    entry = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
    link = next(value for name, value in entry.items() if name.endswith("}id"))
    target = next(each.attrib["Target"] for each in part("xl/_rels/workbook.xml.rels") if each.get("Id") == link)
    formats = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    widths = [padded_width(formats.get(each.get("numFmtId"), "")) for each in styles.iterfind("{*}cellXfs/*")]
    padded = {str(style): width for style, width in enumerate(widths) if width}
    # Programs that cannot calculate store 0 for each formula, and ask the spreadsheet to work them out on opening.
    uncalculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))

    survey = Survey()
    row = -1
    with archive.open(members[posixpath.normpath(posixpath.join("/xl", target)).lstrip("/").lower()]) as stream:
        for _, element in iterparse(stream):
            if element.tag.endswith("}row"):
                row = int(element.get("r", row + 2)) - 1
                _survey_row(survey, element, row, padded, uncalculated)
                element.clear()
            elif element.tag.endswith("}mergeCell"):
                corners = element.attrib["ref"].split(":")
                survey.merged.append((_cell(corners[0]), _cell(corners[-1])))
    return survey


def _survey_row(survey: Survey, element: Element, row: int, padded: dict[str, int], uncalculated: bool) -> None:
    prefix = element.tag.removesuffix("row")
    at = (row, -1)
    for cell in element:
        at = _cell(cell.attrib["r"]) if "r" in cell.attrib else (row, at[1] + 1)
        kind = cell.get("t")
        value = cell.findtext(prefix + "v")
        if not len(cell) and kind != "e":
            continue
        survey.reach(*at)
        if kind == "e":
            survey.faults[at] = error_value(value)
        elif cell.find(prefix + "f") is not None and kind != "inlineStr":
            is_empty_text = kind == "str" and value == "" and not uncalculated
            if not (value or is_empty_text) or (uncalculated and value == "0"):
                survey.faults[at] = NO_VALUE
        if width := padded.get(cell.get("s", "0")):
            survey.padded[at] = width


def _cell(reference: str) -> Cell:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters) - 1


@functools.lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return functools.reduce(lambda number, letter: number * 26 + ord(letter) - ord("@"), letters.upper(), 0)
