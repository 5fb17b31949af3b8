"""Errors in price breaks."""

from __future__ import annotations

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.price_breaks import is_first
from dss.inputs.values import Inputs


def check_price_breaks(inputs: Inputs) -> list[Problem]:
    breaks = inputs["price_breaks"]
    price = breaks["price"]

    def cause(row: int, _: int) -> str:
        return (
            f"the price must fall as from_qty rises, but it is {shown(price[row, 0])} here "
            f"and {shown(price[row - 1, 0])} from {shown(breaks['from_qty'][row - 1, 0])}"
        )

    return breaks.problems(
        "price", ~is_first(breaks, inputs["purchases"]) & (price >= np.roll(price, 1, axis=0)), cause
    )
