import datetime
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from dss.files import load
from tests.files.support import Xml, refused, select, workbook, write

FORMATS = pytest.mark.parametrize("name", ["plan.xlsx", "plan.xls", "plan.ods"])
SALES = "SELECT material, max_qty FROM sales ORDER BY material"


@FORMATS
def test_error_cells_and_formulas_without_a_value_are_not_empty(plant, name):
    rows = [[], [None, "material", "notes", "max_qty"], [None, "coil", "#DIV/0!", "#DIV/0!"], [None, "slab", 1, "=1+1"]]
    first, second = refused(plant, workbook(name, {"Notes": [["#DIV/0!"]], "Sales": rows}))
    assert first.startswith(f"{name}, sheet Sales, cell D3: ") and "error #DIV/0!" in first
    assert second.startswith(f"{name}, sheet Sales, cell D4: ") and "formula with no stored value" in second


@FORMATS
def test_faults_name_their_cell(plant, name):
    rows = [["material", "price"], ["coil", 1], ["coil", 2], ["slab", True], ["wire", 3, 4], ["Total", "=SUM(B2:B5)"]]
    faults = refused(plant, workbook(name, {"sales": rows}))
    assert [fault.split(": ")[0][-2:] for fault in faults] == ["C5", "B4", "A3"]


@FORMATS
def test_numbers_and_flags_in_a_column_of_names(plant, name):
    load(plant, workbook(name, {"materials": [["material"], [1001.0], [1], [True], [2.5], ["007"]]}))
    assert sorted(select(plant, "SELECT material FROM materials")) == [("007",), ("1",), ("1001",), ("2.5",), ("TRUE",)]


def test_what_a_spreadsheet_has_made_of_a_name_is_refused(plant):
    rows = [["material"], [datetime.date(2025, 1, 2)], [1.2345678901234568e17]]
    date, long = refused(plant, workbook("plan.xlsx", {"materials": rows}))
    assert "cell A2" in date and "date" in date and "cell A3" in long and "Format it as text" in long


def test_stored_values_of_formulas_are_read_but_not_placeholders(plant):
    def saved(*value):
        with xlsxwriter.Workbook("sales.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_column(0, 0, ["material", "coil"])
            sheet.write(0, 1, "max_qty")
            sheet.write_formula(1, 1, "=6*7", None, *value)
        return "sales.xlsx"

    assert "no stored value" in refused(plant, saved())[0]
    assert "error #N/A" in refused(plant, saved("#N/A"))[0]
    load(plant, saved(42))
    assert select(plant, SALES) == [("coil", 42)]


def test_a_calculated_zero_or_empty_text_is_a_value(plant):
    rows = [["material", "max_qty"], ["coil", "=1-1"], ["slab", '=""']]
    with zipfile.ZipFile(workbook("a.xlsx", {"sales": rows})) as old, zipfile.ZipFile("b.xlsx", "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace('fullCalcOnLoad="1"', "").replace("<v />", "<v></v>")
            new.writestr(name, text.replace("1-1</f><v>", "1-1</f><v>0").replace('r="B3"', 'r="B3" t="str"'))
    load(plant, "b.xlsx")
    assert select(plant, SALES) == [("coil", 0), ("slab", None)]


def formatted(name):
    """A customer merged over two rows, 7 shown as 007, and a limit merged over two rows."""
    rows = [["customer", "material", "max_qty"], ["Acme", 7, 5], [None, "coil", None]]
    if name.endswith(".xlsx"):
        book = openpyxl.load_workbook(workbook(name, {"sales": rows}))
        book.active["B2"].number_format = "000"
        book.active.merge_cells("A2:A3")
        book.active.merge_cells("C2:C3")
        book.save(name)
    elif name.endswith(".xls"):
        book = xlwt.Workbook()
        sheet = book.add_sheet("sales")
        for place, title in enumerate(rows[0]):
            sheet.write(0, place, title)
        sheet.write_merge(1, 2, 0, 0, "Acme")
        sheet.write(1, 1, 7, xlwt.easyxf(num_format_str="000"))
        sheet.write(2, 1, "coil")
        sheet.write_merge(1, 2, 2, 2, 5)
        book.save(name)
    else:
        cell = '<table:table-cell office:value-type="{}" {}>{}<text:p>{}</text:p></table:table-cell>'.format
        span, covered = 'table:number-rows-spanned="2"', Xml("<table:covered-table-cell/>")
        note = "<office:annotation><text:p>a comment</text:p></office:annotation>"
        first = [("string", span, note, "Acme"), ("float", 'office:value="7"', "", "007")]
        first.append(("float", f'office:value="5" {span}', "", 5))
        workbook(name, {"sales": [rows[0], [Xml(cell(*each)) for each in first], [covered, "coil", covered]]})
    return name


@FORMATS
def test_cells_are_read_as_they_show(plant, name):
    load(plant, {"materials": [{"material": "007"}], "customers": [{"customer": "Acme"}]}, merge=True)
    (fault,) = refused(plant, formatted(name))
    assert "cell C3: sales [site='main', material='coil', customer='Acme'] max_qty: The cell is merged with C2" in fault


def test_which_sheet_holds_the_table(plant):
    def rows(limit):
        return [["material", "max_qty"], ["coil", limit]]

    load(plant, workbook("one.xlsx", {"Read me": [["Ask Ann"]], "Data": rows(1)}), table="sales")
    assert select(plant, SALES) == [("coil", 1)]
    path = workbook("two.xlsx", {"2025": rows(2), "2026": rows(3)})
    assert "--sheet" in refused(plant, path, table="sales")[0]
    load(plant, path, table="sales", sheet="2026")
    assert select(plant, SALES) == [("coil", 3)]
    assert "did you mean 'sales'?" in refused(plant, workbook("three.xlsx", {"Sale": rows(4)}))[0]
    assert "found no table" in refused(plant, path)[0]


@FORMATS
def test_a_damaged_workbook(plant, name):
    data = workbook(name, {"sales": [["material"], ["coil"]]}).read_bytes()
    for damaged in (data[: len(data) // 2], data[:8], b"<html>"):
        assert "cannot be read as a workbook" in refused(plant, write(name, damaged))[0]


def test_workbooks_past_the_limits(plant):
    with xlsxwriter.Workbook("far.xlsx") as book:
        sheet = book.add_worksheet("sales")
        sheet.write("A1", "material")
        sheet.write("XFD1048576", 1)
    assert "reaches from A1 to XFD1048576" in refused(plant, "far.xlsx")[0]
    repeated = (
        '<table:table-cell table:number-columns-repeated="999999999" office:value-type="float" office:value="1"/>'
    )
    assert "limit is 20,000,000 cells" in refused(plant, workbook("far.ods", {"sales": [[Xml(repeated)]]}))[0]
    data = bytearray(workbook("big.xlsx", {"sales": [["material"]]}).read_bytes())
    for size, cause in ((600_000_000, "unpacks to more than the limit of 500 MB"), (5, "damaged")):
        struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, size)  # the first part's stated size
        assert cause in refused(plant, write("big.xlsx", data))[0]
