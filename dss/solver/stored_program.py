"""Many small linear programs, each solved again and again. Only their numbers and bases are kept between solves.

A HiGHS object for each would take ten times the memory.
"""

from __future__ import annotations

import threading
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_array

from dss.arrays import Values
from dss.limits import SMALLEST_FACTOR
from dss.solver.highs import Outcome, checked

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "solver": "simplex",
    "presolve": "off",
    "small_matrix_value": SMALLEST_FACTOR,
    "simplex_dual_edge_weight_strategy": 1,
}

_own = threading.local()


class StoredProgram:
    """The factors of a linear program, and its last basis."""

    def __init__(self, factors: csc_array) -> None:
        self._rows, self._columns = factors.shape
        self._entries = factors.indptr.astype(np.int32), factors.indices.astype(np.int32), factors.data
        self._basis: Any = None

    def solve(
        self, cost: Values, bounds: tuple[Values, Values], row_bounds: tuple[Values, Values], seconds: float
    ) -> Outcome:
        """Gives values and duals only if they are optimal. The duals are the rows' alone."""
        api = _solver()
        sizes = self._columns, self._rows, len(self._entries[2])
        layout = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize)
        continuous = np.zeros(self._columns, dtype=np.int32)
        checked(api.passModel(*sizes, *layout, 0.0, cost, *bounds, *row_bounds, *self._entries, continuous))
        api.setOptionValue("time_limit", api.getRunTime() + seconds)
        if self._basis is not None:
            api.setBasis(self._basis)
        api.run()
        if api.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._basis = None
            return Outcome("failed")
        self._basis = api.getBasis()
        solution = api.getSolution()
        return Outcome("optimal", np.array(solution.col_value), np.array(solution.row_dual))


def _solver() -> Any:
    """One for each thread."""
    if not hasattr(_own, "api"):
        _own.api = highspy.Highs()
        for name, value in _OPTIONS.items():
            checked(_own.api.setOptionValue(name, value), f"the option {name}={value}")
    return _own.api
