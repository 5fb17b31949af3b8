"""The linear program of some quantities with the integer variables fixed, in which a move of those can be tried.

The integer variables are no columns of it. They shift the limits of its rows, and a row with one quantity is a bound.
So a trial takes a millisecond, where branch and bound takes a second; and the duals rule most moves out before that.
"""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values
from dss.search.structure.subproblem import Subproblems
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

Move = dict[int, float]  # new values of integer variables
_NOISE = 1e-6
_FOR_TRIALS: dict[str, Any] = {  # a trial takes a few steps of simplex, so all that prepares for many is waste
    "solver": "simplex",
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
    "dual_simplex_cost_perturbation_multiplier": 0.0,
}


class FixedProgram:
    """The linear program of some quantities, with all else fixed.

    `values` is the whole plan, with the moves that were kept. `usual` is how large a quantity may be expected.
    """

    def __init__(self, model: Subproblems, quantities: Index, values: Values, usual: Values, clock: Clock) -> None:
        self._model = model
        self.quantities = quantities
        self.values = values.copy()
        self.moved: set[int] = set()
        part = model.take(quantities, values)
        rows, columns = part.matrix.rows, part.matrix.columns
        self._local = dict(zip(part.rows.tolist(), range(len(part.rows))))
        self._lower, self._upper = rows.lower.tolist(), rows.upper.tolist()
        self._slack: dict[int, list[float]] = {}  # of the other rows that moves have touched: below, and above
        self._usual = usual[quantities].tolist()
        self._own = list(zip(columns.lower.tolist(), columns.upper.tolist()))

        is_bound = np.bincount(rows.row, minlength=len(rows)) == 1
        entry = np.flatnonzero(is_bound[rows.row])
        self._column_of = dict(zip(rows.row[entry].tolist(), rows.column[entry].tolist()))
        self._bound_rows: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for row, column, factor in zip(*(each[entry].tolist() for each in (rows.row, rows.column, rows.factor))):
            self._bound_rows[column].append((row, factor))
        self._number = ((~is_bound).cumsum() - 1).tolist()

        lower, upper = columns.lower.astype(float), columns.upper.astype(float)
        ends = [end[rows.row[entry]] / rows.factor[entry] for end in (rows.lower, rows.upper)]
        np.maximum.at(lower, rows.column[entry], np.minimum(*ends))
        np.minimum.at(upper, rows.column[entry], np.maximum(*ends))
        bounded = part.matrix.relaxed().with_columns(lower=np.minimum(lower, upper), upper=upper)
        program = Matrix.plain(bounded.columns, rows.only(~is_bound), part.matrix.cost)
        self.solver = Highs(program, is_scaled=True, **_FOR_TRIALS)
        self.is_solved = self._keep(self.solver.run(clock))

    def estimate(self, move: Move) -> float:
        """What it would do to the cost at today's duals; the truth is no better. Infinity if it breaks a rule."""
        change, shifts = self._effects(move)
        columns = set()
        for row, shift in shifts.items():
            if (local := self._local.get(row)) is None:
                below, above = self._slack_of(row)
                if not -below - _NOISE <= shift <= above + _NOISE:
                    return math.inf
            elif (column := self._column_of.get(local)) is None:
                change -= self._row_duals[self._number[local]] * shift
            else:
                columns.add(column)
        local_shifts = self._local_shifts(shifts) if columns else {}
        for column in columns:
            lower, upper = self._bounds(column, local_shifts)
            if lower > upper + _NOISE:
                return math.inf
            price = self._reduced_costs[column]
            now = self._solution[column]
            change += price * ((min(upper, max(self._usual[column], lower, now)) if price < 0 else lower) - now)
        return change

    def gains(self, move: Move) -> bool:
        """Makes the move, if it lowers the cost. Its estimate must be finite."""
        change, shifts = self._effects(move)
        local_shifts = self._local_shifts(shifts)
        self._tell_solver(local_shifts, local_shifts)
        better = self.solver.gets_below(self._cost - change - 1e-9 * abs(self._cost) - 1e-5)
        if better is None:
            self._tell_solver(local_shifts, {})
            return False
        for row, shift in shifts.items():
            if (local := self._local.get(row)) is None:
                slack = self._slack_of(row)
                slack[:] = slack[0] + shift, slack[1] - shift
            else:
                self._lower[local] -= shift
                self._upper[local] -= shift
        self.values[list(move)] = list(move.values())
        self.moved.update(move)
        return self._keep(better)

    def _keep(self, solved: Outcome) -> bool:
        if solved.values is None or solved.duals is None:
            return False
        count = len(self.quantities)
        self.values[self.quantities] = solved.values
        self._cost = solved.bound
        self._solution = solved.values.tolist()
        self._reduced_costs = solved.duals[:count].tolist()
        self._row_duals = solved.duals[count:].tolist()
        return True

    def _effects(self, move: Move) -> tuple[float, dict[int, float]]:
        """Its own cost, and what it adds to each row."""
        factors = self._model.by_column
        cost = self._model.matrix.cost
        change = 0.0
        shifts = defaultdict[int, float](float)
        for variable, value in move.items():
            if step := value - self.values.item(variable):
                change += cost.item(variable) * step
                own = slice(factors.indptr.item(variable), factors.indptr.item(variable + 1))
                for row, factor in zip(factors.indices[own].tolist(), factors.data[own].tolist()):
                    shifts[row] += factor * step
        return change, shifts

    def _local_shifts(self, shifts: dict[int, float]) -> dict[int, float]:
        return {self._local[row]: shift for row, shift in shifts.items() if shift and row in self._local}

    def _slack_of(self, row: int) -> list[float]:
        if row not in self._slack:
            factors = self._model.by_row
            rows = self._model.matrix.rows
            own = slice(factors.indptr.item(row), factors.indptr.item(row + 1))
            level = float(factors.data[own] @ self.values[factors.indices[own]])
            self._slack[row] = [level - rows.lower.item(row), rows.upper.item(row) - level]
        return self._slack[row]

    def _bounds(self, column: int, shifts: dict[int, float]) -> tuple[float, float]:
        lower, upper = self._own[column]
        for row, factor in self._bound_rows[column]:
            shift = shifts.get(row, 0.0)
            one, other = (self._lower[row] - shift) / factor, (self._upper[row] - shift) / factor
            lower, upper = max(lower, min(one, other)), min(upper, max(one, other))
        return lower, upper

    def _tell_solver(self, touched: dict[int, float], shifts: dict[int, float]) -> None:
        """The limits of the rows that are `touched`, with these shifts."""
        if columns := sorted({self._column_of[row] for row in touched if row in self._column_of}):
            lower, upper = np.array([self._bounds(column, shifts) for column in columns]).T
            self.solver.set_bounds(np.array(columns), np.minimum(lower, upper), upper)
        if rows := sorted(row for row in touched if row not in self._column_of):
            ends = [(self._lower[row] - shifts.get(row, 0.0), self._upper[row] - shifts.get(row, 0.0)) for row in rows]
            self.solver.set_row_bounds(np.array([self._number[row] for row in rows]), *np.array(ends).T)
