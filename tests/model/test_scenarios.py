"""What a scenario's changes mean, seen in the plan."""

import pytest

from tests.plants import BACKLOG, LANE, MILL, SHOP, STORE, by_period, change, changed, having
from tests.support import fill, solved

_RECEIPTS = SHOP | {"receipts": [{"material": "a", "period": t, "quantity": 4} for t in (1, 2, 3)]}
_SLOW = having(MILL, activities__duration=2)

# The data, its changes, and what the plan then buys in each period.
MEANINGS = {
    "acts on values by period": (
        by_period(SHOP, "sales.max_qty", {2: 4}),
        [change("sales.max_qty", "scale", 0.5)],
        [5, 2, 5],
    ),
    "steps are made in order": (
        SHOP,
        [change("sales.max_qty", "add", 2), change("sales.max_qty", "scale", 2)],
        [24] * 3,
    ),
    "only the end result must be legal": (
        SHOP,
        [change("sales.min_qty", "set", 11), change("sales.max_qty", "set", 12)],
        [12] * 3,
    ),
    "a ramp": (SHOP, [change("sales.max_qty", "scale", 1, end_value=0, from_period=1)], [10, 5, 0]),
    "a ramp past the end": (
        SHOP,
        [change("sales.max_qty", "set", 1, end_value=9, from_period=2, to_period=6)],
        [10, 1, 3],
    ),
    "NULL lifts a limit": (MILL, [change("facilities.max_capacity", "set", None, from_period=3)], [8, 8, 10]),
    "no limit stays no limit": (
        SHOP,
        [change("purchases.max_qty", "add", 1), change("purchases.max_qty", "scale", 0.1)],
        [10] * 3,
    ),
    "so does 1e20": (having(SHOP, purchases__max_qty=1e20), [change("purchases.max_qty", "scale", 1e-20)], [10] * 3),
    "no limit scaled by 0 is 0": (SHOP, [change("purchases.max_qty", "scale", 0, to_period=1)], [0, 10, 10]),
    "a NULL rate is 1": (MILL, [change("activities.rate", "scale", 0.5)], [4] * 3),
    "what may not be bent stays so": (MILL, [change("facilities.vendor_cost", "add", 1)], [8] * 3),
    "no target stays none": (STORE, [change("stocks.final_target", "add", 5)], [20, 0]),
    "a lead time is rounded up": (LANE, [change("arcs.lead_time", "add", 0.1)], [10, 10, 0]),
    "after each change": (LANE, [change("arcs.lead_time", "add", 0.1)] * 2, [10, 0, 0]),
    "but not for a rounding error": (
        having(LANE, arcs__lead_time=10),
        [change("arcs.lead_time", "scale", 0.1 + 1e-12)],
        [10, 10, 0],
    ),
    "periods select receipts": (
        _RECEIPTS,
        [change("receipts.delay", "add", 1, from_period=2, to_period=2)],
        [6, 10, 2],
    ),
    "a ramp over receipts": (_RECEIPTS, [change("receipts.quantity", "scale", 0, end_value=2)], [10, 6, 2]),
    "a NULL delay is the duration": (
        by_period(_SLOW, "sales.max_qty", {2: 3}),
        [change("activity_outputs.delay", "scale", 0.5)],
        [3, 0, 0],
    ),
}


@pytest.mark.parametrize(("tables", "changes", "bought"), MEANINGS.values(), ids=MEANINGS)
def test_the_meaning_of_a_change(sqlite_db, tables, changes, bought):
    run = solved(fill(sqlite_db, changed(tables, *changes)), scenario="s")
    assert list(run.table("purchases")["quantity"]) == pytest.approx(bought)


def test_ancestors_come_first_and_nothing_leaks_into_the_next_run(db):
    changes = [change("sales.max_qty", "add", 2, "parent", step=9), change("sales.max_qty", "scale", 2, "variant")]
    fill(db, SHOP | {"scenarios": [{"scenario": "variant", "parent": "parent"}], "scenario_changes": changes})
    profits = [solved(db, scenario=scenario).profit for scenario in ("variant", "base", "parent", "variant")]
    assert profits == pytest.approx([24 * 9, 10 * 9, 12 * 9, 24 * 9])
    assert list(db.query("select max_qty from sales")["max_qty"]) == [10]


def test_an_order_exists_in_its_scenario_and_its_descendants(db):
    scenarios = [{"scenario": "variant", "parent": "rush"}, {"scenario": "other"}]
    elsewhere = change("orders.price", "add", 1, "other", order_id="o")
    fill(db, having(BACKLOG, orders__scenario="rush") | {"scenarios": scenarios, "scenario_changes": [elsewhere]})
    profits = [solved(db, scenario=scenario).profit for scenario in ("base", "rush", "variant", "other")]
    assert profits == pytest.approx([0, 16, 16, 0])
