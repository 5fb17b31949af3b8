"""The first period in which each material can be at each site, were there no limit but time and closed doors."""

from __future__ import annotations

import numpy as np

from dss.inputs.loops import Loops
from dss.inputs.timing import activity_starts, arc_starts
from dss.inputs.values import Array, Inputs, Rows, places

_LONGEST_CHAIN = 300


class Reach:
    """Periods count from 0; infinity is never."""

    def __init__(self, inputs: Inputs, loops: Loops | None = None) -> None:
        self.inputs, loops = inputs, loops or Loops(inputs)
        self._position: dict[tuple[str, str], int] = {}
        self._period = np.arange(inputs.periods)
        activities, facilities = inputs["activities"], inputs["facilities"]
        has_capacity = (facilities["max_capacity"] > 0) | ~np.isnan(facilities["vendor_cost"])
        self.has_capacity = has_capacity[activities.rows_in(facilities)]
        self._from_loops: list[int] = []
        self.first = self._spread()
        # Within a period, a loop can lend itself what it needs: first what never comes, then what comes later.
        for earliest in (np.inf, 1):
            lacking = {pair for pair, number in self._position.items() if self.first[number] >= earliest}
            if lacking and (supplied := loops.self_supplied(lacking)):
                self._from_loops += [self._position[pair] for pair in supplied]
                self.first = self._spread()

    def first_of(self, rows: Rows) -> Array:
        return np.append(self.first, np.inf)[places(rows.tuples("site", "material"), self._position)]

    def _number(self, table: str, site: str = "site", material: str = "material") -> Array:
        keys = self.inputs[table].tuples(site, material)
        return np.array([self._position.setdefault(key, len(self._position)) for key in keys], dtype=int)

    def _end(self, ready: Array, allowed: Array, takes: Array | int = 0) -> Array:
        """The earliest end of what may start once it is `ready`."""
        return np.where(allowed & (self._period >= ready[:, None]), self._period + takes, np.inf).min(axis=1)

    def _spread(self) -> Array:
        inputs, number = self.inputs, self._number
        purchases, receipts, conversions, arcs = (inputs[t] for t in ("purchases", "receipts", "conversions", "arcs"))
        activities, takes, gives, mixes = (
            inputs[t] for t in ("activities", "activity_inputs", "activity_outputs", "blend_inputs")
        )
        seeds = [
            (
                number("purchases"),
                self._end(np.zeros(len(purchases)), purchases["max_qty"] > 0, purchases["lead_time"]),
            ),
            (number("stocks"), np.where(inputs["stocks"]["initial_qty"][:, 0] > 0, 0, np.inf)),
            (number("receipts"), (receipts["period"] + receipts["delay"] - 1)[:, 0]),
        ]
        may_leave = arc_starts(inputs) & (arcs["max_qty"] > 0)
        moves: list[tuple[Array, Array, Array, Array | int]] = [
            (number("conversions"), number("conversions", material="to_material"), conversions["max_qty"] > 0, 0),
            (number("arcs", "origin"), number("arcs", "destination"), may_leave, arcs["lead_time"]),
        ]
        taken, given, mixed = number("activity_inputs"), number("activity_outputs"), number("blend_inputs")
        taker, giver, mixer = (rows.rows_in(activities) for rows in (takes, gives, mixes))
        may_give = (activity_starts(inputs) & (activities["max_qty"] > 0) & self.has_capacity)[giver]
        needed, delays = (takes["per_unit"] > 0).all(axis=1), inputs.output_delays()

        first = np.full(len(self._position), np.inf)
        first[self._from_loops] = 0
        for target, period in seeds:
            np.minimum.at(first, target, np.where(period < inputs.periods, period, np.inf))
        for _ in range(_LONGEST_CHAIN):
            before, ready = first.copy(), np.zeros(len(activities))
            ready[mixer] = np.inf
            np.minimum.at(ready, mixer, first[mixed])
            np.maximum.at(ready, taker[needed], first[taken[needed]])
            np.minimum.at(first, given, self._end(ready[giver], may_give, delays))
            for source, target, allowed, duration in moves:
                np.minimum.at(first, target, self._end(first[source], allowed, duration))
            if np.array_equal(first, before):
                return first
        return np.zeros(len(first))  # too long to follow, so nothing is claimed
