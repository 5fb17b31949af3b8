"""Among the plans that tie on another objective, the most profitable."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Values
from dss.search.bounds import big_m
from dss.search.fixed_integers import finished
from dss.search.search import Search
from dss.solver.feasibility_check import Untrustworthy, first_violation, settled, tidied
from dss.solver.highs import Highs
from dss.solver.linear import Best


def break_ties(search: Search, matrix: Matrix, found: Best) -> Values:
    """This plan stands if the second solve is unbounded or out of time."""
    values = found.values
    clock = search.clock
    assert values is not None
    if matrix.tie_cost is None or found.status != "optimal" or clock.is_over:
        return values
    second = matrix.with_cost(matrix.tie_cost)
    if matrix.has_integers:
        as_good = second.with_rows(Constraints.at_most(matrix.cost, float(matrix.cost @ values)))
        try:
            decided = Search(search.options, clock).best(as_good, start=values)
        except (big_m.NoBound, Untrustworthy):
            return values
        if decided.status != "optimal" or decided.values is None:
            return values
        found = finished(matrix, decided.values, clock)
    if found.duals is None or found.values is None or found.are_duals_estimated:
        return values
    face = _equally_good(found.program or matrix, found.values, found.duals).with_cost(matrix.tie_cost)
    outcome = Highs(face).run(clock)
    if outcome.status != "optimal" or outcome.values is None:
        return values
    other = settled(matrix, tidied(face, outcome.values))
    first = matrix.objective(values)
    ties = matrix.objective(other) <= first + 1e-9 * (1 + abs(first)) and first_violation(matrix, other) is None
    gains = second.objective(other) < second.objective(values) - 1e-10 * abs(second.objective(values))
    return other if ties and gains else values


def _equally_good(program: Matrix, values: Values, duals: Values) -> Matrix:
    """Exactly the optimal plans of a linear program: whatever has a dual stays at its bound."""
    lower, upper = program.bounds()
    held = np.abs(duals) > 1e-12 * np.abs(program.cost).max(initial=0) + 1e-11
    end = np.where(duals > 0, lower, upper)
    held &= np.isfinite(end)
    lower = np.where(held, end, lower)
    upper = np.where(held, end, upper)
    count = len(values)
    rows = replace(program.rows, lower=lower[count:], upper=upper[count:])
    return replace(program.with_columns(lower=lower[:count], upper=upper[:count]), rows=rows)
