"""The kinds of array. Those of a table are rows x periods, or rows x 1 where the period makes no difference."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.floating[Any]]  # quantities, prices, factors, bounds and duals
Mask = NDArray[np.bool_]  # where something holds
Index = NDArray[np.integer[Any]]  # numbers of rows, periods or variables, from 0; -1 is none

# What is spread over a table, so that one value may stand for all rows or all periods.
Numbers = Values | Mask | Index | float
Where = Mask | bool


def spread(counts: Index) -> tuple[Index, Index]:
    """The pairs (i, n) with n < counts[i], as two arrays."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
