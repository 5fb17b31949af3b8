"""Reading a report back: its data without a browser, and its page in one."""

import json
import os
import re
import shutil

import pytest

from dss.report import write_report

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")

# Flour is bought in January, takes a period to reach the bakery and another to bake; half of the bread becomes crumbs.
NETWORK = {
    "settings": [{"title": "Bread", "currency": "EUR"}],
    "times": [{"period": t, "label": label} for t, label in enumerate(["Jan", "Feb", "Mar"], 1)],
    "materials": [{"material": name, "unit": "kg"} for name in ("flour", "bread", "crumbs")],
    "purchases": [{"site": "mill", "material": "flour", "price": 1, "max_qty": 10}],
    "receipts": [{"site": "bakery", "material": "flour", "period": 1, "delay": 1, "quantity": 2}],
    "arcs": [{"origin": "mill", "destination": "bakery", "material": "flour", "lead_time": 1}],
    "facilities": [{"facility": "oven", "site": "bakery", "max_capacity": 4}],
    "activities": [{"facility": "oven", "activity": "bake", "duration": 1}],
    "activity_inputs": [{"facility": "oven", "activity": "bake", "material": "flour", "per_unit": 2}],
    "activity_outputs": [{"facility": "oven", "activity": "bake", "material": "bread", "per_unit": 3}],
    "conversions": [{"site": "bakery", "material": "bread", "to_material": "crumbs", "yield_rate": 0.5}],
    "sales": [
        {"site": "bakery", "material": "bread", "price": 5, "max_qty": 6},
        {"site": "bakery", "material": "crumbs", "price": 4},
    ],
    "scenario_changes": [
        {"scenario": "lean", "step": step, "table_name": table, "column_name": column, "operation": "set", "value": v}
        for step, (table, column, v) in enumerate(
            [("activity_inputs", "per_unit", 1), ("purchases", "price", 1), ("facilities", "max_capacity", 4)], 1
        )
    ],
}


def lacking(what):
    if os.environ.get("DSS_TEST_BROWSER") == "required":
        pytest.fail(f"DSS_TEST_BROWSER=required, but {what}", pytrace=False)
    pytest.skip(f"the report's browser tests did not run: {what}")


def find_browser():
    return next(filter(None, map(shutil.which, BROWSERS)), None) or lacking("there is no chromium or chrome on PATH")


def data_of(db, **options):
    page = write_report(db._store, **options).read_text(encoding="utf-8")
    return json.loads(re.search(r'id="data">(.*?)</script>', page)[1])


def values(db, query, *parameters):
    return [value for row in db.query_rows(query, parameters or None) for value in row.values()]


def number(text):
    return float(text.replace(",", ""))


def traces(page, chart):
    """What Plotly was given to draw."""
    return page.evaluate("id => JSON.parse(JSON.stringify(document.getElementById(id).data))", chart)


def table_rows(page, table):
    rows = page.locator(f"#{table} tbody tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")


def figures(page, within):
    tiles = page.locator(f"{within} .figures > div")
    found = tiles.evaluate_all(
        "tiles => tiles.map(tile => ['dt', 'b'].map(part => tile.querySelector(part).textContent))"
    )
    return {name: number(text) for name, text in found}


def sections(page):
    return page.locator("section").evaluate_all("all => all.map(section => section.id)")


def undrawn(page):
    """The charts on show that have no bar, point, line, band or cell."""
    marks = ".bars .point path, .scatterlayer .point, .js-line, .sankey-link, .hm image"
    script = "(all, marks) => all.filter(chart => chart.offsetParent && !chart.querySelector(marks)).map(c => c.id)"
    return page.locator(".chart").evaluate_all(script, marks)
