"""HiGHS on a matrix: every status checked, the numbers scaled, and the clock and Ctrl-C obeyed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from dss.algebra.labels import Kind
from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Values
from dss.errors import DataError
from dss.limits import SMALLEST_FACTOR
from dss.solver.background import finishes, is_background
from dss.solver.options import Clock
from dss.solver.scaling import Scale

CAREFUL: dict[str, Any] = {"presolve": "off", "primal_feasibility_tolerance": 1e-9, "mip_feasibility_tolerance": 1e-9}
QUICK: dict[str, Any] = dict.fromkeys(
    ("mip_detect_symmetry", "mip_allow_restart", "mip_find_analytic_centre", "mip_heuristic_run_feasibility_jump"),
    False,
)
BRIEF = QUICK | {  # many cheap nodes find more than a few careful ones
    "mip_max_nodes": 100,
    "mip_rel_gap": 0.0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
}
_INTERIOR_POINT_FROM = 2_500  # rows
_STATUS = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded_or_infeasible",
    "kTimeLimit": "stopped",
    "kInterrupt": "stopped",
    "kSolutionLimit": "stopped",
    "kIterationLimit": "stopped",
}


@dataclass
class Outcome:
    """The result of one solve.

    `values` is a plan, if there is one. `duals` are the variables', then the rows'.
    """

    status: str
    values: Values | None = None
    duals: Values | None = None
    bound: float = -np.inf


@dataclass(frozen=True)
class Callbacks:
    """How branch and bound tells of its plans and bounds while it runs, and hears of better plans."""

    plan: Callable[[Values], object]
    bound: Callable[[float], object]
    better: Callable[[float], Values | None]


def version() -> str:
    return str(highspy.Highs().version())


def algorithm(matrix: Matrix) -> str:
    """Simplex is quick where most variables only carry goods between balances, and slow on recipes and vessels."""
    rows = matrix.rows
    is_open = matrix.columns.lower < matrix.columns.upper
    if len(rows) < _INTERIOR_POINT_FROM:
        return "simplex"
    if matrix.columns.of_kind(Kind.BATCH)[is_open].sum() > 0.1 * is_open.sum():
        return "ipm"
    transforms = np.bincount(rows.column, np.isin(rows.row, matrix.balances.row), len(is_open)) > 2
    return "ipm" if transforms[is_open].sum() > 0.15 * is_open.sum() else "simplex"


class Highs:
    """A HiGHS solver that holds one matrix.

    All that goes in and comes out is in the matrix's own units. One that `is_scaled` already is taken as it is.
    """

    def __init__(self, matrix: Matrix, *, is_scaled: bool = False, **options: Any) -> None:
        self.api = highspy.Highs()
        self.matrix = matrix
        self.work = 0.0  # seconds, roughly, counted in a way that is the same on every run
        self._scale = Scale.none(matrix) if is_scaled else Scale.of(matrix)
        self._is_search = matrix.has_integers
        self._clock = Clock()
        self._best = Outcome("stopped")
        self._callbacks: Callbacks | None = None
        scaled = self._scale.applied(matrix)
        self._configure(scaled, options)
        columns, rows = scaled.columns, scaled.rows
        sizes = len(columns), len(rows), len(rows.row)
        layout = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
        bounds = columns.lower, columns.upper, rows.lower, rows.upper
        entries = rows.starts(), rows.column, rows.factor
        if len(columns):
            checked(self.api.passModel(*sizes, *layout, scaled.offset, scaled.cost, *bounds, *entries, columns.integer))

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            if value is not None:
                checked(self.api.setOptionValue(name, value), f"the option {name}={value}")

    def set_bounds(self, columns: Index, lower: Values, upper: Values) -> None:
        unit = self._scale.column[columns]
        checked(self.api.changeColsBounds(len(columns), columns, lower / unit, upper / unit))

    def set_row_bounds(self, rows: Index, lower: Values, upper: Values) -> None:
        unit = self._scale.row[rows]
        checked(self.api.changeRowsBounds(len(rows), rows, lower * unit, upper * unit))

    def set_costs(self, columns: Index, costs: Values) -> None:
        checked(self.api.changeColsCost(len(columns), columns, costs * self._scale.column[columns] * self._scale.money))

    def add_rows(self, rows: Constraints) -> None:
        entries = len(rows.row), rows.starts()[:-1], rows.column, rows.factor * self._scale.column[rows.column]
        checked(self.api.addRows(len(rows), rows.lower, rows.upper, *entries))
        self._scale = Scale(self._scale.column, np.r_[self._scale.row, np.ones(len(rows))], self._scale.money)

    def drop_rows(self, rows: Index) -> None:
        checked(self.api.deleteRows(len(rows), rows))
        self._scale = Scale(self._scale.column, np.delete(self._scale.row, rows), self._scale.money)

    def start_from(self, other: Highs) -> bool:
        """Takes the basis of a program of the same size, if that has one."""
        basis = other.api.getBasis()
        sizes = [(each.api.getNumCol(), each.api.getNumRow()) for each in (self, other)]
        if not basis.valid or sizes[0] != sizes[1]:
            return False
        basis.alien = True  # other numbers may have made it singular
        return bool(self.api.setBasis(basis) != highspy.HighsStatus.kError)

    def basic_places(self) -> Index:
        """The variables and, counting on, the rows that are in the basis."""
        status, basic = self.api.getBasicVariables()
        checked(status)
        return np.where(basic >= 0, basic, len(self.matrix.columns) - 1 - basic)

    def response(self, basic: Index, pushed: Values) -> Values:
        """How the basic places move if the variables among them must add `pushed` to the rows."""
        status, moved = self.api.getBasisSolve(pushed * self._scale.row)
        checked(status)
        count = len(self.matrix.columns)
        scale = self._scale
        own = np.flatnonzero(np.abs(moved) > 1e-11 * min(1.0, np.abs(pushed * scale.row).max(initial=0)))
        is_row = basic[own] >= count
        found = np.zeros(len(moved))
        found[own[is_row]] = -moved[own[is_row]] / scale.row[basic[own[is_row]] - count]  # HiGHS holds minus a row
        found[own[~is_row]] = moved[own[~is_row]] * scale.column[basic[own[~is_row]]]
        return found

    def resume(self, clock: Clock) -> Outcome:
        """Simplex from the last basis, after a change of bounds or costs."""
        self.set(solver="simplex")
        return self.run(clock)

    def gets_below(self, cost: float) -> Outcome | None:
        """As `resume`, for many quick trials: it gives up as soon as the optimum cannot be below `cost`."""
        self.api.setOptionValue("objective_bound", cost * self._scale.money)
        self._solve()
        is_optimal = self.api.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self._outcome() if is_optimal and self.api.getObjectiveValue() < cost * self._scale.money else None

    def run(self, clock: Clock, start: Values | None = None, callbacks: Callbacks | None = None) -> Outcome:
        if not len(self.matrix.columns):
            return self._without_variables()
        if start is not None:
            checked(self.api.setSolution(len(start), np.arange(len(start)), start / self._scale.column))
        # The limit of a linear program counts all runs of this object; that of a search only this one.
        self.set(time_limit=clock.left + (0.0 if self._is_search else self.api.getRunTime()), objective_bound=np.inf)
        self._clock = clock
        self._best = Outcome("stopped")
        self._callbacks = callbacks
        if is_background():
            self._solve_listening()
            return self._outcome()
        return self._outcome() if finishes(self._solve_listening, clock) else self._best

    def _solve_listening(self) -> None:
        api = self.api
        calls = [(api.cbSimplexInterrupt, self._poll), (api.cbIpmInterrupt, self._poll)]
        if self._is_search:
            calls += [(api.cbMipInterrupt, self._poll_search), (api.cbMipImprovingSolution, self._keep)]
            calls += [(api.cbMipUserSolution, self._hand_over)] if self._callbacks else []
        for callback, call in calls:
            callback.subscribe(call)
        try:
            self._solve()
        finally:
            for callback, call in calls:  # each holds this object, whose memory would then wait for the collector
                callback.unsubscribe(call)

    def _solve(self) -> None:
        self.api.run()
        steps = sum(
            max(0, self.api.getInfoValue(f"{each}_iteration_count")[1]) * n
            for each, n in (("simplex", 1), ("ipm", 300))
        )
        self.work += (3 * steps + 1_000 if self._is_search else steps + 10) * 2e-7 * len(self.matrix.rows.row) ** 0.6

    def _outcome(self) -> Outcome:
        status = _STATUS.get(self.api.getModelStatus().name, "failed")
        info = self.api.getInfo()
        scale = self._scale
        outcome = Outcome(status, bound=info.mip_dual_bound / scale.money if self._is_search else -np.inf)
        feasible = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
        if status == "optimal" or (status == "stopped" and feasible):
            solution = self.api.getSolution()
            outcome.values = self._unscaled(solution.col_value)
            if status == "optimal" and not self._is_search:
                outcome.duals = scale.duals(np.array(solution.col_dual + solution.row_dual))
                outcome.bound = info.objective_function_value / scale.money
        return outcome

    def _unscaled(self, values: Any) -> Values:
        scaled = np.array(values)
        return np.where(np.abs(scaled) < 1e-11, 0.0, scaled) * self._scale.column

    def _configure(self, scaled: Matrix, options: dict[str, Any]) -> None:
        self.set(output_flag=False, small_matrix_value=SMALLEST_FACTOR, threads=1)
        if not self._is_search:  # exact weights cost more than they save
            self.set(solver=options.get("solver") or algorithm(scaled), simplex_dual_edge_weight_strategy=1)
        # Scaling leaves a few numbers that are far smaller than the rest as they are, and those need finer tolerances.
        if (tolerance := 1e-3 * smallest(np.concatenate(scaled.bounds()))) < 1e-7:
            self.set(primal_feasibility_tolerance=max(tolerance, 1e-10), mip_feasibility_tolerance=max(tolerance, 1e-9))
        if smallest(scaled.cost) < 1e-5:
            self.set(dual_feasibility_tolerance=1e-10, mip_abs_gap=1e-10)
        self.set(**options)

    def _poll(self, event: Any) -> None:
        event.interrupt(self._clock.is_over)

    def _poll_search(self, event: Any) -> None:
        self._best.bound = event.data_out.mip_dual_bound / self._scale.money
        if self._callbacks:
            self._callbacks.bound(self._best.bound)
        self._poll(event)

    def _keep(self, event: Any) -> None:
        self._best.values = self._unscaled(event.data_out.mip_solution)
        if self._callbacks:
            self._callbacks.plan(self._best.values)

    def _hand_over(self, event: Any) -> None:
        assert self._callbacks
        if (values := self._callbacks.better(event.data_out.mip_primal_bound / self._scale.money)) is not None:
            event.data_in.setSolution(values / self._scale.column)

    def _without_variables(self) -> Outcome:
        rows = self.matrix.rows
        if (rows.lower > 1e-9).any() or (rows.upper < -1e-9).any():
            return Outcome("infeasible")
        return Outcome("optimal", np.zeros(0), np.zeros(len(rows)), self.matrix.offset)


def smallest(numbers: Values) -> float:
    size = np.abs(numbers)
    return float(size[size > 1e-9].min(initial=np.inf))


def checked(status: Any, what: str = "the model") -> None:
    if status == highspy.HighsStatus.kError:
        raise DataError(f"the solver refused {what}")
