"""An irreducible infeasible set of cells, by the deletion filter.

See Chinneck, Feasibility and Infeasibility in Optimization.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index
from dss.diagnosis.diving import PRIMAL_OR_DUAL, Dive, with_tie_breaks
from dss.diagnosis.elastic import Elastic
from dss.diagnosis.feasibility import Feasibility
from dss.model.build import Model
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

# Whether there is a plan if only these cells stand firm; None if that could not be told.
Trial = Callable[[Index], bool | None]

_NOISE = 1e-9


@dataclass(frozen=True)
class Clash:
    """Cells that cannot all hold."""

    cells: list[int]
    is_irreducible: bool  # without any one of them, the others were seen to hold
    whole_numbers: list[str] = field(default_factory=list)  # the variables whose fractions would end the clash


def find_clash(
    model: Model, stretched: Elastic, moving: Collection[int], feasibility: Feasibility, clock: Clock
) -> Clash | None:
    """The set keeps the `moving` cells where it can. None if there is no plan even with every cell given up."""
    relaxed = _relaxation(model, stretched, clock.share(0.5))
    if relaxed.status == "infeasible":
        return None
    if relaxed.values is not None:
        feasibility.allow(relaxed.values)
    # The relaxation's duals prove that their cells clash, unless it takes whole numbers to see that.
    is_linear = relaxed.duals is not None and relaxed.bound > _NOISE
    suspects = stretched.cell
    if is_linear and relaxed.duals is not None:
        suspects = suspects[np.abs(relaxed.duals[stretched.slacks] - stretched.weight) > _NOISE * stretched.weight]
    cells = sorted(set(suspects.tolist()), key=lambda cell: (cell in moving, not model.cells.given[cell]))
    clash = Clash(cells, is_irreducible=False)
    if is_linear:
        trial = _linear_trial(model, stretched, clock)
        clash = _filtered(_earliest(model, cells, trial), trial, clock)
        if not model.matrix.has_integers or not clash.is_irreducible or len(clash.cells) == 1:
            return clash

    if clock.is_over:
        return Clash(clash.cells if is_linear else [], is_irreducible=False)
    whole = feasibility.with_big_m_rows(stretched.matrix.without_cost())
    trial = _whole_number_trial(model, stretched, whole, feasibility, clock)
    fewer = _filtered(clash.cells if is_linear else _earliest(model, cells, trial), trial, clock)
    if not fewer.is_irreducible:
        return fewer if is_linear or len(fewer.cells) < len(cells) else Clash([], is_irreducible=False)
    if is_linear and len(fewer.cells) == len(clash.cells):
        return fewer
    firm = stretched.with_firm(np.array(fewer.cells, dtype=int), whole)
    return Clash(fewer.cells, True, _whole_numbers_needed(model, firm, feasibility, clock))


def _relaxation(model: Model, stretched: Elastic, clock: Clock) -> Outcome:
    matrix = stretched.matrix.relaxed()
    highs = Highs(with_tie_breaks(matrix, model.matrix.cost))
    outcome = highs.run(clock)
    if outcome.status != "optimal" or not len(matrix.cost):
        return outcome
    highs.set_costs(np.arange(len(matrix.cost)), matrix.cost)
    highs.set(simplex_strategy=PRIMAL_OR_DUAL)
    return highs.resume(clock)


def _verdict(outcome: Outcome) -> bool | None:
    if outcome.status.endswith("infeasible"):
        return False
    return True if outcome.values is not None else None


def _linear_trial(model: Model, stretched: Elastic, clock: Clock) -> Trial:
    highs = Highs(with_tie_breaks(stretched.matrix.relaxed().without_cost(), model.matrix.cost), solver="simplex")

    def trial(firm: Index) -> bool | None:
        if clock.is_over:  # a solve that was stopped may still be running
            return None
        highs.set_bounds(stretched.slacks, np.zeros(len(stretched.cell)), stretched.slack_bounds(firm))
        return _verdict(highs.run(clock))

    return trial


def _whole_number_trial(
    model: Model, stretched: Elastic, whole: Matrix, feasibility: Feasibility, clock: Clock
) -> Trial:
    def trial(firm: Index) -> bool | None:
        patience = clock.part(max(1.0, clock.left / 4))
        if Dive(stretched.with_firm(firm).without_cost(), model.matrix.cost, patience.share(0.5)).plan() is not None:
            return True
        return _verdict(feasibility.solver(stretched.with_firm(firm, whole)).run(patience))

    return trial


def _earliest(model: Model, cells: list[int], trial: Trial) -> list[int]:
    """The cells up to the first period by which they clash, found by bisection. An early clash has few causes."""
    listed = np.array(cells, dtype=int)
    period = model.cells.period[listed]
    holds_through = -1
    clashes_by = int(period.max(initial=0))
    while clashes_by - holds_through > 1:
        middle = (holds_through + clashes_by) // 2
        if trial(listed[period <= middle]) is False:
            clashes_by = middle
        else:
            holds_through = middle
    return listed[period <= clashes_by].tolist()


def _filtered(cells: list[int], trial: Trial, clock: Clock) -> Clash:
    """Drops every cell without which there is still no plan, in runs that grow while that succeeds."""
    needed: list[int] = []
    untried = cells
    size = max(1, len(cells) // 2)
    is_certain = True
    while untried and not clock.is_over:
        size = min(size, len(untried))
        has_plan = trial(np.array(needed + untried[size:], dtype=int))
        if has_plan is False:
            untried = untried[size:]
            size *= 2
        elif size > 1:
            size //= 2
        else:
            needed.append(untried[0])
            untried = untried[1:]
            is_certain &= has_plan is True
    return Clash(needed + untried, is_certain and not untried)


def _whole_numbers_needed(model: Model, clash: Matrix, feasibility: Feasibility, clock: Clock) -> list[str]:
    integer = clash.columns.integer
    needed = []
    for block in model.plan.column_blocks:
        fewer = integer.copy()
        fewer[block.start : block.start + len(block.row)] = False
        if np.array_equal(fewer, integer) or clock.is_over:
            continue
        has_plan = _verdict(feasibility.solver(clash.with_columns(integer=fewer)).run(clock))
        if has_plan is False:
            integer = fewer
        elif has_plan:
            needed.append(block.name)
    return needed
