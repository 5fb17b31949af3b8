"""List scheduling, for vessels that cannot make all that is wanted.

MRP goes level by level, and fills the first vessels with goods that the last ones have no time to finish. Here one job
after another is scheduled through all its steps, as early as it can be. A job that cannot be finished is left out.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dss.algebra.labels import Kind
from dss.arrays import Values
from dss.search.fix_and_round.loading import Inventory, Limits, Load, entries
from dss.search.structure.supply_network import SupplyNetwork
from dss.solver.options import Clock

_NOISE = 1e-6
_SMALL_REMAINDER = 0.1  # no further batch is started for less than this share of what is wanted
_LEAST_FILL = 0.7  # a batch waits until there are inputs for this share of it


@dataclass(frozen=True)
class Job:
    """So much of a product, wanted by the period `due`. `margin` is that of one unit."""

    place: int
    due: int
    quantity: float
    margin: float


def priority_lists(jobs: list[Job]) -> list[list[Job]]:
    """The highest margin first, and the earliest due first."""
    return [sorted(jobs, key=lambda job: (-job.margin, job.due)), sorted(jobs, key=lambda job: (job.due, -job.margin))]


class ListScheduler:
    """Schedules jobs in the order of a list."""

    def __init__(self, network: SupplyNetwork, limits: Limits) -> None:
        self._network = network
        self._limits = limits
        self._unit_cost = network.unit_costs(network.matrix.cost)
        kept = np.flatnonzero(network.without_circles(self._unit_cost)).tolist()
        self._load = Load(limits, limits.room)
        self._inventory = Inventory(network)
        self._largest = {source: self._load.most(network.typical.item(source)) for source in kept}
        cheapest_first = sorted(kept, key=lambda source: (self._unit_cost[source], -self._largest[source]))
        self._sources = network.by_place(cheapest_first)

    def jobs(self, batches: float) -> list[Job]:
        """Each product's demand, cut into jobs of so many of its largest batches."""
        network = self._network
        demand, price = self._demand
        jobs = []
        for place in np.flatnonzero(demand.sum(axis=1) > _NOISE).tolist():
            if not (sources := self._sources[place]):
                continue
            wanted = demand[place].cumsum()
            largest = max(self._largest[each] * network.output[network.typical[each]] for each in sources)
            size = min(max(batches * largest, wanted[-1] / network.periods), wanted[-1])
            margin = price[place] - self._unit_cost[sources[0]]
            for made in np.arange(0, wanted[-1] - _NOISE, size).tolist():
                due = int(np.searchsorted(wanted, made + _NOISE))
                jobs.append(Job(place, due, min(size, wanted[-1] - made), margin))
        return jobs

    def decisions(self, jobs: list[Job], clock: Clock) -> Values:
        """The batches and setups, and NaN for all else."""
        columns = self._network.matrix.columns
        self._load = Load(self._limits, self._limits.room)
        self._inventory = Inventory(self._network)
        for job in jobs:
            if clock.is_over:
                break
            before = self._load.copy(), self._inventory.copy()
            if self._supply(job.place, job.quantity, set()):
                self._inventory.reserve(job.place, job.quantity)
            else:
                self._load, self._inventory = before
        decided = np.where(columns.of_kind(Kind.BATCH, Kind.SETUP), columns.lower, np.nan)
        decided[list(self._load.is_on)] = 1
        return decided

    @cached_property
    def _demand(self) -> tuple[Values, Values]:
        """What may be sold from each place in each period, and the best price there."""
        network = self._network
        columns = network.matrix.columns
        is_sale = columns.of_kind(Kind.SALE)
        amount = np.where(is_sale & (network.node < 0) & np.isfinite(columns.upper), columns.upper - columns.lower, 0)
        takes = -network.flows.minimum(0)
        demand = (amount @ takes).reshape(network.places, network.periods)
        ordered = (-network.given(columns.lower)).clip(0)
        for pool, sources in self._sources.items():
            if sources and is_sale[network.typical[sources[0]]]:
                for place, per_unit in entries(network.inputs, sources[0]):
                    demand[place] += per_unit * ordered[pool]
        taken = takes.tocoo()
        price = np.zeros(network.places)
        np.maximum.at(price, taken.col // network.periods, -network.matrix.cost[taken.row] * is_sale[taken.row])
        return demand, price

    def _supply(self, place: int, quantity: float, waiting: set[int]) -> bool:
        """Schedules what is missing of it, inputs first. `waiting` are the places that wait for it."""
        network = self._network
        if (missing := quantity - self._inventory.free(place)) <= _NOISE:
            return True
        if place in waiting or not self._sources[place]:
            return False
        source = self._sources[place][0]
        typical = network.typical[source]
        missing = max(missing, self._limits.least[typical] * network.output[typical])
        for each, per_unit in entries(network.inputs, source):
            if not self._supply(each, per_unit * missing, waiting | {place}):
                return False
        return self._place(place, missing)

    def _place(self, place: int, wanted: float) -> bool:
        """Schedules it as early as there are room and inputs. False if less than half of it finds room."""
        network = self._network
        limits = self._limits
        left = wanted
        for period in range(network.periods):
            for source in self._sources[place]:
                if (variable := network.arriving.item(source, period)) < 0:
                    continue
                output = network.output.item(variable)
                least = max(limits.least.item(variable), _NOISE)
                is_batch = limits.needs.indptr.item(variable + 1) > limits.needs.indptr.item(variable)
                full = min(max(left / output, least), self._largest[source])
                if (room := self._load.most(variable)) < least:
                    continue
                amount = min(full, room, self._inventory.most(variable))
                if amount < least or not math.isfinite(amount) or (is_batch and amount < _LEAST_FILL * full):
                    continue
                self._load.place(variable, amount)
                self._inventory.book(variable, amount)
                left -= amount * output
                if left <= _NOISE or (is_batch and left <= _SMALL_REMAINDER * wanted):
                    return True
        return left <= wanted / 2
