"""The moves of the local search. Each kind gives those that it has for one supply, or for one other integer variable.

Simplex sets the quantities after each. So dropping a run merges it with its neighbours, and adding one splits them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from dss.algebra.labels import Kind
from dss.search.fix_and_round.loading import entries
from dss.search.improvement.fixed_program import Move
from dss.search.improvement.schedule import Schedule, Starts

_FARTHEST = 8  # periods that a batch is moved to find a free vessel
_NEAREST = 2  # rivals that a run is swapped with


def drop_or_add(schedule: Schedule, supply: int, rivals: list[int]) -> Iterator[Move]:
    supplies = schedule.supplies
    if schedule.size(supply):
        yield schedule.move({supply: 0})
    else:
        lot = supplies.limits.lot.item(supply)
        yield schedule.move({supply: math.ceil(supplies.limits.least.item(supply) / lot - 1e-9) if lot else 1})


def shift(schedule: Schedule, supply: int, rivals: list[int]) -> Iterator[Move]:
    """To the period before or after, or to another source. A lot that is there already takes it in."""
    if size := schedule.size(supply):
        network = schedule.supplies.network
        others = schedule.supplies.sources_of_place[network.node.item(supply) // network.periods]
        targets = [schedule.shifted(supply, by) for by in (-1, 1)] + [
            schedule.shifted(supply, 0, each) for each in others
        ]
        for target in targets:
            if target >= 0 and target != supply:
                yield schedule.move(_transferred(schedule, supply, target, size))


def merge_or_split_lots(schedule: Schedule, supply: int, rivals: list[int]) -> Iterator[Move]:
    """Where lots are counted: all of them join the last start, or half of them, or one, go elsewhere."""
    if schedule.supplies.counts.item(supply) < 0 or not (size := schedule.size(supply)):
        return
    earlier = (schedule.shifted(supply, -by) for by in range(1, _FARTHEST))
    if (last := next((each for each in earlier if each >= 0 and schedule.size(each)), -1)) >= 0:
        yield schedule.move(_transferred(schedule, supply, last, size))
    if size > 1:
        for by, part in ((-1, 1), (1, 1), (2, size // 2)):
            if (target := schedule.shifted(supply, by)) >= 0:
                yield schedule.move(_transferred(schedule, supply, target, part))
        yield schedule.move({supply: size - 1})
    yield schedule.move({supply: size + 1})


def swap(schedule: Schedule, supply: int, rivals: list[int]) -> Iterator[Move]:
    """With one of the next runs on its facility: this one then ends when that did, and that starts when this did."""
    if not (size := schedule.size(supply)):
        return
    columns = schedule.supplies.columns
    node = schedule.supplies.network.node
    periods = schedule.supplies.network.periods
    start = columns.period.item(supply)
    later = [each for each in rivals if 0 < columns.period.item(each) - start <= _FARTHEST and schedule.size(each)]
    for rival in sorted(later, key=columns.period.item)[:_NEAREST]:
        own = schedule.shifted(supply, node.item(rival) % periods - node.item(supply) % periods)
        other = schedule.shifted(rival, start - columns.period.item(rival))
        if own >= 0 and other >= 0 and own != rival and not schedule.size(own) and not schedule.size(other):
            yield schedule.move({supply: 0, rival: 0, own: size, other: schedule.size(rival)})


def relocate_batch(schedule: Schedule, supply: int, rivals: list[int]) -> Iterator[Move]:
    """A batch goes to any vessel, a few periods away. One that is not run takes the place of those in its way."""
    supplies = schedule.supplies
    if (setup := supplies.setup.item(supply)) < 0 or supplies.columns.kind.item(setup) != Kind.BATCH:
        return
    if size := schedule.size(supply):
        for source in supplies.sources_of_place[supplies.network.node.item(supply) // supplies.network.periods]:
            for by in range(-_FARTHEST, _FARTHEST + 1):
                if (target := schedule.shifted(supply, by, source)) >= 0 and not schedule.size(target):
                    yield schedule.move({supply: 0, target: size})
    else:
        own = _busy(schedule, supply)
        in_the_way = [each for each in rivals if schedule.size(each) and set(own) & set(_busy(schedule, each))]
        if in_the_way:
            yield schedule.move(dict.fromkeys(in_the_way, 0.0) | {supply: 1})


def move_shared(schedule: Schedule, indicator: int) -> Iterator[Move]:
    """A visit or a joint order is dropped or added; or it goes to another period, with all that it allows."""
    supplies = schedule.supplies
    value = schedule.values.item(indicator)
    if not value:
        yield {indicator: 1}
        return
    users = [user for user, _ in entries(supplies.users, indicator) if schedule.size(user)]
    yield schedule.move(dict.fromkeys(users, 0.0), {indicator: 0})
    for by in (-1, 1, -2, -3) if users else ():
        starts: Starts = {}
        for user in users:
            if (target := schedule.shifted(user, by)) >= 0:
                starts |= _transferred(schedule, user, target, schedule.size(user))
        yield schedule.move(dict.fromkeys(users, 0.0) | starts, {indicator: 0})


def step(schedule: Schedule, variable: int) -> Iterator[Move]:
    """Any other integer variable goes up or down by one."""
    value = schedule.values.item(variable)
    yield from ({variable: value + by} for by in (-1, 1))


SUPPLY_MOVES: list[Callable[[Schedule, int, list[int]], Iterator[Move]]] = [
    drop_or_add,
    shift,
    merge_or_split_lots,
    swap,
    relocate_batch,
]


def _transferred(schedule: Schedule, supply: int, target: int, part: float) -> Starts:
    is_counted = schedule.supplies.counts.item(target) >= 0
    return {supply: schedule.size(supply) - part, target: schedule.size(target) + part if is_counted else 1}


def _busy(schedule: Schedule, supply: int) -> range:
    start = schedule.supplies.columns.period.item(supply)
    network = schedule.supplies.network
    return range(start, max(start + 1, network.node.item(supply) % network.periods))
