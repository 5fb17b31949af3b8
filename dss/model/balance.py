"""Nothing comes from nowhere, and nothing is thrown away. For each site, material and period:

stock before + purchases + receipts + activity outputs + conversions in + arrivals
    = stock after + sales + deliveries + activity inputs + conversions out + departures
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, total
from dss.inputs.values import Inputs, places
from dss.model.needs import find_needs
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    receipts, stocks = inputs["receipts"], inputs["stocks"]
    keys = sorted({key for own, _ in plan.flows for key in own} | set(receipts.tuples("site", "material")))
    position = {key: row for row, key in enumerate(keys)}
    net = total([amount.into(places(own, position), len(keys)) for own, amount in plan.flows])

    receiver = places(receipts.tuples("site", "material"), position)
    arrival = (receipts["period"] + receipts["delay"] - 1).astype(int)[:, 0]
    arrives = np.flatnonzero(arrival < inputs.periods)
    received = np.zeros(net.shape)
    np.add.at(received, (receiver[arrives], arrival[arrives]), receipts["quantity"][arrives, 0])

    # Written as uses - supplies = given, so that its dual is the worth of one more unit given.
    index = plan.balances = plan.require("balance", keys, (net + Linear(received)) * -1.0, 0, 0)
    plan.cite(receipts, "quantity", index[receiver[arrives], arrival[arrives]][:, None], of=arrives)
    plan.cite(stocks, "initial_qty", np.where(stocks["initial_qty"] > 0, index[places(stocks.keys, position), :1], -1))

    plan.needs = find_needs(plan, keys, net, received)

    def report(solution: Solution) -> None:
        solution.by_period("result_balances", keys, dual=solution.balance_dual(index))

    plan.reports.append(report)
