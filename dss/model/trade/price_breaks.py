"""Price breaks: where a period's purchase reaches from_qty, all of it is cheaper (an all-units discount).

discounted[b, t] > 0 only if at_break[b, t]
from_qty x at_break[b, t] <= discounted[b, t] <= buy[p, t]
buy[p, t] - discounted[b, t] <= (just short of from_qty) x (1 - at_break[b, t])
cost: -(the price before the break - its price) x discounted
"""

from __future__ import annotations

from dss.algebra.linear import Variables
from dss.algebra.parameter import Parameter
from dss.inputs.price_breaks import just_short, savings
from dss.inputs.values import Inputs
from dss.model.plan import Plan


def generate(plan: Plan, inputs: Inputs, bought: Variables) -> None:
    breaks = inputs["price_breaks"]
    purchases = inputs["purchases"]
    own = bought.take(breaks.rows_in(purchases))
    saving = savings(inputs)
    start = breaks["from_qty"]
    keys = [(from_qty, *purchase) for *purchase, from_qty in breaks.keys]
    is_choice = own.exists & (saving > 0) & (start > 0)
    discounted = plan.variables("at_break_price", keys, is_choice, maximum=Parameter(purchases, "max_qty"))
    at_break = plan.indicator("at_break", keys, is_choice, discounted)
    plan.require("break_reached", keys, discounted >= at_break * start, is_choice)
    plan.require("break_bought", keys, discounted <= own, is_choice)
    plan.require("break_missed", keys, own - discounted <= (1 - at_break) * just_short(breaks), is_choice)
    plan.earn("purchases", discounted.otherwise(own) * saving)
