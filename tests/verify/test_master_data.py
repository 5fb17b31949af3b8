"""A plan that was good is named as wrong once the master data behind it has changed."""

import pytest

from tests.plants import edited, having
from tests.verify.plans import good_plan

pytestmark = pytest.mark.slow

_WEEKS = ("2027-01-04", "2027-01-11", "2027-01-18")
_PUMP = {"material": "pump"}
# Painting takes a week, so 10 pumps are made in each of the first two weeks, and sold in the next.
WORKSHOP = {
    "times": [{"period": period, "start_date": day} for period, day in enumerate(_WEEKS, 1)],
    "settings": [{"end_date": "2027-01-25"}],
    "materials": [_PUMP | {"price": 50, "unit": "pcs"}, {"material": "casting"}],
    "calendars": [{"calendar": "days", "monday": 5, "tuesday": 5}],
    "facilities": [{"facility": "bench", "calendar": "days", "usage_cost": 2, "unit": "hours"}],
    "routings": [_PUMP | {"operation_no": 10, "facility": "bench", "run_hours": 1, "wait_days": 7}],
    "boms": [_PUMP | {"component": "casting", "per_unit": 2}],
    "purchases": [{"material": "casting", "price": 5}],
    "price_breaks": [{"material": "casting", "from_qty": 20, "price": 4}],
    "forecasts": [_PUMP | {"from_date": _WEEKS[0], "to_date": "2027-01-24", "quantity": 30}],
}
_ORDERED = WORKSHOP | {"orders": [_PUMP | {"order_id": "o", "due_date": "2027-01-13", "quantity": 3, "price": 1}]}
_ORDERED = having(_ORDERED, routings__run_hours=0.5)


@pytest.mark.parametrize(
    ("tables", "cell", "value", "named"),
    [
        (WORKSHOP, "calendars.tuesday", 4, "facilities.max_capacity"),
        (WORKSHOP, "facilities.efficiency", 0.9, "facilities.max_capacity"),
        (WORKSHOP, "facilities.usage_cost", 3, "result_profit.amount"),
        (WORKSHOP, "routings.run_hours", 1.1, "facilities.max_capacity"),
        (WORKSHOP, "routings.wait_days", 14, "activities.wait_time"),
        (WORKSHOP, "routings.lot_size", 4, "activities.lot_size"),
        (WORKSHOP, "boms.scrap_share", 0.1, "result_balances"),
        (WORKSHOP, "boms.to_date", "2027-01-10", "result_balances"),
        (WORKSHOP, "purchases.lead_days", 7, "result_balances"),
        (WORKSHOP, "price_breaks.from_qty", 21, "result_purchases.price"),
        (WORKSHOP, "settings.detail_days", 7, "result_purchases.price"),
        (WORKSHOP, "forecasts.quantity", 27, "sales.max_qty"),
        (WORKSHOP, "materials.price", 51, "result_sales.price"),
        (_ORDERED, "settings.consume_back_days", 0, "sales.max_qty"),
        (_ORDERED, "orders.due_date", "2027-01-20", "orders.due_period"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_rule_is_named(sqlite_db, tables, cell, value, named):
    plan = good_plan(sqlite_db, tables)
    assert named in plan._replace(tables=edited(tables, cell, value)).named()


def test_a_violation_has_its_date_and_units(sqlite_db):
    plan = good_plan(sqlite_db, WORKSHOP)
    assert plan.run["profit"] == pytest.approx(20 * (50 - 2 * 4 - 2))
    first = plan._replace(tables=edited(WORKSHOP, "calendars.tuesday", 4)).problems()[0]
    assert (
        first.cause == "In the period from 2027-01-04, the plan has 10 hours, which is above this maximum of 9 hours."
    )
