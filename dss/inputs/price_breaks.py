"""What the price breaks of purchases save."""

from __future__ import annotations

import numpy as np

from dss.arrays import Mask, Values
from dss.inputs.values import Inputs, Rows


def savings(inputs: Inputs) -> Values:
    """For each break and period: what a unit costs less than at the break before, or than with no break."""
    breaks = inputs["price_breaks"]
    purchases = inputs["purchases"]
    purchase = breaks.rows_in(purchases)
    own_price = purchases["price"][purchase]
    price = np.minimum(breaks["price"], own_price)
    before = np.where(is_first(breaks, purchases), own_price, np.roll(price, 1, axis=0))
    return np.asarray((before - price) * inputs.in_detail())


def is_first(breaks: Rows, purchases: Rows) -> Mask:
    """Breaks are sorted by purchase and from_qty."""
    return np.asarray(np.diff(breaks.rows_in(purchases), prepend=-1)[:, None] != 0)


def just_short(breaks: Rows) -> Values:
    """The largest quantity that misses each break. The solver cannot tell apart what lies in between."""
    start = breaks["from_qty"]
    return np.asarray(np.maximum(start - np.clip(1e-5 * start, 1e-5, 1e-2), 0))


def prices_paid(inputs: Inputs, bought: Values) -> Values:
    """For each purchase and period, at these quantities."""
    breaks = inputs["price_breaks"]
    purchases = inputs["purchases"]
    purchase = breaks.rows_in(purchases)
    is_reached = (bought[purchase] >= (breaks["from_qty"] + just_short(breaks)) / 2) & inputs.in_detail()
    paid = purchases["price"].copy()
    np.minimum.at(paid, purchase, np.where(is_reached, breaks["price"], np.inf))
    return paid
