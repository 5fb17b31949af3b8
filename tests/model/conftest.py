import pytest

from tests.oracle.model import optimum
from tests.support import fill, solved


@pytest.fixture
def run_of(sqlite_db):
    """Solves, and holds the profit against a figure worked out by hand and against the oracle."""

    def run_of(tables, profit, **options):
        run = solved(fill(sqlite_db, tables), **options)
        assert (run.profit, optimum(tables, **options)) == pytest.approx((profit, profit))
        return run

    return run_of
