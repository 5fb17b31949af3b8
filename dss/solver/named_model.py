"""The whole model in Pyomo, with its variables and rules indexed by the tables' keys and the period."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyomo.environ as pyo

from dss.algebra.cells import Block
from dss.algebra.matrix import Matrix
from dss.inputs.own_rules import INDICATORS, VARIABLES
from dss.model.build import Model
from dss.solver.pyomo_model import bound_variables, objective_of, relations


def named_model(model: Model, with_big_m: Matrix) -> Any:
    """`with_big_m` is the model's matrix, followed by the rows that tie quantities to their yes/no decisions."""
    concrete = pyo.ConcreteModel("dss")
    concrete.scenario = model.inputs.scenario
    concrete.periods = pyo.RangeSet(model.inputs.periods)
    concrete.one = pyo.Var(bounds=(1, 1), initialize=1)
    variables = [variable for block in model.plan.column_blocks for variable in _add_variables(concrete, block)]
    variables.append(concrete.one)
    bound_variables(variables, with_big_m)
    rules = relations(variables, with_big_m)
    for block in (block for block in model.plan.row_blocks if len(block.row)):
        _add_rules(concrete, block.name, _indexes(block), rules[block.start : block.start + len(block.row)])
    big_m = rules[len(model.matrix.rows) : -1]
    _add_rules(concrete, "only_if", [(number + 1,) for number in range(len(big_m))], big_m)
    concrete.is_one = pyo.Constraint(expr=rules[-1])
    concrete.objective = objective_of(variables, with_big_m, model.sense)
    return concrete


def _add_variables(concrete: Any, block: Block) -> list[Any]:
    """As in own rules, a quantity that cannot be is there too, fixed at 0."""
    indexes = _indexes(block)
    absent = []
    if block.name in VARIABLES and block.name not in INDICATORS:
        exists = np.zeros((len(block.keys), len(concrete.periods)), dtype=bool)
        exists[block.row, block.period] = True
        absent = [(*block.keys[row], period + 1) for row, period in np.argwhere(~exists).tolist()]
    if not indexes and block.name not in VARIABLES:
        return []
    variables = pyo.Var(_set_of([*indexes, *absent]))
    concrete.add_component(_free_name(concrete, block.name, "variable"), variables)
    for index in absent:
        variables[index].fix(0)
    return [variables[index] for index in indexes]


def _add_rules(concrete: Any, name: str, indexes: list[Any], rules: Sequence[Any]) -> None:
    constraints = pyo.Constraint(_set_of(indexes))
    concrete.add_component(_free_name(concrete, name, "rule"), constraints)
    for index, rule in zip(indexes, rules):
        constraints[index] = rule


def _indexes(block: Block) -> list[Any]:
    keys = [block.keys[row] for row in block.row.tolist()]
    return keys if block.period is None else [(*key, t + 1) for key, t in zip(keys, block.period.tolist())]


def _set_of(indexes: list[Any]) -> Any:
    widths = set(map(len, indexes))
    return pyo.Set(initialize=indexes, dimen=widths.pop() if len(widths) == 1 else None)


def _free_name(concrete: Any, name: str, kind: str) -> str:
    """A rule may be called as a variable is, and Pyomo keeps some names, such as `load`, for itself."""
    free = name
    count = 1
    while hasattr(concrete, free):
        free = f"{name}_{kind}" + (f"_{count}" if count > 1 else "")
        count = count + 1
    return free
