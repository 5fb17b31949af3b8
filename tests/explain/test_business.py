"""Openings, changeovers, scrap and cover, in the explanation and the summary."""

from typer.testing import CliRunner

from dss.cli.main import app
from tests.plants import AGEING, FILLER, MILL, STORE, by_period, having
from tests.support import fill, solved


def summary(db, tables):
    return " ".join(CliRunner().invoke(app, ["optimize", "--db", fill(db, tables).name]).stdout.split())


def test_a_site_saves_its_own_fixed_cost_and_that_of_its_facilities(sqlite_db):
    tables = by_period(having(MILL, facilities__fixed_cost=4), "sales.max_qty", {2: 0, 3: 0})
    tables |= {"sites": [{"site": "main", "fixed_cost": 10, "close_cost": 3}]}
    assert "main closes 2 3 28" in summary(sqlite_db, tables)
    said = "'main' closes in period 2. That costs 3 and saves 28 of fixed cost"
    assert any(finding.startswith(said) for finding in sqlite_db.run().explain().findings)


def test_the_sequence_of_groups(sqlite_db):
    assert "line 1 0 2 white > red (1)" in summary(sqlite_db, FILLER)


def test_ages_and_scrap(sqlite_db):
    """Of the 13 at their last age, 3 are scrapped. The 7 of age 1 are kept for period 2."""
    assert "a 2 1 1 3 6" in summary(sqlite_db, having(AGEING, initial_ages__quantity=13, materials__scrap_cost=2))
    assert "The plan scraps 3 units of 'a'; disposal costs 6." in sqlite_db.run().explain().findings


def test_cover(sqlite_db):
    tables = having(STORE, stocks__min_cover=1, stocks__max_qty=4, stocks__shortfall_cost=0.5)
    said = "Cover falls short for 1 of 1 stock, most often for 'a': 4 against 10 in period 1."
    assert said in solved(fill(sqlite_db, tables)).explain().findings
    assert "Every stock has its cover" in summary(sqlite_db, having(tables, stocks__max_qty=None))
