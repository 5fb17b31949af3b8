"""The guaranteed-service model of Graves and Willems, on any network of stages without circles.

minimise    sum over stages j of cost[j] x sqrt(max(0, W[j] + days[j] - S[j]))
W[j] >= S[i]                      for each input i of j
0 <= S[j] <= service_days[j]      in whole days
S[j] >= W[j] + days[j]            where j cannot hold stock
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dss.arrays import Values
from dss.solver.options import Clock
from dss.studies.safety_stock.branch_and_bound import minimize
from dss.studies.safety_stock.cost_network import Assignment, CostNetwork


@dataclass(frozen=True)
class Stage:
    """A place where goods may wait. In a list of stages, its `inputs` are places in the list before its own."""

    inputs: tuple[int, ...]
    days: int
    cost: float  # of the stock that covers one day
    service_days: int | None = None  # the most that its own customers will wait
    can_hold: bool = True


def waits(stages: Sequence[Stage], quoted: Sequence[int]) -> list[int]:
    """Each stage's W, if they quote these S."""
    return [_wait(stage, quoted) for stage in stages]


def covered_days(stages: Sequence[Stage], quoted: Sequence[int]) -> list[int]:
    """Each stage's net replenishment time: the days of demand that its stock has to cover."""
    return [max(0, _wait(stage, quoted) + stage.days - own) for stage, own in zip(stages, quoted)]


def total_cost(stages: Sequence[Stage], quoted: Sequence[int]) -> float:
    return sum(stage.cost * math.sqrt(days) for stage, days in zip(stages, covered_days(stages, quoted)))


def shortest_quotes(stages: Sequence[Stage]) -> list[int]:
    """With stock at every stage that can hold any. If one of these is over its `service_days`, nothing is feasible."""
    quoted: list[int] = []
    for stage in stages:
        quoted.append(0 if stage.can_hold else _wait(stage, quoted) + stage.days)
    return quoted


def longest_quotes(stages: Sequence[Stage]) -> list[int]:
    """With stock only at the last stages that can hold any."""
    allowed = [math.inf if stage.service_days is None else stage.service_days for stage in stages]
    for place, stage in reversed(list(enumerate(stages))):
        for source in () if stage.can_hold else stage.inputs:
            allowed[source] = min(allowed[source], allowed[place] - stage.days)
    quoted: list[int] = []
    for stage, most in zip(stages, allowed):
        quoted.append(int(min(most, _wait(stage, quoted) + stage.days)))
    return quoted


def best_quotes(stages: Sequence[Stage], clock: Clock) -> tuple[list[int], float]:
    """The cheapest S that is found, and a bound on the cost of any."""
    longest = longest_quotes(stages)
    simple = min(shortest_quotes(stages), longest, key=lambda quoted: total_cost(stages, quoted))
    network, start = _cost_network(stages, longest, simple)
    found = minimize(network, start, clock)
    quoted = _without_needless_stock(stages, [found.assignment[place] for place in range(len(stages))], longest)
    return quoted, min(float(found.bound), total_cost(stages, quoted))


def _wait(stage: Stage, quoted: Sequence[int]) -> int:
    return max((quoted[source] for source in stage.inputs), default=0)


def _cost_network(stages: Sequence[Stage], longest: list[int], quoted: list[int]) -> tuple[CostNetwork, Assignment]:
    """Its first variables are the stages' S. Also returns all variables' values where the stages quote `quoted`.

    Stages with the same inputs share their W, and inputs that go to the same stages are first joined in their own
    maximum. That turns most of a real bill of materials into a tree.
    """
    network = CostNetwork()
    start = {network.add_variable(most): own for most, own in zip(longest, quoted)}
    maxima: dict[frozenset[int], int] = {}

    def maximum(variables: frozenset[int]) -> int:
        if len(variables) == 1:
            return min(variables)
        if variables not in maxima:
            largest = max((len(network.values[each]) - 1 for each in variables), default=0)
            maxima[variables] = new = network.add_variable(largest)
            start[new] = max((start[each] for each in variables), default=0)
            for each in sorted(variables):
                slack = _differences(network, new, each)
                network.add_costs(new, each, _by_difference(np.where(slack < 0, np.inf, 0), network, each))
        return maxima[variables]

    users: dict[int, set[frozenset[int]]] = defaultdict(set)
    for stage in stages:
        for source in stage.inputs:
            users[source].add(frozenset(stage.inputs))
    twins: dict[frozenset[frozenset[int]], list[int]] = defaultdict(list)
    for source, own in users.items():
        twins[frozenset(own)].append(source)
    joined: dict[int, int] = {}
    for group in twins.values():
        joined |= dict.fromkeys(group, maximum(frozenset(group)))
    for place, stage in enumerate(stages):
        wait = maximum(frozenset(joined[source] for source in stage.inputs))
        covered = np.maximum(_differences(network, wait, place) + stage.days, 0)
        costs = stage.cost * np.sqrt(covered) if stage.can_hold else np.where(covered > 0, np.inf, 0)
        network.add_costs(wait, place, _by_difference(costs, network, place))
    return network, start


def _differences(network: CostNetwork, a: int, b: int) -> Values:
    """All that a - b can be, in rising order."""
    return np.arange(1.0 - len(network.values[b]), len(network.values[a]))


def _by_difference(costs: Values, network: CostNetwork, b: int) -> Values:
    """The table over a and b of `costs` for each of their `_differences`. It is a view, and takes no memory."""
    return sliding_window_view(costs, len(network.values[b]))[:, ::-1]


def _without_needless_stock(stages: Sequence[Stage], quoted: list[int], longest: list[int]) -> list[int]:
    """Each stage quotes as long as its users wait anyway, but no longer than it takes. This matters among ties."""
    allowed = list(longest)
    for stage, wait in zip(stages, waits(stages, quoted)):
        for source in stage.inputs:
            allowed[source] = min(allowed[source], wait)
    tidy: list[int] = []
    for stage, most in zip(stages, allowed):
        tidy.append(min(most, _wait(stage, tidy) + stage.days))
    return tidy
