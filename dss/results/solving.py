"""One solve, from checked inputs to the rows of a run."""

from __future__ import annotations

import json
import math
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from dss import progress
from dss.database.runs import Columns, NewRun, Record
from dss.database.snapshot import Snapshot
from dss.errors import DataError, Problem, did_you_mean, refuse_errors, shown
from dss.inputs.checks import checked_inputs
from dss.inputs.terms import objective_measure, steering_measures
from dss.inputs.values import Array, Inputs
from dss.model import money
from dss.model.build import Model, build
from dss.model.cells import Cell, block_of
from dss.model.past import Past
from dss.model.solution import Solution, stored
from dss.schema import RESULT_TABLES
from dss.schema.result_tables import STEPS
from dss.solver import highs, links
from dss.solver.conflicts import Diagnosis, diagnose
from dss.solver.endless import diagnose_endless
from dss.solver.options import Clock, Options
from dss.solver.search import Best, Search, Untrustworthy
from dss.solver.sensitivity import Sensitivity, analyse
from dss.version import VERSION
from dss.wording import figure


@dataclass
class Job:
    """What is asked, and the seconds that each step has taken so far."""

    snapshot: Snapshot
    options: Options
    kind: str = "optimize"
    details: Record = field(default_factory=dict)  # stored with the options
    seconds: dict[str, float] = field(default_factory=lambda: dict.fromkeys(STEPS, 0.0))
    started_at: str = field(default_factory=lambda: datetime.now(UTC).isoformat(timespec="seconds"))
    search: Search = field(init=False)

    def __post_init__(self) -> None:
        self.search = Search(self.options)
        self.solver_version = highs.version()
        if self.options.solver != "highs":
            from dss.solver.pyomo_model import solver_version

            self.solver_version = solver_version(self.options)

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[name] += time.perf_counter() - started

    def inputs(self, scenario: str, *, warn: bool = True) -> Inputs:
        progress.show("checking the data")
        with self.step("check"):
            inputs, problems = checked_inputs(self.snapshot, scenario)
        measure, measures = objective_measure(self.objective(inputs)), inputs["measures"].names["measure"]
        if measure and measure not in measures:
            raise DataError(
                Problem(f"there is no measure {shown(measure)}{did_you_mean(measure, measures)}", "measures")
            )
        for problem in problems[:10] if warn else ():
            progress.notice(f"{problem.severity}: {problem}")
        if warn and len(problems) > 10:
            progress.notice(f"warning: and {len(problems) - 10:,} more; `dss check` lists them")
        return inputs

    def objective(self, inputs: Inputs) -> str:
        return self.options.objective_name(inputs.objective)


@dataclass
class Solved:
    model: Model
    row: Record
    solution: Solution | None
    results: dict[str, Columns]
    interrupted: bool

    @classmethod
    def without_plan(cls, model: Model, status: str) -> Solved:
        return cls(model, _row(model, Best(status)), None, {}, False)

    def records(self, name: str) -> list[Record]:
        columns, empty = self.results.get(f"result_{name}", {}), dict.fromkeys(RESULT_TABLES[f"result_{name}"].names)
        return [empty | dict(zip(columns, row)) for row in zip(*columns.values())]

    def run(self, job: Job, **row: Any) -> NewRun:
        """The run to store, with the job's seconds since the last one."""
        seconds = {f"{step}_seconds": spent for step, spent in job.seconds.items()}
        job.seconds = dict.fromkeys(STEPS, 0.0)
        record = (
            self.row
            | seconds
            | {
                "kind": job.kind,
                "options": json.dumps(asdict(job.options) | job.details),
                "solver": job.options.solver,
                "solver_version": job.solver_version,
                "dss_version": VERSION,
                "started_at": job.started_at,
                "inputs_hash": job.snapshot.hash,
                "tables_hash": job.snapshot.hash,
            }
        )
        return NewRun(record | row, self.results, job.snapshot)


def solve(
    job: Job,
    inputs: Inputs,
    frozen: Past | None = None,
    *,
    duals: bool = True,
    diagnosis: bool = True,
    model_file: Path | None = None,
    start: Array | None = None,
) -> Solved:
    """Raises KeyboardInterrupt only if it comes before there is anything to keep."""
    objective, options, search = job.objective(inputs), job.options, job.search
    progress.show("building the model")
    with job.step("build"):
        model = build(inputs, objective, frozen)
    progress.show(f"solving {len(model.matrix.columns):,} variables in {len(model.matrix.rows):,} rules")
    with job.step("solve"), planner_errors([model]):
        search.options, search.clock, search.watcher = (
            options,
            Clock(),
            lambda cost, bound: _show_search(model.sense, cost, bound),
        )
        if model_file:
            from dss.solver.pyomo_model import write_model

            write_model(model, links.with_links(model.matrix, search.link_bounds(model.matrix)[0]), model_file)
        clock = search.clock = Clock(options.time_limit)
        found, values, sensitivity, told = search.best(model.matrix, start=start), None, Sensitivity(), Diagnosis()
        try:
            if (values := found.values) is not None:
                progress.show("finishing the plan")
                values = search.break_ties(model.matrix, found)
                if duals:
                    sensitivity = analyse(model, found, clock, options.ranges)
            elif diagnosis and found.status != "no_plan":
                patience = Clock(options.diagnosis_limit, clock)
                if found.status == "infeasible":
                    told = diagnose(model, lambda changed: build(changed, objective, frozen), patience)
                else:
                    told = diagnose_endless(model, patience)
        except KeyboardInterrupt:
            clock.interrupted = True
    if found.status == "unbounded" and not told.clashing and not clock.interrupted:
        refuse_errors(_rewarded_cost(model))
    if clock.interrupted and found.status == "no_plan":
        raise KeyboardInterrupt("interrupted before any plan was found; nothing was stored")
    progress.show("storing the run")
    with job.step("write"):
        solved = Solved(model, _row(model, found), None, {}, clock.interrupted)
        if values is None:
            solved.row["message"], solved.results = told.message or None, {"result_conflicts": _conflict_rows(told)}
        else:
            _add_plan(solved, found, values, sensitivity)
            _refuse_waste(job, solved)
    return solved


@contextmanager
def planner_errors(models: list[Model]) -> Iterator[None]:
    """Tells the solver's faults in the planner's names. The models' variables follow one another in the matrix."""
    try:
        yield
    except links.NoBound as fault:
        starts, cells = np.cumsum([0, *(len(model.matrix.columns) for model in models)]), {}
        for variable in fault.variables.tolist():
            own = int(np.searchsorted(starts, variable, side="right")) - 1
            number = variable - starts[own]
            cell = block_of(models[own].plan.column_blocks, number).maximum(number)
            assert cell
            cells[cell.table, *cell.key.values()] = cell
        cause = "needs a value: this quantity hangs on a yes/no decision, and no capacity, supply or demand limits it"
        raise DataError(Problem(cause, cell.table, cell.key, cell.column) for cell in cells.values()) from None
    except Untrustworthy as fault:
        rule = (
            f" (its plan breaks {models[0].label(fault.place)})" if fault.place is not None and len(models) == 1 else ""
        )
        advice = "choose units that bring the numbers closer in size; `dss check` names the extremes"
        raise DataError(f"the solver's numbers cannot be trusted{rule}; {advice}") from None


def _show_search(sense: int, cost: float, bound: float) -> None:
    best, limit = (figure(-sense * each) if math.isfinite(each) else "none yet" for each in (cost, bound))
    gap = _gap(cost, bound)
    progress.show(f"best plan {best}, bound {limit}" + ("" if gap is None else f", gap {gap:.2%}"))


def _gap(value: float, bound: float) -> float | None:
    if not math.isfinite(value - bound):
        return None
    if abs(value - bound) <= 1e-9 * (1 + abs(value)):
        return 0.0
    return abs(value - bound) / abs(value) if value else None


def _row(model: Model, found: Best) -> Record:
    matrix = model.matrix
    return {
        "scenario": model.inputs.scenario,
        "status": found.status,
        "objective": model.plan.objective,
        "sense": model.sense,
        "bound": -model.sense * found.bound + 0.0 if math.isfinite(found.bound) else None,
        "has_ranges": 0,
        "periods": model.inputs.periods,
        "variables": len(matrix.columns),
        "integer_variables": int(matrix.columns.integer.sum()),
        "constraints": len(matrix.rows),
        "nonzeros": len(matrix.rows.row),
    }


def _add_plan(solved: Solved, found: Best, values: Array, sensitivity: Sensitivity) -> None:
    model = solved.model
    assert found.values is not None
    solution = Solution(
        model, values, sensitivity.duals, sensitivity.balance_duals, sensitivity.unreachable, found.values
    )
    for report in model.plan.reports:
        report(solution)
    revenue, cost = (float(part(model.plan).value(values).sum()) + 0.0 for part in (money.revenue, money.cost))
    minimised = model.matrix.objective(values)
    solved.row |= {
        "objective_value": -model.sense * minimised + 0.0,
        "profit": revenue - cost,
        "revenue": revenue,
        "cost": cost,
        "gap": _gap(minimised, found.bound),
        "has_ranges": int(sensitivity.ranges is not None),
        "message": "Interrupted; this is the best plan found by then." if solved.interrupted else None,
    }
    solved.solution, solved.results = solution, solution.tables
    if sensitivity.duals is not None:
        solved.row["dual_kind"] = "fixed_integers" if model.matrix.has_integers else "exact"
        binding = np.flatnonzero((solution.cell_duals != 0) & ~model.cells.given)
        binding = binding[np.argsort(-np.abs(solution.cell_duals[binding]), kind="stable")]
        limits = solved.results["result_limits"] = _cell_rows(model.cells[cell] for cell in binding.tolist())
        limits["dual"] = stored(solution.cell_duals[binding])
        if sensitivity.ranges is not None:
            limits["range_low"], limits["range_high"] = map(stored, sensitivity.ranges[binding].T)


def _rewarded_cost(model: Model) -> list[Problem]:
    """A measure that rewards cost could be met by paying for shortfalls or loads that do not exist."""
    terms = model.inputs["measure_terms"]
    steers = steering_measures(model.inputs, model.plan.objective)[terms.rows_in(model.inputs["measures"])]
    cause = "rewards cost, which can be met by paying for nothing; measure the quantities instead"
    return terms.problems("source", steers & np.isin(terms.names["source"], ["cost"]), cause)


def _refuse_waste(job: Job, solved: Solved) -> None:
    if solved.model.inputs.reaches_end and (suspects := _rewarded_cost(solved.model)):
        from dss.verify import verify

        results = {name: solved.records(name.removeprefix("result_")) for name in RESULT_TABLES}
        if verify(job.snapshot, solved.row, results):
            raise DataError(suspects)


def _cell_rows(cells: Iterable[Cell]) -> Columns:
    records = [{"table_name": c.table, "column_name": c.column, "limit_value": c.value, **c.full_key} for c in cells]
    names = dict.fromkeys(name for record in records for name in record)
    columns = {name: [record.get(name) for record in records] for name in names}
    columns["limit_value"] = stored(np.array(columns.get("limit_value", []), dtype=float))
    return columns | {"position": list(range(1, len(records) + 1))}


def _conflict_rows(told: Diagnosis) -> Columns:
    def identity(cell: Cell) -> tuple[Any, ...]:
        return cell.table, cell.column, *cell.full_key.values()

    suggested, clashing = {identity(cell): value for cell, value in told.suggested}, set(map(identity, told.clashing))
    cells = {identity(cell): cell for cell in (*told.clashing, *(cell for cell, _ in told.suggested))}
    return _cell_rows(cells.values()) | {
        "suggested_value": [suggested.get(each) for each in cells],
        "in_conflict": [int(each in clashing) for each in cells],
    }
