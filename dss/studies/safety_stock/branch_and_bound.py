"""The least cost of a cost network, by depth-first branch and bound.

The bound comes from sequential tree-reweighted message passing (Kolmogorov, "Convergent Tree-Reweighted Message
Passing for Energy Minimization"). It moves costs between the tables without changing the cost of any assignment, so
the sum of each table's least entry is a bound. A value whose own cost lifts that bound to the incumbent's is ruled
out, which lets more variables be eliminated.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss import progress
from dss.solver.options import Clock
from dss.studies.safety_stock.cost_network import Assignment, CostNetwork

_TOLERANCE = 1e-9  # of the cost
_STALLED = 0.03  # a node branches once a round of messages closes less than this share of its gap


@dataclass(frozen=True)
class Minimum:
    """The best assignment that was found, and a `bound` that no cost is below."""

    assignment: Assignment
    bound: float


def minimize(network: CostNetwork, start: Assignment, clock: Clock) -> Minimum:
    """`start` is an assignment with a finite cost. Ctrl-C ends the search as the clock does."""
    network.eliminate(clock)
    searches = [_Search(network.part(group), start) for group in network.components()]
    try:
        # In turn, so that each component has a fair plan and bound whenever the time runs out.
        while (going := [search for search in searches if search.nodes]) and not clock.is_over:
            for search in going:
                search.step(clock)
            left = sum(search.cost - search.bound for search in searches)
            progress.show(f"searching; at most {left:,.0f} is left to gain")
    except KeyboardInterrupt:
        clock.root.interrupted = True
    best = {variable: value for search in searches for variable, value in search.best.items()}
    return Minimum(network.completed(best), network.constant + sum(search.bound for search in searches))


@dataclass
class _Node:
    """A network with some values ruled out, and a bound on its cost."""

    network: CostNetwork
    bound: float


class _Search:
    """The search of one connected network whose costs are 0 or more: its incumbent, and the nodes still open."""

    def __init__(self, network: CostNetwork, start: Assignment) -> None:
        self.best = {variable: start[variable] for variable in network.values}
        self.cost = network.cost_at({v: int(np.searchsorted(network.values[v], self.best[v])) for v in self.best})
        self.nodes = [_Node(network, 0.0)]
        self._closed = np.inf  # no assignment that was ruled out costs less

    @property
    def bound(self) -> float:
        return min(self.cost, self._closed, *(node.bound for node in self.nodes))

    @property
    def _cutoff(self) -> float:
        return self.cost * (1 - _TOLERANCE)

    def step(self, clock: Clock) -> None:
        """One round of messages at the deepest node, which is then closed, split, or left for another round."""
        node = self.nodes[-1]
        network = node.network
        before = node.bound
        network.eliminate(clock)
        order = sorted(network.values)
        if node.bound < self._cutoff and self._pass(node, order) and self._pass(node, order[::-1]):
            self._round(network, order)
        if node.bound >= self._cutoff or not order:
            self._closed = min(self._closed, node.bound)
            self.nodes.pop()
        elif node.bound - before < _STALLED * (self._cutoff - before):
            self.nodes[-1:] = _split(node)

    def _pass(self, node: _Node, order: list[int]) -> bool:
        """Each variable in turn gathers what it can from its pairs, and hands it on to those that come later.

        The pass ends with a least entry of 0 in every table, so the constant is then a bound. It is one on the way
        too, as no entry is ever below 0. Returns False if no assignment is left.
        """
        network = node.network
        done: set[int] = set()
        for variable in order:
            own = network.unary[variable]
            for table in network.pairs[variable].values():
                least = table.min(axis=1)
                own += least
                table -= np.where(np.isfinite(least), least, 0)[:, None]
            promising = network.constant + own < self._cutoff
            if not promising.all():
                self._closed = min(self._closed, network.constant + own[~promising].min())
                if not promising.any():
                    node.bound = np.inf
                    return False
                network.keep(variable, promising)
                own = network.unary[variable]
            network.constant += own.min()
            own -= own.min()
            done.add(variable)
            later = [table for other, table in network.pairs[variable].items() if other not in done]
            share = own / max(len(later), len(network.pairs[variable]) - len(later), 1)
            for table in later:
                table += share[:, None]
            np.maximum(own - len(later) * share, 0, out=own)
        node.bound = max(node.bound, network.constant)
        return True

    def _round(self, network: CostNetwork, order: list[int]) -> None:
        """Gives each variable in turn its best value beside those chosen before, and then beside all the others."""
        places: dict[int, int] = {}
        for variable in [*order, *order[::-1]]:
            costs = network.unary[variable].copy()
            for other, table in network.pairs[variable].items():
                costs += table[:, places[other]] if other in places else table.min(axis=1)
            places[variable] = int(costs.argmin())
        if (cost := network.cost_at(places)) < self.cost:
            self.best = network.completed({v: int(network.values[v][place]) for v, place in places.items()})
            self.cost = cost


def _split(node: _Node) -> list[_Node]:
    """Parts the values of the variable with the most neighbours between its two best. The better part comes last."""
    network = node.network
    open_variables = [variable for variable, values in network.values.items() if len(values) > 1]
    if not open_variables:
        return [node]
    variable = max(open_variables, key=lambda each: len(network.pairs[each]))
    costs = network.unary[variable] + sum(table.min(axis=1) for table in network.pairs[variable].values())
    best, second = np.argsort(costs, kind="stable")[:2]
    is_low = np.arange(len(costs)) <= (best + second) // 2
    parts = []
    for kept in (~is_low, is_low) if best < second else (is_low, ~is_low):
        parts.append(_Node(network.copy(), node.bound))
        parts[-1].network.keep(variable, kept)
    return parts
