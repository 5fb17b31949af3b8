"""What the scripts share: arguments, reading the data, and the call of the solver."""

import argparse
import json
import math
from collections import defaultdict
from pathlib import Path

import pandas as pd
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import TerminationCondition


def arguments():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scenario", default="base")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--gap", type=float)
    return parser.parse_args()


def read(folder, table):
    """The rows of a CSV file as named tuples, with None for an empty cell."""
    frame = pd.read_csv(folder / f"{table}.csv")
    return list(frame.astype(object).where(frame.notna(), None).itertuples(index=False))


def read_data(folder):
    return json.loads((folder / "data.json").read_text(encoding="utf-8"))


def grouped(pairs):
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    return groups


def solve(model, options):
    """Solves, loads the plan into the model, and prints the outcome as JSON."""
    results = SolverFactory("highs").solve(
        model,
        time_limit=options.time_limit,
        rel_gap=options.gap,
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
    )
    value, bound = results.incumbent_objective, results.objective_bound
    if value is not None:
        results.solution_loader.load_vars()
    if results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied:
        status = "optimal"
    elif results.termination_condition == TerminationCondition.maxTimeLimit:
        status = "no_plan" if value is None else "feasible"
    else:
        raise SystemExit(f"HiGHS ended with {results.termination_condition.name}")
    outcome = {
        "status": status,
        "objective_value": value,
        "bound": bound if bound is not None and math.isfinite(bound) else None,
        "solve_seconds": results.timing_info.highs_time,
    }
    print(json.dumps(outcome))
