"""A first plan: round the relaxation, all at once if that works, and else period by period, backing up at dead ends."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.rounding import Rounding
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock

QUICK = dict.fromkeys(
    ("mip_detect_symmetry", "mip_allow_restart", "mip_find_analytic_centre", "mip_heuristic_run_feasibility_jump"),
    False,
)


def dived(
    matrix: Matrix, clock: Clock, most_back: int = 0, near: Highs | None = None, down: Mask | None = None
) -> Values | None:
    """`near` has solved a like relaxation. The variables `down` are rounded down first."""
    solver = Highs(matrix.relaxed(), is_scaled=True)
    solved = solver.resume(clock) if near and solver.start_from(near) else solver.run(clock)
    dive = Dive(matrix, solver, solved, clock)
    if down is not None:
        dive.round_down(down)
    return dive.plan(most_back)


class Dive:
    """`solver` holds the relaxation of `matrix`, and `solved` is its optimum."""

    def __init__(self, matrix: Matrix, solver: Highs, solved: Outcome, clock: Clock) -> None:
        self._matrix, self._solver, self._solved, self._clock = matrix, solver, solved, clock
        self._lower, self._upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
        self._rounding, self._period = Rounding(matrix), matrix.columns.period

    def plan(self, most_back: int = 0) -> Values | None:
        """None if it has backed up `most_back` times in vain, or the time is over."""
        whole, back = self._matrix.columns.integer, 0
        while (values := self._solved.values) is not None and self._solved.duals is not None:
            is_open = whole & (self._lower < self._upper)
            wishes = self._rounding.wishes(values)
            split = is_open & (wishes > 0)
            if not split.any():
                return values
            if self._clock.is_over:
                break
            now = self._period[split].min()
            settled = np.flatnonzero(is_open & (self._period < now))
            self._fix(settled, values[settled].round(), values[settled].round())
            if not self._round(values, wishes, np.flatnonzero(is_open & (self._period == now))):
                back += 1
                if back > most_back or not self._back_up(whole & (self._period <= now), now):
                    break
        return None

    def round_down(self, chosen: Mask) -> None:
        """All at once, if that leaves a plan."""
        if (values := self._solved.values) is not None and self._solved.duals is not None:
            self._tries(np.flatnonzero(chosen), *[np.floor(values[chosen] + 1e-6)] * 2)

    def _round(self, values: Values, wishes: Values, chosen: Index) -> bool:
        """The whole period at once if it can. Else those that go up first, as others then often fall by themselves."""
        chosen = chosen[np.argsort(-wishes[chosen], kind="stable")]
        rounded, has_room = self._rounding.rounded(values, wishes, chosen, self._lower)
        is_switch = self._rounding.is_switch[chosen]
        if has_room and wishes[chosen[is_switch]].any() and self._tries(chosen[is_switch], *[rounded[is_switch]] * 2):
            return True
        goes_up = rounded > np.floor(values[chosen] + 1e-6)
        moved = np.flatnonzero(goes_up) if goes_up.any() else np.flatnonzero(wishes[chosen] > 0)[::-1]
        while True:
            own, down = chosen[moved], np.floor(values[chosen[moved]] + 1e-6)
            ways = [(down + 1, self._upper[own]), (self._lower[own], down)][:: 1 if goes_up.any() else -1]
            if self._tries(own, *ways[0]):
                return True
            if len(moved) == 1 or self._clock.is_over:
                return self._tries(own, *ways[1])
            moved = moved[: len(moved) // 2]

    def _tries(self, chosen: Index, lower: Values, upper: Values) -> bool:
        before = self._lower[chosen], self._upper[chosen]
        if (lower > upper).any():
            return False
        self._fix(chosen, lower, upper)
        if (tried := self._solver.resume(self._clock)).duals is None:
            self._fix(chosen, *before)
            return False
        self._solved = tried
        return True

    def _back_up(self, decided: Mask, now: int) -> bool:
        """Takes back the last periods, ever more of them, and lets branch and bound decide those."""
        columns, length = self._matrix.columns, 2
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
                self._solved = self._solver.resume(self._clock)
                return True
            if length > now:
                break
            length *= 2
        return False

    def _fix(self, chosen: Index, lower: Values, upper: Values) -> None:
        self._lower[chosen], self._upper[chosen] = lower, upper
        self._solver.set_bounds(chosen, lower, upper)
