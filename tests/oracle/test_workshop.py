"""The oracle against a third implementation, on a synthetic pump maker that uses most of the master data."""

from pathlib import Path

import pytest

from dss.schema import INPUT_TABLES
from tests.oracle.model import optimum

pytestmark = pytest.mark.slow


# These profits come from a separate, literal implementation of the rules.
@pytest.mark.parametrize(("scenario", "profit"), [("base", 94156.298), ("strain", 102208.682)])
def test_the_oracle_reaches_the_known_optimum(sqlite_db, scenario, profit):
    sqlite_db.load(Path(__file__).with_name("workshop"))
    snapshot = sqlite_db._snapshot()
    assert optimum({name: snapshot.records(name) for name in INPUT_TABLES}, scenario) == pytest.approx(profit, abs=1e-3)
