"""The columns that hold what an earlier plan has left, each in a case solved by hand."""

import pytest
from pytest import approx

from dss.schema import RESULT_TABLES
from dss.verify import verify
from tests.support import fill, snapshot_of, solved

LONG, QUICK = ({"facility": "kiln", "activity": name} for name in ("long", "quick"))
CHANGE = [{"facility": "kiln", "from_group": "long", "to_group": "quick", "cost": 7}]


def kiln(kiln, **more):
    """The quick activity earns 10 in each of two periods."""
    return more | {
        "times": 2,
        "facilities": [{"facility": "kiln"} | kiln, {"facility": "crew", "fixed_cost": 3, "close_cost": 0}],
        "activities": [LONG | {"max_qty": 0}, QUICK | {"max_qty": 10, "cost": -1}],
    }


@pytest.mark.parametrize(
    ("tables", "profit"),
    [
        (kiln({"is_batch": True}), 10),
        (kiln({"fixed_cost": 25, "close_cost": 0}), 10 - 25),
        (kiln({}, changeovers=CHANGE), 20 - 7),
        (kiln({}, activity_resources=[LONG | {"resource": "crew"}]), 20 - 3),
    ],
    ids=["busy", "open", "set", "resource"],
)
def test_work_under_way_binds_its_facility(sqlite_db, tables, profit):
    free = solved(fill(sqlite_db, tables))
    bound = tables | {"activity_times": [LONG | {"period": 1, "under_way": 5}]}
    assert solved(fill(sqlite_db, bound)).profit == approx(profit)
    problems = verify(snapshot_of(bound), free.row, {name: free.records(name) for name in RESULT_TABLES})
    assert {problem.column for problem in problems} == {"under_way"}


def test_waiting_demand_is_served_or_lost(sqlite_db):
    sale = {"material": "tea", "price": 3, "max_qty": 10, "initial_waiting": 5, "lost_cost": 1}
    tables = {"purchases": [{"material": "tea", "max_qty": 12}], "sales": [sale]}
    assert solved(fill(sqlite_db, tables)).profit == approx(12 * 3 - 3)


def test_the_old_part_of_a_receipt_is_not_sold_as_fresh(sqlite_db):
    receipt = {"material": "milk", "period": 1}
    tables = {
        "materials": [{"material": "milk", "shelf_life": 3}],
        "receipts": [receipt | {"quantity": 10}],
        "receipt_ages": [receipt | {"age": 2, "quantity": 4}],
        "sales": [{"material": "milk", "price": 3, "max_age": 1}],
    }
    assert solved(fill(sqlite_db, tables)).profit == approx(6 * 3)
