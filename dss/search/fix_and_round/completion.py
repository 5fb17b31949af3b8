"""From some of the integer decisions to a plan: simplex sets the quantities, and the rest is rounded kind by kind.

The linear program has no big-M rows: an indicator that is off bounds its quantities at 0. A decision is not fixed, but
may be at most its target and is richly rewarded. So a target that cannot be met gives no dead end. It is lowered.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Protocol

import numpy as np

from dss.algebra.labels import SEQUENCE, Kind
from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.fix_and_round.loading import Limits
from dss.search.fix_and_round.lot_rounding import whole_lots
from dss.search.parameters import ConstructionParameters
from dss.search.structure.sequences import Line, Sequence
from dss.search.structure.supply_network import SupplyNetwork
from dss.search.structure.terms import implications, indicators
from dss.solver.feasibility_check import first_violation
from dss.solver.highs import Outcome
from dss.solver.options import Clock

_NOISE = 1e-6


class Program(Protocol):
    """A linear program that is solved again and again, with other bounds and costs."""

    work: float

    def solve(self, lower: Values, upper: Values, cost: Values, clock: Clock) -> Outcome: ...


class FixAndRound:
    """Completes partial decisions to a plan."""

    def __init__(
        self,
        network: SupplyNetwork,
        limits: Limits,
        lines: list[Line],
        program: Program,
        parameters: ConstructionParameters,
    ) -> None:
        self._parameters = parameters
        self._network = network
        self._limits = limits
        self._lines = lines
        self._program = program
        self._matrix = matrix = network.matrix
        columns = matrix.columns
        self._implications = implications(matrix)
        self._is_indicator = np.zeros(len(columns), dtype=bool)
        self._is_indicator[self._implications.indicator] = True
        self._is_sequence = columns.of_kind(*SEQUENCE) & bool(lines)
        self._indicator = indicators(matrix)
        self._most = _whole_maximums(matrix)
        self._solved = Outcome("stopped")
        self._reward = _dear(matrix)

    def complete(self, decided: Values, clock: Clock) -> Outcome | None:
        """`decided` is NaN where nothing is."""
        columns = self._matrix.columns
        self._clock = clock
        self._target = np.where(columns.integer & ~self._is_sequence, decided.round(), np.nan)
        self._target = self._target.clip(np.ceil(columns.lower - _NOISE), self._most)
        self._floor = columns.lower.astype(float)
        self._weight = np.ones(len(columns))
        self._sequences = np.where(self._is_sequence, decided, np.nan)
        self._sequence()
        if not self._settle():
            return None
        for stage, rule in self._stages():
            chosen = np.flatnonzero(stage & columns.integer & ~self._is_sequence & np.isnan(self._target))
            if len(chosen):
                assert self._solved.values is not None
                self._target[chosen] = rule(chosen, self._solved.values)
                self._sequence()
                if not self._holds_already() and not self._settle():
                    return None
        return self._solved

    def _stages(self) -> Iterator[tuple[Mask, Callable[[Index, Values], Values]]]:
        """What others follow from comes first."""
        columns = self._matrix.columns
        yield columns.of_kind(Kind.DESIGN), self._open_what_is_used
        yield columns.of_kind(Kind.DESIGN), self._nearest
        yield from ((stage, self._on_if_used) for stage in self._by_level(columns.of_kind(Kind.SETUP, Kind.BATCH)))
        yield self._is_indicator & ~columns.of_kind(Kind.TRIP), self._on_if_used
        yield columns.of_kind(Kind.CANCELLATION), self._up
        yield columns.of_kind(Kind.TRIP), self._on_if_used
        supplies = columns.of_kind(Kind.LOTS, Kind.PURCHASE, Kind.RUN, Kind.SHIPMENT)
        yield supplies, self._in_whole_lots
        yield columns.of_kind(Kind.SALE), self._down
        yield ~columns.of_kind(Kind.LOADS), self._nearest
        yield columns.of_kind(Kind.LOADS), self._up

    def _by_level(self, chosen: Mask) -> Iterator[Mask]:
        levels = self._network.level_of_variables
        for level in np.unique(levels[chosen]).tolist():
            yield chosen & (levels == level)

    def _nearest(self, chosen: Index, values: Values) -> Values:
        return values[chosen].round()

    def _up(self, chosen: Index, values: Values) -> Values:
        return np.ceil(values[chosen] - _NOISE)

    def _down(self, chosen: Index, values: Values) -> Values:
        return np.floor(values[chosen] + _NOISE)

    def _on_if_used(self, chosen: Index, values: Values) -> Values:
        """Where not all can be on, those that carry most are."""
        pairs = self._implications
        carried = np.bincount(pairs.indicator, values[pairs.quantity], len(values))[chosen]
        self._weight[chosen] = 0.1 + carried / (carried.max() + _NOISE)
        is_discount = (self._matrix.cost[pairs.quantity] < 0) & (
            values[pairs.quantity] < 0.7 * self._limits.least[pairs.quantity]
        )
        is_out_of_reach = np.isin(chosen, pairs.indicator[is_discount])
        return ((carried > _NOISE) & ~is_out_of_reach | (values[chosen] > _NOISE)) * self._most[chosen]

    def _open_what_is_used(self, chosen: Index, values: Values) -> Values:
        """The rest stays undecided, as a site may have to be open in periods in which nothing happens there."""
        used = self._on_if_used(chosen, values)
        return np.where(used > 0, used, np.nan)

    def _in_whole_lots(self, chosen: Index, values: Values) -> Values:
        """A lot that is no longer needed takes its setup along."""
        lots = self._matrix.lots
        columns = self._matrix.columns
        rounded = whole_lots(self._network, self._limits, values, self._parameters.round_up_from)
        rounded[lots.count] = rounded[lots.quantity] / lots.size
        setups = self._indicator[(self._limits.lot > 0) & (rounded == 0) & (self._indicator >= 0)]
        setups = setups[columns.of_kind(Kind.SETUP, Kind.BATCH)[setups]]
        self._target[setups] = self._floor[setups]
        return np.ceil(rounded[chosen] - _NOISE)

    def _sequence(self) -> None:
        """Sequences each line as soon as its visits are decided. A visit that no changeover leads to is dropped."""
        for line in self._lines:
            visits = line.visit[line.visit >= 0]
            variables = line.variables()
            if np.isnan(self._target[visits]).any() or not np.isnan(self._sequences[variables]).any():
                continue
            wanted = np.argwhere((line.visit >= 0) & (self._target[line.visit] > 0)).tolist()
            sequence = _sequence_for(line, [(period, group) for period, group in wanted])
            assignment = line.assignment(sequence) or {}
            self._sequences[variables] = 0
            self._sequences[list(assignment)] = list(assignment.values())
            for period, group in {(period, group) for period, group in wanted} - set(sequence):
                self._target[line.visit[period, group]] = 0

    def _holds_already(self) -> bool:
        """True if the targets need no other quantities, as when loads are rounded up. They are then taken over."""
        assert self._solved.values is not None
        values = np.where(np.isnan(self._target), self._solved.values, self._target)
        lower, upper, _ = self._bounds_and_costs()
        if (
            first_violation(
                replace(self._matrix.with_columns(lower=lower, upper=upper), big_m=self._matrix.big_m[:0]), values
            )
            is not None
        ):
            return False
        self._solved = replace(self._solved, values=values)
        return True

    def _settle(self) -> bool:
        """Solves, and moves the targets that are missed, until all are met. Most often they are at once."""
        lower, upper, _ = self._bounds_and_costs()
        if not (self._target > upper).any():
            self._solved = self._program.solve(np.fmax(lower, self._target), upper, self._matrix.cost, self._clock)
            if self._solved.values is not None:
                return True
        for _ in range(self._parameters.most_solves):
            self._solved = self._program.solve(*self._bounds_and_costs(), self._clock)
            if (values := self._solved.values) is None:
                if self._clock.is_over or not self._raise_targets():
                    return False
                continue
            is_missed = values < self._target - _NOISE
            if not is_missed.any():
                return True
            self._target[is_missed] = np.floor(values[is_missed] + _NOISE)
        return False

    def _bounds_and_costs(self) -> tuple[Values, Values, Values]:
        matrix = self._matrix
        pairs = self._implications
        is_decided = ~np.isnan(self._target)
        is_set = ~np.isnan(self._sequences)
        lower = np.where(is_set, self._sequences, self._floor)
        upper = np.where(is_set, self._sequences, np.where(is_decided, self._target, self._most))
        for _ in range(2):  # a visit allows a setup, and that a run
            upper[pairs.quantity[upper[pairs.indicator] == 0]] = 0
        return lower, np.maximum(upper, lower), matrix.cost - self._reward * self._weight * (self._target > 0)

    def _raise_targets(self) -> bool:
        """With no plan within the targets, each may be passed at a high cost. Those that are passed go up for good."""
        matrix = self._matrix
        pairs = self._implications
        lower, upper, cost = self._bounds_and_costs()
        is_shut = (upper < self._most) & np.isnan(self._target) & ~self._is_sequence
        is_count = ~self._is_indicator & (self._target < self._most)
        may_rise = is_shut | is_count | (self._is_indicator & (self._target == 0))
        cost = np.where(is_shut | is_count, matrix.cost + self._reward, np.where(may_rise, matrix.cost, cost))
        lower = np.where(is_count, self._target, lower)
        upper = np.where(may_rise, np.where(is_count, self._target + 1, self._most), upper)
        if (values := self._program.solve(lower, upper, cost, self._clock).values) is None:
            return False
        needed = np.where(is_count, np.ceil(values - _NOISE), 0.0)
        needed[matrix.lots.quantity] = 0
        is_used = values > _NOISE
        for _ in range(2):
            is_used[pairs.indicator[is_used[pairs.quantity]]] = True
        needed[is_used & self._is_indicator] = 1
        is_raised = needed > self._target
        self._target[is_raised] = self._floor[is_raised] = needed[is_raised]
        for line in self._lines:
            if is_raised[line.visit[line.visit >= 0]].any():
                self._sequences[line.variables()] = np.nan
        self._sequence()
        return bool(is_raised.any())


def _whole_maximums(matrix: Matrix) -> Values:
    lots = matrix.lots
    most = matrix.columns.upper.astype(float)
    most[lots.count] = np.minimum(most[lots.count], most[lots.quantity] / lots.size)
    return np.where(matrix.columns.integer, np.floor(most + _NOISE), most)


def _sequence_for(line: Line, visits: Sequence) -> Sequence:
    sequence: Sequence = []
    for visit in visits:
        sequence = line.inserted(sequence, visit)
    if line.assignment(improved := line.improved(sequence)) is not None:
        return improved
    sequence = []
    for visit in improved:
        if line.assignment([*sequence, visit]) is not None:
            sequence.append(visit)
    return sequence


def _dear(matrix: Matrix) -> float:
    """A price that outweighs what one decision is worth: a thousand of the dearest unit, or a hundred setups."""
    is_whole = matrix.columns.integer
    size = np.abs(matrix.cost)
    return float(max(1.0, 100 * size[is_whole].max(initial=0), 1_000 * size[~is_whole].max(initial=0)))
