"""An analyst's own rules in Pyomo. An own variable may be below 0.

lower <= a linear expression of the plan's variables and the own variables <= upper
cost: extra_cost
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, Variables, from_terms
from dss.algebra.parameter import Parameter
from dss.arrays import Index, Mask
from dss.errors import Problem
from dss.inputs.own_rules import EXTRA_COST, OWN, OwnRules
from dss.inputs.shelf_life import scrap_heaps
from dss.inputs.values import Inputs, Rows, places
from dss.model.plan import Plan
from dss.model.solution import Solution, stored

# These follow from other quantities, but only as long as nothing gains from raising them.
_FOLLOWERS = ("ordered", "shortfall", "vendored")


class _Placed:
    """The terms with the model's variables in them. One whose variable does not exist is 0, and is left out."""

    def __init__(self, plan: Plan, own: OwnRules, above: Variables, below: Variables) -> None:
        terms = own.terms
        self._blocks = plan.column_blocks
        variable = np.full(len(terms.rule), -1)
        period = terms.period.copy()
        for name in set(terms.name.tolist()) - {OWN}:
            at = (terms.name == name) & (period < plan.periods)
            variable[at] = (_scrap(plan) if name == "scrap" else plan.named(name)).index[terms.row[at], period[at]]
        is_own = np.flatnonzero(terms.name == OWN)
        variable[is_own] = above.variable[terms.row[is_own]]
        period[is_own] = above.period[terms.row[is_own]]
        negative = below.index[terms.row[is_own], period[is_own]]
        variable, term = np.r_[variable, negative], np.r_[np.arange(len(variable)), is_own]
        exists = variable >= 0
        self.term = term[exists]
        self.variable = variable[exists]
        self.period = period[term][exists]
        self.factor = np.r_[terms.factor, -terms.factor[is_own]][exists]

    def sum(self, rows: int, row: Index, periods: int, kept: Mask) -> Linear:
        """Adds each term that is `kept` into its `row`, by period or, with 1 for `periods`, over all of them."""
        period = self.period[kept] * (periods > 1)
        return from_terms((rows, periods), row[kept], period, self.variable[kept], self.factor[kept], self._blocks)


def _scrap(plan: Plan) -> Variables:
    """By the keys that rules use. The model has scrap only where the material has a balance."""
    block = next(block for block in plan.column_blocks if block.name == "scrap")
    rows = places(scrap_heaps(plan.inputs).keys, {key: row for row, key in enumerate(block.keys)})
    return Variables(np.vstack([plan.named("scrap").index, np.full(plan.periods, -1)])[rows])


def generate(plan: Plan, inputs: Inputs) -> None:
    if (own := inputs.own_rules) is None:
        return
    rules = inputs["rules"]
    above, below = _add_variables(plan, rules, own)
    terms = _Placed(plan, own, above, below)
    rule = own.terms.rule[terms.term]
    value = terms.sum(len(rules), rule, 1, rule != EXTRA_COST) + own.constant[:, None]
    waived = _keep_limits(plan, rules, own, value)
    _charge_extra_cost(plan, own, terms, waived)
    plan.report(_report, own, value, above)


def rewarded_followers(inputs: Inputs) -> list[Problem]:
    """The rules that could be met, or the cost that could be lowered, by paying for what does not happen."""
    if (own := inputs.own_rules) is None:
        return []
    terms = own.terms
    has_lower, has_upper = _sides(inputs["rules"])
    gains = np.where(terms.factor > 0, np.r_[has_lower, False][terms.rule], np.r_[has_upper, True][terms.rule])
    found = {}
    for term in np.flatnonzero(gains & np.isin(terms.name, _FOLLOWERS)).tolist():
        rule = terms.rule[term]
        name = terms.name[term]
        what, place = (
            ("extra_cost", own.name) if rule == EXTRA_COST else (inputs["rules"].keys[rule][0], own.place[rule])
        )
        cause = f"m.{what} gains from a larger m.{name}, which the plan meets by paying for nothing"
        found[what, name] = Problem(f"{cause}; write it in the quantities instead", place=place)
    return list(found.values())


def _add_variables(plan: Plan, rules: Rows, own: OwnRules) -> tuple[Variables, Variables]:
    """Each one's part above 0 and its part below 0, as no variable of the model is negative."""
    variables = own.variables
    keys = [rules.keys[rule] for rule in variables.rule]
    where = plan.period == _periods(plan, len(rules), own)[:, None]
    least = variables.least[:, None]
    most = variables.most[:, None]
    integer = variables.integer[:, None]

    def part(name: str, exists: Mask, sign: int, column: str) -> Variables:
        # A whole number keeps its bounds whatever happens. Those of the others are limits in `rules`, with duals.
        ends = np.where(integer, np.sort(np.hstack([sign * least, sign * most])).clip(0), [0, np.inf])
        low, high = ends[:, :1], ends[:, 1:]
        return plan.variables(
            name, keys, exists, lower=low, upper=high, integer=integer, maximum=Parameter(rules, column)
        )

    return part(OWN, where, 1, "upper"), part(f"{OWN}_below_0", where & (least < 0), -1, "lower")


def _periods(plan: Plan, rules: int, own: OwnRules) -> Index:
    """An own variable belongs to the first period of the plan's variables that share a rule with it; else to 1."""
    terms = own.terms
    never = plan.inputs.horizon
    is_own = terms.name == OWN
    in_rule = terms.rule != EXTRA_COST
    of_rule = np.full(rules, never)
    of_variable = np.full(len(own.variables.rule), never)
    np.minimum.at(of_rule, terms.rule[~is_own & in_rule], terms.period[~is_own & in_rule])
    np.minimum.at(of_variable, terms.row[is_own & in_rule], of_rule[terms.rule[is_own & in_rule]])
    return np.where(of_variable == never, 0, of_variable.clip(max=plan.periods - 1))


def _sides(rules: Rows) -> tuple[Mask, Mask]:
    """The rules that have a lower limit, and those that have an upper one."""
    lower, upper, equals = (np.isfinite(rules[column][:, 0]) for column in ("lower", "upper", "equals"))
    return lower | equals, upper | equals


def _keep_limits(plan: Plan, rules: Rows, own: OwnRules, value: Linear) -> Mask:
    """In a window, a limit is waived while later periods could still meet it. Returns the rules with one waived."""
    terms = own.terms
    is_later = (terms.period >= plan.periods) & (terms.rule != EXTRA_COST)
    may_rise, may_fall = (
        np.isin(np.arange(len(rules)), terms.rule[is_later & moves])[:, None]
        for moves in (terms.factor > 0, terms.factor < 0)
    )
    plan.limit(value >= Parameter(rules, "lower"), ~may_rise)
    plan.limit(value <= Parameter(rules, "upper"), ~may_fall)
    plan.limit(value == Parameter(rules, "equals"), ~may_rise & ~may_fall)
    plan.limit(value >= Parameter(rules, "equals"), ~may_rise & may_fall)
    plan.limit(value <= Parameter(rules, "equals"), may_rise & ~may_fall)
    has_lower, has_upper = _sides(rules)
    return (has_lower & may_rise[:, 0]) | (has_upper & may_fall[:, 0])


def _charge_extra_cost(plan: Plan, own: OwnRules, terms: _Placed, waived: Mask) -> None:
    """A window gets no reward from an own variable that a waived limit may have set free."""
    is_cost = own.terms.rule[terms.term] == EXTRA_COST
    unbounded = _hang_on(own, waived)[terms.term] & (terms.factor < 0)
    cost = terms.sum(1, np.zeros_like(terms.term), plan.periods, is_cost & ~unbounded)
    plan.charge("rules", cost + own.constant_cost * (plan.period == 0))


def _hang_on(own: OwnRules, rules: Mask) -> Mask:
    """The terms of own variables that stand in these rules, or are tied to them by other own variables."""
    terms = own.terms
    reached = np.zeros(len(own.terms.rule), dtype=bool)
    is_own = terms.name == OWN
    in_rule = terms.rule != EXTRA_COST
    rules = np.r_[rules, False]
    while (found := is_own & np.isin(terms.row, terms.row[is_own & rules[terms.rule]])).sum() > reached.sum():
        reached = found
        rules[terms.rule[reached & in_rule]] = True
    return reached


def _report(solution: Solution, own: OwnRules, value: Linear, above: Variables) -> None:
    rules = solution.inputs["rules"]
    dual = solution.dual(rules, "lower", "upper", "equals")[:, 0]
    dual[own.variables.rule] += solution.bound_dual(above)[above.row, above.period]
    solution.tables["result_rules"] = {**rules.names, "value": stored(solution[value][:, 0]), "dual": stored(dual)}
