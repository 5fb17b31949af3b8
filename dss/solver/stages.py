"""A first plan by relax-and-fix, for models whose vehicles swamp the search.

Setups and lots are decided first, with vehicles divisible; that search's bound also holds for the whole model. Then the
trips are decided a few periods at a time. Limits are in nodes, so the plan does not depend on the machine's speed
unless a time limit cuts in.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from dss import progress
from dss.model.matrix import Matrix
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

_FIRST = {"mip_rel_gap": 1e-3, "mip_max_nodes": 100}
_LATER = {"mip_rel_gap": 5e-4, "mip_max_nodes": 20}
_QUICK = dict.fromkeys(
    ("mip_detect_symmetry", "mip_allow_restart", "mip_find_analytic_centre", "mip_heuristic_run_feasibility_jump"),
    False,
)


def staged_plan(searched: Matrix, clock: Clock, **options: Any) -> Outcome:
    """No values if the model has no stages, or if one of them leads nowhere."""
    columns, found = searched.columns, Outcome("stopped")
    stages = np.unique(columns.stage[columns.integer]).tolist()
    if not any(stages):
        return found
    lower, upper = columns.lower.astype(float), columns.upper.astype(float)
    for done, stage in enumerate(stages):
        progress.show(f"looking for a first plan: step {done + 1} of {len(stages)}")
        decided = columns.integer & (columns.stage <= stage)
        share = 0.35 if stage == 0 else 1.5 / (len(stages) - done + 1)
        highs = Highs(searched.with_columns(lower=lower, upper=upper, integer=decided), **options)
        highs.set(**_QUICK, **(_LATER if stage else _FIRST))
        outcome = highs.run(clock.part(clock.left * share))
        if done == 0 and outcome.status in ("optimal", "stopped"):
            found.bound = outcome.bound
        if outcome.values is None or clock.root.interrupted:
            return found
        lower[decided] = upper[decided] = np.round(outcome.values[decided])
    found.values = outcome.values
    return found
