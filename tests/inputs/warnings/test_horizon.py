from tests.inputs.problems import assert_warns_only_of, found
from tests.plants import BACKLOG, having, mill


def test_what_falls_after_the_plan_draws_a_notice():
    late = {"receipts": [{"material": "ore", "period": 1, "delay": 1, "quantity": 1}]}
    late["orders"] = [{"order_id": "1", "material": "bar", "due_period": 2, "quantity": 1}]
    assert [cell for cell, _ in found(mill(**late), "notice")] == ["receipts.period", "orders.due_period"]


def test_a_purchase_that_can_never_arrive_draws_a_warning():
    assert_warns_only_of(
        having(BACKLOG, purchases__lead_time=3), having(BACKLOG, purchases__lead_time=1), "purchases.lead_time"
    )
