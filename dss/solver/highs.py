"""HiGHS on a matrix: every status checked, the algorithm chosen by size, and Ctrl-C obeyed."""

from __future__ import annotations

import contextlib
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.errors import DataError
from dss.inputs.values import Array
from dss.limits import SMALLEST_FACTOR
from dss.solver.options import Clock

Watcher = Callable[[float, float], None]  # told the best cost so far, and the bound

_INTERIOR_POINT_FROM = 2_500  # rows; simplex is quicker below, and many times slower on large mills
_PATIENCE = 0.5  # seconds that an interrupted solver gets to notice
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
    """`values` is a plan, if there is one. `duals` are the variables', then the rows'."""

    status: str
    values: Array | None = None
    duals: Array | None = None
    bound: float = -np.inf


def version() -> str:
    return str(highspy.Highs().version())


class Highs:
    def __init__(self, matrix: Matrix, **options: Any) -> None:
        self.api = highspy.Highs()
        self.matrix = matrix
        self._stop, self._best = False, Outcome("stopped")
        self._watcher: Watcher | None = None
        self.api.cbSimplexInterrupt.subscribe(self._poll)
        self.api.cbIpmInterrupt.subscribe(self._poll)
        self.api.cbMipInterrupt.subscribe(self._poll_search)
        self.api.cbMipImprovingSolution.subscribe(self._keep)
        self._configure(options)
        columns, rows = matrix.columns, matrix.rows
        sizes = len(columns), len(rows), len(rows.row)
        layout = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
        bounds = columns.lower, columns.upper, rows.lower, rows.upper
        entries = rows.starts(), rows.column, rows.factor
        if len(columns):
            checked(self.api.passModel(*sizes, *layout, matrix.offset, matrix.cost, *bounds, *entries, columns.integer))

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            if value is not None:
                checked(self.api.setOptionValue(name, value), f"the option {name}={value}")

    def patch(self, matrix: Matrix, **options: Any) -> bool:
        """Takes over other bounds and costs, as if newly made; False if anything else differs."""
        old, new = self.matrix.rows, matrix.rows
        pairs = [(old.row, new.row), (old.column, new.column), (old.factor, new.factor)]
        pairs.append((self.matrix.columns.integer, matrix.columns.integer))
        if not len(new.row) or len(old) != len(new) or not all(np.array_equal(*pair) for pair in pairs):
            return False
        self.matrix = matrix
        self._configure(options)
        self.set_bounds(np.arange(len(matrix.columns)), matrix.columns.lower, matrix.columns.upper)
        self.set_costs(np.arange(len(matrix.columns)), matrix.cost)
        checked(self.api.changeRowsBounds(len(new), np.arange(len(new)), new.lower, new.upper))
        checked(self.api.changeObjectiveOffset(matrix.offset))
        checked(self.api.clearSolver())  # a warm start could settle on another of several equal plans
        return True

    def set_bounds(self, columns: Array, lower: Array, upper: Array) -> None:
        checked(self.api.changeColsBounds(len(columns), columns, lower, upper))

    def set_costs(self, columns: Array, costs: Array) -> None:
        checked(self.api.changeColsCost(len(columns), columns, costs))

    def add_rows(self, rows: Constraints) -> None:
        entries = len(rows.row), rows.starts()[:-1], rows.column, rows.factor
        checked(self.api.addRows(len(rows), rows.lower, rows.upper, *entries))

    def resume(self, clock: Clock) -> Outcome:
        """Simplex from the last basis, after a change of bounds or costs."""
        self.set(solver="simplex", simplex_dual_edge_weight_strategy=1)  # exact weights cost more than they save here
        return self.run(clock)

    def run(self, clock: Clock, start: Array | None = None, watcher: Watcher | None = None) -> Outcome:
        if not len(self.matrix.columns):
            return self._without_variables()
        if start is not None:
            checked(self.api.setSolution(len(start), np.arange(len(start)), start))
        # The limit of a linear program counts all runs of this object; that of a search only this one.
        self.set(time_limit=clock.left + (0.0 if self.matrix.has_integers else self.api.getRunTime()))
        self._stop, self._best, self._watcher = False, Outcome("stopped"), watcher
        if not self._wait(clock):
            return self._best
        status, info = _STATUS.get(self.api.getModelStatus().name, "failed"), self.api.getInfo()
        outcome = Outcome(status, bound=info.mip_dual_bound if self.matrix.has_integers else -np.inf)
        feasible = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
        if status == "optimal" or (status == "stopped" and feasible):
            solution = self.api.getSolution()
            outcome.values = np.array(solution.col_value)
            if status == "optimal" and not self.matrix.has_integers:
                outcome.duals, outcome.bound = (
                    np.r_[solution.col_dual, solution.row_dual],
                    info.objective_function_value,
                )
        return outcome

    def _configure(self, options: dict[str, Any]) -> None:
        matrix = self.matrix
        checked(self.api.resetOptions())
        # One thread gives the same plan on every machine, and HiGHS's parallel search was slower on two cores.
        self.set(output_flag=False, small_matrix_value=SMALLEST_FACTOR, threads=1)
        if not matrix.has_integers:
            self.set(solver="ipm" if len(matrix.rows) >= _INTERIOR_POINT_FROM else "simplex")
        # The solver's tolerances are absolute, so data in very large units needs finer ones.
        if (tolerance := 1e-3 * smallest(np.concatenate(matrix.bounds()))) < 1e-7:
            self.set(primal_feasibility_tolerance=max(tolerance, 1e-10), mip_feasibility_tolerance=max(tolerance, 1e-9))
        if smallest(matrix.cost) < 1e-5:
            self.set(dual_feasibility_tolerance=1e-10, mip_abs_gap=1e-10)
        self.set(**options)

    def _wait(self, clock: Clock) -> bool:
        """Solves in a thread, as Python hears no Ctrl-C during a call into C++. False if it had to be left running."""
        done, started = threading.Event(), time.perf_counter()
        faults: list[BaseException] = []

        def work() -> None:
            try:
                self.api.run()
            except Exception as fault:
                faults.append(fault)
            finally:
                done.set()

        thread = threading.Thread(target=work, name="solver", daemon=True)
        try:
            thread.start()
            while not done.wait(0.1):
                pass
            thread.join()
        except KeyboardInterrupt:
            self._stop = clock.root.interrupted = True
            with contextlib.suppress(KeyboardInterrupt):
                done.wait(_PATIENCE)
        clock.root.solver_seconds += time.perf_counter() - started
        if faults:
            raise faults[0]
        return done.is_set()

    def _poll(self, event: Any) -> None:
        event.interrupt(self._stop)

    def _poll_search(self, event: Any) -> None:
        self._best.bound = event.data_out.mip_dual_bound
        if self._watcher and not self._stop:
            self._watcher(event.data_out.mip_primal_bound, self._best.bound)
        self._poll(event)

    def _keep(self, event: Any) -> None:
        self._best.values = np.array(event.data_out.mip_solution)

    def _without_variables(self) -> Outcome:
        rows = self.matrix.rows
        if (rows.lower > 1e-9).any() or (rows.upper < -1e-9).any():
            return Outcome("infeasible")
        return Outcome("optimal", np.zeros(0), np.zeros(len(rows)), self.matrix.offset)


def smallest(numbers: Array) -> float:
    size = np.abs(numbers)
    return float(size[size > SMALLEST_FACTOR].min(initial=np.inf))


def checked(status: Any, what: str = "the model") -> None:
    if status == highspy.HighsStatus.kError:
        raise DataError(f"the solver refused {what}")
