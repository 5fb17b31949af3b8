"""A sum of cost tables, each over one or two discrete variables, and the exact ways of making it smaller.

This is a cost function network, or pairwise Markov random field. It knows nothing of stock.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from dss.arrays import Index, Mask, Values
from dss.solver.options import Clock

Assignment = dict[int, int]  # each variable's value

_MOST_WORK = 10**8  # additions for eliminating one variable; beyond that it waits until values have been ruled out


@dataclass(frozen=True)
class Elimination:
    """A variable that was taken out, and its `best` value for each combination of its neighbours' `values`."""

    variable: int
    neighbours: list[int]
    values: list[Index]
    best: NDArray[np.int16]


@dataclass
class CostNetwork:
    """The cost is `constant` + each variable's `unary` cost + each pair's. An infinite cost forbids a combination.

    `pairs[a][b]` has a row for each of a's `values` and a column for each of b's; `pairs[b][a]` is its transpose, on
    the same memory.
    """

    values: dict[int, Index] = field(default_factory=dict)
    unary: dict[int, Values] = field(default_factory=dict)
    pairs: dict[int, dict[int, Values]] = field(default_factory=dict)
    constant: float = 0.0
    eliminated: list[Elimination] = field(default_factory=list)

    def add_variable(self, largest: int) -> int:
        """A new variable that takes the values from 0 to `largest`."""
        variable = len(self.values)
        self.values[variable] = np.arange(largest + 1)
        self.unary[variable] = np.zeros(largest + 1)
        self.pairs[variable] = {}
        return variable

    def add_costs(self, a: int, b: int, table: Values) -> None:
        self._set(a, b, self.pairs[a][b] + table if b in self.pairs[a] else table)

    def part(self, variables: Sequence[int]) -> CostNetwork:
        """A copy of these variables' own tables, which may be changed in place."""
        part = CostNetwork({v: self.values[v] for v in variables}, {v: self.unary[v].copy() for v in variables})
        part.pairs = {v: {} for v in variables}
        for a in variables:
            for b, table in self.pairs[a].items():
                if a < b:
                    part._set(a, b, np.array(table))
        return part

    def copy(self) -> CostNetwork:
        copy = self.part(list(self.values))
        copy.constant = self.constant
        copy.eliminated = list(self.eliminated)
        return copy

    def components(self) -> Iterator[list[int]]:
        """The groups of variables that no table joins."""
        left = set(self.values)
        while left:
            group = [min(left)]
            left.remove(group[0])
            for variable in group:
                reached = sorted(left.intersection(self.pairs[variable]))
                left.difference_update(reached)
                group += reached
            yield sorted(group)

    def keep(self, variable: int, kept: Mask) -> None:
        """Rules out the variable's other values."""
        self.values[variable] = self.values[variable][kept]
        self.unary[variable] = self.unary[variable][kept]
        for other, table in self.pairs[variable].items():
            self._set(variable, other, table[kept])

    def cost_at(self, places: dict[int, int]) -> float:
        """The cost when each variable has the value at this place among its `values`."""
        cost = self.constant
        for a, place in places.items():
            cost += self.unary[a][place] + sum(t[place, places[b]] for b, t in self.pairs[a].items() if a < b)
        return float(cost)

    def completed(self, assignment: Assignment) -> Assignment:
        """With the best values of the eliminated variables added."""
        whole = dict(assignment)
        for step in reversed(self.eliminated):
            at = tuple(np.searchsorted(values, whole[each]) for each, values in zip(step.neighbours, step.values))
            whole[step.variable] = int(step.best[at])
        return whole

    def eliminate(self, clock: Clock) -> None:
        """Takes out each variable that has one value, or at most two neighbours, cheapest first.

        This is dynamic programming: a tree vanishes altogether, and so does any series-parallel network.
        """
        waiting = [(work, v) for v in self.values if (work := self._work(v)) <= _MOST_WORK]
        heapq.heapify(waiting)
        while waiting:
            work, variable = heapq.heappop(waiting)
            if variable not in self.values or work != self._work(variable):
                continue
            neighbours = list(self.pairs[variable])
            if len(neighbours) > 1 and clock.is_over:
                continue
            self._eliminate(variable)
            for other in neighbours:
                if (work := self._work(other)) <= _MOST_WORK:
                    heapq.heappush(waiting, (work, other))

    def _work(self, variable: int) -> float:
        size = len(self.values[variable])
        if size == 1:
            return 0
        if len(self.pairs[variable]) > 2:
            return np.inf
        for other in self.pairs[variable]:
            size *= len(self.values[other])
        return size

    def _eliminate(self, variable: int) -> None:
        values = self.values.pop(variable)
        own = self.unary.pop(variable)
        tables = self.pairs.pop(variable)
        for other in tables:
            del self.pairs[other][variable]
        neighbours = list(tables) if len(values) > 1 else []
        best: Index
        if not neighbours:
            best = np.array(own.argmin())
            self.constant += float(own[best])
            for other, table in tables.items():
                self.unary[other] = self.unary[other] + table[best]
        elif len(neighbours) == 1:
            total = own[:, None] + tables[neighbours[0]]
            best = total.argmin(axis=0)
            self.unary[neighbours[0]] = self.unary[neighbours[0]] + total.min(axis=0)
        else:
            a, b = neighbours
            least, best = _min_plus_product((own[:, None] + tables[a]).T, tables[b])
            self.add_costs(a, b, least)
        taken = values.astype(np.int16)[best]  # these tables are kept until the end
        self.eliminated.append(Elimination(variable, neighbours, [self.values[each] for each in neighbours], taken))

    def _set(self, a: int, b: int, table: Values) -> None:
        self.pairs[a][b] = table
        self.pairs[b][a] = table.T


def _min_plus_product(left: Values, right: Values) -> tuple[Values, Index]:
    """For each i and j, the least left[i, k] + right[k, j], and the k that gives it."""
    columns = np.ascontiguousarray(right.T)
    least = np.empty((len(left), len(columns)))
    best = np.empty(least.shape, dtype=int)
    for i, row in enumerate(left):
        sums = columns + row
        best[i] = sums.argmin(axis=1)
        least[i] = sums[np.arange(len(sums)), best[i]]
    return least, best
