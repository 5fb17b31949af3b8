"""Which variables belong together: a window of periods, a product with its inputs and depots, or a facility."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.matrix import Matrix
from dss.arrays import Mask, Values
from dss.search.structure import balance_terms, materials_of

KINDS = ("window", "product", "facility")
_MARGIN = 2  # periods before a window in which quantities may move; after it, twice as many


class Neighbourhoods:
    def __init__(self, matrix: Matrix) -> None:
        columns, rows = matrix.columns, matrix.rows
        self._period, self._is_open = columns.period, columns.lower < columns.upper
        self._is_whole, self.periods = columns.integer & self._is_open, int(columns.period.max()) + 1
        self.material = material = materials_of(matrix)
        self._count = count = int(material.max()) + 2  # the last stands for none
        self.material = material = np.where(material < 0, count - 1, material)
        whole = self._is_whole & (self._period >= 0)
        self._choices = np.zeros((count, self.periods))
        np.add.at(self._choices, (material[whole], self._period[whole]), 1)
        balance, variable, factor = balance_terms(matrix)
        uses, self._linked = factor < 0, np.unique(matrix.big_m.quantity)
        self.place = np.full(len(columns), -1)
        self.place[variable[~uses]] = matrix.balances.place[balance[~uses]]
        self.place[matrix.big_m.indicator[::-1]] = self.place[matrix.big_m.quantity[::-1]]
        ends = material[variable[uses]], matrix.balances.material[balance[uses]]
        self._inputs = csr_array((np.ones(uses.sum()), ends), shape=(count, count))
        # Rows that several materials with choices share, such as a line's hours.
        has_indicator = np.zeros(len(columns), dtype=bool)
        has_indicator[matrix.big_m.quantity] = has_indicator[matrix.lots.quantity] = True
        own = (has_indicator | self._is_whole)[rows.column] & ~np.isin(rows.row, matrix.balances.row)
        shared = csr_array((np.ones(own.sum()), (rows.row[own], material[rows.column[own]])), shape=(len(rows), count))
        is_shared = np.diff(shared.indptr) > 1
        period = np.zeros(len(rows), dtype=int)
        np.maximum.at(period, rows.row[own], self._period[rows.column[own]])
        self._shared, self._shared_period = shared[is_shared], period[is_shared]
        self._rivals = self._shared.T @ self._shared

    def usual(self, values: Values) -> Values:
        """For each variable with an indicator, the mean of those of its material that this plan uses; else infinity."""
        own, flows = self.material[self._linked], values[self._linked]
        count, size = np.bincount(own, flows > 0, self._count), np.full(len(values), np.inf)
        size[self._linked] = np.where(count > 0, np.bincount(own, flows, self._count) / count.clip(1), np.inf)[own]
        return size

    def choose(self, kind: str, size: float, turn: int, random: np.random.Generator) -> Mask:
        """About `size` whole numbers, and the quantities that must move with them."""
        choices, periods = self._choices, self.periods
        middle = int((turn * 0.618034 % 1) * periods)  # each turn falls into the widest gap that the others left
        closeness = random.random(self._count)
        if kind == "facility" and len(self._shared_period):
            row = np.argmin(np.abs(self._shared_period - middle) + random.random(len(self._shared_period)))
            sharing = self._shared[[row]].indices
            closeness[sharing] += 2
            length = size / max(1e-9, choices[sharing].sum() / periods)
        elif kind == "window":
            length = size / max(1e-9, choices.sum() / periods)
        else:
            seed = random.choice(np.flatnonzero(choices.any(axis=1)))
            closeness[self._rivals[[seed]].indices] += 1
            closeness[np.r_[self._inputs[[seed]].indices, self._inputs[:, [seed]].tocsc().indices]] += 0.7
            closeness[seed] = 9
            length = size / max(1e-9, 3 * choices[seed].sum() / periods)
        length = int(np.clip(round(length), min(4, periods), periods))
        first = int(np.clip(middle - length // 2, 0, periods - length))
        ranked = np.argsort(-closeness)
        counts = choices[ranked, first : first + length].sum(axis=1)
        chosen = np.zeros(self._count, dtype=bool)
        chosen[ranked[(counts.cumsum() - counts / 2 <= size) & (counts > 0)]] = chosen[ranked[0]] = True
        moving = chosen | ~choices.any(axis=1)
        moving[-1] = True
        moving |= moving @ self._inputs > 0

        def within(margin: int) -> Mask:
            return ((self._period >= first - margin) & (self._period < first + length + 2 * margin)) | (
                self._period < 0
            )

        decided, follows = chosen[self.material] & within(0), moving[self.material] & within(_MARGIN)
        if (count := np.count_nonzero(decided & self._is_whole)) > 3 * size:  # one material, at very many sites
            decided &= (random.random(self.place.max() + 2) < 2 * size / count)[self.place]
        return self._is_open & np.where(self._is_whole, decided, follows)
