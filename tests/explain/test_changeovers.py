from tests.explain.support import summary
from tests.plants import FILLER


def test_the_sequence_of_groups(sqlite_db):
    assert "line 1 0 2 white > red (1)" in summary(sqlite_db, FILLER)
