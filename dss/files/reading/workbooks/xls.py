"""The survey of the sheets of an .xls file: a stream of records ([MS-XLS]) inside a compound file ([MS-CFB])."""

from __future__ import annotations

import io
from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from olefile import OleFileIO

from dss.files.reading.workbooks.survey import NO_VALUE, Survey, error_value, padded_width

_BEGIN = 0x809
_END = 0x0A
_SHEET = 0x85
_FORMAT = 0x41E
_STYLE = 0xE0
_MERGED = 0xE5
_PASSWORD = 0x2F
_FORMULA = 0x06
_FLAG_OR_ERROR = 0x205
_NUMBERS = 0xBD
_CELLS = (_FORMULA, _FLAG_OR_ERROR, _NUMBERS, 0x203, 0x27E, 0xFD, 0x204, 0xD6)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def survey_xls(data: bytes) -> list[Survey]:
    """In the order of the sheets."""
    stream = _workbook_stream(data)
    starts = []
    formats = {}
    widths = []
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise ValueError("it has a password")
        if kind == _SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _FORMAT:
            formats[body[:2]] = body[5:].replace(b"\0", b"").decode("latin-1")
        elif kind == _STYLE:
            widths.append(padded_width(formats.get(body[2:4], "")))
    return [_sheet(stream, start, dict(enumerate(widths))) for start in starts]


def _sheet(stream: bytes, start: int, widths: dict[int, int]) -> Survey:
    survey = Survey()
    for kind, body in _records(stream, start):
        if kind == _MERGED:
            survey.merged += [((top, left), (low, right)) for top, low, left, right in iter_unpack("<4H", body[2:])]
        if kind not in _CELLS:
            continue
        row, first, style = unpack_from("<3H", body)
        styles = [each for each, _ in iter_unpack("<HI", body[4:-2])] if kind == _NUMBERS else [style]
        for column, style in enumerate(styles, first):
            survey.reach(row, column)
            if widths.get(style):
                survey.padded[row, column] = widths[style]
        special = body[6] if kind == _FORMULA and body[12:14] == b"\xff\xff" else None
        if special == 2 or (kind == _FLAG_OR_ERROR and body[7]):
            survey.faults[row, first] = error_value(_ERRORS.get(body[8 if special else 6]))
        elif special == 3:  # the format has one code for "no value yet" and for an empty text
            survey.faults[row, first] = NO_VALUE
    return survey


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that begins here, leaving out the charts within it."""
    depth = 0
    while True:
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    with OleFileIO(io.BytesIO(data)) as compound:
        name = next((each for each in ("Workbook", "Book") if compound.exists(each)), None)
        if name is None:
            raise ValueError("it has a password, or holds no sheets")
        if compound.get_size(name) > len(data):
            raise ValueError("it is cut short")
        return compound.openstream(name).read()
