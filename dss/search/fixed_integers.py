"""The linear program that is left once the integer variables are fixed.

A search's plan is only a proposal: its integers are rounded and fixed, and this program gives the quantities and duals.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.solver.feasibility_check import first_violation, settled, tidied
from dss.solver.linear import Best, solve_linear
from dss.solver.options import Clock


def finished(matrix: Matrix, values: Values, clock: Clock) -> Best:
    """The best plan with the integer variables of `values`."""
    values = tidied(matrix, values)
    plan = Best("feasible", settled(matrix, values)) if first_violation(matrix, values) is None else Best("no_plan")
    values = values if plan.values is None else plan.values
    for _ in range(5):
        program = fixed(matrix, values)
        outcome, solver = solve_linear(program, clock)
        if outcome.status.startswith("unbounded") and plan.values is not None:
            return Best("unbounded")
        if outcome.duals is None or outcome.values is None:
            break
        solved = tidied(program, outcome.values)
        if first_violation(matrix, solved) is not None:
            break
        values = settled(matrix, solved)
        plan = Best("feasible", values)
        if np.array_equal(values[matrix.columns.integer], solved[matrix.columns.integer]):
            return replace(plan, duals=outcome.duals, program=program, solver=solver)
    return plan


def fixed(matrix: Matrix, values: Values) -> Matrix:
    """The linear program that is left: an indicator at 0 fixes its quantity at 0, and one at 1 frees it."""
    columns, rows = matrix.columns, matrix.rows
    decided = decided_by_integers(matrix)
    lower, upper = np.where(decided, values, columns.lower), np.where(decided, values, columns.upper)
    closed = closed_by_indicators(matrix, values)
    lower[closed] = upper[closed] = 0
    # A row with nothing left to decide would only soak up duals.
    is_open = np.bincount(rows.row, ~decided[rows.column], len(rows)) > 0
    rows = replace(rows, lower=np.where(is_open, rows.lower, -np.inf), upper=np.where(is_open, rows.upper, np.inf))
    return replace(matrix.relaxed().with_columns(lower=lower, upper=upper), rows=rows)


def decided_by_integers(matrix: Matrix) -> Mask:
    decided = matrix.columns.integer.copy()
    decided[matrix.lots.quantity] = True
    return decided


def closed_by_indicators(matrix: Matrix, values: Values) -> Index:
    return matrix.big_m.quantity[values[matrix.big_m.indicator] == 0]
