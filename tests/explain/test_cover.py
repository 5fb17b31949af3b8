from tests.explain.support import summary
from tests.plants import STORE, having
from tests.support import fill, solved


def test_cover(sqlite_db):
    tables = having(STORE, stocks__min_cover=1, stocks__max_qty=4, stocks__shortfall_cost=0.5)
    said = "The stock of 'a' falls short of its minimum cover: in period 1 it holds 4 units, where 10 are needed."
    assert said in solved(fill(sqlite_db, tables)).explain().findings
    assert "Every stock has its cover" in summary(sqlite_db, having(tables, stocks__max_qty=None))
