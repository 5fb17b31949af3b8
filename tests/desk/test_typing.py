"""What is typed or pasted in the grid is what gets stored, or else the planner is told."""

import pytest

import dss
from tests.desk.planner import answer, cell, expect, follow, once, paste, paste_here, press, rows, save, tick, type_in
from tests.desk.support import BAKERY

PRICES = "SELECT price FROM sales ORDER BY material"
FORECAST = "SELECT material, period, max_qty FROM sale_times ORDER BY 1, 2"
THREE_SALES = BAKERY | {"sales": [*BAKERY["sales"], {"material": "flour", "price": 1, "max_qty": 1040}]}
WEEKS = [{"period": t, "start_date": f"2027-01-{7 * t - 3:02}"} for t in (1, 2, 3)]


def test_a_decimal_mark_is_asked_for_and_holds_for_one_save(desk, visit):
    desk.db.load(THREE_SALES)
    page = visit(desk, "tables/sales")
    mark = page.get_by_label("Decimal mark")
    type_in(page, 0, "price", "2,125")
    mark.select_option(",")
    save(page)
    type_in(page, 2, "price", "9.825")
    press(page, "Save")
    expect(page.locator("#toast")).to_have_text("Choose the decimal mark first.")
    mark.select_option(label="Point: “9.825” is 9.825")
    save(page)
    assert rows(desk, PRICES) == [(2.125,), (1,), (9.825,)]

    expect(cell(page, 2, "price")).to_have_text("9.825")
    expect(cell(page, 1, "max_qty")).to_have_text("1,040")
    type_in(page, 0, "price", "9,9")
    type_in(page, 1, "max_qty", "1,050")
    press(page, "Save")
    expect(page.locator("#toast")).to_have_text("Choose the decimal mark first.")
    type_in(page, 1, "max_qty", "1050")
    save(page)
    assert rows(desk, "SELECT max(price), max(max_qty) FROM sales") == [(9.9, 1050)]


def test_an_arrow_key_ends_a_cell(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "tables/sales/max_qty")
    cell(page, 0, "@1").click()
    for text, key in (("111", "Down"), ("222", "Right"), ("333", "Up"), ("444", "Right")):
        page.keyboard.type(text)
        page.keyboard.press(f"Arrow{key}")
    page.keyboard.press("F2")  # opened like this, Left moves within the text
    page.keyboard.type("57")
    page.keyboard.press("ArrowLeft")
    page.keyboard.type("6")
    page.keyboard.press("ControlOrMeta+s")
    expect(page.locator("#toast")).to_contain_text("Saved 5 rows")
    bread = [("bread", 1, 111), ("bread", 2, 444), ("bread", 3, 567)]
    assert rows(desk, FORECAST) == [*bread, ("rolls", 1, 222), ("rolls", 2, 333)]


def test_a_column_pasted_into_an_open_cell_fills_a_column(desk, visit):
    desk.db.load(THREE_SALES)
    page = visit(desk, "tables/sales")
    cell(page, 0, "price").dblclick()
    expect(page.locator("input.editor")).to_be_focused()
    paste_here(page, "280\r\n130\r\n950\r\n")
    expect(cell(page, 2, "price")).to_have_text("950")
    save(page)
    assert rows(desk, PRICES) == [(280,), (130,), (950,)]


def test_a_first_line_of_period_numbers_is_asked_about(desk, visit):
    desk.db.load(BAKERY | {"times": WEEKS})
    page = visit(desk, "tables/sales/max_qty")
    paste(page, 0, "@1", "1\t2\t3\r\n70\t80\t90\r\n")
    answer(page, "Titles of periods")
    save(page)
    assert rows(desk, FORECAST) == [("bread", 1, 70), ("bread", 2, 80), ("bread", 3, 90)]
    paste(page, 0, "@1", "1\t2\t3\r\n4\t5\t6\r\n")
    answer(page, "Values")
    save(page)
    assert [row[-1] for row in rows(desk, FORECAST)] == [1, 2, 3, 4, 5, 6]


@once
def test_titles_may_be_dates_or_numbers(desk, visit):
    desk.db.load(BAKERY | {"times": WEEKS})
    page = visit(desk, "tables/sales/max_qty")
    for column, block, row, period, value in (
        ("material", "material\t18.01.2027\t04.01.2027\nrolls\t5\t6", 1, 3, "5"),
        ("material", "\t2\nbread\t7", 0, 2, "7"),
        ("@1", "1/18/27\n8", 0, 3, "8"),
    ):
        paste(page, 0, column, block)
        expect(cell(page, row, f"@{period}")).to_have_text(value)
    paste(page, 0, "@1", "04.01.2027\t25.01.2027\n1\t2")
    expect(page.locator("#toast")).to_contain_text("no column here is called “25.01.2027”")
    save(page)
    assert rows(desk, FORECAST) == [("bread", 2, 7), ("bread", 3, 8), ("rolls", 1, 6), ("rolls", 3, 5)]


def test_deleting_a_row_conflicts_with_new_values_by_period(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "tables/sales")
    desk.db.edit([dss.Edit("sale_times", None, {"material": "rolls", "period": 2, "max_qty": 7})])
    tick(page, 1)
    press(page, "Delete rows")
    press(page, "Save")
    expect(page.locator("#unsaved")).to_contain_text("Someone else has changed this row's values by period")
    assert rows(desk, FORECAST) == [("rolls", 2, 7)]
    press(page, "Keep mine")
    expect(page.locator("#unsaved")).to_be_hidden()
    assert rows(desk, FORECAST) == [] and rows(desk, PRICES) == [(3,)]


def test_in_a_conflict_one_s_own_value_can_be_kept(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "tables/sales")
    type_in(page, 0, "price", "5")
    type_in(page, 1, "price", "6")
    desk.db.query("UPDATE sales SET price = 4, max_qty = 90")
    desk.db.query("DELETE FROM sales WHERE material = 'rolls'")
    press(page, "Save")
    press(page, "Keep mine")
    expect(page.locator("#unsaved")).to_be_hidden()
    assert rows(desk, "SELECT price, max_qty FROM sales ORDER BY material") == [(5, 90), (6, 0)]


def test_an_open_cell_is_saved_and_outlasts_back(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "history")
    follow(page, "Tables")
    type_in(page, 0, "price", "4")
    cell(page, 1, "price").click()
    page.keyboard.type("5")
    save(page)
    assert rows(desk, PRICES) == [(4,), (5,)]

    expect(cell(page, 1, "price")).not_to_contain_class("edited")
    cell(page, 0, "price").click()
    page.keyboard.type("6")
    page.go_back()
    expect(page.locator("h1")).to_have_text("History")
    save(page)
    assert rows(desk, PRICES) == [(6,), (5,)]

    follow(page, "Tables")
    cell(page, 0, "price").click()
    page.keyboard.type("7")
    with page.expect_event("dialog") as warning:
        page.close(run_before_unload=True)
    assert warning.value.type == "beforeunload"
    warning.value.accept()


@pytest.mark.parametrize("cut", ["in the middle", "by a proxy"])
def test_a_save_whose_answer_is_cut_off_is_not_known_and_safe_to_repeat(desk, visit, cut):
    def cut_off(route):
        whole = route.fetch()
        if cut == "in the middle":
            route.fulfill(content_type="application/json", body=whole.body()[:10])
        else:
            route.fulfill(status=504, body="Gateway Time-out")

    desk.db.load(BAKERY)
    page = visit(desk, "tables/materials")
    page.route("**/api/save", cut_off, times=1)
    press(page, "Add row")
    type_in(page, 0, "material", "salt")
    press(page, "Save")
    expect(page.locator("#unsaved")).to_contain_text("It is not known whether 1 row of materials got saved")
    assert ("salt",) in rows(desk, "SELECT material FROM materials")
    save(page)
    assert [change.kind for change in desk.db.history()] == ["save", "import"]


def test_a_product_is_renamed_and_retired(desk, visit):
    desk.db.load(BAKERY | {"sale_times": [{"material": "bread", "period": 2, "max_qty": 7}]})
    page = visit(desk, "tables/materials")
    cell(page, 0, "material").dblclick()
    page.get_by_label("New name").fill("loaf")
    page.keyboard.press("Enter")
    expect(cell(page, 1, "material")).to_have_text("loaf")
    assert rows(desk, FORECAST) == [("loaf", 2, 7)]

    tick(page, 1)
    press(page, "Delete rows")
    listed = page.locator("dialog td:first-child")
    expect(listed).to_have_text(["sales", "activities", "activity_inputs", "activity_outputs"])
    answer(page, "Delete them all")
    expect(page.locator("#unsaved")).to_contain_text("5 rows")
    tick(page, 1)
    press(page, "Delete rows")  # a second time, it keeps them all
    expect(page.locator("#unsaved")).to_be_hidden()
    tick(page, 1)
    press(page, "Delete rows")
    answer(page, "Delete them all")
    save(page)
    assert rows(desk, "SELECT material FROM materials ORDER BY 1") == [("flour",), ("rolls",)]
    assert rows(desk, "SELECT activity FROM activities") == [("rolls",)] and rows(desk, FORECAST) == []
