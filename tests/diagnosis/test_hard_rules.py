"""Why there is no plan, where shelf lives, lead times, closed sites or changeovers are the cause."""

import pytest

from tests.diagnosis.edits import put
from tests.plants import CREWED, DEPOTS, FILLER, PERISHING, SHOP, STORE, by_period, cells, edited, having
from tests.support import fill, solved

_ONCE = by_period(having(PERISHING, sales__min_qty=1), "purchases.max_qty", {2: 0, 3: 0})
_RECEIVED = {"receipts": [{"material": "a", "period": 1, "quantity": 4}]}
_ONE_WAY = having(FILLER, sales__min_qty=1, facilities__initial_group="red")
_ONE_WAY["changeovers"].pop()


@pytest.mark.parametrize(
    ("tables", "cell", "note"),
    [
        (having(CREWED, sales__min_qty=7), "facilities.max_capacity", ""),
        (having(DEPOTS, sales__min_qty=9, sites__max_origins=1), "sites.max_origins", "sites.max_origins"),
        (having(STORE, stocks__min_cover=1, stocks__max_qty=4, sales__min_qty=10), "stocks.min_cover", ""),
        (having(SHOP, sales__late_cost=1, sales__total_min=40), "sales.max_qty", ""),
        (
            having(_ONCE, materials__shelf_life=1),
            "sales.min_qty",
            "longer shelf life. The cell to change is materials [material='a']",
        ),
        (
            having(_ONCE, sales__max_age=1),
            "sales.min_qty",
            "older goods. The cell to change is sales [material='a'] max_age",
        ),
        (having(SHOP, sales__min_qty=1, purchases__lead_time=1), "sales.min_qty", "purchases [material='a'] lead_time"),
        (SHOP | _RECEIVED | {"sites": [{"site": "main", "starts_closed": True}]}, "receipts.quantity", "open_cost"),
        (PERISHING | _RECEIVED | {"sites": [{"site": "main", "starts_closed": True}]}, "receipts.quantity", "open"),
        (_ONE_WAY, "sales.min_qty", "facilities [facility='line'] initial_group"),
        (
            edited(
                having(FILLER, sales__min_qty=4, facilities__max_capacity=8, changeovers__time=1), "sales.min_qty", 4, 1
            )
            | {"changeovers": [FILLER["changeovers"][0] | {"time": 1}]},
            "facilities.max_capacity",
            "a fraction of a changeover",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_clash_is_named_and_the_suggestion_works(sqlite_db, tables, cell, note):
    run = solved(fill(sqlite_db, tables))
    conflicts = run.records("conflicts")
    assert cell in cells(row for row in conflicts if row["in_conflict"])
    assert note in (run.message or "")
    for row in conflicts:
        if row["suggested_value"] is not None:
            put(sqlite_db, row, row["suggested_value"])
    assert solved(sqlite_db).has_plan


def test_only_the_shelf_life_that_matters_is_named(sqlite_db):
    others = [{"material": name, "shelf_life": 0} for name in "bcd"]
    run = solved(fill(sqlite_db, _ONCE | {"materials": [{"material": "a", "shelf_life": 1}, *others]}))
    assert (
        run.message
        == "There would be a plan with a longer shelf life. The cell to change is materials [material='a'] shelf_life."
    )
