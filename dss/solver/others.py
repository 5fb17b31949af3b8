"""Solvers other than HiGHS: the matrix goes to Pyomo, and only what the solver has shown comes back."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Mapping
from typing import Any

import numpy as np

from dss.algebra.matrix import Matrix
from dss.inputs.values import Array
from dss.limits import NO_LIMIT
from dss.solver.feasibility_check import first_violation, tidied
from dss.solver.highs import Highs, Outcome
from dss.solver.interfaces import Limits, Reply, find_interface
from dss.solver.options import Clock, Options
from dss.solver.pyomo_model import to_pyomo


def solver_version(options: Options) -> str:
    return find_interface(options.solver).version()


def solve_with(matrix: Matrix, options: Options, clock: Clock) -> Outcome:
    """The bound is the solver's own, or none. A fault of the solver or its licence raises DataError."""
    interface = find_interface(options.solver)
    model = to_pyomo(matrix)
    if any(variable.lb > (math.inf if variable.ub is None else variable.ub) for variable in model.x.values()):
        return Outcome("infeasible")  # no whole number lies between a minimum and its maximum
    seconds = max(1, math.ceil(clock.left)) if math.isfinite(clock.left) else None
    # Some solvers measure the gap against the bound, which may be larger than the plan's value by that gap.
    gap = options.gap / (1 + options.gap) if matrix.has_integers else None
    started = time.perf_counter()
    try:
        reply = interface.solve(model, Limits(seconds, gap, options.threads))
    finally:
        clock.root.solver_seconds += (taken := time.perf_counter() - started)
    status = reply.status
    if status == "interrupted":  # the solver heard Ctrl-C in Python's place
        clock.root.interrupted = True
        status = "stopped"
    elif status != "optimal" and seconds and taken >= seconds:
        status = "stopped"  # out of time with no plan, CBC says "infeasible" and CPLEX "error"
    if status == "failed" or (status == "optimal" and not reply.has_plan):
        raise interface.failure(_complaint(reply))
    if status not in ("optimal", "stopped") or not reply.has_plan:
        return Outcome(status)
    read = np.array([variable.value for variable in model.x.values()][: len(matrix.columns)], dtype=float)
    values = np.where(np.isnan(read), np.clip(0, matrix.columns.lower, matrix.columns.upper), read)
    if matrix.has_integers:
        bound = -np.inf if reply.bound is None or abs(reply.bound) >= NO_LIMIT else reply.bound
        return Outcome(status, values, bound=bound)
    if status == "stopped":
        return Outcome(status, values)
    duals = _duals(matrix, model, reply.duals) if len(reply.duals) else Highs(matrix).run(clock).duals
    return Outcome(status, _with_all_digits(matrix, values, clock), duals, matrix.objective(values))


def _complaint(reply: Reply) -> str:
    said = re.findall(r"^.*(?:error|exceed|too (?:large|many)).*$", reply.log, re.IGNORECASE | re.MULTILINE)
    return " ".join(dict.fromkeys(said)) or f"it ended with the status {reply.ending}"


def _with_all_digits(matrix: Matrix, values: Array, clock: Clock) -> Array:
    """CBC reports eight digits, too few for the balances to add up. The variables at their bounds fix the rest."""
    if first_violation(matrix, tidied(matrix, values)) is None:
        return values
    lower, upper = matrix.columns.lower, matrix.columns.upper
    at_lower, at_upper = (np.isclose(values, end, rtol=1e-7, atol=1e-9) for end in (lower, upper))
    held = matrix.with_columns(
        lower=np.where(at_upper & ~at_lower, upper, lower), upper=np.where(at_lower, lower, upper)
    )
    exact = Highs(held).run(clock.overtime()).values
    return values if exact is None else exact


def _duals(matrix: Matrix, model: Any, by_rule: Mapping[Any, float]) -> Array:
    rows = matrix.rows
    duals = np.array([by_rule.get(model.rule[row], 0.0) for row in range(len(rows))], dtype=float)
    paid = rows.factor * duals[rows.row]
    reduced = matrix.cost - np.bincount(rows.column, paid, len(matrix.columns))
    # Solution files hold few digits, so a reduced cost of 0 comes back as noise.
    noise = 1e-7 * (np.abs(matrix.cost) + np.bincount(rows.column, np.abs(paid), len(matrix.columns)))
    return np.r_[np.where(np.abs(reduced) > noise, reduced, 0.0), duals]
