"""A what-if answers the question that is on the screen."""

import json

import pytest

import dss
from tests.desk.planner import expect, follow, once, press, rows
from tests.desk.support import BAKERY
from tests.plants import step

DEAR = {"scenario_changes": [step(1, "purchases.price", "set", 2, "dear")], "scenarios": [{"scenario": "dear"}]}
STEPS = "SELECT scenario, value FROM scenario_changes ORDER BY scenario"


def amount(page):
    return page.get_by_label("amount", exact=True).first


def test_an_edited_what_if_is_not_lost_on_leaving_it(desk, visit):
    desk.db.load(BAKERY | DEAR)
    page = visit(desk, "what-if/dear")
    amount(page).fill("1,5")
    follow(page, "Solve")
    expect(page.locator("#unsaved-what-ifs")).to_have_text("A what-if is not saved yet: dear")
    with page.expect_event("dialog") as warning:
        page.close(run_before_unload=True)
    warning.value.dismiss()
    follow(page, "dear")
    expect(amount(page)).to_have_value("1.5")
    press(page, "Save")
    expect(page.locator("#toast")).to_have_text("Saved.")
    assert rows(desk, STEPS) == [("dear", 1.5)]


@once
def test_try_this_compares_with_the_run_that_it_was_tried_on(desk, visit):
    desk.db.load(BAKERY | DEAR)
    run = desk.db.optimize("dear", ranges=True)
    page = visit(desk, "solve")
    page.get_by_label("Gap").fill("50")
    for _ in range(2):
        page.goto(f"{desk.origin}/#/results/{run.run_id}/limits")
        limit = page.get_by_role("row", name="sale of bread")
        expect(limit).to_contain_text("until it reaches 100")  # the oven's capacity
        limit.get_by_role("button", name="Try this").click()
        press(page, "Solve and compare")
        expect(page.locator("#difference")).to_have_text("+24")  # 8 more loaves a week, at 3 - 2
    tried = desk.db.query_rows("SELECT scenario, options FROM runs WHERE kind = 'compare' ORDER BY run_id")
    assert [row["scenario"] for row in tried] == [tried[0]["scenario"], f"{tried[0]['scenario']} (2)"]
    assert all(json.loads(row["options"]).get("gap") != 0.5 for row in tried)


@once
def test_a_form_that_is_out_of_date_solves_nothing(desk, visit):
    desk.db.load(BAKERY | DEAR)
    page = visit(desk, "what-if/dear")
    desk.db.query("UPDATE scenario_changes SET value = 2.5")
    press(page, "Solve and compare")
    expect(page.locator("ul[role=alert]")).to_contain_text("Someone else has changed or deleted “dear”")
    assert rows(desk, "SELECT count(*) FROM runs") == [(0,)]
    press(page, "Discard")
    expect(amount(page)).to_have_value("2.5")
    amount(page).fill("1,200")
    expect(page.locator(".sentence")).to_contain_text("can be read in two ways. Write 1200 or 1.2.")


@once
def test_parents_cannot_form_a_circle(desk, visit):
    others = [{"scenario": "dearer", "parent": "dear"}, {"scenario": "other"}]
    desk.db.load(BAKERY | DEAR | {"scenarios": [*DEAR["scenarios"], *others]})
    page = visit(desk, "what-if/dear")
    expect(page.get_by_label("On top of").locator("option")).to_have_text(["base", "other"])
    with pytest.raises(dss.DataError, match="'dear' builds on 'dearer' builds on 'dear'"):
        desk.db.edit([dss.Edit("scenarios", {"scenario": "dear"}, {"parent": "dearer"})])


@once
def test_a_line_that_is_down_does_not_work_overtime_unnoticed(desk, visit):
    oven = {"facility": "oven", "max_capacity": 100, "vendor_cost": 1, "vendor_max": 20}
    desk.db.load(BAKERY | {"facilities": [oven]})
    page = visit(desk, "what-if")
    amount(page).fill("0")
    expect(page.locator(".notice")).to_contain_text("oven can still work overtime")
    press(page, "Solve and compare")
    expect(page.locator("#difference")).to_have_text("-420")  # 20 loaves a week are left, at 3 - 1 - 1
    expect(page.locator("#job")).to_contain_text("works overtime on oven")
    follow(page, "Change the scenario")
    press(page, "Stop the overtime too")
    press(page, "Solve and compare")
    expect(page.locator("#difference")).to_have_text("-480")
    expect(page.locator("#job")).not_to_contain_text("works overtime")


@once
def test_demand_that_comes_from_forecasts_can_be_changed(desk, visit):
    weeks = [{"period": t, "start_date": f"2027-01-{7 * t - 3:02}"} for t in (1, 2, 3)]
    forecast = {"material": "bread", "from_date": "2027-01-04", "to_date": "2027-01-24", "quantity": 210}
    desk.db.load(BAKERY | {"times": weeks, "sales": [], "forecasts": [forecast]})
    page = visit(desk, "what-if")
    page.get_by_label("what", exact=True).select_option(label="demand")
    amount(page).fill("50")
    expect(page.locator("tbody td")).to_have_text(["bread", "sales.max_qty", "throughout", "70", "50"])
