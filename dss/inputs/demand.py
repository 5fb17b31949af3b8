"""Which sales are demand."""

from __future__ import annotations

import numpy as np

from dss.arrays import Mask
from dss.inputs.values import Rows


def is_demand(sales: Rows) -> Mask:
    """The sales whose max_qty is what customers ask for."""
    has_cost = (sales["lost_cost"] > 0) | ~np.isnan(sales["late_cost"])
    return np.any(has_cost | (sales["initial_waiting"] > 0), axis=1, keepdims=True)
