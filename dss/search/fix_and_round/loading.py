"""Finite loading: the room that each limit has left, and how much of a supply still fits into it."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.labels import Kind
from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.structure.sequences import capacity_entries
from dss.search.structure.supply_network import SupplyNetwork
from dss.search.structure.terms import implications, indicators, minimum_sizes

SCHEDULED = (Kind.SETUP, Kind.BATCH, Kind.VISIT, Kind.JOINT_ORDER)  # the indicators that a schedule decides


class Limits:
    """What each supply needs: its indicators, its least and greatest size, and its part of the limits on sums."""

    def __init__(self, matrix: Matrix) -> None:
        columns, rows, count = matrix.columns, matrix.rows, len(matrix.columns)
        self.needs = _needed_indicators(matrix)
        self.lot = np.zeros(count)
        self.lot[columns.integer] = 1
        self.lot[matrix.lots.quantity] = matrix.lots.size
        self.least = np.maximum(minimum_sizes(matrix, indicators(matrix)), self.lot)
        self.most = columns.upper - columns.lower

        eased = np.where(rows.factor < 0, columns.upper[rows.column], columns.lower[rows.column])
        self.room = rows.upper - np.bincount(rows.row, rows.factor * eased, len(rows))
        is_limit = np.isfinite(self.room) & (rows.lower < rows.upper)
        is_limit[matrix.subtour_rows] = False
        uses = is_limit[rows.row] & (rows.factor > 0) & ~columns.of_kind(Kind.VISIT)[rows.column]
        self.use = csr_array((rows.factor[uses], (rows.column[uses], rows.row[uses])), shape=(count, len(rows)))
        self.setup_cost = matrix.cost.clip(0) * columns.of_kind(*SCHEDULED)
        if len(matrix.changeovers):
            self._expect_changeovers(matrix)

    def _expect_changeovers(self, matrix: Matrix) -> None:
        """A visit is taken to need the mean of the shorter changeovers to its group."""
        changeovers = matrix.changeovers
        rows = matrix.rows
        count = len(matrix.columns)
        visit_of = np.full(count, -1)
        visit_of[matrix.carryovers.kept] = matrix.carryovers.indicator
        own = changeovers[visit_of[changeovers.after] >= 0]
        visit = visit_of[own.after]
        timed = capacity_entries(matrix)
        time = csr_array((rows.factor[timed], (rows.column[timed], rows.row[timed])), shape=self.use.shape)
        length = (matrix.cost + time.sum(axis=1))[own.change]
        is_short = length <= (np.bincount(visit, length) / np.bincount(visit).clip(1))[visit] * (1 + 1e-9)
        share = is_short / np.bincount(visit, is_short)[visit]
        mean = csr_array((share, (visit, own.change)), shape=(count, count))
        self.use = (self.use + mean @ time).tocsr()
        self.setup_cost += mean @ matrix.cost


class Load:
    """The supplies that are placed so far, in `quantity`, and the indicators that they have turned on."""

    def __init__(self, limits: Limits, room: Values) -> None:
        self._limits = limits
        self.room = room.copy()
        self.quantity: dict[int, float] = defaultdict(float)
        self.is_on: set[int] = set()

    def copy(self) -> Load:
        other = Load(self._limits, self.room)
        other.quantity.update(self.quantity)
        other.is_on.update(self.is_on)
        return other

    def most(self, variable: int) -> float:
        """How much more of it fits."""
        limits = self._limits
        room = self.room
        setups: dict[int, float] = defaultdict(float)
        for indicator in self._to_turn_on(variable):
            for row, use in entries(limits.use, indicator):
                setups[row] += use
                if setups[row] > room.item(row) + 1e-9:
                    return 0.0
        most = limits.most.item(variable) - self.quantity.get(variable, 0.0)
        for row, use in entries(limits.use, variable):
            most = min(most, (room.item(row) - setups.get(row, 0.0)) / use)
        return most

    def place(self, variable: int, quantity: float) -> None:
        self.quantity[variable] += quantity
        for row, use in entries(self._limits.use, variable):
            self.room[row] -= use * quantity
        for indicator in self._to_turn_on(variable):
            self.is_on.add(indicator)
            for row, use in entries(self._limits.use, indicator):
                self.room[row] -= use

    def _to_turn_on(self, variable: int) -> list[int]:
        return [indicator for indicator, _ in entries(self._limits.needs, variable) if indicator not in self.is_on]


class Inventory:
    """The projected stock of each place, safety stock included, with the supplies and uses that are booked so far."""

    def __init__(self, network: SupplyNetwork) -> None:
        columns = network.matrix.columns
        self._flows = network.flows
        self._periods = network.periods
        shortfall = np.where(columns.of_kind(Kind.SHORTFALL) & np.isfinite(columns.upper), columns.upper, 0.0)
        self._stock = network.given(columns.lower).cumsum(axis=1)
        self._stock += (shortfall @ network.flows.maximum(0)).reshape(self._stock.shape)

    def copy(self) -> Inventory:
        other = copy.copy(self)
        other._stock = self._stock.copy()
        return other

    def free(self, place: int) -> float:
        """The stock that nothing is booked to use."""
        return float(self._stock[place, -1])

    def reserve(self, place: int, amount: float) -> None:
        """Takes so much of the free stock as is there, as soon as it is there."""
        lasting = np.minimum.accumulate(self._stock[place, ::-1])[::-1]
        self._stock[place] -= lasting.clip(0, amount)

    def most(self, variable: int) -> float:
        """How much of it there are inputs for."""
        most = np.inf
        for node, flow in entries(self._flows, variable):
            if flow < 0:
                place, period = divmod(node, self._periods)
                most = min(most, max(0.0, self._stock[place, period:].min() / -flow) + 1e-9)
        return most

    def book(self, variable: int, amount: float) -> None:
        for node, flow in entries(self._flows, variable):
            place, period = divmod(node, self._periods)
            self._stock[place, period:] += flow * amount

    def book_all(self, amounts: Values) -> None:
        self._stock += (amounts @ self._flows).reshape(self._stock.shape).cumsum(axis=1)


def entries(table: csr_array, row: int) -> Iterable[tuple[int, float]]:
    start, end = table.indptr.item(row), table.indptr.item(row + 1)
    return zip(table.indices[start:end].tolist(), table.data[start:end].tolist()) if end > start else ()


def _needed_indicators(matrix: Matrix) -> csr_array:
    """For each variable, the indicators of a schedule that it needs, directly or through another."""
    direct = implications(matrix)
    direct = direct[matrix.columns.of_kind(*SCHEDULED)[direct.indicator]]
    needs = csr_array((np.ones(len(direct)), (direct.quantity, direct.indicator)), shape=(len(matrix.columns),) * 2)
    return (needs + needs @ needs).tocsr()
