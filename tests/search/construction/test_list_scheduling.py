"""Job by job, on a plant that is worked out by hand."""

import pytest

from dss.search.construction.heuristics import by_list_scheduling
from tests.search.support import Searched, joined, making


def plant(cheap_due, dear_due):
    """Two products go through a reactor and a dryer. There is time for one batch of one of them."""
    vessels = [{"facility": each, "is_batch": True} for each in ("reactor", "dryer")]
    stocks = [{"material": each} for each in ("wet cheap", "wet dear", "cheap", "dear")]
    parts = []
    for product, due, price in (("cheap", cheap_due, 5), ("dear", dear_due, 9)):
        parts += [
            making("reactor", f"wet {product}", duration=2, max_qty=10, setup_cost=3),
            making("dryer", product, duration=3, max_qty=10, setup_cost=3),
            {"activity_inputs": [{"facility": "dryer", "activity": product, "material": f"wet {product}"}]},
            {"orders": [{"order_id": product, "material": product, "due_period": due, "quantity": 10, "price": price}]},
        ]
    tables = joined({"times": 6, "facilities": vessels, "stocks": stocks}, *parts)
    tables["orders"] = [order | {"late_cost": 0} for order in tables["orders"]]
    return Searched(tables)


@pytest.mark.parametrize("dues", [(5, 6), (6, 5)])
def test_the_dearer_job_is_made_and_no_batch_is_started_for_the_other(dues):
    assert plant(*dues).run(by_list_scheduling) == pytest.approx(-(10 * 9 - 3 - 3))
