"""Branch and bound from the best plan, which alone needs a valid bound for every big-M constraint."""

from __future__ import annotations

from typing import Any

import numpy as np

from dss.algebra.matrix import Constraints
from dss.arrays import Values
from dss.search.bounds import big_m
from dss.search.construction.diving import QUICK
from dss.search.incumbent import Incumbent
from dss.solver.feasibility_check import Untrustworthy, first_violation, tidied
from dss.solver.highs import CAREFUL, Contact, Highs
from dss.solver.linear import status_of
from dss.solver.options import Options

Settings = dict[str, Any]

CAREFULLY: Settings = {}
AT_LARGE: Settings = QUICK | {"mip_allow_restart": True}  # the steps that this leaves out do not look at the clock
AT_THE_ROOT: Settings = QUICK | {"mip_max_nodes": 1}
# HiGHS's own searches for plans take most of its time, and find little once there is a good one.
WITHOUT_HEURISTICS: Settings = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{each}": False for each in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}
BRISKLY: Settings = WITHOUT_HEURISTICS | QUICK | {"mip_allow_cut_separation_at_nodes": False}


def prove(incumbent: Incumbent, upper: Values, cuts: Constraints, options: Options, settings: Settings) -> None:
    matrix, clock = incumbent.matrix, incumbent.clock
    for careful in (False, True):
        if clock.is_over:
            return None
        searched = big_m.with_big_m_rows(matrix, upper).with_rows(cuts)
        if options.solver == "highs":
            solver = Highs(
                searched, is_scaled=True, mip_rel_gap=float(incumbent.gap), **settings | (CAREFUL if careful else {})
            )
            outcome = solver.run(clock, incumbent.values, _contact(incumbent))
        else:
            from dss.solver.others import solve_with

            outcome = solve_with(searched, options, clock)
        status = status_of(searched, outcome, clock, careful)
        if status == "unbounded" or (status == "infeasible" and incumbent.values is None):
            return incumbent.conclude(status)
        if outcome.values is not None and not incumbent.offer(outcome.values):
            incumbent.offer_decisions(outcome.values, clock.overtime())
        if status in ("optimal", "stopped"):
            incumbent.prove(outcome.bound)
        if status == "stopped" or clock.is_over:
            return None
        # The plan fell short once rounded: some quantity has slipped through an indicator that was almost 0.
        if incumbent.values is not None and len(matrix.big_m):
            upper = big_m.tightened(matrix, upper, np.unique(matrix.big_m.quantity), incumbent.cost, clock)
    if incumbent.values is None:
        raise Untrustworthy(None if outcome.values is None else first_violation(matrix, tidied(matrix, outcome.values)))
    return None


def _contact(incumbent: Incumbent) -> Contact:
    handed = [incumbent.cost]

    def better(than: float) -> Values | None:
        """Each plan is handed over once."""
        if incumbent.cost >= min(than, handed[0]) - 1e-9 * abs(incumbent.cost):
            return None
        handed[0] = incumbent.cost
        return incumbent.values

    return Contact(incumbent.offer, incumbent.prove, better)
