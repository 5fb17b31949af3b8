"""What a planner does in the browser."""

import pytest

expect = pytest.importorskip("playwright.sync_api").expect
once = pytest.mark.parametrize("served", ["sqlite"], indirect=True)  # nothing in these depends on the database


def cell(page, row, column):
    return page.locator(f'.ag-row[row-index="{row}"] [col-id="{column}"]')


def type_in(page, row, column, text):
    cell(page, row, column).dblclick()
    page.locator(".ag-cell-inline-editing input").fill(text)
    page.keyboard.press("Enter")


def paste(page, row, column, text):
    cell(page, row, column).click()
    paste_here(page, text)


def paste_here(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def answer(page, name):
    page.locator("dialog").get_by_role("button", name=name, exact=True).click()


def tick(page, row):
    page.locator(f'.ag-row[row-index="{row}"] input[type=checkbox]').check()


def save(page):
    press(page, "Save")
    expect(page.locator("#unsaved")).to_be_hidden()


def rows(desk, query):
    return [tuple(row.values()) for row in desk.db.query_rows(query)]
