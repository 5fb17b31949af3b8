"""Solvers other than HiGHS, driven through Pyomo."""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np
import pyomo.environ as pyo

from dss.algebra.matrix import Matrix
from dss.errors import DataError, UsageError, shown
from dss.inputs.values import Array
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock, Options
from dss.solver.pyomo_model import quiet, to_pyomo
from dss.solver.trust import first_violation, tidied

# Each solver's names for the time limit, the relative gap and the number of threads.
_OPTION_NAMES: dict[str, tuple[str, str, str | None]] = {
    "glpk": ("tmlim", "mipgap", None),
    "cbc": ("seconds", "ratioGap", "threads"),
    "scip": ("limits/time", "limits/gap", "lp/threads"),
    "gurobi": ("TimeLimit", "MIPGap", "Threads"),
    "cplex": ("timelimit", "mip_tolerances_mipgap", "threads"),
    "xpress": ("maxtime", "miprelstop", "threads"),
    "highs": ("time_limit", "mip_rel_gap", "threads"),
}
_STATUS = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasibleOrUnbounded": "unbounded_or_infeasible",
    "other": "unbounded_or_infeasible",  # GLPK's presolver says no more
}


def find_solver(options: Options) -> Any:
    with quiet():
        try:
            solver = pyo.SolverFactory(options.solver) if options.solver in pyo.SolverFactory else None
            if solver is not None and solver.available(exception_flag=False):
                return solver
        except Exception:  # each of Pyomo's interfaces fails in its own way
            pass
    raise UsageError(f"the solver {shown(options.solver)} is not installed, or Pyomo does not know it")


def solver_version(options: Options) -> str:
    with quiet():
        return ".".join(map(str, find_solver(options).version() or ()))


def solve_with(matrix: Matrix, options: Options, clock: Clock) -> Outcome:
    solver, model = find_solver(options), to_pyomo(matrix)
    if any(variable.lb > (math.inf if variable.ub is None else variable.ub) for variable in model.x.values()):
        return Outcome("infeasible")  # no whole number lies between a minimum and its maximum
    names = next((names for family, names in _OPTION_NAMES.items() if family in options.solver), None)
    if names is None and (math.isfinite(clock.left) or matrix.has_integers):
        raise UsageError(
            f"dss cannot pass a gap or time limit to {shown(options.solver)}; it can to {', '.join(_OPTION_NAMES)}"
        )
    seconds = max(1, math.ceil(clock.left)) if math.isfinite(clock.left) else None
    settings = zip(names or (), (seconds, options.gap if matrix.has_integers else None, options.threads))
    if not matrix.has_integers:
        model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    started = time.perf_counter()
    try:
        with quiet():
            given = {name: value for name, value in settings if name and value is not None}
            results = solver.solve(model, load_solutions=False, options=given)
            status = _STATUS.get(str(results.solver.termination_condition), "stopped")
            if status not in ("optimal", "stopped") or not len(results.solution):
                return Outcome(status)
            model.solutions.load_from(results)
    except Exception as error:
        raise DataError(f"the solver {options.solver} failed: {' '.join(str(error).split())[:300]}") from None
    finally:
        clock.root.solver_seconds += time.perf_counter() - started
    read = np.array([variable.value for variable in model.x.values()][:-1], dtype=float)
    values = np.where(np.isnan(read), matrix.columns.lower, read)
    cost = matrix.objective(values)
    if matrix.has_integers:
        # Solvers report bounds in too many ways to trust; "optimal" or "within the gap" proves this one.
        proved = status == "optimal" or (str(results.solver.termination_condition) == "feasible" and not clock.is_over)
        return Outcome(
            "optimal" if proved else status, values, bound=cost - options.gap * abs(cost) if proved else -np.inf
        )
    duals = _duals(matrix, model) if status == "optimal" else None
    return Outcome(status, _with_all_digits(matrix, values, clock), duals, cost)


def _with_all_digits(matrix: Matrix, values: Array, clock: Clock) -> Array:
    """CBC reports eight digits, too few for the balances to add up. The variables at their bounds fix the rest."""
    if first_violation(matrix, tidied(matrix, values)) is None:
        return values
    lower, upper = matrix.columns.lower, matrix.columns.upper
    at_lower, at_upper = (np.isclose(values, end, rtol=1e-7, atol=1e-9) for end in (lower, upper))
    held = matrix.with_columns(
        lower=np.where(at_upper & ~at_lower, upper, lower), upper=np.where(at_lower, lower, upper)
    )
    exact = Highs(held).run(clock.overtime(30)).values
    return values if exact is None else exact


def _duals(matrix: Matrix, model: Any) -> Array | None:
    if not len(model.dual):
        return None
    rows = matrix.rows
    duals = np.array([model.dual.get(model.rule[row], 0.0) for row in range(len(rows))], dtype=float)
    paid = rows.factor * duals[rows.row]
    reduced = matrix.cost - np.bincount(rows.column, paid, len(matrix.columns))
    # Solution files hold few digits, so a reduced cost of 0 comes back as noise.
    noise = 1e-7 * (np.abs(matrix.cost) + np.bincount(rows.column, np.abs(paid), len(matrix.columns)))
    return np.r_[np.where(np.abs(reduced) > noise, reduced, 0.0), duals]
