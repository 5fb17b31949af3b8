"""Changeovers, ages, cover and the map, against hand arithmetic and SQL."""

from itertools import combinations

from pytest import approx

from tests.plants import AGEING, FILLER, STORE, having
from tests.report.support import data_of, table_rows, traces, values
from tests.support import fill, solved


def test_a_line_s_bars_are_shares_of_its_capacity(sqlite_db):
    solved(fill(sqlite_db, having(FILLER, changeovers__time=1)))
    bars = data_of(sqlite_db)["lines"]["bars"]
    assert [bar["kind"] for bar in bars] == ["white", "Changeover", "red"]
    assert [(bar["start"], bar["length"]) for bar in bars] == [(1, 0.4), (1.4, 0.1), (1.5, 0.4)]


def test_stock_by_age_and_scrap(show, sqlite_db):
    solved(fill(sqlite_db, having(AGEING, initial_ages__quantity=13, materials__scrap_cost=2)))
    drawn = {trace["name"]: trace["y"] for trace in traces(show(sqlite_db), "freshness-ages")}
    assert drawn == {"Age 1": [7, 0, 0], "Scrapped": [-3, 0, 0]}


def test_stock_against_its_cover(show, sqlite_db):
    solved(fill(sqlite_db, having(STORE, stocks__min_cover=1, stocks__max_qty=4, stocks__shortfall_cost=0.5)))
    assert table_rows(show(sqlite_db), "cover-list") == [["a", "1", "1", "4", "10"]]


def test_the_names_on_the_map_do_not_overprint_on_a_tablet(show, example):
    page = show(example("depots"))
    page.set_viewport_size({"width": 768, "height": 1024})
    page.wait_for_function("() => document.querySelector('#network-map svg').clientWidth < 768")
    names = page.locator("#network-map .textpoint text")
    boxes = names.evaluate_all("all => all.map(name => name.getBoundingClientRect().toJSON())")
    assert len(boxes) >= 15
    for a, b in combinations(boxes, 2):
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]


def test_the_map_has_every_site_and_every_lane_in_use(show, example):
    db = example("depots")
    lanes = data_of(db)["network"]["map"]["lanes"]
    assert sum(amount for *_, amount in lanes) == approx(2 * values(db, "SELECT sum(quantity) FROM orders")[0])
    drawn = traces(show(db), "network-map")
    assert len([trace for trace in drawn if "line" in trace]) == 14 + 3
    places = {name: at for trace in drawn for name, *at in zip(trace.get("text", ()), trace["y"], trace["x"])}
    assert places == {
        row["site"]: [row["latitude"], row["longitude"]]
        for row in db.query_rows("SELECT * FROM sites WHERE site <> 'main'")
    }
