"""The first period in which each material can be at each site, were there no limit but time and closed doors."""

from __future__ import annotations

import numpy as np

from dss.arrays import Numbers
from dss.database.snapshot import Row
from dss.inputs.flows import Flow, Flows, receipt_periods
from dss.inputs.loops import Loops
from dss.inputs.timing import activity_starts, arc_starts
from dss.inputs.values import Array, Inputs, Rows, places

_LONGEST_CHAIN = 300


class Reach:
    """The `first` period of each site and material. Periods count from 0; infinity is never."""

    def __init__(self, inputs: Inputs, loops: Loops | None = None) -> None:
        self.inputs = inputs
        self._flows = Flows(inputs)
        self._position: dict[Row, int] = {}
        self._period = np.arange(inputs.periods)
        activities = inputs["activities"]
        facilities = inputs["facilities"]
        has_capacity = (facilities["max_capacity"] > 0) | ~np.isnan(facilities["vendor_cost"])
        self.has_capacity = has_capacity[activities.rows_in(facilities)] | np.isinf(activities["rate"])
        self._from_loops: list[int] = []
        self.first = self._spread()
        loops = loops or Loops(inputs)
        # Within a period, a loop can lend itself what it needs: first what never comes, then what comes later.
        for earliest in (np.inf, 1):
            lacking = {pair for pair, number in self._position.items() if self.first[number] >= earliest}
            if lacking and (supplied := loops.self_supplied(lacking)):
                self._from_loops += [self._position[pair] for pair in supplied]
                self.first = self._spread()

    def first_of(self, rows: Rows) -> Array:
        return np.append(self.first, np.inf)[places(rows.tuples("site", "material"), self._position)]

    def _numbered(self, flow: Flow) -> Array:
        return np.array([self._position.setdefault(place, len(self._position)) for place in flow.places], dtype=int)

    def _end(self, ready: Array, allowed: Array, delay: Numbers) -> Array:
        """The earliest end of what may start once it is `ready`."""
        return np.where(allowed & (self._period >= ready[:, None]), self._period + delay, np.inf).min(axis=1)

    def _sources(self) -> list[tuple[Array, Array]]:
        """The places and first periods of what needs no other goods."""
        bought = self._flows.bought
        opening = self._flows.opening_stock
        received = self._flows.received
        return [
            (self._numbered(bought), self._end(np.zeros(len(bought.rows)), bought.rows["max_qty"] > 0, bought.delay)),
            (self._numbered(opening), np.where(opening.rows["initial_qty"][:, 0] > 0, 0, np.inf)),
            (self._numbered(received), receipt_periods(received.rows)[:, 0]),
        ]

    def _spread(self) -> Array:
        inputs = self.inputs
        flows = self._flows
        activities = inputs["activities"]
        sources = self._sources()
        moves = [
            (self._numbered(takes), self._numbered(gives), may_start & (gives.rows["max_qty"] > 0), gives.delay)
            for takes, gives, may_start in (
                (flows.converted_from, flows.converted_to, np.array(True)),
                (flows.shipped, flows.arrived, arc_starts(inputs)),
            )
        ]
        taken, given, mixed = map(self._numbered, (flows.used, flows.made, flows.blended))
        taker, giver, mixer = (flow.step_rows for flow in (flows.used, flows.made, flows.blended))
        may_give = (activity_starts(inputs) & (activities["max_qty"] > 0) & self.has_capacity)[giver]
        needed = np.all(np.asarray(flows.used.factor) > 0, axis=1)

        first = np.full(len(self._position), np.inf)
        first[self._from_loops] = 0
        for target, period in sources:
            np.minimum.at(first, target, np.where(period < inputs.periods, period, np.inf))
        for _ in range(_LONGEST_CHAIN):
            before = first.copy()
            ready = np.zeros(len(activities))
            ready[mixer] = np.inf
            np.minimum.at(ready, mixer, first[mixed])
            np.maximum.at(ready, taker[needed], first[taken[needed]])
            np.minimum.at(first, given, self._end(ready[giver], may_give, flows.made.delay))
            for source, target, allowed, delay in moves:
                np.minimum.at(first, target, self._end(first[source], allowed, delay))
            if np.array_equal(first, before):
                return first
        return np.zeros(len(first))  # too long to follow, so nothing is claimed
