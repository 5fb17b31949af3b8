"""Pages of a 500,000-row table in `dss serve`, idle and during a solve, beside reading the table whole."""

import shutil
import sqlite3
import time
from contextlib import closing
from statistics import median

from tests.benchmarks import output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import Failure, dss

PRODUCTS, PERIODS = 5_000, 100
ROWS = PRODUCTS * PERIODS
LIST = {"table": "sale_times"}
PAGES = {
    "first page": LIST,
    "middle page": LIST | {"offset": ROWS // 2},
    "sorted by a value": LIST | {"sort": "max_qty", "descending": True},
    "last page, sorted by a value": LIST | {"sort": "max_qty", "offset": ROWS - 200},
    "filtered by a name": LIST | {"filters": {"material": "77"}},
    "wide, 200 rows x 100 periods": {"table": "sales", "wide": "max_qty"},
}
# Setups on one shared line, which no solver proves soon: the solve lasts as long as the timing does.
_FILL = f"""
CREATE TEMP TABLE n AS WITH RECURSIVE up(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM up WHERE i < {PRODUCTS})
    SELECT i, 'product ' || i AS name FROM up;
INSERT INTO times (period) SELECT i FROM n WHERE i <= {PERIODS};
INSERT INTO materials (material) SELECT name FROM n;
INSERT INTO sales (material, price) SELECT name, 5 + i % 7 FROM n;
INSERT INTO sale_times (material, period, max_qty)
    SELECT name, period, (i * 7919 + period * 104729) % 997 FROM n, times;
INSERT INTO stocks (material, holding_cost) SELECT name, 0.2 FROM n WHERE i <= 100;
INSERT INTO facilities (facility, max_capacity) VALUES ('line', 30000);
INSERT INTO activities (facility, activity, setup_cost, setup_time) SELECT 'line', name, 900, 300 FROM n WHERE i <= 100;
INSERT INTO activity_outputs (facility, activity, material) SELECT 'line', name, name FROM n WHERE i <= 100;
"""


def run(repeats, scratch):
    from playwright.sync_api import sync_playwright

    from tests.desk.support import Desk

    dss("init", "--db", path := scratch / "large.db")
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(_FILL)
    whole = dss("sql", "SELECT * FROM sale_times", "--format", "json", "--db", path).seconds
    with Desk(path) as desk, sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        tab.goto(desk.address)
        idle = _timings(desk, tab, repeats)
        desk.call("solve", gap=0)
        desk.job_once(lambda job: job["points"] or "solving" in job["text"] or not job["running"])
        busy = _timings(desk, tab, repeats)
        if not desk.call("job")["running"]:
            raise Failure("the solve ended before the pages were timed")
        rows = [[name, figure(idle[name]), figure(busy[name])] for name in idle]
        rows.append(["whole, by `dss sql`", figure(whole), ""])
        output.table([f"{ROWS:,} rows", "idle, s", "during a solve, s"], rows)
    return [
        Verdict("desk", f"every page within 1 s, {when}", f"{max(own.values()):.2f} s", max(own.values()) < 1)
        for when, own in (("idle", idle), ("during a solve", busy))
    ]


def _timings(desk, tab, repeats):
    def timed(action):
        started = time.perf_counter()
        action()
        return time.perf_counter() - started

    def show(screen, drawn):
        tab.evaluate("screen => location.hash = screen", f"#/{screen}")
        tab.wait_for_selector(drawn)

    def opened(screen):
        show("files", "input[type=file]")
        return timed(lambda: show(screen, '.ag-row[row-index="5"]'))

    screens = {"opened in Chromium": "tables/sale_times", "opened wide in Chromium": "tables/sales/max_qty"}
    return {name: median(opened(screen) for _ in range(repeats)) for name, screen in screens.items()} | {
        name: median(timed(lambda query=query: desk.call("page", **query)) for _ in range(repeats))
        for name, query in PAGES.items()
    }
