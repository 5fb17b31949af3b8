"""From what own rules have put on their Pyomo block to plain numbers. Whatever cannot join the model is refused."""

from __future__ import annotations

import difflib
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.base.component_namer import index_repr
from pyomo.repn import generate_standard_repn

from dss import progress
from dss.errors import DataError, Problem, shown
from dss.inputs.own_rules import EXTRA_COST, OWN, OwnRules, OwnVariables, Terms
from dss.inputs.values import Rows
from dss.limits import LARGEST_NUMBER, NO_LIMIT, SMALLEST_FACTOR
from dss.planning.rule_block import PlanVariable, RuleBlock, RuleError
from dss.schema import OWN_RULES

_UNDERSTOOD = {
    *(pyo.Var, pyo.Constraint, pyo.Block, pyo.Expression, pyo.Param, pyo.Suffix, pyo.BuildAction, pyo.BuildCheck),
    *(pyo.Set, pyo.RangeSet, pyo.SetOf, pyo.Piecewise),
}


class RuleReader:
    """A reader that turns a block's variables and constraints into numbers. `place` names a line of their file."""

    def __init__(self, block: RuleBlock, name: str, place: Callable[[int | None], str]) -> None:
        self._block = block
        self._name = name
        self._place = place
        self._keys: list[tuple[str, str]] = []
        self._limits: list[list[float]] = []
        self._constants: list[float] = []
        self._places: list[str | None] = []
        self._terms: list[tuple[int, float, str, int, int]] = []
        self._variables: list[tuple[int, float, float, bool]] = []
        self._own: dict[int, int] = {}  # by the id of a Pyomo variable
        self._constant_cost = 0.0
        self._problems: dict[object, Problem] = {}

    def read(self) -> tuple[Rows, OwnRules]:
        """The table `rules`, and all else."""
        parts = list(self._block.component_objects(active=True))
        for part in parts:
            self._try(self._refuse_other_kinds, part)
        for variables in (part for part in parts if part.ctype is pyo.Var and not part.is_reference()):
            is_plan = isinstance(variables, PlanVariable)
            for variable in variables.used() if is_plan else variables.values():
                self._try(self._plan_variable if is_plan else self._own_variable, variable)
                variable.unfix()  # that is a rule now, and elsewhere it stays a variable
        for constraint in self._block.component_data_objects(pyo.Constraint, active=True):
            self._try(self._constraint, constraint)
        self._try(self._extra_cost, "extra_cost")
        if self._problems:
            raise DataError(self._problems.values())
        self._warn()
        names = {column: [key[place] for key in self._keys] for place, column in enumerate(OWN_RULES.key)}
        limits = np.array(self._limits, dtype=float).reshape(-1, 3)
        rows = Rows(OWN_RULES, list(self._keys), names, dict(zip(("lower", "upper", "equals"), np.hsplit(limits, 3))))
        terms = Terms(*_arrays(self._terms, int, float, str, int, int))
        variables = OwnVariables(*_arrays(self._variables, int, float, float, bool))
        return rows, OwnRules(
            self._name, terms, variables, np.array(self._constants), self._constant_cost, self._places
        )

    def _try(self, read: Callable[[Any], None], part: Any) -> None:
        """Keeps the first fault of each component."""
        try:
            read(part)
        except (RuleError, ArithmeticError, TypeError, ValueError, AttributeError) as error:
            name, whole = (part, part) if isinstance(part, str) else (part.name, part.parent_component().name)
            cause = error if isinstance(error, RuleError) else f"has no value: {' '.join(str(error).split())[:200]}"
            place = self._place(self._block.line_of(part))
            self._problems.setdefault((whole, place), Problem(f"m.{name} {cause}", place=place))

    def _refuse_other_kinds(self, part: Any) -> None:
        if part.ctype is pyo.Objective:
            raise RuleError("is an objective, and the plan has its own; put costs in m.extra_cost")
        if part.ctype not in _UNDERSTOOD:
            raise RuleError(f"is of the kind {part.ctype.__name__}; own rules take linear constraints and variables")

    def _own_variable(self, variable: Any) -> None:
        self._own[id(variable)] = number = len(self._variables)
        least, most = _range_of(variable)
        is_whole = variable.is_integer()
        self._variables.append((len(self._keys), least, most, is_whole))
        if not is_whole and not variable.is_continuous():
            raise RuleError("has a domain that is neither a range nor whole numbers")
        if least > most:
            raise RuleError(f"has the lower bound {shown(least)}, above its upper bound {shown(most)}")
        self._terms.append((len(self._keys), 1.0, OWN, number, 0))
        self._add(variable, -math.inf if is_whole or least == 0 else least, math.inf if is_whole else most)

    def _plan_variable(self, variable: Any) -> None:
        """A variable that is fixed, or given a bound, is a rule under that variable's name."""
        is_yes_no = variable.parent_component().is_yes_no
        if variable.is_integer() != is_yes_no:
            raise RuleError("cannot change its domain; make it equal to a variable of your own")
        if variable.value is not None and not variable.fixed:
            raise RuleError("is given a value, which binds nothing; use .fix(value) or a constraint")
        least, most = _range_of(variable)
        if not variable.fixed:  # leave out what holds anyway
            least = least if least > 0 else -math.inf
            most = math.inf if is_yes_no and most == 1 else most
        if math.isfinite(least) or math.isfinite(most):
            self._terms.append((len(self._keys), 1.0, *self._identity(variable)))
            self._add(variable, least, most)

    def _constraint(self, constraint: Any) -> None:
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        limits = _limit(lower, -math.inf), _limit(upper, math.inf)
        self._add(constraint, *limits, self._add_terms(len(self._keys), body))

    def _extra_cost(self, name: str) -> None:
        cost = getattr(self._block, name, 0)
        if isinstance(cost, str | list | tuple | dict) or cost is None or getattr(cost, "is_indexed", bool)():
            raise RuleError("must be one linear expression; add up its parts")
        self._constant_cost = self._add_terms(EXTRA_COST, cost)

    def _add(self, part: Any, lower: float, upper: float, constant: float = 0.0) -> None:
        index = "" if part.index() is None else index_repr(part.index())[1:-1]
        self._keys.append((part.parent_component().name, index))
        ends = (math.nan, math.nan, lower) if lower == upper else (lower, upper, math.nan)
        self._limits.append([end if math.isfinite(end) else math.nan for end in ends])
        self._constants.append(constant)
        self._places.append(self._place(self._block.line_of(part)))

    def _add_terms(self, rule: int, expression: Any) -> float:
        """Returns the expression's constant."""
        form = generate_standard_repn(expression, quadratic=False)
        if form.nonlinear_expr is not None:
            raise RuleError(f"is not linear: {str(form.nonlinear_expr)[:200]}")
        for factor, variable in zip(map(float, form.linear_coefs), form.linear_vars):
            if factor and not SMALLEST_FACTOR < abs(factor) < LARGEST_NUMBER:
                raise RuleError(f"gives {variable.name} the factor {shown(factor)}, which the solver cannot handle")
            if factor:
                self._terms.append((rule, factor, *self._identity(variable)))
        if not abs(constant := float(form.constant)) < LARGEST_NUMBER:
            raise RuleError(f"has the constant {shown(constant)}, which the solver cannot handle")
        return constant

    def _identity(self, variable: Any) -> tuple[str, int, int]:
        if id(variable) in self._own:
            return OWN, self._own[id(variable)], 0
        owner = variable.parent_component()
        if not isinstance(owner, PlanVariable) or owner.parent_block() is not self._block:
            raise RuleError(f"uses {variable.name}, which is not a variable of m")
        *key, period = variable.index()
        return owner.kind, owner.rows.position[tuple(key)], int(period) - 1

    def _warn(self) -> None:
        if hasattr(self._block, "extra_cost"):
            return
        if near := difflib.get_close_matches("extra_cost", vars(self._block), cutoff=0.8):
            progress.notice(f"warning: {self._name} sets m.{near[0]}, but only m.extra_cost is charged")
        elif not self._keys:
            progress.notice(
                f"warning: {self._name} adds no rule; attach each one to m, as m.name = pyo.Constraint(...)"
            )


def _range_of(variable: Any) -> tuple[float, float]:
    lower, upper = (variable.value,) * 2 if variable.fixed else variable.bounds
    if variable.fixed and (lower is None or lower not in variable.domain):
        raise RuleError(f"cannot be fixed at {shown(lower)}")
    return _limit(lower, -math.inf), _limit(upper, math.inf)


def _limit(value: Any, none: float) -> float:
    if value is None or value * math.copysign(1, none) >= NO_LIMIT:
        return none
    if not abs(value) < LARGEST_NUMBER:
        raise RuleError(f"has the limit {shown(float(value))}, which the solver cannot handle")
    return float(value)


def _arrays(records: list[Any], *kinds: type) -> list[Any]:
    return [np.array([record[place] for record in records], dtype=kind) for place, kind in enumerate(kinds)]
