"""Workbooks that are downloaded, edited and uploaded again."""

import os
from pathlib import Path

import openpyxl

import dss
from tests.desk.planner import expect, follow, once, press, rows
from tests.desk.support import BAKERY

ORDER = {"order_id": "A1", "material": "bread", "due_period": 1, "quantity": 5}


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    download.value.save_as("book.xlsx")
    return openpyxl.load_workbook("book.xlsx")


def upload(page, file):
    follow(page, "Files")
    page.get_by_label("Files").set_input_files(file)
    press(page, "Upload")


def test_an_old_workbook_is_previewed_and_in_conflict(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "files")
    downloaded(page, "Download the workbook")
    desk.db.edit([dss.Edit("orders", None, ORDER)])
    upload(page, "book.xlsx")
    expect(page.get_by_role("alert")).to_contain_text("someone has changed orders since this workbook was downloaded")
    expect(page.get_by_role("row", name="A1")).to_contain_text("The row is deleted")
    assert rows(desk, "SELECT order_id FROM orders") == [("A1",)]

    desk.db.edit([dss.Edit("orders", None, ORDER | {"order_id": "A2"})])
    press(page, "Import, and overwrite their changes")
    expect(page.get_by_role("alert")).to_contain_text("The tables have changed since the preview")
    assert rows(desk, "SELECT count(*) FROM orders") == [(2,)]
    press(page, "Upload")
    press(page, "Import, and overwrite their changes")
    expect(page.get_by_role("heading", name="Imported", exact=True)).to_be_visible()
    assert rows(desk, "SELECT count(*) FROM orders") == [(0,)]


def test_one_column_by_period_comes_back_alone(desk, visit):
    by_period = [{"material": "bread", "period": 1, "price": 4}, {"material": "bread", "period": 2, "max_qty": 7}]
    desk.db.load(BAKERY | {"sale_times": by_period})
    page = visit(desk, "tables/sales/max_qty")
    book = downloaded(page, "Download")
    sheet = book["sale_times"]
    assert [(row[1], *row[3:]) for row in sheet.values][1:] == [("bread", 80, 7, 80), ("rolls", 0, 0, 0)]
    assert [cell.font.italic for cell in sheet[2][3:]] == [True, False, True]
    sheet["F3"] = 25
    book.save("book.xlsx")
    upload(page, "book.xlsx")
    press(page, "Import")
    expect(page.get_by_role("heading", name="Imported", exact=True)).to_be_visible()
    stored = rows(desk, "SELECT material, period, price, max_qty FROM sale_times ORDER BY 1, 2")
    assert stored == [("bread", 1, 4, None), ("bread", 2, None, 7), ("rolls", 3, None, 25)]


@once
def test_a_file_is_corrected_and_uploaded_again(desk, visit):
    desk.db.load(BAKERY)
    file = Path("sales.csv").absolute()
    file.write_text('material,price\nbread,"1,200"\n')
    page = visit(desk, "files")
    upload(page, file)
    expect(page.get_by_role("alert")).to_contain_text("“Decimal mark")
    file.write_text("material,price\nbread,1200\n")
    os.utime(file, (0, file.stat().st_mtime + 5))
    press(page, "Upload")
    expect(page.get_by_role("alert")).to_contain_text("Choose it again")
    upload(page, file)
    press(page, "Import")
    expect(page.get_by_role("heading", name="Imported", exact=True)).to_be_visible()
    assert rows(desk, "SELECT price FROM sales") == [(1200,)]
