"""What falls after the last period."""

from __future__ import annotations

from collections.abc import Iterator

from dss.errors import Problem
from dss.inputs.flows import receipt_periods
from dss.inputs.timing import purchase_starts
from dss.inputs.values import Inputs


def left_out(inputs: Inputs) -> Iterator[Problem]:
    receipts = inputs["receipts"]
    orders = inputs["orders"]
    cause = f"after the last period, {inputs.periods}, so it is left out"
    is_later = receipt_periods(receipts) >= inputs.periods
    yield from receipts.problems("period", is_later, f"this receipt arrives {cause}", "notice")
    is_later = inputs.orders_in_scenario() & (orders["due_period"][:, 0] > inputs.periods)
    yield from orders.problems("due_period", is_later, f"this order is due {cause}", "notice")
    never = ~purchase_starts(inputs).any(axis=1)
    cause = "nothing can be bought, since it would arrive after the last period"
    yield from inputs["purchases"].warnings("lead_time", never, cause)
