"""The search against trying every placement."""

import itertools
import math
import random

import numpy as np
import pytest

from dss.solver.options import Clock
from dss.studies.safety_stock import branch_and_bound
from dss.studies.safety_stock.cost_network import CostNetwork
from dss.studies.safety_stock.guaranteed_service import Stage, best_quotes, total_cost

pytestmark = pytest.mark.slow


def placements(stages, quoted=(), cost=0.0):
    """Every allowed S that is no longer than the stage takes, with its cost."""
    if len(quoted) == len(stages):
        yield quoted, cost
        return
    stage = stages[len(quoted)]
    takes = max((quoted[source] for source in stage.inputs), default=0) + stage.days
    for own in range(0 if stage.can_hold else takes, takes + 1):
        if stage.service_days is None or own <= stage.service_days:
            yield from placements(stages, (*quoted, own), cost + stage.cost * math.sqrt(takes - own))


def random_stages(draw, count, most_days):
    stages = []
    for place in range(count):
        inputs = tuple(draw.sample(range(place), min(place, draw.randint(0, 3))))
        promise = draw.choice([None, None, 0, 1, 3]) if place < count - 2 else draw.randint(0, 2)
        cost = draw.choice([0, *[draw.uniform(1, 5 + 3 * place)] * 7])
        stages.append(Stage(inputs, draw.randint(0, most_days), cost, promise, promise == 0 or draw.random() < 0.85))
    return stages


def test_the_cheapest_placement_is_found_and_proved():
    checked = 0
    for seed in range(150):
        stages = random_stages(random.Random(seed), 8, 2)
        if costs := dict(placements(stages)):
            quoted, bound = best_quotes(stages, Clock())
            assert [costs[tuple(quoted)], bound] == pytest.approx([min(costs.values())] * 2), seed
            checked += 1
    assert checked > 100


def test_a_search_without_time_still_gives_a_placement_and_a_true_bound():
    stopped_early = 0
    for seed in range(40):
        stages = random_stages(random.Random(seed), 8, 2)
        if costs := dict(placements(stages)):
            quoted, bound = best_quotes(stages, Clock(0))
            assert total_cost(stages, quoted) == pytest.approx(costs[tuple(quoted)])
            assert bound <= min(costs.values()) + 1e-9
            stopped_early += bound < min(costs.values()) - 1e-9
    assert stopped_early


class Countdown(Clock):
    """Runs out after being asked so many times."""

    def __init__(self, times):
        super().__init__()
        self._times = times

    @property
    def is_over(self):
        self._times -= 1
        return self._times < 0


def test_tangled_cost_networks_need_branching_and_are_solved_exactly(monkeypatch):
    splits = []
    split = branch_and_bound._split
    monkeypatch.setattr(branch_and_bound, "_split", lambda node: splits.append(node) or split(node))
    for seed in range(25):
        draw = np.random.default_rng(seed)
        tables = {
            pair: draw.uniform(0, 9, (3, 3)) for pair in itertools.combinations(range(7), 2) if draw.random() < 0.9
        }
        for table in tables.values():
            table[draw.integers(1, 3), draw.integers(1, 3)] = np.inf

        def cost(values, tables=tables):
            return sum(table[values[a], values[b]] for (a, b), table in tables.items())

        least = min(map(cost, itertools.product(range(3), repeat=7)))
        for clock in (Countdown(3), Countdown(12), Clock()):
            network = CostNetwork()
            start = {network.add_variable(2): 0 for _ in range(7)}
            for (a, b), table in tables.items():
                network.add_costs(a, b, table)
            found = branch_and_bound.minimize(network, start, clock)
            assert found.bound - 1e-9 <= least <= cost(found.assignment) < np.inf
        assert [cost(found.assignment), found.bound] == pytest.approx([least, least])
    assert len(splits) > 10
