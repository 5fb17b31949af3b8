"""Each example's report in a browser, held against SQL."""

import pytest
from pytest import approx

from dss.examples import all_examples
from tests.oracle.random_data import random_tables
from tests.report.support import data_of, figures, number, sections, table_rows, traces, undrawn, values
from tests.support import fill, solved

pytestmark = pytest.mark.slow

EXAMPLES = list(all_examples())
ALWAYS = {"findings", "money", "flows", "materials", "work", "margins"}
BESIDES = {
    "bakery": {"capacity"},
    "coatings": {"schedule"},
    "dairy": {"capacity", "orders", "network", "lines", "freshness", "cover"},
    "depots": {"orders", "network"},
    "farmer": {"capacity", "orders"},
    "pump-maker": {"capacity", "orders"},
    "scrap-blend": {"capacity", "blends"},
    "silicone": {"capacity", "orders"},
    "steel-mill": {"capacity", "measures"},
    "water-heaters": {"capacity", "orders", "measures"},
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_page_is_drawn_and_equals_sql(show, example, name):
    db = example(name)
    page = show(db)
    limited = {"bottlenecks"} if name != "depots" else set()
    asked = {"service"} if db.query_rows("SELECT 1 FROM plan_service LIMIT 1") else set()
    assert set(sections(page)) == ALWAYS | BESIDES[name] | limited | asked
    assert undrawn(page) == []
    for section in sections(page):
        if check := CHECKS.get(section):
            check(page, db)
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("() => document.querySelector('#money-bridge svg').clientWidth < 375")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert undrawn(page) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_material_balances_in_every_period(example, name):
    assert_balanced(data_of(example(name)))


@pytest.mark.parametrize(("seed", "business"), [*((seed, False) for seed in range(6)), (1, True), (3, True), (4, True)])
def test_so_it_does_in_a_mixture_of_all_features(sqlite_db, seed, business):
    assert solved(fill(sqlite_db, random_tables(seed, business=business)), gap=0.1).has_plan
    assert_balanced(data_of(sqlite_db))


def assert_balanced(data):
    for material in data["materials"]["each"]:
        stock = material.get("initial", 0)
        for period in range(len(material["dual"])):
            stock += sum(amounts[period] for _, amounts in material["in"])
            stock -= sum(amounts[period] for _, amounts in material["out"])
            assert stock == approx(material["stock"][period] if "stock" in material else 0, abs=1e-4)


def test_the_mill_flows_through_its_steps_and_not_its_58_facilities(example):
    db = example("steel-mill")
    flows = data_of(db)["flows"]
    assert len(flows["nodes"]) < 30 and ["facility", "melt shop"] in flows["nodes"]
    sold = sum(amount for _, target, amount in flows["links"] if flows["nodes"][target][0] == "sale")
    assert [sold] == approx(values(db, "SELECT sum(quantity) FROM plan_sales"), rel=0.01)


def answer(page, db):
    shown = figures(page, "#answer")
    assert "profit" in shown
    assert list(shown.values()) == approx(values(db, f"SELECT {', '.join(shown)} FROM plan_run"), rel=5e-6, abs=0.005)
    assert 3 <= page.locator("#findings li").count() <= 7


def money(page, db):
    *steps, total = traces(page, "money-bridge")[0]["x"]
    lines = values(db, "SELECT abs(sum(amount)) FROM plan_profit GROUP BY line ORDER BY 1")
    assert sorted(map(abs, steps)) == approx(lines)
    assert [abs(total)] == approx(values(db, "SELECT abs(profit) FROM plan_run"))
    if len(profits := values(db, "SELECT abs(sum(amount)) FROM plan_profit GROUP BY period ORDER BY period")) > 1:
        stacks = zip(*(trace["y"] for trace in traces(page, "money-periods") if trace.get("type") == "bar"))
        assert [abs(sum(stack)) for stack in stacks] == approx(profits, abs=1e-3)


def capacity(page, db):
    first = page.evaluate("document.getElementById('capacity-map').layout.yaxis.ticktext[0]")
    query = """SELECT utilization, abs(dual) FROM (
        SELECT facility AS name, period, utilization, dual FROM plan_facilities UNION ALL
        SELECT 'storage in ' || storage_area, period, quantity / max_qty, dual FROM plan_storage_areas UNION ALL
        SELECT activity || ' on ' || facility, period, quantity / max_qty, dual * (quantity > 0) FROM plan_activities
    ) WHERE name = ? ORDER BY period"""
    stored = values(db, query, first)
    assert traces(page, "capacity-map")[0]["z"][0] == approx(stored[::2])
    if any(stored[1::2]):
        page.select_option("#capacity-colour", label="Dual price")
        assert max(traces(page, "capacity-map")[0]["z"][0]) == approx(max(stored[1::2]))


def bottlenecks(page, db):
    page.click("#bottlenecks-limits th.worth")
    page.click("#bottlenecks-limits th.worth")
    shown = number(table_rows(page, "bottlenecks-limits")[0][3])
    assert [shown] == approx(values(db, "SELECT max(abs(dual)) FROM plan_limits"), abs=0.006)


def materials(page, db):
    query = """SELECT site, material, sum(quantity) FROM (
        SELECT site, material, quantity FROM plan_sales UNION ALL SELECT site, material, delivered FROM plan_orders
    ) WHERE quantity > 0 GROUP BY site, material ORDER BY material DESC"""
    site, material, quantity = values(db, query)[:3]
    if page.is_visible("#materials-site"):
        page.select_option("#materials-site", label=site)
    if page.is_enabled("#materials-material"):
        page.select_option("#materials-material", label=material)
    going = [trace for trace in traces(page, "materials-moves") if trace["name"].startswith(("Sold", "Delivered"))]
    assert -sum(sum(trace["y"]) for trace in going) == approx(quantity)
    own = "WHERE site = ? AND material = ? ORDER BY period"
    if len(duals := values(db, f"SELECT dual FROM plan_balances {own}", site, material)) > 1:
        assert traces(page, "materials-dual")[0]["y"] == approx(duals)
    else:
        assert [figures(page, "#materials")["Dual price"]] == approx(duals)
    if any(stock := values(db, f"SELECT quantity FROM plan_stocks {own}", site, material)):
        assert traces(page, "materials-stock")[0]["y"] == approx(stock)


def orders(page, db):
    fates = ("on_time", "late", "open", "cancelled")
    counts = [values(db, "SELECT count(*) FROM plan_orders WHERE status = ?", fate)[0] for fate in fates]
    assert list(figures(page, "#orders").values()) == counts
    if owed := values(db, "SELECT sum(quantity) FROM plan_backlog")[0]:
        assert sum(sum(trace["y"]) for trace in traces(page, "orders-backlog")) == approx(owed)


def blends(page, db):
    page.select_option("#blends-blend", label="melt 18/10 on furnace")
    own = "WHERE activity = 'melt 18/10' AND {} = ? ORDER BY period"
    for trace in traces(page, "blends-mix"):
        assert trace["y"] == approx(
            values(db, f"SELECT share FROM plan_blend_inputs {own.format('material')}", trace["name"])
        )
    nickel = page.locator("#blends-contents [aria-label=Ni]").evaluate("chart => chart.data.at(-1).y")
    assert nickel == approx(values(db, f"SELECT max_content FROM plan_compositions {own.format('constituent')}", "Ni"))


def schedule(page, db):
    queries = {
        "schedule-batches": "SELECT period, duration FROM plan_activities WHERE quantity > 0",
        "schedule-trips": "SELECT period, max(busy_periods) FROM plan_trips GROUP BY vehicle, period",
    }
    for chart, query in queries.items():
        bars = [(start + 0.5, length) for own in traces(page, chart) for start, length in zip(own["base"], own["x"])]
        assert sorted(bars) == sorted(tuple(row.values()) for row in db.query_rows(query))


def work(page, db):
    table, action = ("activities", "Run") if values(db, "SELECT 1 FROM activities") else ("arcs", "Ship")
    query = f"SELECT period, max(quantity) FROM plan_{table} WHERE quantity > 0 GROUP BY 1 ORDER BY 1 DESC"
    period, most = values(db, query)[:2]
    if page.is_enabled("#work-period"):
        label, date = values(db, "SELECT label, start_date FROM times WHERE period = ?", period)
        named = {"index": period - 1} if date else {"label": label or str(period)}  # a date is shown in words
        page.select_option("#work-period", **named)
    page.select_option("#work-action", label=action)
    assert number(page.locator("#work-tasks td.quantity").first.text_content()) == approx(most, rel=0.005, abs=0.006)


CHECKS = {check.__name__: check for check in (money, capacity, bottlenecks, materials, orders, blends, schedule, work)}
CHECKS["findings"] = answer
