"""Sites and facilities that open and close, by hand and by the oracle."""

import pytest

from tests.model.results import rows
from tests.plants import (
    DEPOTS,
    MILL,
    SHOP,
    STORE,
    by_period,
    edited,
    having,
)
from tests.support import fill, solved

pytestmark = pytest.mark.slow

FREE = {"open_cost": 0, "close_cost": 0}


def test_cover_is_waived_before_a_site_opens(run_of):
    """Nothing sells in period 1, so the site closes for it, with no stock to cover period 2."""
    tables = by_period(having(STORE, stocks__min_cover=1), "sales.max_qty", {1: 0})
    run = run_of(tables | {"sites": [{"site": "main", "fixed_cost": 16, **FREE}], "purchase_times": []}, 30 - 16)
    assert rows(run, "stocks", "cover_needed", "shortfall") == [(0, 0), (0, 0)]


def test_a_facility_pays_nothing_for_its_site_s_moves(run_of):
    tables = having(MILL, facilities__fixed_cost=20, facilities__min_capacity=8)
    tables = by_period(tables, "sales.max_qty", {2: 0}) | {"sites": [{"site": "main", **FREE}]}
    run = run_of(tables, 2 * (24 - 20))
    assert rows(run, "facilities", "is_open", "is_kept_open", "min_capacity") == [(1, 1, 8), (0, 1, 0), (1, 1, 8)]


def test_a_receipt_keeps_a_site_open(run_of):
    receipt = {"material": "a", "period": 2, "quantity": 1}
    tables = SHOP | {"sites": [{"site": "main", "fixed_cost": 50, "close_cost": 0}], "receipts": [receipt]}
    run_of(tables, 60 + 2 - 100)


def test_a_deleted_default_site_is_not_taken_for_another(sqlite_db):
    fill(sqlite_db, edited(DEPOTS, "sites.starts_closed", True, row=2)).query("DELETE FROM sites WHERE site = 'main'")
    assert solved(sqlite_db).profit == 6 * 4
