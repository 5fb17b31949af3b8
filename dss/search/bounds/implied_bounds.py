"""What an indicator holds back besides its own quantity."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.linear import spread
from dss.algebra.matrix import BigM, Constraints, Matrix
from dss.arrays import Values
from dss.search.structure.terms import balance_terms, in_common, indicators

_LONGEST_CHAIN = 4


def with_implied_indicators(matrix: Matrix) -> Matrix:
    """Where all that enters a balance hangs on one indicator, so does all that leaves it."""
    balance, variable, factor = balance_terms(matrix)
    balances = matrix.balances
    big_m = matrix.big_m
    is_given = matrix.rows.lower[balances.row] * balances.sign < 0
    for _ in range(_LONGEST_CHAIN):
        indicator = indicators(replace(matrix, big_m=big_m))
        sole = in_common(balance[factor > 0], indicator[variable[factor > 0]], len(balances))
        # A stock is left alone: it would hand the indicator on to the next period, where it says nothing more.
        is_stock = np.zeros(len(indicator), dtype=bool)
        place = np.full(len(indicator), -1)
        place[variable[factor > 0]] = balances.place[balance[factor > 0]]
        is_stock[variable[(factor < 0) & (place[variable] == balances.place[balance])]] = True
        new = (factor < 0) & ((sole >= 0) & ~is_given)[balance] & (indicator < 0)[variable]
        new &= ~is_stock[variable] & (matrix.columns.upper[variable] > 0) & ~matrix.columns.integer[variable]
        if not new.any():
            break
        big_m = BigM.joined([big_m, BigM(variable[new], sole[balance[new]])])
    return replace(matrix, big_m=big_m)


def sole_sources(matrix: Matrix, lower: Values) -> Constraints:
    """Where a balance may have only one of its supplies, that one brings all that the `lower` bounds take out."""
    rows = matrix.rows
    big_m = matrix.big_m
    balances = matrix.balances
    is_choice = (rows.upper == 1) & (
        np.bincount(rows.row, (rows.factor != 1) | ~matrix.columns.integer[rows.column], len(rows)) == 0
    )
    choice, indicator = np.full((2, len(lower) + 1), -1)
    choice[rows.column[is_choice[rows.row]]] = rows.row[is_choice[rows.row]]
    indicator[big_m.quantity[choice[big_m.indicator] >= 0]] = big_m.indicator[choice[big_m.indicator] >= 0]
    balance, variable, factor = balance_terms(matrix)
    needed = rows.lower[balances.row] * balances.sign - np.bincount(
        balance, factor.clip(max=0) * lower[variable], len(balances)
    )
    balance = balance[factor > 0]
    variable = variable[factor > 0]
    factor = factor[factor > 0]
    own = ((in_common(balance, choice[indicator[variable]], len(balances)) >= 0) & (needed > 1e-6))[balance]
    codes, row = np.unique(balance[own] * len(lower) + indicator[variable[own]], return_inverse=True)
    entries = np.r_[row, np.arange(len(codes))], np.r_[variable[own], codes % len(lower)]
    factors = np.r_[factor[own], -needed[codes // len(lower)]]
    return Constraints.merged(np.zeros(len(codes)), np.full(len(codes), np.inf), *entries, factors)


class ImpliedBoundCuts:
    """Cuts that tie a shared limit to an indicator.

    Quantities that hang on one indicator get none of a shared limit while it is off.

    sum of their use of it - what eases the limit, such as vendoring <= (limit - the indicator's own use) x indicator
    """

    def __init__(self, matrix: Matrix) -> None:
        rows = matrix.rows
        big_m = matrix.big_m
        columns = matrix.columns
        least = np.bincount(rows.row, rows.factor.clip(0) * columns.lower[rows.column], len(rows))
        is_limit = np.isfinite(rows.upper) & (rows.upper > 0) & (rows.lower < rows.upper) & (least == 0)
        is_limit &= np.bincount(rows.row, rows.factor < 0, len(rows)) <= 2
        by_quantity = big_m[np.argsort(big_m.quantity, kind="stable")]
        uses = np.flatnonzero(is_limit[rows.row] & (rows.factor > 0))
        start = np.searchsorted(by_quantity.quantity, rows.column[uses])
        each, nth = spread(np.searchsorted(by_quantity.quantity, rows.column[uses], side="right") - start)
        uses = uses[each]
        width = len(columns)
        codes, share = np.unique(rows.row[uses] * width + by_quantity.indicator[start[each] + nth], return_inverse=True)
        row = codes // width
        indicator = codes % width
        own = np.asarray(rows.sparse(width)[row, indicator]).clip(0) if len(row) else np.zeros(0)
        eases = np.flatnonzero(is_limit[rows.row] & (rows.factor < 0))
        start = np.searchsorted(rows.row[eases], row)
        eased, nth = spread(np.searchsorted(rows.row[eases], row, side="right") - start)
        entries = np.r_[uses, eases[start[eased] + nth]]
        self._rows = Constraints.merged(
            np.zeros(len(row)),
            np.full(len(row), np.inf),
            np.r_[share, eased, np.arange(len(row))],
            np.r_[rows.column[entries], indicator],
            np.r_[-rows.factor[entries], rows.upper[row] - own],
        )
        self._limit = rows.upper[row]

    def broken(self, values: Values) -> Constraints:
        return self._rows.only(self._rows.activity(values) < -1e-3 * self._limit)
