"""New values for a few cells with which an infeasible model has a plan.

The minimums that a planner asks for give way first: they are wishes, where capacities and supplies are facts. Other
cells move only as far as they must with those minimums gone, and then as much of the minimums is kept as will fit.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.arrays import Mask, Values
from dss.diagnosis.diving import Dive
from dss.diagnosis.elastic import Elastic, elastic
from dss.diagnosis.feasibility import Feasibility
from dss.diagnosis.pins import further_setups, overload_a_capacity
from dss.model.build import Model
from dss.solver.options import Clock

_WISHES = ("min_qty", "total_min", "min_capacity", "safety_stock")
_PINNED = ("activities", "purchases", "arcs")
_FEW_CELLS = 10  # up to this many, a change of terms such as a minimum batch is weighed against them
_GAP = 0.05
_MAIN_SHARE = 0.9  # of the time left; the rest is for the next method, should this one fail
_IMPROVING_SHARE = 0.25  # of the time left, once there is a repair
_NOISE = 1e-9


@dataclass(frozen=True)
class Repair:
    """The new value of each cell that changes. A model with them in place was seen to have a plan."""

    values: dict[int, float] = field(default_factory=dict)
    size: float = math.inf  # the elastic model's cost
    ran_out_of_time: bool = False


def repair(model: Model, everything: Elastic, feasibility: Feasibility, clock: Clock) -> Repair:
    """In `everything`, every cell of the model can give way."""
    repairer = _Repairer(model, feasibility)
    cells = model.cells
    columns = np.array([column for _, column in cells.sources], dtype=str)[cells.source]
    is_wish = np.isin(columns, _WISHES)
    is_minimum = is_wish | np.char.startswith(columns, "min_")

    found = repairer.by_lowering(elastic(model, is_wish), clock.share(_MAIN_SHARE)) if is_wish.any() else Repair()
    if 0 < len(found.values) <= _FEW_CELLS and (is_minimum & ~is_wish).any():
        other = repairer.by_moving(elastic(model, is_minimum), clock.share(_IMPROVING_SHARE))
        return other if other.size < found.size * (1 - _NOISE) else found
    if found.values:
        return found
    return repairer.by_moving(everything, clock, gives_way_first=is_wish)


@dataclass
class _Repairer:
    """Solves elastic versions of one model, and turns their plans into values that a planner can type."""

    model: Model
    feasibility: Feasibility
    _has_timed_out: bool = False  # some dive has run out of time before it found a plan

    def by_lowering(self, wishes: Elastic, clock: Clock) -> Repair:
        """With no further setups where pinned runs overload a facility, as long as only pins then have to fall."""
        matrix = self.model.matrix
        if len(further := further_setups(matrix)) and overload_a_capacity(matrix):
            found = self.by_moving(replace(wishes, matrix=wishes.matrix.fixing(further, np.zeros(len(further)))), clock)
            if found.values and all(self.model.cells[cell].table in _PINNED for cell in found.values):
                return found
        return self.by_moving(wishes, clock)

    def by_moving(self, stretched: Elastic, clock: Clock, gives_way_first: Mask | None = None) -> Repair:
        # Cells that multiply a variable are only approximately elastic, so the second try does without them.
        for matrix in (stretched.matrix, stretched.with_firm(stretched.multiplying_cells)):
            plan = self._least_in_turn(stretched, matrix, gives_way_first, clock)
            if plan is None:
                break
            if values := self._tried_values(stretched, plan, clock):
                return Repair(values, stretched.matrix.objective(plan), self._has_timed_out)
        return Repair(ran_out_of_time=clock.is_over or self._has_timed_out)

    def _least_in_turn(
        self, stretched: Elastic, matrix: Matrix, gives_way_first: Mask | None, clock: Clock
    ) -> Values | None:
        is_free = np.zeros(len(matrix.columns), dtype=bool)
        if gives_way_first is not None:
            is_free[stretched.slacks] = gives_way_first[stretched.cell]
        if not is_free.any():
            return self._least(matrix, stretched.worth, clock)
        plan = self._least(matrix.with_cost(np.where(is_free, 0, matrix.cost)), stretched.worth, clock)
        if plan is None:
            return None
        others = stretched.slacks[~is_free[stretched.slacks]]
        upper = matrix.columns.upper.copy()
        upper[others] = plan[others]
        better = self._least(matrix.with_columns(upper=upper), stretched.worth, clock, plan)
        return plan if better is None else better

    def _least(self, matrix: Matrix, worth: float, clock: Clock, known: Values | None = None) -> Values | None:
        """A plan of the elastic matrix that bends its limits little."""
        diving = clock.share(_MAIN_SHARE)
        dive = Dive(matrix, self.model.matrix.cost, diving, worth)
        dived = dive.plan()
        self._has_timed_out |= dived is None and diving.is_over
        plans = [plan for plan in (known, dived) if plan is not None]
        best = min(plans, key=matrix.objective, default=None)
        if dive.relaxed.status == "infeasible" or (best is not None and not matrix.has_integers):
            return best
        if (relaxed := dive.relaxed.values) is not None:
            if best is not None and matrix.objective(best) <= matrix.objective(relaxed) * (1 + _GAP) + _NOISE:
                return best
            self.feasibility.allow(relaxed)
        searching = clock if best is None else clock.share(_IMPROVING_SHARE)
        if (searched := self.feasibility.search(matrix, searching, _GAP, best).values) is not None:
            plans.append(searched)
        return min(plans, key=matrix.objective, default=None)

    def _tried_values(self, stretched: Elastic, plan: Values, clock: Clock) -> dict[int, float]:
        """With as few digits as still give a plan."""
        now = self.model.cells.value
        moves = {cell: step for cell, step in stretched.moves(plan).items() if abs(step) > _NOISE}
        for digits in (4, 12, 17) if moves else ():
            values = {cell: _rounded(now[cell] + step, step, digits) for cell, step in moves.items()}
            if self._gives_plan(values, plan[: stretched.first], clock.share(0.5)):
                return values
        return {}

    def _gives_plan(self, values: dict[int, float], likely: Values, clock: Clock) -> bool:
        cells = self.model.cells
        inputs = self.model.inputs.copy()
        for cell, value in values.items():
            rows, column = cells.sources[cells.source[cell]]
            if not rows.table[column].low <= value <= rows.table[column].high:
                return False
            inputs[rows.table.name][column][cells.row[cell], cells.period[cell]] = value
        return self.feasibility.has_plan(inputs, clock, likely)


def _rounded(value: float, step: float, digits: int) -> float:
    """A number that is easy to type, rounded further in the direction of the step."""
    if abs(value) < 1e-8:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(min(abs(value), abs(step) * 100))) - digits + 1)
    if digits < 12:
        value = (math.ceil(value / unit - 1e-6) if step > 0 else math.floor(value / unit + 1e-6)) * unit
    return float(f"{value:.{max(digits, 12)}g}")
