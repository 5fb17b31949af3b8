"""A plan seen as a schedule of runs, orders and shipments, and what follows when one of them starts or stops."""

from __future__ import annotations

import math

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.labels import Kind
from dss.arrays import Values
from dss.search.fix_and_round.loading import entries
from dss.search.improvement.fixed_program import Move
from dss.search.problem import Problem
from dss.search.structure.sequences import Line, Sequence

Starts = dict[int, float]  # for some supplies: 0 to stop, else the number of lots or loads, or 1 if it has none


class Supplies:
    """The runs, orders and shipments of a model.

    For each supply: its `setup` indicator, and the integer variable that `counts` its lots or loads; -1 is none.
    """

    def __init__(self, problem: Problem) -> None:
        matrix = problem.matrix
        self.network = problem.network
        self.limits = problem.limits
        self.columns = columns = matrix.columns
        self.is_supply = (self.network.node >= 0) & ~columns.of_kind(Kind.SALE)
        pairs = matrix.big_m[columns.of_kind(Kind.SETUP, Kind.BATCH)[matrix.big_m.indicator]]
        pairs = pairs[columns.material[pairs.quantity] == columns.material[pairs.indicator]]
        self.setup, self.loads = np.full((2, len(columns)), -1)
        self.setup[pairs.quantity[::-1]] = pairs.indicator[::-1]
        self.load_size = np.ones(len(columns))
        rows, starts = matrix.rows, matrix.rows.starts()
        first = starts[:-1][np.diff(starts) == 2]
        first = first[columns.of_kind(Kind.LOADS)[rows.column[first + 1]] & columns.integer[rows.column[first + 1]]]
        self.loads[rows.column[first]] = rows.column[first + 1]
        self.load_size[rows.column[first]] = -rows.factor[first + 1] / rows.factor[first]
        self.counts = np.where(columns.integer & self.is_supply, np.arange(len(columns)), self.loads)
        self.counts[matrix.lots.quantity] = matrix.lots.count
        self.users = csr_array((self.limits.needs * self.is_supply[:, None]).T)
        self.users.eliminate_zeros()
        alone = np.flatnonzero(np.diff(self.users.indptr) == 1)  # a visit for one product is as good as its setup
        user = self.users.indices[self.users.indptr[alone]]
        self.setup[user] = np.where(self.setup[user] < 0, alone, self.setup[user])
        self.sources_of_place: dict[int, list[int]] = {}
        for source, place in enumerate(self.network.place_of_source.tolist()):
            self.sources_of_place.setdefault(place, []).append(source)
        self.lines = problem.lines
        self.visits = {
            line.visit.item(period, group): (line, period, group)
            for line in self.lines
            for period, group in np.argwhere(line.visit >= 0).tolist()
        }


class Schedule:
    """The supplies of one plan, whose `values` a local search changes."""

    def __init__(self, supplies: Supplies, values: Values) -> None:
        self.supplies = supplies
        self.values = values
        self._sequences: dict[Line, tuple[Sequence, Move]] = {}

    def size(self, supply: int) -> float:
        """As in `Starts`."""
        for handle in (self.supplies.counts.item(supply), self.supplies.setup.item(supply)):
            if handle >= 0:
                return self.values.item(handle)
        return float(self.values.item(supply) > 0)

    def shifted(self, supply: int, by: int, source: int | None = None) -> int:
        """The supply of that source that arrives so many periods later; -1 if there is none."""
        network = self.supplies.network
        arrival = network.node.item(supply) % network.periods + by
        source = network.source.item(supply) if source is None else source
        return network.arriving.item(source, arrival) if 0 <= arrival < network.periods else -1

    def move(self, starts: Starts, indicators: Move | None = None) -> Move:
        """With the setups, joint orders and visits that follow. `indicators` are set whatever follows."""
        supplies = self.supplies
        move = {}
        for supply, size in starts.items():
            counts = supplies.counts.item(supply)
            loads = supplies.loads.item(supply)
            if counts >= 0:
                move[counts] = size
            if loads >= 0 and loads != counts:
                move[loads] = math.ceil(
                    size * supplies.limits.lot.item(supply) / supplies.load_size.item(supply) - 1e-9
                )
            for indicator, _ in entries(supplies.limits.needs, supply):
                if size:
                    move[indicator] = 1
                elif not any(starts.get(user, self.size(user)) for user, _ in entries(supplies.users, indicator)):
                    move[indicator] = 0
        move |= indicators or {}
        return {variable: value for variable, value in move.items() if value != self.values.item(variable)}

    def is_within_bounds(self, move: Move) -> bool:
        columns = self.supplies.columns
        return all(columns.lower.item(each) <= value <= columns.upper.item(each) for each, value in move.items())

    def sequenced(self, move: Move) -> Move | None:
        """With the changeovers that its visits need. None if there are no such changeovers."""
        by_line: dict[Line, list[tuple[int, int, float]]] = {}
        for variable, value in move.items():
            if variable in self.supplies.visits:
                line, period, group = self.supplies.visits[variable]
                by_line.setdefault(line, []).append((period, group, value))
        for line, visits in by_line.items():
            dropped = {(period, group) for period, group, value in visits if not value}
            sequence = [visit for visit in self._sequence(line)[0] if visit not in dropped]
            for visit in ((period, group) for period, group, value in visits if value):
                sequence = sequence if visit in sequence else line.inserted(sequence, visit)
            periods = [period for period, _, _ in visits]
            changes = self._changes(line, line.improved(sequence, range(min(periods) - 1, max(periods) + 2)))
            if changes is None:
                return None
            move = move | changes
        return move

    def resequenced(self, line: Line, period: int) -> Move | None:
        """The same visits in a better order, and none that nothing needs."""
        sequence = [
            (when, group)
            for when, group in self._sequence(line)[0]
            if when != period or (line.visit.item(when, group) >= 0 and self.values.item(line.visit.item(when, group)))
        ]
        return self._changes(line, line.improved(sequence, range(period, period + 1)))

    def forget_sequences(self) -> None:
        self._sequences.clear()

    def _changes(self, line: Line, sequence: Sequence) -> Move | None:
        before, after = self._sequence(line)[1], line.assignment(sequence)
        if after is None:
            return None
        return {each: after.get(each, 0.0) for each, _ in before.items() ^ after.items()}

    def _sequence(self, line: Line) -> tuple[Sequence, Move]:
        if line not in self._sequences:
            variables = line.variables()
            used = variables[self.values[variables] > 1e-9]
            self._sequences[line] = line.sequence_of(self.values), dict(zip(used.tolist(), self.values[used].tolist()))
        return self._sequences[line]
