"""First plans, for models whose vehicles swamp the search.

A dive gives a rough plan at once. Relax-and-fix then decides setups and lots with vehicles divisible, and the trips a
few periods at a time; the bound of its first search holds for the whole model. Limits are in nodes, so the plans do
not depend on the machine's speed unless a time limit cuts in.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from dss.algebra.matrix import Matrix
from dss.inputs.values import Array
from dss.search.diving import dive
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

_TRIES = 3
_QUICK = dict.fromkeys(
    ("mip_detect_symmetry", "mip_allow_restart", "mip_find_analytic_centre", "mip_heuristic_run_feasibility_jump"),
    False,
)


def first_plans(searched: Matrix, clock: Clock, **options: Any) -> Iterator[Outcome]:
    """Each has a valid bound, and most have values. There are none if the model has no stages."""
    columns = searched.columns
    last = columns.stage[columns.integer].max()
    if not last:
        return
    rough = dive(searched, clock)
    yield rough
    stage = np.where(columns.follows & (columns.upper > 1), last, columns.stage)  # loads can be counted in the end
    first, bound, best = columns.integer & (stage == 0), rough.bound, None

    def search(matrix: Matrix, integer: Array, share: float, **limits: Any) -> Outcome:
        highs = Highs(matrix.with_columns(integer=integer), **options, **_QUICK, **limits)
        return highs.run(clock.part(clock.left * share))

    # A short search depends much on its luck, so several do better than a long one.
    for seed in range(_TRIES if first.any() else 0):
        outcome = search(searched, first, 0.4, mip_rel_gap=1e-3, mip_max_nodes=1, random_seed=seed)
        if outcome.values is None or clock.is_over:
            return
        bound = max(bound, outcome.bound)
        if best is None or searched.objective(outcome.values) < searched.objective(best):
            best = outcome.values
            yield Outcome("stopped", dive(_fixing(searched, first, best), clock).values, bound=bound)
        if outcome.status == "optimal":
            break
    matrix = searched if best is None else _fixing(searched, first, best)
    for number in range(1, last + 1):
        decided = columns.integer & (stage <= number)
        outcome = search(matrix, decided, 1.5 / (last - number + 2), mip_rel_gap=5e-4, mip_max_nodes=20)
        if outcome.values is None or clock.root.interrupted:
            return
        matrix = _fixing(matrix, decided, outcome.values)
        yield Outcome("stopped", outcome.values if number == last else dive(matrix, clock).values, bound=bound)


def _fixing(matrix: Matrix, decided: Array, values: Array) -> Matrix:
    lower, upper = (np.where(decided, np.round(values), ends) for ends in (matrix.columns.lower, matrix.columns.upper))
    return matrix.with_columns(lower=lower, upper=upper)
