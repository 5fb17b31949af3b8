"""Nothing comes from nowhere, and nothing vanishes. For each site, material and period:

stock before + purchases + receipts + activity outputs + conversions in + arrivals
    = stock after + sales + deliveries + activity inputs + conversions out + departures + scrap
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import total
from dss.algebra.parameter import Parameter
from dss.arrays import Index, Values
from dss.database.snapshot import Row
from dss.inputs.flows import receipt_periods
from dss.inputs.values import Inputs, Rows, places
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    receipts = inputs["receipts"]
    keys = plan.balance_keys()
    position = {key: row for row, key in enumerate(keys)}
    net = total([term.amount.into(places(term.keys, position), len(keys)) for term in plan.balance_terms])
    received = _received(plan, receipts, position)
    # Written as uses - supplies = given, so that its dual is the worth of one more unit given.
    plan.balances = plan.require("balance", keys, -net == received)
    _cite_what_is_given(plan, inputs, position)
    plan.conserve(plan.balances, [material for _, material in keys], sign=-1.0)
    plan.report(_report, keys, plan.balances)


def _arrivals(plan: Plan, receipts: Rows, position: dict[Row, int]) -> tuple[Index, tuple[Index, Index]]:
    """The receipts that arrive within the plan; and for each of those, its balance and period."""
    period = receipt_periods(receipts)[:, 0]
    arrives = np.flatnonzero(period < plan.periods)
    return arrives, (places(receipts.tuples("site", "material"), position)[arrives], period[arrives])


def _received(plan: Plan, receipts: Rows, position: dict[Row, int]) -> Values:
    arrives, at = _arrivals(plan, receipts, position)
    received = np.zeros((len(position), plan.periods))
    np.add.at(received, at, receipts["quantity"][arrives, 0])
    return received


def _cite_what_is_given(plan: Plan, inputs: Inputs, position: dict[Row, int]) -> None:
    receipts = inputs["receipts"]
    stocks = inputs["stocks"]
    arrives, at = _arrivals(plan, receipts, position)
    arriving = Parameter(receipts, "quantity").take(arrives, [receipts.keys[row] for row in arrives])
    plan.cite(arriving, plan.balances[at][:, None])
    first = plan.balances[places(stocks.keys, position), :1]
    plan.cite(Parameter(stocks, "initial_qty"), np.where(stocks["initial_qty"] > 0, first, -1))


def _report(solution: Solution, keys: list[Row], balances: Index) -> None:
    solution.by_period("result_balances", keys, dual=solution.balance_dual(balances))
