from tests.explain.support import summary
from tests.plants import AGEING, having


def test_ages_and_scrap(sqlite_db):
    """Of the 13 at their last age, 3 are scrapped. The 7 of age 1 are kept for period 2."""
    assert "a 2 1 1 3 6" in summary(sqlite_db, having(AGEING, initial_ages__quantity=13, materials__scrap_cost=2))
    assert "The plan scraps 3 units of 'a', and the disposal costs 6." in sqlite_db.run().explain().findings
