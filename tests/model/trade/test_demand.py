"""Demand that is lost or waits, by hand and by the oracle."""

import pytest

from tests.model.results import rows
from tests.plants import (
    SHOP,
    SHORT,
    by_period,
    having,
)

pytestmark = pytest.mark.slow


def test_demand_is_lost_where_that_is_cheapest(run_of):
    tables = by_period(
        having(SHOP, purchases__max_qty=4, sales__lost_cost=9, sales__late_cost=1), "sales.lost_cost", {2: 0}
    )
    run = run_of(tables, 12 * 3 - 6 - 6 * 9)
    assert rows(run, "sales", "lost", "waiting") == [(0, 6), (12, 0), (6, 0)]


def test_a_sale_that_catches_up_exceeds_its_maximum(run_of):
    assert rows(run_of(having(SHORT, sales__late_cost=1), 84), "sales", "quantity") == [(4,), (16,), (10,)]
