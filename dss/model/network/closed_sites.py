"""Nothing enters or leaves a closed site's balance. A big-M constraint for each flow is tighter than one for all.

each purchase, sale, delivery, output, conversion, departure and arrival > 0 only if open[its site, its period]
stock[k, t] > 0 only if keeps[its site, t]
open[s, t] = 1 where a receipt arrives, and open[s, 1] = 1 where there is initial stock
"""

from __future__ import annotations

import numpy as np

from dss.algebra.parameter import Parameter
from dss.arrays import Mask
from dss.inputs.flows import receipt_periods
from dss.inputs.values import Inputs, Rows, places
from dss.model.plan import Plan

# Inputs need a run, which needs its facility working.
_SHUT_ALREADY = ("stocks", "activity_inputs", "blend_inputs")


def generate(plan: Plan, inputs: Inputs) -> None:
    if not plan.open.exists.any():
        return
    sites = inputs["sites"]
    stocks = inputs["stocks"]
    receipts = inputs["receipts"]
    for term in plan.balance_terms:
        if term.rows.table.name not in _SHUT_ALREADY:
            plan.terms_only_if(term.amount, plan.open.take(places((key[:1] for key in term.keys), sites.position)))
    plan.only_if(plan.named("stock"), plan.keeps.take(stocks.rows_in(sites)))
    _stay_open_for(plan, stocks, "initial_qty", plan.period == 0)
    _stay_open_for(plan, receipts, "quantity", plan.period == receipt_periods(receipts))


def _stay_open_for(plan: Plan, rows: Rows, column: str, when: Mask) -> None:
    """Written with the quantity, so that a conflict can name it."""
    is_open = plan.open_for(rows)
    given = rows[column]
    plan.limit(is_open >= Parameter(rows, column) * (1 / np.where(given > 0, given, 1)), is_open.exists & when)
