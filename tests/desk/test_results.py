"""What the screens say about a run."""

import dss
from tests.desk.planner import answer, expect, once, press, rows
from tests.desk.support import BAKERY
from tests.support import stopped_at


@once
def test_a_run_says_that_it_has_a_gap_and_is_out_of_date(desk, visit):
    desk.db.load(BAKERY)
    run = desk.db.optimize()
    stopped_at(desk.db, 1.05 * run.profit, "optimal")
    desk.db.query("UPDATE sales SET price = 4")
    page = visit(desk, f"results/{run.run_id}/service")
    expect(page.locator(".badge")).to_have_text("gap 5.00%")
    expect(page.locator("#outdated")).to_contain_text("The tables have changed since this run")


@once
def test_a_customer_with_only_orders_is_explained_and_traced(desk, visit):
    order = {"order_id": "H1", "material": "bread", "customer": "hospital", "due_period": 1, "quantity": 150}
    desk.db.load(BAKERY | {"customers": [{"customer": "hospital"}], "orders": [order | {"price": 9, "late_cost": 0.1}]})
    page = visit(desk, f"results/{desk.db.optimize().run_id}/service")
    shortage = page.get_by_role("row", name="hospital")
    shortage.get_by_role("button", name="Why?").click()
    expect(page.locator("dialog p b")).to_contain_text("H1")
    press(page, "Close")
    shortage.get_by_role("link", name="Trace").click()
    expect(page.locator(".tree")).to_contain_text("flour")
    expect(page.locator("main")).to_contain_text("Quantities and costs are averages")


@once
def test_restoring_names_the_what_ifs_that_go_and_several_runs_are_deleted(desk, visit):
    desk.db.load(BAKERY)
    first, _, last = (desk.db.optimize().run_id for _ in range(3))
    desk.db.edit([dss.Edit("scenarios", None, {"scenario": "dear flour"})])
    page = visit(desk, f"results/{first}/service")
    press(page, "Restore its inputs")
    expect(page.locator("dialog")).to_contain_text("removes the what-ifs that are newer than the run: “dear flour”")
    answer(page, "Cancel")
    press(page, "Delete several…")
    answer(page, "Tick all but each scenario's newest")
    answer(page, "Delete the ticked runs")
    expect(page.locator("h1")).to_have_text(f"Run {last}: base")
    assert rows(desk, "SELECT run_id FROM runs") == [(last,)]


@once
def test_messages_name_fields_and_rows_as_the_desk_does(desk, visit):
    desk.db.load(BAKERY)
    page = visit(desk, "solve")
    page.get_by_label("Gap").fill("150")
    press(page, "Solve")
    expect(page.locator("ul[role=alert]")).to_have_text("The gap must be at least 0% and less than 100%.")
    rewritten = "async (text) => (await import('./static/desk/web/common/words.js')).inDeskWords(text)"
    problem = dss.Problem("too high", "sale_times", {"material": "O'Neil, 5%", "period": 2}, "price")
    assert page.evaluate(rewritten, str(problem)) == "sale_times row “O'Neil, 5%, period 2” price: too high"
