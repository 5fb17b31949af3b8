"""A linear program, solved by the algorithm that suits it, and checked."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, wait
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values
from dss.solver.background import finishes, is_background, started
from dss.solver.feasibility_check import Untrustworthy, first_violation, settled, tidied
from dss.solver.highs import CAREFUL, Highs, Outcome, algorithm
from dss.solver.options import Clock, Options

_REDUCED_FROM = 30_000  # rows
_HEAD_START = 4e-5  # seconds for each entry; two at once slow each other down


@dataclass
class Best:
    """The answer of a solve. `program` is the linear program of the duals, and `solver` holds its basis."""

    status: str
    values: Values | None = None
    bound: float = -np.inf
    duals: Values | None = None
    program: Matrix | None = None
    solver: Highs | None = None
    are_duals_estimated: bool = False  # they are prices from the search, and belong to no basis
    unlimited: Index | None = None  # the quantities that would need a bound for a proof


def best_linear(matrix: Matrix, options: Options, clock: Clock, near: Highs | None = None) -> Best:
    """`near` has solved a like program. A plan that breaks a rule is sought again, with more care."""
    place = None
    for careful in (False, True):
        if options.solver != "highs":
            from dss.solver.others import solve_with

            outcome = solve_with(matrix, options, clock)
            solver = None
        elif careful:
            solver = Highs(matrix, solver="simplex", **CAREFUL)
            outcome = solver.run(clock)
        else:
            outcome, solver = solve_linear(matrix, clock, options.cores, near)
        status = status_of(matrix, outcome, clock, careful)
        if status in ("infeasible", "unbounded"):
            return Best(status)
        if outcome.values is not None:
            values = tidied(matrix, outcome.values)
            if (place := first_violation(matrix, values)) is None:
                values = settled(matrix, values)
                if status != "optimal":
                    return Best("feasible", values)
                return Best(status, values, matrix.objective(values), outcome.duals, matrix, solver)
        if status == "stopped":
            return Best("no_plan")
    raise Untrustworthy(place)


def status_of(matrix: Matrix, outcome: Outcome, clock: Clock, careful: bool) -> str:
    """Only a model that has a plan is unbounded. "No plan", which presolve may claim wrongly, gets a second opinion."""
    if outcome.status.startswith("unbounded"):
        some = Highs(matrix.without_cost()).run(clock)
        return "unbounded" if some.values is not None else some.status
    if outcome.status == "infeasible" and not careful:
        second = Highs(matrix.without_cost(), **CAREFUL).run(clock.part(1 + clock.root.solver_seconds))
        return "infeasible" if second.values is None else "failed"
    return outcome.status


def solve_linear(
    matrix: Matrix, clock: Clock, cores: int = 1, near: Highs | None = None
) -> tuple[Outcome, Highs | None]:
    """Also gives the solver that holds the basis, if that is of this very matrix."""
    if len(matrix.rows) < _REDUCED_FROM or near or algorithm(matrix) != "simplex":
        return raced(lambda name: Highs(matrix, solver=name), algorithm(matrix), clock, cores, near)
    from dss.solver.reduction import Reduced

    reduced = Reduced(matrix)
    # Presolve finds little more, unless whole numbers have been fixed.
    quicker: dict[str, Any] = {} if len(matrix.big_m) else {"presolve": "off", "simplex_dual_edge_weight_strategy": 2}
    outcome, _ = raced(lambda name: Highs(reduced.matrix, solver=name, **quicker), "simplex", clock, cores)
    if outcome.values is None:
        return outcome, None
    duals = None if outcome.duals is None else reduced.restored_duals(outcome.values, outcome.duals)
    return replace(outcome, values=reduced.restored(outcome.values), duals=duals), None


def raced(
    make: Callable[[str], Highs], favourite: str, clock: Clock, cores: int, near: Highs | None = None
) -> tuple[Outcome, Highs]:
    """The other algorithm runs too, but only under a time limit: of equal plans, each would find another."""
    first = make(favourite)
    if near and first.start_from(near):
        return first.resume(clock), first
    if cores < 2 or not clock.has_limit:
        return first.run(clock), first
    race = clock.part()
    won = [(Outcome("stopped"), first)]

    def run() -> None:
        running = {started(lambda: (first.run(race), first))}
        if not wait(running, 1 + _HEAD_START * len(first.matrix.rows.row)).done:
            second = make("ipm" if favourite == "simplex" else "simplex")
            running.add(started(lambda: (second.run(race), second)))
        while running and won[0][0].status in ("stopped", "failed"):
            done, running = wait(running, return_when=FIRST_COMPLETED)
            won[0] = min((*(each.result() for each in done), won[0]), key=lambda each: each[0].values is None)
        race.end_by()

    if is_background():
        run()
    else:
        finishes(run, clock)
    return won[0]
