"""How the page behaves: names, tables, paper, and runs with no plan."""

import json

import pytest

from tests.report.support import NETWORK, find_browser, number, sections, table_rows, undrawn, values
from tests.support import fill, solved

NAME = "</script><b>"


def test_names_show_as_typed(show, sqlite_db):
    odd = {"flour": NAME, "oven": "<i>&amp;%{y}", "Feb": "<br>", "EUR": "<s>", "kg": "<sup>", "Bread": "<!--<script>"}
    tables = json.dumps(NETWORK)
    for old, new in odd.items():
        tables = tables.replace(f'"{old}"', f'"{new}"')
    first = solved(fill(sqlite_db, json.loads(tables)), scenario="lean")
    solved(sqlite_db)
    page = show(sqlite_db, against=first.run_id)
    assert page.title() == page.inner_text("h1") == odd["Bread"]
    assert odd["oven"] in page.inner_text("#findings")
    assert {NAME, odd["oven"]} <= set(page.locator("#flows-sankey .node-label").all_text_contents())
    assert page.locator("#capacity-map .ytick").all_text_contents() == [odd["oven"]]
    assert page.locator("#capacity-map .xtick").all_text_contents() == ["Jan", "<br>", "Mar"]
    assert ["Buy", NAME, "from market at mill", "6", "<sup>"] in table_rows(page, "work-tasks")

    page.select_option("#materials-material", label=NAME)
    assert f"Used by {odd['oven']}" in page.locator("#materials .key span").all_text_contents()
    page.locator("#materials-moves .trace.bars").last.locator(".point").nth(1).hover(force=True)
    page.wait_for_selector("#materials-moves .hovertext")
    assert page.text_content("#materials-moves .hovertext") == f"Used by {odd['oven']}<br>8 <sup>"
    page.locator("#flows-sankey .sankey-node", has_text=NAME).locator(".node-rect").hover(force=True)
    assert page.text_content("#flows-sankey .hovertext text.nums") == f"{NAME}Out: 6 <sup>"
    assert page.locator("i, s, sup, td b").count() == 0

    # Were a name ever to become markup, the page's policy would still keep it from running.
    policy = page.get_attribute("meta[http-equiv]", "content")
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy.partition("script-src")[2]


def test_tables_sort_filter_and_grow_and_the_page_prints(show, sqlite_db):
    orders = [{"order_id": f"order {n}", "material": "nail", "due_period": 1, "quantity": n * 99} for n in range(1, 21)]
    solved(fill(sqlite_db, {"purchases": [{"material": "nail", "price": 1}], "orders": orders}))
    page = show(sqlite_db)

    def listed():
        return [int(row[0].split()[1]) for row in table_rows(page, "orders-list")]

    page.click("#orders-list th.order_id")
    assert listed() == list(range(1, 11))
    assert page.inner_text("#orders-list footer span") == "First 10 of 20 rows"
    page.click("#orders-list th.quantity")
    page.click("#orders-list th.quantity")
    page.click("#orders-list footer button")
    assert listed() == list(range(20, 0, -1))
    page.fill("#orders-list input", "ORDER 2")
    assert listed() == [20, 2]

    page.set_viewport_size({"width": 375, "height": 700})
    chart = page.locator("#money-bridge")
    chart.evaluate("chart => addEventListener('beforeprint', () => (printedWidth = chart.layout.width))")
    assert page.pdf().startswith(b"%PDF")
    assert page.evaluate("printedWidth") == 1040
    assert undrawn(page) == []


def test_a_run_with_no_plan_shows_the_clash_and_the_way_out(show, sqlite_db):
    tables = {
        "purchases": [{"material": "flour", "max_qty": 10.125}],
        "sales": [{"material": "flour", "min_qty": 15, "max_qty": 20}],
    }
    assert solved(fill(sqlite_db, tables)).status == "infeasible"
    page = show(sqlite_db, against=1)
    assert sections(page) == ["findings", "comparison", "conflicts"]
    assert page.inner_text("#answer .status").startswith("Infeasible")
    assert "Only two plans can be compared" in page.inner_text("#comparison")
    assert sorted((row[0], row[2]) for row in table_rows(page, "conflicts-clash")) == [
        ("Maximum purchase of flour", "10.125"),
        ("Minimum sale of flour", "15"),
    ]
    [change] = table_rows(page, "conflicts-changes")
    query = "SELECT limit_value, suggested_value FROM plan_conflicts WHERE suggested_value IS NOT NULL"
    assert list(map(number, change[2:4])) == values(sqlite_db, query)


@pytest.mark.parametrize(("setting", "outcome"), [("", pytest.skip.Exception), ("required", pytest.fail.Exception)])
def test_a_missing_browser_skips_unless_it_is_required(monkeypatch, setting, outcome):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("DSS_TEST_BROWSER", setting)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="no chromium or chrome on PATH") as raised:
        find_browser()
    assert raised.type is outcome
