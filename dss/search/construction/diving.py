"""A first plan: round the relaxation, all at once if that works, and else period by period, backing up at dead ends."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.bounds.big_m import implied_range
from dss.search.construction.rounding import Rounding
from dss.search.parameters import SizeParameters
from dss.search.structure.subproblem import Subproblems, with_bounds_for_rows, yielding
from dss.solver.highs import BRIEF, QUICK, Highs
from dss.solver.options import Clock

MOST_BACK = 20
_MOST_SOLVES = 600


def dived(matrix: Matrix, clock: Clock, most_back: int = 0, until: float = np.inf) -> Values | None:
    return Dive(matrix, clock).plan(most_back, until)


def dear(cost: float, decisions: int) -> float:
    """A price that outweighs what one of these decisions is worth, in a plan of this cost."""
    return 100 * max(1.0, abs(cost) if np.isfinite(cost) else 0.0) / max(1, decisions)


def suits_windows(matrix: Matrix, sizes: SizeParameters) -> bool:
    columns = matrix.columns
    periods = np.unique(columns.period[columns.integer & (columns.lower < columns.upper)])
    return len(matrix.rows) > sizes.window_rows and len(periods) > sizes.window_periods


def relax_and_fix(
    matrix: Matrix, relaxed: Values, prices: Values, clock: Clock, branching: bool = False, short: bool = False
) -> Values | None:
    """Each step solves only a few periods. Later ones stay as in the relaxation, or are paid for at its `prices`.

    `short` windows are twice as quick, but likelier to end in a dead end.
    """
    period, rows, periods = matrix.columns.period, matrix.rows, int(matrix.columns.period.max()) + 1
    last = np.zeros(len(rows), dtype=int)
    values = relaxed
    parts = Subproblems(matrix)
    np.maximum.at(last, rows.row, period[rows.column])
    step = max(3, periods // 10)
    step, ahead, back = (max(2, periods // 20), 1, 0) if short else (step, step + 1, 2)
    for first in range(0, periods, step):
        end = first + step + ahead
        is_near = np.where(matrix.columns.integer, period >= first, period >= first - back) | (period < 0)
        part = parts.take(np.flatnonzero(is_near & (period < end)), values)
        window = yielding(part.matrix, np.flatnonzero(last[part.rows] >= end), prices[part.rows])
        window = with_bounds_for_rows(window)
        until = first + step if end < periods else np.inf
        found = None
        if branching:  # relax-and-fix
            decided = window.with_columns(integer=window.columns.integer & (window.columns.period < until))
            solver = Highs(decided, is_scaled=True, mip_abs_gap=2e-4 * abs(matrix.objective(relaxed)), **BRIEF)
            found = solver.run(clock.share(2 * step / (periods - first + 2 * step))).values
        if found is None and (found := dived(window, clock, MOST_BACK, until)) is None:
            return None
        values = part.completed(found[: len(part.variables)])
        if end >= periods:
            break
    return values


class Dive:
    """A diving heuristic: it rounds some variables of the relaxation, solves that again, and repeats."""

    def __init__(self, matrix: Matrix, clock: Clock, near: Highs | None = None) -> None:
        """Solves the relaxation, from the basis of `near` if that has solved a like one."""
        if len(count := matrix.lots.count):  # a minimum or maximum seldom is a whole number of lots
            lower, upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
            lower[count], upper[count] = (ends[count] for ends in implied_range(matrix, most_passes=2))
            matrix = matrix.with_columns(lower=lower, upper=np.maximum(lower, upper))
        self._matrix = matrix
        self._clock = clock
        self._solver = Highs(matrix.relaxed(), is_scaled=True)
        self.solved = self._solver.resume(clock) if near and self._solver.start_from(near) else self._solver.run(clock)
        self._lower, self._upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
        self._rounding = Rounding(matrix)
        self._period = matrix.columns.period

    def plan(self, most_back: int = 0, until: float = np.inf) -> Values | None:
        """Whole before the period `until`. None if it has backed up `most_back` times in vain, or the time is over."""
        integer = self._matrix.columns.integer
        back = 0
        while (values := self.solved.values) is not None and self.solved.duals is not None:
            is_open = integer & (self._lower < self._upper)
            wishes = self._rounding.wishes(values)
            split = is_open & (wishes > 0) & (self._period < until)
            if not split.any():
                return values
            if self._clock.is_over:
                break
            now = self._period[split].min()
            settled = np.flatnonzero(is_open & (self._period < now))
            self._fix(settled, values[settled].round(), values[settled].round())
            if not self._round(values, wishes, np.flatnonzero(is_open & (self._period == now))):
                back += 1
                if back > most_back or not self._back_up(integer & (self._period <= now), now):
                    break
        return None

    def quick_plan(self, sizes: SizeParameters, most_back: int = 0, branching: bool = False) -> Values | None:
        """As `plan`, but in windows first if the model is large."""
        duals = self.solved.duals
        matrix = self._matrix.with_columns(lower=self._lower, upper=self._upper)
        if duals is not None and self.solved.values is not None and suits_windows(matrix, sizes):
            values = relax_and_fix(matrix, self.solved.values, duals[len(self._period) :], self._clock, branching)
            if values is not None:
                return values
        return self.plan(most_back)

    def fullest_first(self) -> Values | None:
        """Rounds up the largest fractions of any period, a few at a time. That suits trips, which share the goods."""
        integer = np.flatnonzero(self._matrix.columns.integer)
        size = len(integer)
        for _ in range(_MOST_SOLVES):
            if (values := self.solved.values) is None or self.solved.duals is None or self._clock.is_over:
                break
            share = values[integer] - np.floor(values[integer] + 1e-6)
            if not (split := np.count_nonzero(share > 1e-6)):
                return values
            batch = _unrivalled(self._matrix, integer[np.argsort(-share, kind="stable")[:split]])
            batch = batch[: min(size, 1 + len(batch) // 4)]
            if self._tries(batch, np.ceil(values[batch]), self._upper[batch]):
                size *= 2
            elif len(batch) > 1 or self._tries(batch, self._lower[batch], np.floor(values[batch])):
                size = max(1, len(batch) // 2)
            else:
                break
        return None

    def round_down(self, chosen: Mask) -> None:
        """All at once, if that leaves a plan."""
        if (values := self.solved.values) is not None and self.solved.duals is not None:
            self._tries(np.flatnonzero(chosen), *[np.floor(values[chosen] + 1e-6)] * 2)

    def _round(self, values: Values, wishes: Values, chosen: Index) -> bool:
        """The whole period at once if it can. Else those that go up first, as others then often fall by themselves."""
        chosen = chosen[np.argsort(-wishes[chosen], kind="stable")]
        rounded, denied = self._rounding.rounded(values, wishes, chosen, self._lower)
        is_lot = np.isin(chosen, self._matrix.lots.count)
        is_bought = self._rounding.is_bought[chosen]
        is_trip = self._matrix.columns.detail[chosen]  # one that is refused leaves its load to another
        kinds = (
            self._rounding.is_indicator[chosen],
            is_lot & ~is_bought,
            is_lot & is_bought,
        )  # each follows from the last
        for own in [kind for kind in kinds if wishes[chosen[kind]].any()][:1]:
            if denied <= (0 if is_trip[own].any() else 0.2) and self._decides(chosen[own], rounded[own], wishes):
                return True
        goes_up = rounded > np.floor(values[chosen] + 1e-6)
        moved = np.flatnonzero(goes_up) if goes_up.any() else np.flatnonzero(wishes[chosen] > 0)[::-1]
        while True:
            own = chosen[moved]
            down = np.floor(values[chosen[moved]] + 1e-6)
            ways = [(down + 1, self._upper[own]), (self._lower[own], down)][:: 1 if goes_up.any() else -1]
            if self._tries(own, *ways[0]):
                return True
            if len(moved) == 1 or self._clock.is_over:
                return self._tries(own, *ways[1])
            moved = moved[: len(moved) // 2]

    def _decides(self, chosen: Index, rounded: Values, wishes: Values) -> bool:
        """If they cannot all go up, a reward for each shows in one solve how many can."""
        if self._tries(chosen, rounded, rounded):
            return True
        cost = self._matrix.cost[chosen]
        solved = self.solved
        before = (self._lower[chosen], self._upper[chosen])
        least = np.where(
            self._rounding.is_indicator[chosen], before[0], np.maximum(before[0], rounded - (wishes[chosen] >= 0.5))
        )
        reward = dear(solved.bound, self._matrix.columns.integer.sum())
        self._solver.set_costs(chosen, cost - reward * (rounded > least) * (0.01 + wishes[chosen]))
        has_plan = self._tries(chosen, least, rounded)
        self._solver.set_costs(chosen, cost)
        if (
            has_plan
            and self.solved.values is not None
            and self._tries(chosen, *[np.floor(self.solved.values[chosen] + 1e-6)] * 2)
        ):
            return True
        self._fix(chosen, *before)
        self.solved = solved
        return False

    def _tries(self, chosen: Index, lower: Values, upper: Values) -> bool:
        before = self._lower[chosen], self._upper[chosen]
        if (lower > np.minimum(upper, before[1])).any() or (upper < before[0]).any():
            return False
        self._fix(chosen, lower, upper)
        if (tried := self._solver.resume(self._clock)).duals is None:
            self._fix(chosen, *before)
            return False
        self.solved = tried
        return True

    def _back_up(self, decided: Mask, now: int) -> bool:
        """Takes back the last periods, ever more of them, and lets branch and bound decide those."""
        columns = self._matrix.columns
        length = 2
        while not self._clock.is_over:
            again = decided & ((self._period > now - length) | (length > now))
            lower, upper = np.where(again, columns.lower, self._lower), np.where(again, columns.upper, self._upper)
            matrix = self._matrix.with_columns(lower=lower, upper=upper, integer=again)
            found = Highs(matrix, is_scaled=True, mip_rel_gap=0.02, mip_max_nodes=200, **QUICK).run(
                self._clock.share(0.4)
            )
            if found.values is not None:
                rounded = found.values[again].round()
                self._fix(np.flatnonzero(again), rounded, rounded)
                self.solved = self._solver.resume(self._clock)
                return True
            if length > now:
                break
            length *= 2
        return False

    def _fix(self, chosen: Index, lower: Values, upper: Values) -> None:
        self._lower[chosen], self._upper[chosen] = lower, upper
        self._solver.set_bounds(chosen, lower, upper)


def _unrivalled(matrix: Matrix, ranked: Index) -> Index:
    """Those that rank first in each of their rows, so that no two compete for one vehicle."""
    rows = matrix.rows
    rank = np.full(len(matrix.columns), np.inf)
    rank[ranked] = np.arange(len(ranked))
    first = np.full(len(rows), np.inf)
    np.minimum.at(first, rows.row, rank[rows.column])
    return ranked[~np.isin(ranked, rows.column[rank[rows.column] > first[rows.row]])]
