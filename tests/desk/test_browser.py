"""A planner's work, in Chromium."""

import json
import re

import pytest

import dss
from tests.desk.planner import answer, cell, expect, follow, once, paste, press, rows, save, tick, type_in
from tests.desk.support import BAKERY, Desk
from tests.support import run_dss, stopped_at


def test_from_an_empty_database_to_a_plan_by_uploading_a_workbook(desk, visit, sqlite_db):
    sqlite_db.load(BAKERY)
    sqlite_db.export("bakery.xlsx")
    page = visit(desk)
    expect(page.locator("h1")).to_have_text("This database is empty")
    page.get_by_label("Files").set_input_files("bakery.xlsx")
    press(page, "Upload")
    follow(page, "Go on to solve")
    press(page, "Solve")
    follow(page, "Open run")
    expect(page.frame_locator("iframe").locator("#answer .figures b").first).to_have_text("480")
    expect(page.frame_locator("iframe").locator("body")).to_have_attribute("data-state", "drawn")
    page.get_by_label("Results").get_by_role("link", name="Tables").click()
    page.get_by_label("Result table").select_option("facilities")
    expect(cell(page, 2, "used")).to_have_text("80")
    with page.expect_download() as download:
        follow(page, "Workbook")
    assert download.value.path().read_bytes().startswith(b"PK")
    assert "token" not in page.url


def test_a_pasted_forecast_is_checked_saved_and_undone(desk, visit):
    desk.db.load(BAKERY | {"sale_times": [{"material": "rolls", "period": 2, "max_qty": 7}]})
    page = visit(desk, "tables/sales/max_qty")
    paste(page, 0, "@2", "1,200\tmany\r\n")  # the last line break must not blank the row below
    page.get_by_label("Decimal mark").select_option(label="Point: “1,200” is 1200")
    press(page, "Save")
    expect(cell(page, 0, "@3")).to_contain_class("faulty")
    expect(page.locator("#unsaved")).to_contain_text("'many' is not a number")
    assert rows(desk, "SELECT count(*) FROM sale_times") == [(1,)]
    type_in(page, 0, "@3", "90")
    save(page)
    forecast = "SELECT material, period, max_qty FROM sale_times ORDER BY 1, 2"
    first = [("bread", 2, 1200), ("bread", 3, 90), ("rolls", 2, 7)]
    assert rows(desk, forecast) == first

    paste(page, 0, "material", "Material\tW3\tW2\r\nrolls\t5\t\r\nbread\t6\t4\r\n")
    save(page)
    assert rows(desk, forecast) == [("bread", 2, 4), ("bread", 3, 6), ("rolls", 3, 5)]
    paste(page, 1, "@1", "10\r\n20\r\n")
    expect(page.locator("#toast")).to_contain_text("Nothing was pasted: the block has 2 lines")
    follow(page, "History")
    press(page, "Undo")
    answer(page, "Undo")
    expect(page.locator("#toast")).to_have_text("Undone.")
    assert rows(desk, forecast) == first
    run_dss("undo", "--db", desk.target, check=True)
    assert rows(desk, forecast) == [("rolls", 2, 7)]


@once
def test_rows_are_added_sorted_filtered_and_deleted_and_names_stay_text(desk, visit):
    name = '<img src=x> O\'Neil "50%"'
    desk.db.load(BAKERY)
    page = visit(desk, "tables/materials")
    press(page, "Add row")
    type_in(page, 0, "material", name)
    follow(page, "sales")
    expect(page.locator("h1")).to_have_text("sales")
    press(page, "Add row")
    cell(page, 0, "material").dblclick()
    expect(page.locator("datalist option")).to_have_count(4)
    page.keyboard.press("Escape")
    paste(page, 0, "material", f"{name}\tmarket\t9\r\nflour\tmarket\t1.5\r\n")
    save(page)
    page.locator('.ag-header-cell[col-id="price"] .heading').click()
    expect(cell(page, 0, "material")).to_have_text("flour")
    expect(cell(page, 3, "material")).to_have_text(name)
    page.get_by_label("price Filter Input").fill("<2.5")
    expect(page.locator(".pager")).to_contain_text("2 rows")
    tick(page, 1)
    press(page, "Delete rows")
    expect(cell(page, 1, "price")).to_contain_class("deleted")
    save(page)
    assert rows(desk, "SELECT material, price FROM sales ORDER BY price") == [("flour", 1.5), ("bread", 3), (name, 9)]
    assert page.locator("img").count() == 0


def test_two_browsers_editing_one_row(desk, visit):
    desk.db.load(BAKERY)
    first, second = visit(desk, "tables/sales"), visit(desk, "tables/sales")
    type_in(first, 0, "price", "4")
    type_in(second, 0, "price", "5")
    type_in(second, 1, "price", "6")
    save(first)
    press(second, "Save")
    expect(second.locator("#unsaved")).to_contain_text("Someone else has changed this from 3 to 4")
    expect(cell(second, 0, "price")).to_contain_class("faulty")
    assert rows(desk, "SELECT price FROM sales ORDER BY material") == [(4,), (2,)]
    press(second, "Take their version of these rows")
    expect(cell(second, 0, "price")).to_have_text("4")
    save(second)
    assert rows(desk, "SELECT price FROM sales ORDER BY material") == [(4,), (6,)]


def test_a_what_if_gives_the_answer_of_the_command_line(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "what-if")
    page.get_by_label("facility").fill("oven")
    page.get_by_label("amount", exact=True).fill("0")
    page.get_by_label("from", exact=True).select_option(label="W2")
    page.get_by_label("to", exact=True).select_option(label="W2")
    expect(page.locator("tbody td")).to_have_text(["oven", "facilities.max_capacity", "W2", "100", "0"])
    press(page, "Solve and compare")
    expect(page.locator("#difference")).to_have_text("-160")  # a week's 80 loaves
    told = run_dss("optimize", "--scenario", "capacity of oven set to 0 in W2", "--json", "--db", desk.target)
    assert json.loads(told.stdout)["profit"] == pytest.approx(480 - 160)
    follow(page, "See what changes")
    expect(page.frame_locator("iframe").locator("#comparison")).to_contain_text("160")

    follow(page, "What if")
    expect(page.locator("h1")).to_have_text("What if…")
    follow(page, "capacity of oven")
    expect(page.locator("h1")).to_contain_text("capacity of oven")
    page.get_by_label("how").select_option("down")
    page.get_by_label("amount", exact=True).fill("30")
    press(page, "Solve and compare")
    expect(page.locator("#difference")).to_have_text("-20")
    stored = rows(desk, "SELECT scenario, operation, value FROM scenario_changes")
    assert stored == [("capacity of oven cut by 30% in W2", "scale", 0.7)]  # the name has followed
    assert rows(desk, "SELECT count(*) FROM runs WHERE scenario = 'base'") == [(1,)]


@once
def test_a_bottleneck_is_tried_and_a_repair_applied(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, f"results/{desk.db.optimize().run_id}/limits")
    page.get_by_role("row", name="sale of bread").get_by_role("button", name="Try this").click()
    press(page, "Solve and compare")
    expect(page.locator("#difference")).to_have_text("+48")  # 8 more loaves a week

    desk.db.load({"sale_times": [{"material": "bread", "period": 2, "min_qty": 110, "max_qty": 200}]})
    page.goto(f"{desk.origin}/#/results/{desk.db.optimize().run_id}/limits")
    press(page, "Apply and solve again")
    press(page, "Apply")
    expect(page.get_by_role("link", name="Open run")).to_be_visible()
    assert desk.db.history()[0].description.startswith("repair of run")


def test_a_plan_far_from_proof_is_cautioned_on_its_tabs(sqlite_db, visit):
    sqlite_db.load(BAKERY)
    run = sqlite_db.optimize()
    with Desk(sqlite_db.name) as desk:
        page = visit(desk, f"results/{run.run_id}/limits")
        expect(page.get_by_role("row", name="sale of bread")).to_be_visible()
        expect(page.locator("#caution")).to_have_count(0)
        stopped_at(sqlite_db, 2 * run.profit)
        for tab, title in (("service", "Shortages"), ("limits", "Bottlenecks"), ("next", "Next week")):
            page.goto(f"{desk.origin}/#/results/{run.run_id}/{tab}")
            expect(page.locator(".tabs [aria-current=page]")).to_have_text(title)
            expect(page.locator("#caution")).to_contain_text(re.compile("far from the best.*“Time limit”"))
        page.close()  # it would go on asking a server that has ended


@once
def test_a_shortage_is_explained_and_traced(desk, visit):
    order = {"order_id": "A/1", "material": "bread", "due_period": 1, "quantity": 150, "price": 9, "late_cost": 0.1}
    desk.db.load(BAKERY | {"orders": [order]})
    page = visit(desk, f"results/{desk.db.optimize().run_id}/service")
    expect(page.get_by_role("row", name="bread").locator("td").nth(2)).to_have_text("90")  # 240 + 150 - 300
    for row, said in (("bread", "oven"), ("A/1", "A/1")):
        page.get_by_role("row", name=row).get_by_role("button", name="Why?").click()
        expect(page.locator("dialog p b")).to_be_visible()
        expect(page.locator("dialog .stack .stack")).to_contain_text(said)
        press(page, "Close")
    page.get_by_role("row", name="A/1").get_by_role("link", name="Trace").click()
    expect(page.locator(".tree li").last).to_contain_text(re.compile("flour.* 150.*150 EUR, on average 1 EUR"))
    page.get_by_label("Question").select_option("facility")
    page.get_by_label("Name").fill("oven")
    press(page, "Trace")
    expect(page.get_by_role("heading", name="1,800")).to_be_visible()  # 150 x 9 + 150 x 3


def test_the_plan_moves_on_a_week_even_after_a_what_if_and_is_restored(desk, visit):
    weeks = [{"period": t, "start_date": f"2027-01-{7 * t - 3:02}"} for t in (1, 2, 3)]
    desk.db.load(BAKERY | {"times": weeks, "stocks": [{"material": "bread", "initial_qty": 200, "holding_cost": 0.1}]})
    run = desk.db.optimize()
    desk.db.edit([dss.Edit("scenarios", None, {"scenario": "later"})])
    page = visit(desk, f"results/{run.run_id}/next")
    expect(page.get_by_role("row", name="stocks.initial_qty").locator("td").last).to_have_text("120")  # 200 - 80
    press(page, "Move the tables on")
    expect(page.get_by_role("heading", name="Moved on by 1 period")).to_be_visible()
    assert rows(desk, "SELECT initial_qty, (SELECT min(start_date) FROM times) FROM stocks") == [(120, "2027-01-11")]
    press(page, "Restore its inputs")
    press(page, "Restore")
    expect(page.locator("#toast")).to_contain_text("Restored")
    assert not run.is_stale()


def test_a_read_only_desk_shows_the_tables_and_offers_no_change(sqlite_db, visit):
    sqlite_db.load(BAKERY)
    with Desk(sqlite_db.name, "--read-only") as desk:
        page = visit(desk, "tables/sales")
        cell(page, 0, "price").dblclick()
        expect(cell(page, 0, "price")).to_have_text("3")
        expect(page.locator(".ag-cell-inline-editing, button:text('Add row')")).to_have_count(0)
        assert page.evaluate("fetch('api/solve', {method: 'POST'}).then(answer => answer.status)") == 403
        page.context.clear_cookies()
        assert page.reload().status == 401
        page.close()
