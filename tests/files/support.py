"""Writing files as other programs do, and reading back what an import made of them."""

import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt

from dss.database.snapshot import read_snapshot
from dss.errors import DataError
from dss.files import load
from dss.schema import INPUT_TABLES

JAR = {"materials": [{"material": "jar"}], "sales": [{"material": "jar"}], "stocks": [{"material": "jar"}]}
RECEIPTS = "SELECT period, quantity FROM receipts ORDER BY 1"


def tables(store, names=INPUT_TABLES):
    with store.reading() as connection:
        return read_snapshot(connection, names).tables


def select(store, query):
    with store.reading() as connection:
        return [tuple(row) for row in connection.exec_driver_sql(query)]


def write(name, content, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
    return path


def receipts(*dates):
    return write("receipts.csv", "material;period;quantity\n" + "".join(f"jar;{each};1\n" for each in dates))


def refused(store, source, **options):
    """The faults of an import, which must fail and change nothing."""
    before = tables(store)
    with pytest.raises(DataError) as caught:
        load(store, source, **options)
    assert tables(store) == before
    return [str(problem) for problem in caught.value.problems]


def workbook(name, sheets):
    """`sheets` maps names to rows. The format follows the file's name."""
    path = Path(name)
    {".xls": _xls, ".ods": _ods}.get(path.suffix, _xlsx)(path, sheets)
    return path


def _xlsx(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def _xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for place, value in enumerate(row):
                if value == "#DIV/0!":
                    sheet.row(number).set_cell_error(place, value)
                elif value is not None:
                    sheet.write(number, place, xlwt.Formula(value[1:]) if str(value).startswith("=") else value)
    book.save(path)


class Xml(str):
    """A cell of an .ods file, as its markup."""


def _ods_cell(value):
    if isinstance(value, Xml):
        return value
    if value is None:
        return "<table:table-cell/>"
    if str(value).startswith("="):
        return f'<table:table-cell table:formula="of:{value}"/>'
    if value == "#DIV/0!":
        details = 'table:formula="of:=1/0" office:value-type="string" office:string-value="" calcext:value-type="error"'
    elif isinstance(value, bool):
        details = f'office:value-type="boolean" office:boolean-value="{str(value).lower()}"'
    elif isinstance(value, str):
        details = 'office:value-type="string"'
    else:
        details = f'office:value-type="float" office:value="{value!r}"'
    return f"<table:table-cell {details}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def _ods(path, sheets):
    oasis = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{oasis}:{name}:1.0"' for name in ("office", "table", "text"))
    spaces += ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    # LibreOffice closes a formatted sheet with a million empty rows.
    rest = '<table:table-row table:number-rows-repeated="1000000">'
    rest += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    body = ""
    for name, rows in sheets.items():
        markup = "".join(f"<table:table-row>{''.join(map(_ods_cell, row or [None]))}</table:table-row>" for row in rows)
        body += f'<table:table table:name="{name}">{markup}{rest}</table:table>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{oasis}:manifest:1.0"/>')
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{body}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
