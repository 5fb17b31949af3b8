"""Errors in what customers ask for."""

from __future__ import annotations

import numpy as np

from dss.errors import Problem
from dss.inputs.demand import is_demand
from dss.inputs.values import Inputs


def check_demand(inputs: Inputs) -> list[Problem]:
    sales = inputs["sales"]
    cause = "a sale with a lost_cost or a late_cost needs a max_qty: what customers ask for in each period, or 0"
    return sales.problems("max_qty", is_demand(sales) & np.isinf(sales["max_qty"]), cause)
