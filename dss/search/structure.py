"""What the search reads off a matrix. It knows balances, big-M constraints and periods, and no table."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values

CROWD = 10  # big-M constraints of one indicator


def in_common(owner: Index, numbers: Index, owners: int) -> Index:
    """For each owner, the one number that all its entries have; -1 if they differ, or it has none."""
    low, high = np.full(owners, np.iinfo(int).max), np.full(owners, -1)
    np.minimum.at(low, owner, numbers)
    np.maximum.at(high, owner, numbers)
    return np.where(low == high, high, -1)


def balance_terms(matrix: Matrix) -> tuple[Index, Index, Values]:
    """Each entry of a balance: which of `matrix.balances` it is in, its variable, and what that supplies."""
    rows, balances = matrix.rows, matrix.balances
    number = np.full(len(rows), -1)
    number[balances.row] = np.arange(len(balances))
    own = np.flatnonzero((number[rows.row] >= 0) & (matrix.columns.upper > 0)[rows.column])
    balance = number[rows.row[own]]
    return balance, rows.column[own], rows.factor[own] * balances.sign[balance]


def indicators(matrix: Matrix) -> Index:
    """Each variable's indicator, or -1. Of several, the one that the model names first."""
    indicator = np.full(len(matrix.columns), -1)
    indicator[matrix.big_m.quantity[::-1]] = matrix.big_m.indicator[::-1]
    return indicator


def minimum_sizes(matrix: Matrix, indicator: Index) -> Values:
    """What each quantity is at least when its indicator is on: the rows a x quantity - b x indicator >= 0."""
    rows, starts, lower = matrix.rows, matrix.rows.starts(), matrix.columns.lower
    first = starts[:-1][(np.diff(starts) == 2) & (rows.lower == 0)]
    quantity, other = np.r_[first, first + 1], np.r_[first + 1, first]
    fits: Mask = (indicator[rows.column[quantity]] == rows.column[other]) & (rows.factor[quantity] > 0)
    fits &= (lower[rows.column[quantity]] == 0) & (lower[rows.column[other]] == 0)
    least = np.zeros(len(indicator))
    np.maximum.at(least, rows.column[quantity[fits]], -rows.factor[other[fits]] / rows.factor[quantity[fits]])
    return least


def materials_of(matrix: Matrix) -> Index:
    """What each variable supplies or else uses, or that of the variables in its shortest rule; -1 if none."""
    balance, variable, factor = balance_terms(matrix)
    material, rows = np.full(len(matrix.columns), -1), matrix.rows
    for side in (factor < 0, factor > 0):
        material[variable[side]] = matrix.balances.material[balance[side]]
    for _ in range(3):
        known = material[rows.column] >= 0
        of_row = in_common(rows.row[known], material[rows.column[known]], len(rows))[rows.row]
        found = ~known & (of_row >= 0)
        material[rows.column[found]] = of_row[found]
    return material
