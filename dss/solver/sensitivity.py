"""Duals as planners mean them, and the ranges over which they hold.

Where nothing of a material flows, any dual between its worth and its cost is optimal, and the solver picks one at
will. A tiny trial quantity picks the one that answers the question asked.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss.inputs.values import Array
from dss.model.build import Model
from dss.solver.highs import Highs, checked
from dss.solver.options import Clock
from dss.solver.search import Best, closed_by_switches, decided_by_integers

_TRIAL = 1e-5
_QUICK_RANGES = 4e7  # binding cells x rows
_QUICK_BALANCES = 10_000  # rows
_SECONDS = 30.0


@dataclass
class Sensitivity:
    duals: Array | None = None
    balance_duals: Array | None = None
    unreachable: Array | None = None  # variables that no price would lift off 0
    ranges: Array | None = None  # low and high, for each cell


def analyse(model: Model, found: Best, clock: Clock, all_ranges: bool) -> Sensitivity:
    matrix, program, values = model.matrix, found.program, found.values
    if found.duals is None or values is None:
        return Sensitivity()
    result = Sensitivity(found.duals)
    if program is None or not len(matrix.rows.row) or clock.root.interrupted:
        program = None
    elif (basic := _price_idle_sales(model, program, values, result, clock.overtime(_SECONDS))) is None:
        program = None
    assert result.duals is not None
    duals = result.duals = result.duals.copy()
    closed = closed_by_switches(matrix, values)
    duals[closed] = duals[closed].clip(0)  # what holds these back is their switch, not their maximum
    duals[: len(values)][decided_by_integers(matrix)] = 0
    if program is not None and basic is not None:
        binding = np.flatnonzero(np.abs(model.cells.duals(values, duals)) > 1e-9)
        if all_ranges or len(binding) * len(matrix.rows) <= _QUICK_RANGES:
            result.ranges = _ranges(model, program, basic, duals, binding)
        if all_ranges or len(matrix.rows) <= _QUICK_BALANCES:
            result.balance_duals = _price_free_units(model, program, clock.overtime(_SECONDS))
    return result


def _bonus(model: Model, duals: Array) -> float:
    return 100 * float(max(1.0, np.abs(model.matrix.cost).max(), np.abs(duals).max()))


def _price_idle_sales(model: Model, program: Highs, values: Array, result: Sensitivity, clock: Clock) -> Array | None:
    """Moves to the optimal basis that prices a first unit of each idle sale, and returns that basis's plan."""
    assert result.duals is not None
    sales, columns = model.plan.decisions["sales"][1].variable, program.matrix.columns
    idle = sales[(values[sales] == 0) & ~model.matrix.columns.integer[sales]]
    unreachable = np.zeros(len(values), dtype=bool)
    if len(idle):
        program.set_bounds(idle, columns.lower[idle], np.full(len(idle), _TRIAL))
        program.set_costs(idle, program.matrix.cost[idle] - _bonus(model, result.duals))
        trial = program.resume(clock)
        if trial.duals is None or trial.values is None:
            return None
        unreachable[idle] = trial.values[idle] < _TRIAL * 0.99
        program.set_bounds(idle, columns.lower[idle], columns.upper[idle])
        program.set_costs(idle, program.matrix.cost[idle])
    outcome = program.resume(clock)  # ranging also needs this, after an interior point method
    if outcome.duals is None:
        return None
    result.duals, result.unreachable = outcome.duals, unreachable
    return outcome.values


def _price_free_units(model: Model, program: Highs, clock: Clock) -> Array | None:
    """Duals with a trial quantity added to each balance that can take it. The program is of no use afterwards."""
    rows, variables = model.plan.balances.ravel(), len(model.matrix.columns)
    count, bonus = len(rows), _bonus(model, np.array(program.api.getSolution().row_dual))
    ends = np.full(count, -bonus), np.zeros(count), np.full(count, _TRIAL)
    checked(program.api.addCols(count, *ends, count, np.arange(count), rows, np.full(count, -1.0)))
    trial = program.resume(clock)
    if trial.values is None:
        return None
    # Those that cannot take it leave, so that their bonus does not show in the duals.
    added = variables + np.arange(count)
    taken = np.where(trial.values[added] > _TRIAL * 0.99, _TRIAL, 0.0)
    if not taken.all():
        program.set_bounds(added, taken, taken)
        trial = program.resume(clock)
    if trial.duals is None:
        return None
    duals = np.delete(trial.duals, added)
    duals[variables + rows[(taken == 0) | (np.abs(duals[variables + rows]) > bonus / 2)]] = np.nan
    return duals


def _ranges(model: Model, program: Highs, values: Array, duals: Array, binding: Array) -> Array:
    """For each binding cell, how far it can move before the basis changes."""
    cells, rows, count = model.cells, program.matrix.rows, len(values)
    lower, upper = program.matrix.bounds()
    level = np.r_[values, rows.activity(values)]
    status, basic = program.api.getBasicVariables()
    checked(status)
    sign = np.where(basic >= 0, 1.0, -1.0)  # HiGHS's basis holds a row as minus its activity
    basic = np.where(basic >= 0, basic, count - 1 - basic)
    is_basic = np.isin(np.arange(len(level)), basic)
    by_column, by_cell = np.argsort(rows.column, kind="stable"), np.argsort(cells.of, kind="stable")
    column_starts = np.searchsorted(rows.column[by_column], np.arange(count + 1))
    cell_starts = np.searchsorted(cells.of[by_cell], np.arange(len(cells) + 1))
    shifts, limits = cells.shifts(values), cells.limits
    is_curved = (limits.times >= 0) & ~model.matrix.columns.integer[limits.times]
    at_upper = (duals < 0) | ((duals == 0) & (np.abs(level - upper) < np.abs(level - lower)))

    ranges = np.full((len(cells), 2), np.nan)
    moves, lower_moves, upper_moves = np.zeros((3, len(level)))
    for cell in binding.tolist():
        own = by_cell[cell_starts[cell] : cell_starts[cell + 1]]
        ranges[cell] = cells.value[cell]
        if is_curved[own].any():
            continue  # a content or share multiplies a quantity, so its dual changes with any step
        places, side = cells.place[own], limits.side[own]
        lower_moves[places], upper_moves[places] = shifts[own] * (side <= 0), shifts[own] * (side >= 0)
        pushed = np.zeros(len(rows))
        for place in places[~is_basic[places]].tolist():
            moves[place] = upper_moves[place] if at_upper[place] else lower_moves[place]
            if place >= count:
                pushed[place - count] += moves[place]
            else:
                entries = by_column[column_starts[place] : column_starts[place + 1]]
                pushed[rows.row[entries]] -= rows.factor[entries] * moves[place]
        status, response = program.api.getBasisSolve(pushed)
        checked(status)
        moved = np.flatnonzero(np.abs(response) > 1e-11)
        moves[basic[moved]] = response[moved] * sign[moved]
        near = np.concatenate([basic[moved], places])
        slack = np.concatenate([level[near] - lower[near], upper[near] - level[near]]).clip(0)
        growth = np.concatenate([moves[near] - lower_moves[near], upper_moves[near] - moves[near]])
        down, up = (np.min(slack[g > 1e-11] / g[g > 1e-11], initial=np.inf) for g in (growth, -growth))
        source, column = cells.sources[cells.source[cell]]
        allowed = source.table[column]
        ranges[cell] = max(cells.value[cell] - down, allowed.low), min(cells.value[cell] + up, allowed.high)
        moves[near] = lower_moves[places] = upper_moves[places] = 0
    return ranges
