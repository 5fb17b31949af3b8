"""Whole lots and whole units for a plan that has fractions of them, with no solver.

From the top level down, each supply's running total is rounded up, and its inputs are asked for what that adds. From
the bottom level up, each then gets as many whole lots as its inputs and the capacity allow. What it lacks, the next
supply of its place makes good.
"""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from dss.algebra.labels import Kind
from dss.arrays import Index, Values
from dss.search.fix_and_round.loading import Inventory, Limits, Load
from dss.search.structure.supply_network import SupplyNetwork

_NOISE = 1e-6


def whole_lots(network: SupplyNetwork, limits: Limits, values: Values, round_up_from: float) -> Values:
    """The plan's supplies, in whole lots where they have any. A smaller share than `round_up_from` is rounded down."""
    columns = network.matrix.columns
    level = network.level_of_variables
    is_supply = (network.node >= 0) & ~columns.of_kind(Kind.SALE)
    used = np.flatnonzero(is_supply & (values > _NOISE))
    used = used[np.argsort(network.node[used], kind="stable")]
    levels = [used[level[used] == each] for each in np.unique(level[used]).tolist()]

    wanted = values.copy()
    for supplies in levels:
        wanted[supplies] = _rounded_up(network, limits, values, wanted, supplies, round_up_from)

    others = np.where(is_supply | columns.of_kind(Kind.VISIT), 0.0, values - columns.lower)
    load = Load(limits, limits.room - others @ limits.use)
    load.is_on = set(np.flatnonzero(columns.integer & (values > 0.5)).tolist())
    inventory = Inventory(network)
    placed = np.where(is_supply, columns.lower, values)

    def top_up(variable: int, asked: float) -> None:
        lot = limits.lot.item(variable)
        before = placed.item(variable)
        amount = min(asked, before + min(load.most(variable), inventory.most(variable)))
        amount = math.floor(amount / lot + _NOISE) * lot if lot else amount
        if amount < max(limits.least.item(variable), before) - _NOISE:
            amount = math.ceil(before / lot - _NOISE) * lot if lot else before
        load.place(variable, amount - before)
        inventory.book(variable, amount - before)
        placed[variable] = amount

    for supplies in reversed(levels):
        in_time = supplies[np.argsort(columns.period[supplies], kind="stable")].tolist()
        for variable in in_time:  # first what the plan gave it, lest another's rounding take that away
            top_up(variable, min(wanted.item(variable), values.item(variable)))
        lacking: dict[int, float] = defaultdict(float)
        for variable in in_time:
            place = network.node.item(variable) // network.periods
            output = network.output.item(variable)
            asked = wanted.item(variable) + lacking[place] / output
            if asked > placed.item(variable) + _NOISE:
                top_up(variable, asked)
            lacking[place] = (asked - placed.item(variable)) * output
    return placed


def _rounded_up(
    network: SupplyNetwork, limits: Limits, values: Values, wanted: Values, supplies: Index, round_up_from: float
) -> Values:
    """Each supply keeps its place's stock at least as it was, until the next supply comes."""
    more_used = -((wanted - values) @ network.flows).reshape(network.places, network.periods).cumsum(axis=1).ravel()
    node = network.node[supplies]
    starts = np.union1d(node, np.arange(network.places) * network.periods)
    extra = np.maximum.reduceat(more_used, starts)[np.searchsorted(starts, node)]
    upper = network.matrix.columns.upper
    ahead: dict[int, float] = defaultdict(float)
    rounded = []
    for variable, place, more in zip(supplies.tolist(), (node // network.periods).tolist(), extra.tolist()):
        lot = limits.lot.item(variable)
        output = network.output.item(variable)
        amount = values.item(variable) + (more - ahead[place]) / output
        if amount > max(_NOISE, round_up_from * lot):
            least = limits.least.item(variable)
            if lot:
                amount = max(math.ceil(amount / lot - round_up_from), math.ceil(least / lot - _NOISE)) * lot
            amount = min(max(amount, least), upper.item(variable))
        else:
            amount = 0.0
        ahead[place] += (amount - values.item(variable)) * output
        rounded.append(amount)
    return np.array(rounded)
