"""Local search: tries the moves of each decision in a neighbourhood, and keeps the first that gains."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dss.algebra.labels import NONE, Kind
from dss.arrays import Index
from dss.search.improvement import moves
from dss.search.improvement.fixed_program import FixedProgram, Move
from dss.search.improvement.schedule import Schedule, Supplies
from dss.search.structure.sequences import Line
from dss.solver.options import Clock

_MOST_TRIALS = 4  # for one decision, the most promising first


class LocalSearch:
    """One pass over some integer `decisions`, and the supplies that hang on them."""

    def __init__(self, program: FixedProgram, supplies: Supplies, decisions: Index, hanging: Index) -> None:
        self._program = program
        self._schedule = Schedule(supplies, program.values)
        self._supplies = hanging.tolist()
        columns = supplies.columns
        handles = np.r_[supplies.setup[hanging], supplies.counts[hanging], supplies.loads[hanging]]
        others = np.setdiff1d(decisions, handles)
        is_shared = np.isin(columns.kind[others], (Kind.VISIT, Kind.JOINT_ORDER))
        is_alone = np.diff(supplies.users.indptr)[others] == 1  # then its one supply's moves are its own
        self._shared = others[is_shared & ~is_alone].tolist()
        self._others = others[~is_shared].tolist()
        self._visits = sorted(
            {supplies.visits[each][:2] for each in decisions.tolist() if each in supplies.visits}, key=_order
        )
        self._rivals: dict[int, list[int]] = defaultdict(list)
        for supply in self._supplies:
            if columns.facility[supply] != NONE:
                self._rivals[columns.facility.item(supply)].append(supply)
        self.estimates = 0

    def run(self, clock: Clock, random: np.random.Generator) -> None:
        # Dropping one idle visit may gain nothing while the next keeps its changeover.
        idle = [each for each in self._supplies if self._schedule.size(each) and not self._program.values[each]]
        self._try(iter([self._schedule.move(dict.fromkeys(idle, 0.0))]))
        candidates = [self._of_supply(each) for each in self._supplies]
        candidates += [moves.move_shared(self._schedule, each) for each in self._shared]
        candidates += [moves.step(self._schedule, each) for each in self._others]
        for number in random.permutation(len(candidates)).tolist():
            if clock.is_over:
                return
            self._try(candidates[number])
        for line, period in self._visits:
            if move := self._schedule.resequenced(line, period):
                self._keeps(move)

    def _of_supply(self, supply: int) -> Iterator[Move]:
        rivals = self._rivals.get(self._schedule.supplies.columns.facility.item(supply), [])
        for kind in moves.SUPPLY_MOVES:
            yield from kind(self._schedule, supply, rivals)

    def _try(self, candidates: Iterator[Move]) -> None:
        promising: list[tuple[float, int, Move]] = []
        for move in candidates:
            whole = self._schedule.sequenced(move) if move and self._schedule.is_within_bounds(move) else None
            self.estimates += 1
            if whole and (estimate := self._program.estimate(whole)) < -1e-6:
                promising.append((estimate, len(promising), whole))
        for _, _, move in sorted(promising)[:_MOST_TRIALS]:
            if self._program.gains(move):
                self._schedule.forget_sequences()
                return

    def _keeps(self, move: Move) -> None:
        if self._program.estimate(move) < -1e-6 and self._program.gains(move):
            self._schedule.forget_sequences()


def _order(visit: tuple[Line, int]) -> tuple[int, int]:
    return visit[0].facility, visit[1]
