from tests.explain.support import summary
from tests.plants import MILL, by_period, having


def test_a_site_saves_its_own_fixed_cost_and_that_of_its_facilities(sqlite_db):
    tables = by_period(having(MILL, facilities__fixed_cost=4), "sales.max_qty", {2: 0, 3: 0})
    tables |= {"sites": [{"site": "main", "fixed_cost": 10, "close_cost": 3}]}
    assert "main closes 2 3 28" in summary(sqlite_db, tables)
    said = "The plan closes 'main' in period 2. That costs 3 and saves 28 of fixed cost"
    assert any(finding.startswith(said) for finding in sqlite_db.run().explain().findings)
