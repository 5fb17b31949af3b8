"""Which way to round a relaxed plan's integer variables."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values
from dss.search.structure.terms import balance_terms, indicators, minimum_sizes

_MANY_FLOWS = 10  # of one indicator
_WORTH_A_START = 0.05  # of a minimum order or batch


class Rounding:
    """The rules by which a relaxed plan is rounded.

    Rounds an indicator up wherever its quantity flows. One too many costs a setup; one too few may cost sales.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        rows = matrix.rows
        indicator = indicators(matrix)
        self._least = minimum_sizes(matrix, indicator)
        self.is_indicator = np.zeros(len(indicator), dtype=bool)
        self.is_indicator[matrix.big_m.indicator] = True
        # More of what only supplies a balance, and lots of that, can mostly be kept.
        _, variable, factor = balance_terms(matrix)
        supplies = np.isin(np.arange(len(indicator)), np.setdiff1d(variable, variable[factor < 0]))
        supplies[matrix.lots.count] = supplies[matrix.lots.quantity]
        self.is_bought = supplies & (matrix.columns.upper > 1)
        # What turning an indicator on takes of each limit at least: its own use, and that of its minimum size.
        user = np.where(self._least[rows.column] > 0, indicator[rows.column], rows.column)
        takes = rows.factor * np.where(self._least[rows.column] > 0, self._least[rows.column], 1)
        gives = -rows.factor * np.where(rows.factor < 0, matrix.columns.upper[rows.column], 0)
        limit = rows.upper + np.bincount(rows.row, gives, len(rows))
        own = np.isfinite(limit)[rows.row] & (takes > 0) & matrix.columns.integer[user]
        self._limit = limit
        self._row = rows.row[own]
        self._user = user[own]
        self._takes = takes[own]

    def wishes(self, values: Values) -> Values:
        """How much each variable should be rounded up, from 0 (it is whole) to 1. From 0.5 on it is wanted."""
        big_m = self._matrix.big_m
        share = values - np.floor(values + 1e-6)
        share[share < 1e-6] = 0
        flows = values[big_m.quantity]
        is_off = values < 1 - 1e-6
        wanted = self._matrix.columns.follows & ~self.is_indicator & (share > 0)  # such as loads, which only allow more
        wanted |= self.is_bought & (share > 0)
        wanted[
            big_m.indicator[(flows > _WORTH_A_START * self._least[big_m.quantity] + 1e-6) & is_off[big_m.indicator]]
        ] = True
        # The relaxed indicator of a whole site or lane is that of its fullest flow, which says little of its worth.
        carried = np.bincount(big_m.indicator, flows, len(values)) * (
            np.bincount(big_m.indicator, minlength=len(values)) > _MANY_FLOWS
        )
        return np.where(wanted, 0.5 + np.where(carried > 0, carried / (1 + carried.max(initial=0)), share) / 2, share)

    def in_batches(self, values: Values) -> Values:
        """The same plan with small flows gathered: a minimum size is started when the last one is used up."""
        period = self._matrix.columns.period
        values = values.copy()
        series = np.cumsum(np.diff(period, prepend=0) <= 0)  # the variables of one row of a table follow one another
        sized = np.flatnonzero(self._least)
        ahead = np.zeros(series[-1] + 1)
        indicator = indicators(self._matrix)
        for now in np.unique(period[sized]).tolist():
            own = sized[period[sized] == now]
            needed = values[own] - ahead[series[own]]
            values[own] = np.where(needed > _WORTH_A_START * self._least[own], np.maximum(needed, self._least[own]), 0)
            values[indicator[own]] *= values[own] > 0
            ahead[series[own]] = values[own] - needed
        return values

    def rounded(self, values: Values, wishes: Values, chosen: Index, lower: Values) -> tuple[Values, float]:
        """The chosen variables, rounded up as long as the limits have room; and the share for which they had none."""
        down = np.floor(values[chosen] + 1e-6)
        rank = np.full(len(values), np.inf)
        level = lower.copy()
        level[chosen] = down
        rank[chosen] = np.where(wishes[chosen] >= 0.5, -wishes[chosen], np.inf)
        room = self._limit - np.bincount(self._row, self._takes * level[self._user], len(self._limit))
        asks = np.flatnonzero(np.isfinite(rank[self._user]))
        asks = asks[np.lexsort((self._user[asks], rank[self._user[asks]], self._row[asks]))]
        row = self._row[asks]
        taken = self._takes[asks].cumsum()
        taken -= (taken - self._takes[asks])[np.searchsorted(row, row)]
        denied = self._user[asks[taken > room[row] + 1e-6]]
        rank[denied] = np.inf
        wanted = int(np.sum(wishes[chosen] >= 0.5))
        return down + np.isfinite(rank[chosen]), len(np.unique(denied)) / max(1, wanted)
