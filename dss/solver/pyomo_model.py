"""The model in Pyomo, with readable names: for model files and for other solvers."""

from __future__ import annotations

import logging
import math
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr import LinearExpression

from dss.algebra.matrix import Matrix
from dss.atomic_write import atomic_write
from dss.inputs.values import Array
from dss.model.build import Model


def to_pyomo(matrix: Matrix, sense: int = -1) -> Any:
    """Variables `x`, rows `rule` and an `objective`, which is maximised if `sense` is 1."""
    model = pyo.ConcreteModel("dss")
    # One more variable, always 1, carries the objective's constant and rows that have no other.
    model.x = pyo.Var(range(len(matrix.columns) + 1), bounds=(1, 1))
    x = list(model.x.values())
    bound_variables(x, matrix)
    model.rule = pyo.Constraint(pyo.Any)
    for row, relation in enumerate(relations(x, matrix)):
        model.rule[row] = relation
    model.objective = objective_of(x, matrix, sense)
    return model


def bound_variables(x: list[Any], matrix: Matrix) -> None:
    """Here and below, `x` has a Pyomo variable for each column, and then the one that is always 1."""
    columns = matrix.columns
    for variable, lower, upper, integer in zip(
        x, columns.lower.tolist(), columns.upper.tolist(), columns.integer.tolist()
    ):
        if integer:
            variable.domain = pyo.Integers
            lower = math.ceil(lower - 1e-9)
            upper = math.floor(upper + 1e-9) if math.isfinite(upper) else upper
        variable.bounds = lower, upper


def relations(x: list[Any], matrix: Matrix) -> list[Any]:
    """One for each row, and then the one that holds the last variable at 1."""
    rows, starts, found = matrix.rows, matrix.rows.starts().tolist(), []
    for row, (lower, upper) in enumerate(zip(rows.lower.tolist(), rows.upper.tolist())):
        own = slice(starts[row], starts[row + 1])
        body, shift = (_expression(x, rows.column[own], rows.factor[own]), 0) if own.start < own.stop else (x[-1], 1)
        found.append(body == lower + shift if lower == upper else (lower + shift, body, upper + shift))
    return [*found, x[-1] == 1]


def objective_of(x: list[Any], matrix: Matrix, sense: int) -> Any:
    used = np.flatnonzero(matrix.cost)
    goal = _expression(x, np.r_[used, len(matrix.columns)], np.r_[matrix.cost[used], matrix.offset] * -sense)
    return pyo.Objective(expr=goal, sense=pyo.maximize if sense > 0 else pyo.minimize)


def _expression(x: list[Any], column: Array, factor: Array) -> Any:
    return LinearExpression(linear_coefs=factor.tolist(), linear_vars=[x[each] for each in column.tolist()])


def write_model(model: Model, searched: Matrix, path: Path) -> None:
    """An LP file has the objective's own sense. An MPS file minimises, as not all solvers read a sense there."""
    is_lp = path.suffix.lower() == ".lp"
    concrete = to_pyomo(searched, model.sense if is_lp else -1)
    variables = len(model.matrix.columns)
    rows = len(model.matrix.rows)
    taken: set[str] = set()
    names: dict[int, str] = {}

    def label(part: Any) -> str:
        if id(part) not in names:
            number = part.index()
            kind = part.parent_component().local_name
            if kind == "x":
                text = model.label(number) if number < variables else "one"
            elif kind == "rule":
                text = model.label(variables + number) if number < rows else f"link({number - rows + 1})"
            else:
                text = "objective" if is_lp or model.sense < 0 else "minus_objective"
            text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
            text = re.sub(r"[^\w(),]", "_", text)[:80]
            names[id(part)] = f"{text}_{number}" if text in taken else text
            taken.add(names[id(part)])
        return names[id(part)]

    options = {"labeler": label} | ({} if is_lp else {"skip_objective_sense": True})
    with atomic_write(path) as draft, quiet():
        concrete.write(str(draft), format="lp" if is_lp else "mps", io_options=options)


@contextmanager
def quiet() -> Iterator[None]:
    """Pyomo logs to standard output, which belongs to data."""
    logger = logging.getLogger("pyomo")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)
