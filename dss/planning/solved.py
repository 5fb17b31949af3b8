"""A finished solve, as the rows of a run."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dss.algebra.cells import Cell
from dss.database.migrate import FORMATS
from dss.database.runs import Columns, NewRun, Record
from dss.dates import calendar_of
from dss.diagnosis.conflicts import Diagnosis
from dss.diagnosis.sensitivity import Sensitivity
from dss.explain.costing.costs import Costs
from dss.inputs.expansion.sources import in_planners_cells
from dss.inputs.values import Array, Inputs
from dss.model import money
from dss.model.build import Model
from dss.model.solution import Solution, stored
from dss.planning.items import item_columns
from dss.planning.job import Job
from dss.schema import RESULT_TABLES
from dss.schema.result_tables import STEPS
from dss.solver.linear import Best
from dss.version import VERSION


@dataclass
class Solved:
    """A finished solve: its row of `runs` so far, and its result tables."""

    model: Model
    row: Record
    solution: Solution | None
    results: dict[str, Columns]
    interrupted: bool

    @classmethod
    def without_plan(cls, model: Model, found: Best, diagnosis: Diagnosis, interrupted: bool = False) -> Solved:
        row = _row(model, found) | {"message": diagnosis.message or None}
        return cls(
            model,
            row,
            None,
            {"result_conflicts": in_planners_cells(model.inputs, _conflict_rows(diagnosis))},
            interrupted,
        )

    @classmethod
    def with_plan(cls, model: Model, found: Best, values: Array, sensitivity: Sensitivity, interrupted: bool) -> Solved:
        solved = cls(model, _row(model, found), None, {}, interrupted)
        _add_plan(solved, found, values, sensitivity)
        return solved

    def records(self, name: str) -> list[Record]:
        columns = self.results.get(f"result_{name}", {})
        empty = dict.fromkeys(RESULT_TABLES[f"result_{name}"].names)
        return [empty | dict(zip(columns, row)) for row in zip(*columns.values())]

    @cached_property
    def costs(self) -> Costs:
        return Costs(self.model.inputs, lambda name: self.results.get(f"result_{name}", {}))

    def add_margins(self) -> None:
        """Left until they are needed: a sweep's cases and a roll's windows have no use for them."""
        if self.solution is not None:
            self.results |= self.costs.tables()
            self.results["result_balances"] |= item_columns(self.costs.goods, self.results["result_balances"])

    def run(self, job: Job, **row: Any) -> NewRun:
        """The run to store, with the job's seconds since the last one."""
        with job.step("write"):
            self.add_margins()
        seconds = {f"{step}_seconds": spent for step, spent in job.seconds.items()}
        job.seconds = dict.fromkeys(STEPS, 0.0)
        record = (
            self.row
            | seconds
            | {
                "kind": job.kind,
                "name": job.name,
                "plan_start": _times(self.model.inputs).get("start_date", [None])[0],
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


def gap_between(value: float, bound: float) -> float | None:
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
        "rules": model.inputs.own_rules and model.inputs.own_rules.name,
        "bound": -model.sense * found.bound + 0.0 if math.isfinite(found.bound) else None,
        "format": FORMATS[-1],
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
        "gap": gap_between(minimised, found.bound),
        "has_ranges": int(sensitivity.ranges is not None),
        "message": "Interrupted. This is the best plan that was found until then." if solved.interrupted else None,
    }
    solved.solution = solution
    solved.results = solution.tables
    solved.results["result_times"] = _times(model.inputs)
    if sensitivity.duals is not None:
        exact = "fixed_integers" if model.matrix.has_integers else "exact"
        solved.row["dual_kind"] = "estimated" if found.are_duals_estimated else exact
        binding = np.flatnonzero((solution.cell_duals != 0) & ~model.cells.given)
        binding = binding[np.argsort(-np.abs(solution.cell_duals[binding]), kind="stable")]
        limits = _cell_rows(model.cells[cell] for cell in binding.tolist())
        limits["dual"] = stored(solution.cell_duals[binding])
        if sensitivity.ranges is not None:
            limits["range_low"], limits["range_high"] = map(stored, sensitivity.ranges[binding].T)
        solved.results["result_limits"] = in_planners_cells(model.inputs, limits)


def _times(inputs: Inputs) -> Columns:
    names = inputs["times"].names
    count = inputs.periods
    times: Columns = {"period": list(range(1, count + 1)), "label": names["label"][:count]}
    if calendar := calendar_of(names["start_date"], inputs["settings"].names["end_date"][0]):
        times["start_date"], times["end_date"] = map(list, zip(*calendar.spans()[:count]))
    return times


def _cell_rows(cells: Iterable[Cell]) -> Columns:
    records = [{"table_name": c.table, "column_name": c.column, "limit_value": c.value, **c.full_key} for c in cells]
    names = dict.fromkeys(name for record in records for name in record)
    columns = {name: [record.get(name) for record in records] for name in names}
    columns["limit_value"] = stored(np.array(columns.get("limit_value", []), dtype=float))
    return columns | {"position": list(range(1, len(records) + 1))}


def _conflict_rows(diagnosis: Diagnosis) -> Columns:
    def identity(cell: Cell) -> tuple[Any, ...]:
        return cell.table, cell.column, *cell.full_key.values()

    suggested = {identity(cell): value for cell, value in diagnosis.suggested}
    clashing = set(map(identity, diagnosis.clashing))
    cells = {identity(cell): cell for cell in (*diagnosis.clashing, *(cell for cell, _ in diagnosis.suggested))}
    return _cell_rows(cells.values()) | {
        "suggested_value": [suggested.get(each) for each in cells],
        "in_conflict": [int(each in clashing) for each in cells],
    }
