"""Branch and bound from the best plan, which alone needs a valid bound for every link."""

from __future__ import annotations

from typing import Any

import numpy as np

from dss.algebra.matrix import Constraints
from dss.arrays import Values
from dss.search import links
from dss.search.diving import QUICK
from dss.search.record import Record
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


def prove(record: Record, upper: Values, cuts: Constraints, options: Options, settings: Settings) -> None:
    matrix, clock = record.matrix, record.clock
    for careful in (False, True):
        if clock.is_over:
            return None
        searched = links.with_links(matrix, upper).with_rows(cuts)
        if options.solver == "highs":
            solver = Highs(
                searched, is_scaled=True, mip_rel_gap=float(record.gap), **settings | (CAREFUL if careful else {})
            )
            outcome = solver.run(clock, record.values, _contact(record))
        else:
            from dss.solver.others import solve_with

            outcome = solve_with(searched, options, clock)
        status = status_of(searched, outcome, clock, careful)
        if status == "unbounded" or (status == "infeasible" and record.values is None):
            return record.conclude(status)
        if outcome.values is not None and not record.offer(outcome.values):
            record.offer_decisions(outcome.values, clock.overtime())
        if status in ("optimal", "stopped"):
            record.prove(outcome.bound)
        if status == "stopped" or clock.is_over:
            return None
        # The plan fell short once rounded: some quantity has slipped through a switch that was almost 0.
        if record.values is not None and len(matrix.links):
            upper = links.tightened(matrix, upper, np.unique(matrix.links.quantity), record.cost, clock)
    if record.values is None:
        raise Untrustworthy(None if outcome.values is None else first_violation(matrix, tidied(matrix, outcome.values)))
    return None


def _contact(record: Record) -> Contact:
    handed = [record.cost]

    def better(than: float) -> Values | None:
        """Each plan is handed over once."""
        if record.cost >= min(than, handed[0]) - 1e-9 * abs(record.cost):
            return None
        handed[0] = record.cost
        return record.values

    return Contact(record.offer, record.prove, better)
