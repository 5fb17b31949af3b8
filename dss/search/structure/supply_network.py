"""The balances of a model as a network: which variables supply each place, from which others, and at which level.

A place is a material at a site, or the demand of a sale or a pool of orders. Level 0 supplies no other place.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dss.algebra.labels import Kind
from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.structure.terms import balance_terms

_DEEPEST = 60  # levels; past them, a circle is cut
_NO_SOURCE = 1e12  # the cost of a unit that nothing supplies


class SupplyNetwork:
    """The places of a model, and the sources that supply them.

    `flows` has what each variable gives to, or takes from, each node. A node is place x `periods` + period.

    A source is a series of variables whose main output goes to one place.
    """

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        columns = matrix.columns
        balances = matrix.balances
        names, place = np.unique(balances.place, return_inverse=True)
        self.places = len(names)
        self.periods = int(columns.period.max(initial=0)) + 1
        self.node_of_balance = place * self.periods + balances.period
        balance, variable, factor = balance_terms(matrix)
        node = self.node_of_balance[balance]
        self.flows = csr_array((factor, (variable, node)), shape=(len(columns), self.places * self.periods))

        supplies = columns.of_kind(Kind.PURCHASE, Kind.RUN, Kind.SHIPMENT, Kind.SALE)
        is_main = supplies[variable] & (factor > 0) & (balances.material[balance] == columns.material[variable])
        self.node = np.full(len(columns), -1)  # of each variable's main output
        self.node[variable[is_main]] = node[is_main]
        self.output = np.zeros(len(columns))
        self.output[variable[is_main]] = factor[is_main]

        supply = np.flatnonzero(self.node >= 0)
        _, first, source, counts = np.unique(
            columns.series[supply], return_index=True, return_inverse=True, return_counts=True
        )
        self.typical = supply[first + counts // 2]  # for each source, the variable of its middle period
        self.place_of_source = self.node[self.typical] // self.periods
        self.source = np.full(len(columns), -1)
        self.source[supply] = source
        self.arriving = np.full((len(first), self.periods), -1)
        self.arriving[source, self.node[supply] % self.periods] = supply

    @cached_property
    def inputs(self) -> csr_array:
        """What each source takes of each place, for one unit of its output."""
        entries = self.flows[self.typical].tocoo()
        takes = entries.data < 0
        source = entries.row[takes]
        amounts = -entries.data[takes] / self.output[self.typical][source]
        return csr_array(
            (amounts, (source, entries.col[takes] // self.periods)), shape=(len(self.typical), self.places)
        )

    def given(self, values: Values) -> Values:
        """By place and period: what is left over with these values, and below 0 what is missing."""
        balances = self.matrix.balances
        asked = self.matrix.rows.lower[balances.row] * balances.sign
        missing = np.bincount(self.node_of_balance, asked, self.places * self.periods)
        return (values @ self.flows - missing).reshape(self.places, self.periods)

    def unit_costs(self, cost: Values) -> Values:
        """For each source, the cost of a unit of its output if each input comes from its cheapest source."""
        own = cost[self.typical].clip(0) / self.output[self.typical]
        least = np.full(self.places, _NO_SOURCE)
        for _ in range(_DEEPEST):
            before = least.copy()
            np.minimum.at(least, self.place_of_source, own + self.inputs @ least)
            if np.allclose(before, least):
                break
        return own + self.inputs @ least

    def without_circles(self, preference: Values) -> Mask:
        """The sources that are kept. Of those that lie on a circle, only the preferred one of each place is."""
        entries = self.inputs.tocoo()
        output = self.place_of_source[entries.row]
        graph = csr_array((entries.data, (output, entries.col)), shape=(self.places, self.places))
        component = connected_components(graph, connection="strong")[1]
        on_circle = np.bincount(entries.row, component[output] == component[entries.col], len(preference)) > 0
        best = np.full(self.places, np.inf)
        np.minimum.at(best, self.place_of_source, preference)
        return ~on_circle | (preference <= best[self.place_of_source])

    def by_place(self, sources: Iterable[int]) -> dict[int, list[int]]:
        """These sources for each place, in the order given. A place that has none gives an empty list."""
        grouped: dict[int, list[int]] = defaultdict(list)
        for source in sources:
            grouped[self.place_of_source.item(source)].append(source)
        return grouped

    def levels(self, sources: Mask) -> Index:
        """Each place's low-level code: the longest chain of these sources that leads from it."""
        entries = self.inputs.tocoo()
        output = self.place_of_source[entries.row[sources[entries.row]]]
        taken = entries.col[sources[entries.row]]
        level = np.zeros(self.places, dtype=int)
        for _ in range(_DEEPEST):
            before = level.copy()
            np.maximum.at(level, taken, before[output] + 1)
            if np.array_equal(before, level):
                break
        return level

    @cached_property
    def level_of_variables(self) -> Index:
        """That of each supply's place, and of its indicators and its number of lots; 0 for any other variable."""
        matrix = self.matrix
        levels = self.levels(self.without_circles(self.unit_costs(matrix.cost)))
        level = np.where(self.node >= 0, np.append(levels, 0)[self.node // self.periods], 0)
        level[matrix.lots.count] = level[matrix.lots.quantity]
        np.maximum.at(level, matrix.big_m.indicator, level[matrix.big_m.quantity])
        return level
