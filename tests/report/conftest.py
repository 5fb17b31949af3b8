"""One browser for all tests, and each example solved once."""

from functools import cache
from pathlib import Path

import pytest

import dss
from tests.report.support import find_browser, lacking
from tests.support import solved

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
OPTIONS = {
    "coatings": {"gap": 0.2},
    "dairy": {"gap": 0.05},
    "pump-maker": {"gap": 0.05},
    "water-heaters": {"gap": 0.1},
    "silicone": {"gap": 0.05, "scenario": "reactor failure"},
}


@pytest.fixture(scope="package")
def tab():
    """One tab for all, so that the charting library is compiled once."""
    path = find_browser()
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        lacking("playwright is not installed")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=path, args=QUIET).new_page()
        page.set_default_timeout(120_000)  # on a busy machine, Chromium's renderer gets little of the processor
        yield page


@pytest.fixture
def show(tab):
    """show(db, **options) writes a report and opens it. Any console message, error or request fails the test."""
    faults, address = [], Path("report.html").absolute().as_uri()
    listeners = {
        "console": lambda message: faults.append(message.text),
        "pageerror": lambda error: faults.append(error.stack),
        "request": lambda request: request.url.startswith((address, "data:")) or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def show(db, **options):
        db.report(**options)
        tab.set_viewport_size({"width": 1280, "height": 800})
        tab.goto(address)
        assert (faults, tab.evaluate("document.body.dataset.state")) == ([], "drawn")
        return tab

    yield show
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    @cache
    def example(name):
        db = dss.create(tmp_path_factory.mktemp(name) / "dss.db", example=name)
        assert solved(db, **OPTIONS.get(name, {})).has_plan
        return db

    return example
