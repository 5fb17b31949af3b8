"""One solve, from checked inputs to the rows of a run."""

from __future__ import annotations

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from dss import progress
from dss.algebra.cells import Cell, block_of
from dss.arrays import Index
from dss.diagnosis.conflicts import Diagnosis, diagnose
from dss.diagnosis.pins import pinned_start
from dss.diagnosis.sensitivity import Sensitivity, analyse
from dss.diagnosis.unbounded import diagnose_unbounded
from dss.errors import DataError, Problem, cell_name, refuse_errors
from dss.inputs.terms import steering_measures
from dss.inputs.values import Array, Inputs
from dss.model.build import Model, build
from dss.model.own_rules import rewarded_followers
from dss.model.past import Past
from dss.option_names import command
from dss.planning.job import Job
from dss.planning.model_file import ModelFile, with_big_m_for_analysis
from dss.planning.solved import Solved, gap_between
from dss.schema import RESULT_TABLES
from dss.search.bounds import big_m
from dss.search.lexicographic import break_ties
from dss.solver.feasibility_check import Untrustworthy
from dss.solver.linear import Best
from dss.solver.options import Clock
from dss.wording import figure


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
    objective = job.objective(inputs)
    options = job.options
    search = job.search
    if job.seconds["solve"]:
        gc.collect(1)  # the last model's few objects hold much memory, which the collector does not weigh
    progress.show("building the model")
    with job.step("build"):
        model = build(inputs, objective, frozen)
        if start is None and job.start:
            start = job.start.values(model)
    progress.show(f"solving {len(model.matrix.columns):,} variables in {len(model.matrix.rows):,} rules")
    search.options = options
    search.watcher = partial(_show_search, model.sense)
    file = ModelFile(job, model, model_file) if model_file else None
    with planner_errors([model]):
        spent = file.before_solving() if file else 0.0
    with job.step("solve"), planner_errors([model]):
        clock = search.clock = Clock(options.time_limit, spent=spent)
        if start is None:
            start = pinned_start(model.matrix, clock.share(0.5))
        found = search.best(model.matrix, start=start, tightening=model.plan.tightening)
        values = None
        sensitivity = Sensitivity()
        told = Diagnosis()
        try:
            if (values := found.values) is not None:
                progress.show("finishing the plan")
                values = break_ties(search, model.matrix, found)
                if duals:
                    sensitivity = analyse(model, found, clock, options.ranges)
            elif diagnosis and found.status != "no_plan":
                patience = Clock(options.diagnosis_limit, clock)
                if found.status == "infeasible":
                    told = diagnose(model, lambda changed: build(changed, objective, frozen), patience)
                else:
                    told = diagnose_unbounded(model, patience)
        except KeyboardInterrupt:
            clock.interrupted = True
    if found.status == "unbounded" and not told.clashing and not clock.interrupted:
        refuse_errors(_rewarded_cost(model))
    if clock.interrupted and found.status == "no_plan":
        raise KeyboardInterrupt("interrupted before any plan was found; nothing was stored")
    if file:
        file.after_solving(found, clock)
    progress.show("storing the run")
    with job.step("write"):
        if values is None:
            return Solved.without_plan(model, found, told, clock.interrupted)
        solved = Solved.with_plan(model, found, values, sensitivity, clock.interrupted)
        _refuse_waste(job, solved)
    if not clock.interrupted:
        solved.row["message"] = _left_undone(model, found, duals) or solved.row["message"]
    return solved


def _left_undone(model: Model, found: Best, duals: bool) -> str:
    notes = []
    if found.unlimited is not None and found.status == "feasible" and (cells := _maximums([model], found.unlimited)):
        named = "; ".join(cell_name(cell.table, cell.key, cell.column) for cell in cells[:3])
        more = "; and more" if len(cells) > 3 else ""
        notes.append(f"To prove that this plan is the best, dss needs a maximum in these cells: {named}{more}.")
    if duals and found.duals is None and model.matrix.has_integers:
        notes.append("The run has no dual prices, because the time limit was reached. A longer one gives them.")
    return " ".join(notes)


def pyomo_model(job: Job, inputs: Inputs) -> Any:
    """Orders are not pooled here, so that each has variables of its own."""
    from dss.solver.named_model import named_model

    model = build(inputs, job.objective(inputs), shared_through=inputs.periods)
    with planner_errors([model]):
        return named_model(model, with_big_m_for_analysis(job.search, model.matrix))


@contextmanager
def planner_errors(models: list[Model]) -> Iterator[None]:
    """Tells the solver's faults in the planner's names. The models' variables follow one another in the matrix."""
    try:
        yield
    except big_m.NoBound as fault:
        cause = (
            "needs a value: a yes/no decision switches this quantity on, and no capacity, supply or demand limits it"
        )
        raise DataError(
            Problem(cause, cell.table, cell.key, cell.column) for cell in _maximums(models, fault.variables)
        ) from None
    except Untrustworthy as fault:
        rule = (
            f" (its plan breaks {models[0].label(fault.place)})" if fault.place is not None and len(models) == 1 else ""
        )
        advice = f"choose units that bring the numbers closer in size; {command('check')} names the extremes"
        raise DataError(f"the solver's numbers cannot be trusted{rule}; {advice}") from None


def _maximums(models: list[Model], variables: Index) -> list[Cell]:
    """The cells that would limit these variables. One with no maximum of its own is limited by one that has."""
    starts = np.cumsum([0, *(len(model.matrix.columns) for model in models)])
    cells = {}
    for variable in variables.tolist():
        own = int(np.searchsorted(starts, variable, side="right")) - 1
        number = variable - starts[own]
        if cell := block_of(models[own].plan.column_blocks, number).maximum(number):
            cells[cell.table, *cell.key.values()] = cell
    return list(cells.values())


def _show_search(sense: int, cost: float, bound: float) -> None:
    best, limit = (figure(-sense * each) if math.isfinite(each) else "none yet" for each in (cost, bound))
    gap = gap_between(cost, bound)
    progress.found(
        -sense * cost if math.isfinite(cost) else None, -sense * bound if math.isfinite(bound) else None, gap
    )
    progress.show(f"best plan {best}, bound {limit}" + ("" if gap is None else f", gap {gap:.2%}"))


def _rewarded_cost(model: Model) -> list[Problem]:
    """A measure or own rule that rewards cost could be met by paying for shortfalls or loads that do not exist."""
    terms = model.inputs["measure_terms"]
    steers = steering_measures(model.inputs, model.plan.objective)[terms.rows_in(model.inputs["measures"])]
    cause = "rewards cost, which can be met by paying for nothing; measure the quantities instead"
    return terms.problems("source", steers & np.isin(terms.names["source"], ["cost"]), cause) + rewarded_followers(
        model.inputs
    )


def _refuse_waste(job: Job, solved: Solved) -> None:
    if solved.model.inputs.reaches_end and (suspects := _rewarded_cost(solved.model)):
        from dss.verify import verify

        solved.add_margins()
        results = {name: solved.records(name.removeprefix("result_")) for name in RESULT_TABLES}
        if verify(job.snapshot, solved.row, results):
            raise DataError(suspects)
