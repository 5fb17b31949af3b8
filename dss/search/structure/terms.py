"""What the search reads off a matrix: its balances, indicators and minimum sizes."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import BigM, Matrix
from dss.arrays import Index, Mask, Values


def in_common(owner: Index, numbers: Index, owners: int) -> Index:
    """For each owner, the one number that all its entries have; -1 if they differ, or it has none."""
    low, high = np.full(owners, np.iinfo(int).max), np.full(owners, -1)
    np.minimum.at(low, owner, numbers)
    np.maximum.at(high, owner, numbers)
    return np.where(low == high, high, -1)


def balance_terms(matrix: Matrix) -> tuple[Index, Index, Values]:
    """Each entry of a balance: which of `matrix.balances` it is in, its variable, and what that supplies."""
    rows = matrix.rows
    balances = matrix.balances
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
    quantity = np.r_[first, first + 1]
    other = np.r_[first + 1, first]
    fits: Mask = (indicator[rows.column[quantity]] == rows.column[other]) & (rows.factor[quantity] > 0)
    fits &= (lower[rows.column[quantity]] == 0) & (lower[rows.column[other]] == 0)
    least = np.zeros(len(indicator))
    np.maximum.at(least, rows.column[quantity[fits]], -rows.factor[other[fits]] / rows.factor[quantity[fits]])
    return least


def implications(matrix: Matrix) -> BigM:
    """The big-M constraints, and the rows that say the same of two indicators: one <= the other."""
    rows, starts = matrix.rows, matrix.rows.starts()
    first = starts[:-1][(np.diff(starts) == 2) & (rows.upper == 0) & np.isinf(rows.lower)]
    one, other = np.r_[first, first + 1], np.r_[first + 1, first]
    is_binary = matrix.columns.integer & (matrix.columns.upper <= 1)
    fits = (rows.factor[one] > 0) & (rows.factor[other] == -rows.factor[one])
    fits &= is_binary[rows.column[one]] & is_binary[rows.column[other]]
    return BigM.joined([matrix.big_m, BigM(rows.column[one[fits]], rows.column[other[fits]])])
