"""The order in which a facility with changeovers visits its groups, and the variables that say so.

A sequence is a list of visits, each a period and a group. A changeover lies between two visits to different groups, and
belongs to the period of the second. Where the way through other groups is shorter, it is taken.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values

Visit = tuple[int, int]
Sequence = list[Visit]
_NO_WAY = 1_000  # times the longest way, as the length of one that does not exist


class Line:
    """A facility with changeovers. Its arrays hold numbers of variables, by period and group; -1 is none."""

    def __init__(self, matrix: Matrix, facility: int, lengths: Values) -> None:
        """`lengths` is what each variable weighs when sequences are compared."""
        columns = matrix.columns
        states = matrix.carryovers[columns.facility[matrix.carryovers.kept] == facility]
        periods = int(columns.period[states.kept].max()) + 1
        self.facility = facility
        self.visit, self.set_for, self.entered, self.position = (
            each.reshape(-1, periods).T for each in (states.indicator, states.kept, states.entered, states.position)
        )
        groups = self.set_for.shape[1]
        changes = matrix.changeovers[columns.facility[matrix.changeovers.change] == facility]
        changes = changes[columns.upper[changes.change] > 0]
        before, after = ((each - states.kept[0]) // periods for each in (changes.before, changes.after))
        self.change = np.full((periods, groups, groups), -1)
        self.change[columns.period[changes.change], before, after] = changes.change
        self.initial = next((group for group, each in enumerate(self.set_for[0]) if columns.lower[each] > 0), None)
        self._distance, self._next = _shortest_ways(self.change, lengths.clip(0))
        self._noise = 1e-12 * max(map(max, self._distance))  # far above rounding, so that Or-opt cannot go in circles

    def sequence_of(self, values: Values) -> Sequence:
        """That of a plan."""
        sequence: Sequence = []
        made = np.argwhere((self.change >= 0) & (values[self.change] > 0.5)).tolist()
        is_visited = ((self.visit >= 0) & (values[self.visit] > 0.5)).tolist()
        for period, start in enumerate(values[self.set_for].argmax(axis=1).tolist()):
            own = made[bisect_left(made, [period]) : bisect_left(made, [period + 1])]
            entered = _in_order(start, [(before, after) for _, before, after in own])
            is_needed = is_visited[period][start] and start not in entered
            if is_needed or (period == 0 and self.initial is None):
                sequence.append((period, start))
            sequence += [(period, group) for group in entered]
        return sequence

    def assignment(self, sequence: Sequence) -> dict[int, float] | None:
        """The variables that are above 0 with this sequence, the visits aside. None if it breaks a rule."""
        found: dict[int, float] = {}
        group = self.initial if self.initial is not None else sequence[0][1] if sequence else 0
        upcoming = iter(sequence)
        visit = next(upcoming, None)
        for period in range(len(self.set_for)):
            start = group
            entered = 0
            found[self.set_for.item(period, start)] = 1
            while visit is not None and visit[0] == period:
                while group != visit[1]:
                    following = self._next[group][visit[1]]
                    change = self.change.item(period, group, following)
                    if change < 0 or self.entered.item(period, following) in found:
                        return None
                    found[change] = found[self.entered.item(period, following)] = 1
                    entered = 0 if following == start else entered + 1
                    if entered and self.position.item(period, following) >= 0:
                        found[self.position.item(period, following)] = entered
                    group = following
                visit = next(upcoming, None)
        return found

    def variables(self) -> Index:
        """All that an assignment decides."""
        every = np.r_[self.set_for.ravel(), self.entered.ravel(), self.position.ravel(), self.change.ravel()]
        return every[every >= 0]

    def length(self, sequence: Sequence) -> float:
        groups = [group for _, group in sequence]
        way = groups if self.initial is None else [self.initial, *groups]
        return sum(self._distance[before][after] for before, after in pairwise(way))

    def inserted(self, sequence: Sequence, visit: Visit) -> Sequence:
        """Cheapest insertion."""
        period, group = visit
        places = range(bisect_left(sequence, period, key=_period), bisect_left(sequence, period + 1, key=_period) + 1)
        place = min(places, key=lambda place: self._detour(sequence, place, group, group))
        return [*sequence[:place], visit, *sequence[place:]]

    def improved(self, sequence: Sequence, periods: range | None = None) -> Sequence:
        """Or-opt: moves one to three visits elsewhere in their period, for as long as that shortens the sequence."""
        waiting = set(periods or range(len(self.set_for)))
        while waiting:
            period = min(waiting)
            if (shorter := self._or_opt_step(sequence, period)) is None:
                waiting.remove(period)
            else:
                sequence = shorter
                waiting |= {period - 1, period + 1}
        return sequence

    def _or_opt_step(self, sequence: Sequence, period: int) -> Sequence | None:
        first, end = (bisect_left(sequence, each, key=_period) for each in (period, period + 1))
        for size in (1, 2, 3):
            for start in range(first, end - size + 1) if end - first > size else ():
                moved = sequence[start : start + size]
                rest = sequence[:start] + sequence[start + size :]
                detours = [
                    self._detour(rest, place, moved[0][1], moved[-1][1]) for place in range(first, end - size + 1)
                ]
                if detours[start - first] - min(detours) > self._noise:
                    place = first + detours.index(min(detours))
                    return rest[:place] + moved + rest[place:]
        return None

    def _detour(self, sequence: Sequence, place: int, first: int, last: int) -> float:
        """What it adds to visit the groups from `first` to `last` before this place."""
        before = sequence[place - 1][1] if place else self.initial
        after = sequence[place][1] if place < len(sequence) else None
        there = 0.0 if before is None else self._distance[before][first]
        back = 0.0 if after is None else self._distance[last][after]
        direct = 0.0 if before is None or after is None else self._distance[before][after]
        return there + back - direct


def lines_of(matrix: Matrix, prices: Values | None = None) -> list[Line]:
    """A changeover weighs its cost, and its time at the `prices` of the rows. Time that is free still breaks ties."""
    if not len(matrix.carryovers):
        return []
    rows = matrix.rows
    count = len(matrix.columns)
    takes_time = capacity_entries(matrix)
    time = np.bincount(rows.column[takes_time], rows.factor[takes_time], count)
    cost = matrix.cost[matrix.changeovers.change].mean() or 1.0
    lengths = matrix.cost + time * 0.1 * cost / (time[matrix.changeovers.change].mean() or 1.0)
    if prices is not None:
        lengths += np.bincount(rows.column[takes_time], (rows.factor * np.abs(prices[rows.row]))[takes_time], count)
    facilities = np.unique(matrix.columns.facility[matrix.carryovers.kept])
    return [Line(matrix, facility, lengths) for facility in facilities.tolist()]


def capacity_entries(matrix: Matrix) -> Index:
    """The entries by which changeovers use a limit that quantities use too."""
    rows, columns = matrix.rows, matrix.columns
    is_change = np.zeros(len(columns), dtype=bool)
    is_change[matrix.changeovers.change] = True
    is_quantity = ~columns.integer & np.isinf(columns.upper) | (columns.upper > 1)
    is_quantity[matrix.carryovers.position[matrix.carryovers.position >= 0]] = False
    is_limit = (np.bincount(rows.row, is_quantity[rows.column], len(rows)) > 0) & np.isfinite(rows.upper)
    return np.flatnonzero(is_change[rows.column] & is_limit[rows.row] & (rows.factor > 0))


def _period(visit: Visit) -> int:
    return visit[0]


def _in_order(start: int, changes: list[tuple[int, int]]) -> list[int]:
    """The groups that are entered. Only the first can be left twice, and then the round back to it comes first."""
    onward = {before: after for before, after in changes if before != start}
    chains = [[after] for before, after in changes if before == start]
    for chain in chains:
        while chain[-1] in onward:
            chain.append(onward.pop(chain[-1]))
    return [group for chain in sorted(chains, key=lambda chain: chain[-1] != start) for group in chain]


def _shortest_ways(change: Index, lengths: Values) -> tuple[list[list[float]], list[list[int]]]:
    """Floyd and Warshall's distances, at the mean length over the periods; and the first step of each way."""
    exists = change >= 0
    groups = change.shape[1]
    distance = np.where(exists.any(axis=0), (lengths[change] * exists).sum(axis=0) / exists.sum(axis=0).clip(1), np.inf)
    np.fill_diagonal(distance, 0)
    step = np.tile(np.arange(groups), (groups, 1))
    for middle in range(groups):
        through = distance[:, middle, None] + distance[None, middle]
        is_shorter = through < 0.5 * distance  # a group can be passed only once in a period, so a small gain is forgone
        distance = np.where(is_shorter, through, distance)
        step = np.where(is_shorter, step[:, middle, None], step)
    longest = distance[np.isfinite(distance)].max() or 1.0
    return distance.clip(max=_NO_WAY * longest).tolist(), step.tolist()
