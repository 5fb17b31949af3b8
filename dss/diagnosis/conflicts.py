"""Why there is no plan: cells that cannot all hold, and a small change that gives a plan."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dss import progress
from dss.algebra.cells import Cell
from dss.algebra.matrix import Matrix
from dss.diagnosis.elastic import Elastic, elastic
from dss.diagnosis.hard_rules import blocking_rules
from dss.errors import DataError
from dss.inputs.checks import broken_rules
from dss.inputs.values import Array, Inputs
from dss.limits import LARGEST_NUMBER
from dss.model.build import Model
from dss.search.bounds import big_m
from dss.search.search import Search
from dss.solver.feasibility_check import Untrustworthy
from dss.solver.highs import Highs
from dss.solver.linear import Best
from dss.solver.options import Clock, Options

_WHOLE_NUMBERS = {
    "materials.whole_units": ("buy", "sell", "deliver", "ship", "load"),
    "purchases.lot_size": ("purchase_lots",),
    "activities.lot_size": ("activity_lots",),
    "purchases.load_size": ("loads",),
    "setups": ("setup",),
    "placing orders": ("ordered", "ordered_from", "window_open"),
    "cancelling whole orders": ("cancel",),
    "shipments": ("shipment",),
    "measure_tiers": ("tier_reached",),
    "variables of own rules": ("own", "own_below_0"),
    "changeovers": ("change", "set_for", "visits"),
    "opening and closing": ("site_open", "facility_open", "working", "keeps", "keeps_nothing"),
    "sites.max_origins": ("supplies",),
}


@dataclass
class Diagnosis:
    clashing: list[Cell] = field(default_factory=list)
    suggested: list[tuple[Cell, float]] = field(default_factory=list)
    message: str = ""


def diagnose(model: Model, rebuild: Callable[[Inputs], Model], clock: Clock) -> Diagnosis:
    """`rebuild` makes the same model from other values, so that the suggestions can be tried."""
    told = _diagnose_limits(model, rebuild, clock)
    reach = big_m.generous_bound(model.matrix)
    notes = blocking_rules(model.inputs, lambda inputs: not clock.is_over and _has_plan(inputs, reach, rebuild, clock))
    told.message = " ".join(filter(None, [told.message, *notes]))
    return told


def _diagnose_limits(model: Model, rebuild: Callable[[Inputs], Model], clock: Clock) -> Diagnosis:
    progress.show("no plan exists; looking for a change that gives one")
    stretched = elastic(model)
    relaxed = Highs(stretched.matrix.relaxed()).run(clock)
    if relaxed.status == "infeasible":
        return Diagnosis(message="No change of limits gives a plan.")
    reach = max(big_m.generous_bound(model.matrix), 0 if relaxed.values is None else 10 * relaxed.values.max(initial=0))
    first = None if model.matrix.has_integers else relaxed.values
    suggested = _suggest(model, stretched, first, reach, rebuild, clock.part(clock.left * 0.6))

    progress.show("no plan exists; looking for the cells that clash")
    # The duals of the elastic program prove that their cells clash, unless it takes whole numbers to see that.
    proved = relaxed.duals is not None and relaxed.bound > 1e-9
    suspects = stretched.cell
    if proved and relaxed.duals is not None:
        suspects = suspects[np.abs(relaxed.duals[stretched.slacks] - stretched.weight) > 1e-9 * stretched.weight]
    # Cells that have to move anyway are tried last, so that the set keeps them.
    order = sorted(set(suspects.tolist()), key=lambda cell: (cell in suggested, not model.cells.given[cell]))
    irreducible = False
    if proved:
        order, irreducible = _reduce(stretched, Highs(stretched.matrix.relaxed().without_cost()), order, clock)
    notes = []
    if model.matrix.has_integers or not proved:
        whole = big_m.with_big_m_rows(stretched.matrix.without_cost(), _within(stretched.matrix, reach))
        fine: dict[str, Any] = {"mip_feasibility_tolerance": big_m.finest_tolerance(reach)}
        order, irreducible = _reduce(stretched, Highs(whole, **fine), order, clock)
        upper = np.r_[whole.columns.upper[: stretched.first], stretched.holding(np.array(order, dtype=int))]
        if irreducible and (rules := _whole_number_rules(model, whole.with_columns(upper=upper), fine, clock)):
            notes.append(f"That is so only because of whole numbers: {', '.join(rules)}.")
    if not irreducible:
        notes.append("The diagnosis ran out of time (--diagnosis-limit), so fewer cells than these may clash.")
    if not suggested:
        notes.append("No change that gives a plan was found.")
    changes = [(model.cells[cell], value) for cell, value in suggested.items()]
    named = order if proved or irreducible or len(order) < len(set(suspects.tolist())) else []
    return Diagnosis([model.cells[cell] for cell in reversed(named)], changes, " ".join(notes))


def _whole_number_rules(model: Model, clash: Matrix, options: dict[str, Any], clock: Clock) -> list[str]:
    """The kinds of whole numbers without which the cells would not clash."""
    integer, needed = clash.columns.integer, []
    for block in model.plan.column_blocks:
        relaxed = integer.copy()
        relaxed[block.start : block.start + len(block.row)] = False
        if np.array_equal(relaxed, integer) or clock.is_over:
            continue
        if Highs(clash.with_columns(integer=relaxed), **options).run(clock).status.endswith("infeasible"):
            integer = relaxed
        else:
            needed.append(next((words for words, names in _WHOLE_NUMBERS.items() if block.name in names), "trips"))
    return list(dict.fromkeys(needed))


def _within(matrix: Matrix, reach: float) -> Array:
    return np.minimum(big_m.implied_bounds(matrix), min(reach, LARGEST_NUMBER / 100))


def _some_plan(matrix: Matrix, reach: float, clock: Clock, gap: float) -> Best:
    try:
        return Search(Options(gap=gap), clock).best(matrix, _within(matrix, reach))
    except Untrustworthy:
        return Best("no_plan")


def _suggest(
    model: Model,
    stretched: Elastic,
    values: Array | None,
    reach: float,
    rebuild: Callable[[Inputs], Model],
    clock: Clock,
) -> dict[int, float]:
    """New values for cells. They are returned only once a model with them in place has been seen to have a plan."""
    cells, matrix = model.cells, stretched.matrix
    for _ in range(2):
        if values is None:
            values = _some_plan(matrix, reach, clock.part(clock.left / 2), gap=0.05).values
        if values is None:
            break
        moves = {cell: step for cell, step in stretched.moves(values).items() if abs(step) > 1e-9}
        for digits in (4, 12, 17):
            new = {cell: _rounded(cells.value[cell] + step, step, digits) for cell, step in moves.items()}
            if new and _gives_plan(model, new, reach, rebuild, clock):
                return new
        # Cells that multiply a variable are only approximately elastic. The others alone always suffice.
        multiplying = stretched.cell[stretched.entry_slack[stretched.entry_times >= 0]]
        upper = np.r_[matrix.columns.upper[: stretched.first], stretched.holding(multiplying)]
        matrix, values = matrix.with_columns(upper=upper), None
    return {}


def _rounded(value: float, step: float, digits: int) -> float:
    """A number that is easy to type, rounded further in the direction of the step."""
    if abs(value) < 1e-8:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(min(abs(value), abs(step) * 100))) - digits + 1)
    if digits < 12:
        value = (math.ceil(value / unit - 1e-6) if step > 0 else math.floor(value / unit + 1e-6)) * unit
    return float(f"{value:.{max(digits, 12)}g}")


def _gives_plan(
    model: Model, new: dict[int, float], reach: float, rebuild: Callable[[Inputs], Model], clock: Clock
) -> bool:
    cells, inputs = model.cells, model.inputs.copy()
    for cell, value in new.items():
        rows, column = cells.sources[cells.source[cell]]
        if not rows.table[column].low <= value <= rows.table[column].high:
            return False
        inputs[rows.table.name][column][cells.row[cell], cells.period[cell]] = value
    return _has_plan(inputs, reach, rebuild, clock)


def _has_plan(inputs: Inputs, reach: float, rebuild: Callable[[Inputs], Model], clock: Clock) -> bool:
    try:
        if broken_rules(inputs):
            return False
        return _some_plan(rebuild(inputs).matrix.without_cost(), reach, clock, gap=1).values is not None
    except DataError:
        return False


def _reduce(stretched: Elastic, highs: Highs, cells: list[int], clock: Clock) -> tuple[list[int], bool]:
    """Drops every cell without which there is still no plan, in runs that grow while that succeeds.

    Also says whether each cell that is left was seen to be needed.
    """
    needed: list[int] = []
    untried, size, certain = cells, max(1, len(cells) // 2), True
    while untried and not clock.is_over:
        size = min(size, len(untried))
        firm = np.array(needed + untried[size:], dtype=int)
        highs.set_bounds(stretched.slacks, np.zeros(len(stretched.cell)), stretched.holding(firm))
        outcome = highs.run(clock.part(max(1.0, clock.left / 4)))
        if clock.root.interrupted:
            break
        if outcome.status.endswith("infeasible"):
            untried, size = untried[size:], size * 2
        elif size > 1:
            size //= 2
        else:
            needed, untried = [*needed, untried[0]], untried[1:]
            certain &= outcome.values is not None
        if not highs.matrix.has_integers and outcome.values is not None:
            highs.set(solver="simplex")
    return needed + untried, certain and not untried
