"""The grid of a sweep, and solving one of its cases. A worker needs nothing but a `Grid`."""

from __future__ import annotations

import json
import math
import re
import threading
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dss import progress
from dss.database.runs import Record
from dss.database.snapshot import Snapshot
from dss.errors import DataError, Problem, UsageError, did_you_mean, refuse_errors, shown
from dss.explain.profit import line_totals
from dss.explain.service import KEY, Service
from dss.inputs.cells import fault
from dss.inputs.checks import in_scenario
from dss.inputs.values import read_values
from dss.limits import MAX_SWEEP_AXES, MAX_SWEEP_CASES
from dss.option_names import called_from, option
from dss.planning.job import Job
from dss.planning.solving import solve
from dss.schema import INPUT_TABLES, LINES
from dss.solver.options import Options

_COLUMNS = ("value", "end_value", "from_period", "to_period")
_FORM = "STEP.COLUMN=FROM:TO:COUNT or STEP.COLUMN=A,B,C"
_worker = threading.local()


@dataclass(frozen=True)
class Axis:
    """One thing that a sweep varies, with its values."""

    name: str
    values: list[float]

    @property
    def steps(self) -> list[int]:
        return [int(step) for step in self.name.partition(".")[0].split("+")]

    @property
    def column(self) -> str:
        return self.name.partition(".")[2]


@dataclass(frozen=True)
class Grid:
    """All cases of a sweep, and what it takes to solve one."""

    inputs_hash: str
    packed: bytes
    scenario: str
    axes: list[Axis]
    options: Options

    def __len__(self) -> int:
        return math.prod(len(axis.values) for axis in self.axes)

    def values(self, case_no: int) -> list[float]:
        """Cases count from 1, and the last axis moves fastest."""
        place = np.unravel_index(case_no - 1, [len(axis.values) for axis in self.axes])
        return [axis.values[at] for axis, at in zip(self.axes, place)]

    def path(self) -> list[int]:
        """All cases, each next to the one before: an axis turns round whenever a slower one moves."""
        cases = [0]
        for axis in self.axes:
            steps = range(len(axis.values))
            cases = [case * len(steps) + step for n, case in enumerate(cases) for step in steps[:: -1 if n % 2 else 1]]
        return [case + 1 for case in cases]

    def varied(self, snapshot: Snapshot, case_no: int) -> Snapshot:
        changes = snapshot.records("scenario_changes")
        for axis, value in zip(self.axes, self.values(case_no)):
            for change in changes:
                if change["scenario"] == self.scenario and change["step"] in axis.steps:
                    change[axis.column] = value
        return snapshot.replacing(scenario_changes=changes)


def read_axes(texts: Sequence[str], snapshot: Snapshot, scenario: str) -> list[Axis]:
    if not 1 <= len(texts) <= MAX_SWEEP_AXES:
        raise UsageError(f"A sweep needs from 1 to {MAX_SWEEP_AXES} axes in {option('vary')}, each as {_FORM}.")
    axes = [_axis(text) for text in texts]
    if (cases := math.prod(len(axis.values) for axis in axes)) > MAX_SWEEP_CASES:
        raise UsageError(f"The grid has {cases:,} cases; the limit is {MAX_SWEEP_CASES:,}.")
    for (step, column), count in Counter((step, axis.column) for axis in axes for step in axis.steps).items():
        if count > 1:
            raise UsageError(f"{step}.{column} is varied twice.")
    known = [change["step"] for change in snapshot.records("scenario_changes") if change["scenario"] == scenario]
    has = f"its steps are {', '.join(map(str, known[:20]))}" if known else "it has no steps of its own"
    missing = sorted({step for axis in axes for step in axis.steps} - set(known))
    refuse_errors(
        Problem(f"the scenario {shown(scenario)} has no step {step}; {has}", "scenario_changes") for step in missing
    )
    return axes


def _axis(text: str) -> Axis:
    parts = re.fullmatch(r"(-?\d+(?:\+-?\d+)*)\.(\w+)=(.+)", text.replace(" ", ""))
    if not parts:
        raise UsageError(f"{option('vary')} is {shown(text)}, but must have the form {_FORM}.")
    steps, column, listed = parts.groups()
    if column not in _COLUMNS:
        raise UsageError(
            f"{option('vary')} takes the columns {', '.join(_COLUMNS)}, "
            f"not {shown(column)}{did_you_mean(column, _COLUMNS) or '.'}"
        )
    declared = INPUT_TABLES["scenario_changes"][column]
    try:
        values = _spaced(listed, declared.kind == "whole") if ":" in listed else list(map(float, listed.split(",")))
    except UsageError:
        raise
    except (ValueError, OverflowError):
        raise UsageError(f"{option('vary')} is {shown(text)}, but must have the form {_FORM}, with numbers.") from None
    for value in values:
        if cause := fault(declared, value):
            raise UsageError(f"{steps}.{column} in {option('vary')}: {cause}.")
    return Axis(f"{steps}.{column}", [int(value) for value in values] if declared.kind == "whole" else values)


def _spaced(listed: str, whole: bool) -> list[float]:
    first, last, count = listed.split(":")
    if not 1 <= int(count) <= MAX_SWEEP_CASES:
        raise UsageError(
            f"{option('vary')} takes a COUNT from 1 to the limit of {MAX_SWEEP_CASES:,} cases, not {count}."
        )
    with np.errstate(invalid="ignore"):
        values = [float(f"{value:.12g}") for value in np.linspace(float(first), float(last), int(count))]
    if whole and any(value % 1 for value in values):
        values = list(dict.fromkeys(math.floor(value + 0.5) for value in values))
        progress.notice(f"notice: periods are whole, so {listed} is rounded to {','.join(map(str, values))}")
    return values


@called_from("command_line")  # its message is stored
def solve_case(grid: Grid, case_no: int) -> Record:
    """The case's row of sweep_cases."""
    started = time.perf_counter()
    identity = grid.inputs_hash, grid.options
    if getattr(_worker, "identity", None) != identity:
        _worker.snapshot = Snapshot.unpacked(grid.packed)
        _worker.job = Job(_worker.snapshot, replace(grid.options, threads=grid.options.threads or 1))
        _worker.job.search.alike = True
        _worker.identity = identity
    job: Job = _worker.job
    row: Record = {"case_no": case_no, **{f"value_{n}": value for n, value in enumerate(grid.values(case_no), 1)}}
    job.snapshot = grid.varied(_worker.snapshot, case_no)
    try:
        inputs, problems = in_scenario(read_values(job.snapshot), grid.scenario)
        refuse_errors(problems)
        assert inputs is not None
        solved = solve(job, inputs, duals=False, diagnosis=False)
    except DataError as error:
        return row | {"status": "data_error", "message": str(error.problems[0])}
    if solved.interrupted:
        raise KeyboardInterrupt
    row |= {
        name: solved.row.get(name)
        for name in ("status", "objective_value", "profit", "revenue", "cost", "bound", "gap")
    }
    if solved.solution is not None:
        lines = line_totals(solved.records("profit"))
        fates = Counter(solved.results["result_orders"]["status"])
        measures: Counter[str] = Counter()
        for measure in solved.records("measures"):
            measures[measure["measure"]] += measure["quantity"]
        row |= {f"line_{line}": lines.get(line, 0.0) for line in LINES} | {
            "late_orders": fates["late"] + fates["open"],
            "cancelled_orders": fates["cancelled"],
            "shipments": sum(solved.results["result_arcs"]["shipment"]),
            "measures": json.dumps(measures),
        }
        row |= _service(Service.of_results(solved.records("sales"), solved.records("orders")))
    return row | {"seconds": time.perf_counter() - started, "solver_seconds": job.search.clock.solver_seconds}


def _service(service: Service) -> Record:
    if (total := service.total) is None:
        return {}
    short = [{name: row[name] for name in (*KEY, "unserved")} for row in service.shortages if row["unserved"]]
    return {"fill_rate": total["fill_rate"], "unserved": total["unserved"], "shortages": json.dumps(short[:5])}
