"""No plan is stored on the solver's word alone."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.inputs.values import Array
from dss.model.solution import clean
from dss.solver.highs import smallest


class Untrustworthy(Exception):
    """Even a careful second solve gave no plan that keeps the rules. `place` is the rule that it broke."""

    def __init__(self, place: int | None) -> None:
        self.place = place


def tidied(matrix: Matrix, values: Array) -> Array:
    """With whole numbers rounded, and without the solver's noise around bounds."""
    columns = matrix.columns
    values = np.where(columns.integer, np.round(values), np.clip(values, columns.lower, columns.upper))
    values[matrix.lots.quantity] = matrix.lots.size * values[matrix.lots.count]
    return clean(values)


def first_violation(matrix: Matrix, values: Array) -> int | None:
    """The place (a variable, or counting on, a row) whose rule the plan breaks; None if it keeps them all."""
    lower, upper = matrix.bounds()
    level = np.r_[values, matrix.rows.activity(values)]
    allowed = noise_of(matrix) + 1e-8 * np.r_[np.abs(values), matrix.rows.magnitude(values)]
    broken = ~((level >= lower - allowed) & (level <= upper + allowed))
    big_m = matrix.big_m
    broken[big_m.quantity[(values[big_m.quantity] > 0) & (values[big_m.indicator] == 0)]] = True
    return int(broken.argmax()) if broken.any() else None


def noise_of(matrix: Matrix) -> float:
    """By how much a rule may be missed, beside a tiny share of the amounts in it."""
    return max(2e-9, min(1e-6, 1e-2 * smallest(np.concatenate(matrix.bounds()))))


def settled(matrix: Matrix, values: Array) -> Array:
    """Lowers what merely follows from other decisions (setups, loads, shortfalls) as far as the rules allow.

    The solver leaves these anywhere if they cost nothing under the objective, or if it stops early.
    """
    columns = matrix.columns
    rows = matrix.rows
    big_m = matrix.big_m
    candidates = columns.follows & (matrix.cost >= 0) & (values > 0)
    candidates[big_m.indicator[values[big_m.quantity] > 0]] = False
    entries = np.flatnonzero(candidates[rows.column])
    entries = entries[np.argsort(rows.column[entries], kind="stable")]
    row = rows.row[entries]
    column = rows.column[entries]
    factor = rows.factor[entries]
    limit = np.where(factor > 0, rows.lower[row], rows.upper[row])
    values, level = values.copy(), rows.activity(values)

    def steps(room: Array, integer: Array) -> Array:
        return np.where(integer, np.floor(room + 1e-9), np.where(room > 1e-7, room, 0))

    while True:
        room = np.where(candidates, values, 0.0)
        np.minimum.at(room, column, (level[row] - limit) / factor)
        movable = np.flatnonzero(steps(room, columns.integer) > 0)
        if not len(movable):
            return clean(values)
        for variable in movable.tolist():  # one at a time, as several may share one row's slack
            own = slice(*np.searchsorted(column, [variable, variable + 1]))
            left = ((level[row[own]] - limit[own]) / factor[own]).min(initial=values[variable])
            step = max(0.0, float(steps(left, columns.integer[variable])))
            values[variable] -= step
            level[row[own]] -= factor[own] * step
