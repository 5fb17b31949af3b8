"""The ages of a solved plan. Goods that the model did not split by age are followed here, first in, first out."""

from __future__ import annotations

import graphlib
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dss.algebra.linear import Linear
from dss.arrays import Index
from dss.model.inventory.age_layers import YOUNG, Carrier, Layers
from dss.model.solution import NOISE, Solution

_TABLES = {"stocks": "result_ages", "arcs": "result_arc_ages"}

Goods = dict[int, float]  # by age


@dataclass(frozen=True, eq=False)
class Split:
    """What a stock or an arc carries, by age.

    Row i of `amount` is what row `row[i]` of the carrier takes from the layer `layer[i]`.
    """

    carrier: Carrier
    row: Index
    layer: Index
    amount: Linear


@dataclass
class _Move:
    """Goods that a stock or an arc takes along in one period."""

    origin: int
    destination: int
    takes: int
    quantity: float
    goods: Goods


def report_ages(solution: Solution, layers: Layers, splits: list[Split]) -> None:
    carried: list[dict[tuple[int, int], Goods]] = [defaultdict(lambda: defaultdict(float)) for _ in splits]
    moves: dict[int, list[_Move]] = defaultdict(list)
    for split, by_row in zip(splits, carried):
        carrier = split.carrier
        amounts = solution[split.amount]
        for part, t in np.argwhere(amounts > 0).tolist():
            row = int(split.row[part])
            age = int(layers.age[split.layer[part]])
            quantity = float(amounts[part, t])
            if age == YOUNG:
                origin, destination = int(carrier.origin[row]), int(carrier.destination[row])
                moves[t].append(_Move(origin, destination, int(carrier.takes[row, t]), quantity, by_row[row, t]))
            else:
                by_row[row, t][age] += quantity
    _follow_young_goods(solution, layers, moves)
    for split, by_row in zip(splits, carried):
        rows = split.carrier.rows
        records = [
            rows.key(row) | {"period": t + 1, "age": age, "quantity": quantity}
            for (row, t), goods in by_row.items()
            for age, quantity in goods.items()
        ]
        solution.by_record(_TABLES[rows.table.name], records)


def _follow_young_goods(solution: Solution, layers: Layers, moves: dict[int, list[_Move]]) -> None:
    """What is kept or shipped is the youngest there is, so that the oldest is used first."""
    there: dict[tuple[int, int], Goods] = defaultdict(lambda: defaultdict(float))
    given = layers.given
    fresh = solution[layers.fresh]
    place, period = np.nonzero(fresh > 0)
    for places, periods, ages, quantities in (
        (given.place, given.period, given.age, given.quantity),
        (place, period, np.zeros_like(place), fresh[place, period]),
    ):
        young = layers.is_young(places, ages, periods)
        for at, t, age, quantity in zip(*(each[young].tolist() for each in (places, periods, ages, quantities))):
            there[at, t][age] += quantity
    for t in sorted(moves):
        turn = _without_rounds([move for move in moves[t] if not move.takes])
        for move in sorted(moves[t], key=lambda move: turn.get(move.origin, -1)):
            for age, quantity in _take_youngest(there[move.origin, t], move.quantity).items():
                move.goods[age] += quantity
                there[move.destination, t + move.takes][age + move.takes] += quantity


def _without_rounds(at_once: list[_Move]) -> dict[int, int]:
    """Numbers the places so that goods arrive before they leave. What only goes round is taken out, as fresh."""
    while True:
        sorter = graphlib.TopologicalSorter[int]()
        lanes = {}
        for move in at_once:
            if move.quantity > 0:
                sorter.add(move.destination, move.origin)
                lanes[move.origin, move.destination] = move
        try:
            return {place: turn for turn, place in enumerate(sorter.static_order())}
        except graphlib.CycleError as error:
            around = [lanes[lane] for lane in pairwise(error.args[1])]
            least = min(move.quantity for move in around)
            for move in around:
                move.quantity -= least
                move.goods[0] += least


def _take_youngest(goods: Goods, quantity: float) -> Goods:
    taken: Goods = {}
    for age in sorted(goods):
        if quantity < NOISE:
            break
        taken[age] = min(goods[age], quantity)
        quantity -= taken[age]
        goods[age] -= taken[age]
        if goods[age] < NOISE:
            del goods[age]
    return taken
