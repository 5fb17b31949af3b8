"""Loops of conversions, activities and arcs that need nothing from outside.

A step takes and gives materials at sites. A set of steps feeds itself if, run in some proportions x >= 0, it gives at
least as much of everything as it takes; a linear program finds such x. Most data has no candidates, and needs none.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from dss.database.snapshot import Row
from dss.inputs.flows import STEPS, Flow, Flows
from dss.inputs.values import Array, Inputs

_KINDS = ("activities", "conversions", "arcs", "blend_inputs")  # steps are numbered through these tables' rows
_MOST_LOOPS = 10
_MOST_PERIODS = 60
_NOISE = 1e-9


@dataclass(frozen=True)
class GainingLoop:
    """A loop that gives back `ratio` for each unit that it takes at `place`; infinity if it takes none there."""

    steps: list[tuple[str, dict[str, Any]]]  # each one's table and key, in their order
    place: Row
    ratio: float
    periods: list[int]  # from 1


@dataclass
class _Moves:
    """What steps give (above 0) or take (below 0) of each good, a material at a site."""

    step: Array
    good: Array
    amount: Array

    def __getitem__(self, keep: Array) -> _Moves:
        return _Moves(self.step[keep], self.good[keep], self.amount[keep])

    def on_loops(self) -> Array:
        """Which flows belong to steps that get all they take from such steps, and give something to one."""
        takes = self.amount < 0
        kept = np.ones(len(self.step), dtype=bool)
        while True:
            unfed = takes & ~np.isin(self.good, self.good[kept & ~takes], kind="table")
            feeds = ~takes & np.isin(self.good, self.good[kept & takes], kind="table")
            steps = np.setdiff1d(np.intersect1d(self.step[kept & takes], self.step[kept & feeds]), self.step[unfed])
            before = kept
            kept = np.isin(self.step, steps, kind="table")
            if kept.sum() == before.sum():
                return kept

    def totals(self, runs: Array) -> tuple[Array, Array]:
        """By good: what is given, and what is taken, if each flow's step is run so often."""
        moved = self.amount * runs
        return np.bincount(self.good, np.maximum(moved, 0)), np.bincount(self.good, np.maximum(-moved, 0))


class Loops:
    """The loops of one scenario."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._flows = Flows(inputs)
        self._first = dict(zip(_KINDS, np.cumsum([0, *(len(inputs[kind]) for kind in _KINDS)]).tolist()))
        self._goods: dict[tuple[Any, ...], int] = {}
        self._parts = list(self._all_moves())
        step, good = (np.concatenate([part[place] for part in self._parts]) for place in (0, 1))
        # Each flow in its most fruitful period.
        best = np.concatenate([np.where(may, amount, -np.inf).max(axis=1) for _, _, amount, may in self._parts])
        self._best = _Moves(step, good, best)
        self._exists = np.isfinite(best) & (best != 0)

    def self_supplied(self, lacking: Collection[tuple[str, str]]) -> list[tuple[str, str]]:
        """Those of these sites and materials that a loop can have with no supply, given all else that it takes."""
        is_lacking = np.array([len(good) > 2 or good in lacking for good in self._goods], dtype=bool)
        delays = [np.asarray(flow.delay) for flow in (self._flows.made, self._flows.arrived)]
        at_once = np.ones(len(self._exists), dtype=bool)
        at_once[: sum(map(len, delays))] = np.concatenate([(delay == 0).any(axis=1) for delay in delays])
        flows = self._best[self._exists & at_once & is_lacking[self._best.good]]
        flows = flows[flows.on_loops()]
        if not self._may_gain(flows):
            return []
        is_activity = flows.step < self._first["conversions"]
        runs = _most(flows, np.where(is_activity, np.abs(flows.amount), 0) + flows.amount, one_loop=False)
        given, taken = flows.totals(runs)
        supplied = {*np.flatnonzero(given > taken * (1 + _NOISE)), *flows.good[is_activity & (runs > 0)]}
        return [good for good, number in self._goods.items() if number in supplied and len(good) == 2]

    def gaining(self) -> Iterator[GainingLoop]:
        """The loops that give more than they take."""
        candidates = np.flatnonzero(self._exists)[self._best[self._exists].on_loops()]
        if not any(self._gaining(self._best[candidates])):
            return
        amounts = self._by_period(candidates)
        alike: dict[bytes, list[int]] = {}
        for period in range(self._inputs.periods):
            alike.setdefault(amounts[:, period].tobytes(), []).append(period)
        found: dict[tuple[int, ...], tuple[tuple[Row, float], list[int]]] = {}
        for periods in list(alike.values())[:_MOST_PERIODS]:
            flows = _Moves(self._best.step[candidates], self._best.good[candidates], amounts[:, periods[0]])
            for steps, gain in self._gaining(flows[flows.amount != 0]):
                found.setdefault(steps, (gain, []))[1].extend(period + 1 for period in periods)
        for steps, (gain, periods) in found.items():
            yield GainingLoop([self._row(step) for step in steps], *gain, periods)

    def _gaining(self, flows: _Moves) -> Iterator[tuple[tuple[int, ...], tuple[Row, float]]]:
        """Each loop's steps in their order, and the place and ratio of its gain."""
        names = list(self._goods)
        is_real = np.array([len(good) == 2 for good in names], dtype=bool)
        for _ in range(_MOST_LOOPS):
            flows = flows[flows.on_loops()]
            if not self._may_gain(flows):
                return
            runs = _most(flows, flows.amount * is_real[flows.good], one_loop=True)
            used = np.flatnonzero(runs > 0)[flows[runs > 0].on_loops()]
            loop = flows[used]
            given, taken = loop.totals(runs[used])
            gains = np.flatnonzero((given > taken * (1 + _NOISE)) & is_real[: len(given)])
            if not len(gains) or (given < taken * (1 - _NOISE)).any():
                return
            good = gains[taken[gains].argmax()]
            steps = _in_order(loop)
            if taken[good]:
                yield steps, (names[good], given[good] / taken[good])
            elif len(steps) > 1:  # one activity that only borrows a tool is a source, like one with no inputs
                yield steps, (names[good], np.inf)
            flows = flows[~np.isin(flows.step, [step for step in steps if step < self._first["arcs"]])]

    def _may_gain(self, flows: _Moves) -> bool:
        is_conversion = (flows.step >= self._first["conversions"]) & (flows.step < self._first["arcs"])
        return bool((flows.step < self._first["conversions"]).any() or (flows.amount[is_conversion] > 1).any())

    def _row(self, step: int) -> tuple[str, dict[str, Any]]:
        kind = next(kind for kind in reversed(_KINDS) if step >= self._first[kind])
        return kind, self._inputs[kind].key(step - self._first[kind])

    def _by_period(self, flows: Array) -> Array:
        pieces = []
        start = 0
        for step, _, amount, may in self._parts:
            own = flows[(flows >= start) & (flows < start + len(step))] - start
            pieces.append(np.broadcast_to(amount, may.shape)[own] * may[own])
            start += len(step)
        return np.concatenate(pieces)

    def _all_moves(self) -> Iterator[tuple[Array, Array, Any, Array]]:
        """Steps, goods, amounts by period, and where the step may run. What can take time comes first."""
        flows = self._flows
        for flow in (flows.made, flows.arrived, flows.shipped, flows.used, flows.converted_from, flows.converted_to):
            table = str(STEPS[flow.kind])
            may_run = self._inputs[table]["max_qty"][flow.step_rows] > 0
            amount = flow.factor if flow.gives else -1.0 * flow.factor
            yield self._first[table] + flow.step_rows, self._numbered(flow.places), amount, may_run
        yield from self._blend_moves(flows.blended)

    def _blend_moves(self, blended: Flow) -> Iterator[tuple[Array, Array, Any, Array]]:
        """A blend takes each min_share, and the rest as a mix: a good of its own, made of any uncapped ingredient."""
        mixes = blended.rows
        mixer = blended.step_rows
        runs = self._inputs["activities"]["max_qty"] > 0
        ingredient = self._numbered(blended.places)
        mix = self._numbered(mixes.tuples("site", "facility", "activity"))
        fixed = np.zeros(runs.shape)
        np.add.at(fixed, mixer, mixes["min_share"])
        blends, one = np.unique(mixer, return_index=True)
        yield mixer, ingredient, -mixes["min_share"], runs[mixer]
        yield blends, mix[one], np.minimum(fixed[blends] - 1, 0), runs[blends]
        mixing = self._first["blend_inputs"] + np.arange(len(mixes))
        is_free = mixes["max_share"] >= 1
        yield mixing, ingredient, -1.0, is_free
        yield mixing, mix, 1.0, is_free

    def _numbered(self, goods: list[Row]) -> Array:
        return np.array([self._goods.setdefault(good, len(self._goods)) for good in goods], dtype=int)


def _most(flows: _Moves, worth: Array, *, one_loop: bool) -> Array:
    """For each flow, its step's x in the self-feeding x of most worth. Summing to 1, a vertex is a single loop."""
    import highspy

    step, good = (np.unique(numbers, return_inverse=True)[1] for numbers in (flows.step, flows.good))
    steps = int(step.max()) + 1
    goods = int(good.max()) + 1
    cells, cell = np.unique(good * steps + step, return_inverse=True)
    highs = highspy.Highs()
    highs.silent()
    for name, value in {"solver": "simplex", "small_matrix_value": 1e-12, "time_limit": 5.0}.items():
        highs.setOptionValue(name, value)
    for name in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
        highs.setOptionValue(name, 1e-10)
    highs.addVars(steps, np.zeros(steps), np.ones(steps))
    highs.changeColsCost(steps, np.arange(steps), -np.bincount(step, worth))
    entries = np.searchsorted(cells // steps, np.arange(goods)), cells % steps, np.bincount(cell, flows.amount)
    highs.addRows(goods, np.zeros(goods), np.full(goods, np.inf), len(cells), *entries)
    if one_loop:
        highs.addRow(0, 1, steps, np.arange(steps), np.ones(steps))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return np.zeros(len(step))
    runs = np.array(highs.getSolution().col_value)
    return np.where(runs > 1e-13, runs, 0)[step]


def _in_order(loop: _Moves) -> tuple[int, ...]:
    """From the first step on, each followed by one that takes what it gives."""
    left = sorted(set(loop.step.tolist()))
    steps = [left.pop(0)]
    while left:
        given = loop.good[(loop.step == steps[-1]) & (loop.amount > 0)]
        takers = loop.step[np.isin(loop.good, given) & (loop.amount < 0)]
        steps.append(next((step for step in left if step in takers), left[0]))
        left.remove(steps[-1])
    return tuple(steps)
