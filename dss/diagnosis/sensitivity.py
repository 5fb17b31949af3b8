"""Duals as planners mean them, and the ranges over which they hold."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from dss.diagnosis.idle_duals import IdleRows
from dss.inputs.values import Array
from dss.model.build import Model
from dss.search.fixed_integers import closed_by_indicators, decided_by_integers
from dss.solver.highs import Highs
from dss.solver.linear import Best
from dss.solver.options import Clock

_NEARLY_BINDING = 0.01  # of the amounts in a rule
_QUICK_RANGES = 4e7  # binding cells x rows


@dataclass
class Sensitivity:
    """A plan's duals and their ranges, as far as there are any."""

    duals: Array | None = None
    balance_duals: Array | None = None
    unreachable: Array | None = None  # sales that no price would lift off 0
    ranges: Array | None = None  # low and high, for each cell


def analyse(model: Model, found: Best, clock: Clock, all_ranges: bool) -> Sensitivity:
    matrix = model.matrix
    solver = found.solver
    values = found.values
    program = found.program or matrix
    if found.duals is None or values is None:
        return Sensitivity()
    if found.are_duals_estimated:
        return _estimated(model, found.duals, values)
    count = len(values)
    overtime = clock.overtime()
    plain = Sensitivity(found.duals.copy(), found.duals.copy(), np.zeros(count, dtype=bool))
    result = deepcopy(plain)
    if not clock.root.interrupted:
        _price_first_units(model, IdleRows(program, values, found.duals, overtime), result)
    if overtime.is_over:  # a first unit that there was no time to price must not pass for an impossible one
        result = plain
    duals = result.duals
    assert duals is not None
    closed = closed_by_indicators(matrix, values)
    duals[closed] = duals[closed].clip(0)  # what holds these back is their indicator, not their maximum
    duals[:count][decided_by_integers(matrix)] = 0

    cell_duals = model.cells.duals(values, duals)
    binding = np.flatnonzero((np.abs(cell_duals) >= 1e-9) & ~model.cells.given)
    is_quick = len(binding) * len(matrix.rows) <= _QUICK_RANGES and not overtime.is_over
    if clock.root.interrupted or not (all_ranges or is_quick):
        return result
    result.ranges = np.column_stack([model.cells.value] * 2)
    if solver is None and all_ranges:  # the basis is another solver's, or that of a reduced model
        solver = Highs(program)
        solver.run(Clock(within=clock))
    # After an interior point method the basis has no factors yet; simplex makes them in no iterations.
    basic = solver.resume(Clock(within=clock)) if solver and len(matrix.rows.row) else None
    if solver is None or basic is None or basic.values is None or basic.duals is None:
        result.ranges = None
        return result
    # A dual that is not this basis's own keeps a range that claims nothing.
    own = np.isclose(model.cells.duals(basic.values, basic.duals), cell_duals, rtol=1e-6, atol=1e-9)
    binding = binding[own[binding]]
    result.ranges[binding] = _ranges(model, solver, basic.values, basic.duals, binding)[binding]
    return result


def _estimated(model: Model, duals: Array, values: Array) -> Sensitivity:
    """Prices from the search. They need not fit the plan, so a limit that has room in it is given none."""
    matrix = model.matrix
    lower, upper = matrix.bounds()
    level = np.r_[values, matrix.rows.activity(values)]
    size = np.r_[np.abs(values), matrix.rows.magnitude(values)]
    room = np.where(duals > 0, level - lower, upper - level)
    duals = np.where(room <= 1e-6 + _NEARLY_BINDING * size, duals, 0.0)
    closed = closed_by_indicators(matrix, values)
    duals[closed] = duals[closed].clip(0)
    duals[: len(values)][decided_by_integers(matrix)] = 0
    return Sensitivity(duals)


def _price_first_units(model: Model, idle: IdleRows, result: Sensitivity) -> None:
    """Where nothing flows: what a first sale would cost, what opening a maximum of 0 gains, what a gift is worth."""
    assert result.duals is not None and result.balance_duals is not None and result.unreachable is not None
    is_shut = model.matrix.columns.upper == 0
    sales = model.plan.decisions["sales"][1].variable
    variables, cost = idle.first_units(sales[~is_shut[sales]])
    result.duals[variables] = np.where(np.isnan(cost), result.duals[variables], cost)
    result.unreachable[variables] = np.isnan(cost)
    variables, cost = idle.first_units(np.flatnonzero(is_shut))
    result.duals[variables] = np.nan_to_num(cost)
    result.unreachable[variables] = np.isnan(cost)
    rows, cost = idle.free_units(model.plan.balances.ravel())
    result.balance_duals[len(is_shut) + rows] = cost


def _ranges(model: Model, solver: Highs, values: Array, duals: Array, binding: Array) -> Array:
    """For each binding cell, how far it can move before the basis changes."""
    cells = model.cells
    rows = solver.matrix.rows
    count = len(values)
    lower, upper = solver.matrix.bounds()
    level = np.r_[values, rows.activity(values)]
    basic = solver.basic_places()
    is_basic = np.isin(np.arange(len(level)), basic)
    by_column = np.argsort(rows.column, kind="stable")
    by_cell = np.argsort(cells.of, kind="stable")
    column_starts = np.searchsorted(rows.column[by_column], np.arange(count + 1))
    cell_starts = np.searchsorted(cells.of[by_cell], np.arange(len(cells) + 1))
    shifts = cells.shifts(values)
    limits = cells.limits
    is_curved = (limits.times >= 0) & ~model.matrix.columns.integer[limits.times]
    at_upper = (duals < 0) | ((duals == 0) & (np.abs(level - upper) < np.abs(level - lower)))

    ranges = np.full((len(cells), 2), np.nan)
    moves, lower_moves, upper_moves = np.zeros((3, len(level)))
    for cell in binding.tolist():
        own = by_cell[cell_starts[cell] : cell_starts[cell + 1]]
        ranges[cell] = cells.value[cell]
        if is_curved[own].any():
            continue  # a content or share multiplies a quantity, so its dual changes with any step
        places = cells.place[own]
        side = limits.side[own]
        lower_moves[places], upper_moves[places] = shifts[own] * (side <= 0), shifts[own] * (side >= 0)
        pushed = np.zeros(len(rows))
        for place in places[~is_basic[places]].tolist():
            moves[place] = upper_moves[place] if at_upper[place] else lower_moves[place]
            if place >= count:
                pushed[place - count] += moves[place]
            else:
                entries = by_column[column_starts[place] : column_starts[place + 1]]
                pushed[rows.row[entries]] -= rows.factor[entries] * moves[place]
        response = solver.response(basic, pushed)
        moved = np.flatnonzero(response)
        moves[basic[moved]] = response[moved]
        near = np.concatenate([basic[moved], places])
        slack = np.concatenate([level[near] - lower[near], upper[near] - level[near]]).clip(0)
        growth = np.concatenate([moves[near] - lower_moves[near], upper_moves[near] - moves[near]])
        down, up = (np.min(slack[g > 1e-11] / g[g > 1e-11], initial=np.inf) for g in (growth, -growth))
        source, column = cells.sources[cells.source[cell]]
        allowed = source.table[column]
        ranges[cell] = max(cells.value[cell] - down, allowed.low), min(cells.value[cell] + up, allowed.high)
        moves[near] = lower_moves[places] = upper_moves[places] = 0
    return ranges
