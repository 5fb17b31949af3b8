"""One browser for all tests, and one server for each kind of database."""

import re
import shutil

import pytest

import dss
from tests.conftest import BACKENDS, postgres_schema
from tests.desk.support import Desk
from tests.report.conftest import QUIET
from tests.report.support import find_browser, lacking
from tests.support import fill


@pytest.fixture(scope="package", params=BACKENDS)
def served(request, tmp_path_factory, blank_file):
    if request.param == "sqlite":
        with Desk(target := shutil.copy(blank_file, tmp_path_factory.mktemp("desk") / "plan.db")) as desk:
            yield desk, str(target)
    else:
        with postgres_schema() as url, dss.create(url) and Desk(url) as desk:
            yield desk, url


@pytest.fixture
def desk(served):
    """The server, with `db` and `target`: its database, emptied."""
    desk, desk.target = served
    desk.db = fill(dss.open(desk.target), {"times": [], "settings": [{}]})
    desk.db.delete_runs(desk.db.runs()["run_id"].tolist())
    desk.db.query("DELETE FROM undo_log")
    return desk


@pytest.fixture(scope="package")
def browser():
    path = find_browser()
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        lacking("playwright is not installed")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser):
    """visit(desk, screen) opens a browser of its own. A script's error or a request to another host fails the test."""
    faults, contexts = [], []

    def visit(desk, screen=""):
        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}))
        contexts[-1].set_default_timeout(60_000)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda said: re.search(r"status of (4|504)", said.text) or faults.append(said.text))
        page.on("request", lambda sent: sent.url.startswith((f"{desk.origin}/", "data:")) or faults.append(sent.url))
        page.goto(f"{desk.address}#/{screen}")
        page.wait_for_selector("body[data-state=drawn]")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert faults == []
