import re

from dss.files import load
from tests.files.support import RECEIPTS, select


def test_dates_outside_the_plan(weekly, told):
    early, late = "2026-12-15", "2027-07-06"  # two weeks before period 1, and in the second week after period 26
    given = {
        "receipts": [{"material": "jar", "period": day, "quantity": 2} for day in (early, "2026-12-29", late)],
        "orders": [{"order_id": day, "material": "jar", "due_period": day, "quantity": 1} for day in (early, late)],
        "sale_times": [{"material": "jar", "period": day, "price": 1} for day in (early, "2027-01-05", late)],
    }
    load(weekly, given)
    assert select(weekly, RECEIPTS) == [(1, 4), (28, 2)]
    assert select(weekly, "SELECT due_period FROM orders ORDER BY 1") == [(-1,), (28,)]
    assert select(weekly, "SELECT period FROM sale_times") == [(2,)]
    fates = ["taken to arrive in period 1", "kept for later", "overdue", "kept for later", "dropped", "dropped"]
    assert sorted(re.split(r"and so (?:is|are) ", line)[1].rstrip(".") for line in told) == sorted(fates)
