"""Measures: weighted sums of the plan's quantities, with limits and costs of their own.

measure[m, t] = sum over its terms of weight x the selected quantities in t
min_qty <= sum over each block of measure[m, t] <= max_qty
total_min <= sum over t of measure[m, t] <= total_max
beyond[m, k, t] = max(0, measure[m, t] - from_qty[k])     (a yes/no decision only where the cost falls)
cost: cost x measure + sum over tiers k of (cost[k] - cost[k - 1]) x beyond[m, k, t]
"""

from __future__ import annotations

from collections.abc import Callable, Collection

import numpy as np

from dss.algebra.linear import Linear, constant, total
from dss.algebra.parameter import Parameter
from dss.inputs.selectors import selectors_of
from dss.inputs.terms import MONEY_SOURCES, term_weights
from dss.inputs.values import Inputs, Rows
from dss.model import money
from dss.model.plan import Plan, Source
from dss.model.solution import Solution
from dss.schema import SOURCES


def generate(plan: Plan, inputs: Inputs) -> None:
    measures = inputs["measures"]
    physical = _sum_terms(plan, set(SOURCES) - set(MONEY_SOURCES), lambda source: source.amount)
    cost = physical * measures["cost"] + _tiers(plan, inputs, physical)
    plan.charge("measures", cost)
    plan.measures = physical + _sum_money(plan)  # only now are all costs known
    _limit_blocks(plan, measures, plan.measures)
    plan.within_totals(plan.measures, measures)
    plan.report(_report, plan, cost)


def _sum_terms(plan: Plan, names: Collection[str], amount_of: Callable[[Source], Linear]) -> Linear:
    """Each measure's terms of these sources."""
    terms = plan.inputs["measure_terms"]
    measures = plan.inputs["measures"]
    measure = terms.rows_in(measures)
    weights = term_weights(plan.inputs)
    parts = [plan.nothing(len(measures))]
    for name in sorted(set(terms.names["source"]) & set(names)):
        own = terms.select({"source": name})
        for source in plan.sources[name]:
            selected = [source.rows.select(selectors_of(terms, term, "measure")) for term in own.tolist()]
            term = np.repeat(own, [len(rows) for rows in selected])
            weighted = amount_of(source).take(np.concatenate(selected)) * weights[term]
            parts.append(weighted.into(measure[term], len(measures)))
    return total(parts)


def _sum_money(plan: Plan) -> Linear:
    plan.offer("revenue", plan.inputs["settings"], money.revenue(plan))
    plan.offer("cost", plan.inputs["settings"], money.cost(plan))
    return _sum_terms(plan, MONEY_SOURCES, lambda source: source.amount)


def _tiers(plan: Plan, inputs: Inputs, value: Linear) -> Linear:
    """What the tiers add to the measures' costs."""
    tiers = inputs["measure_tiers"]
    measures = inputs["measures"]
    measure = tiers.rows_in(measures)
    start = tiers["from_qty"]
    is_first = np.diff(measure, prepend=-1)[:, None] != 0  # tiers are sorted by measure and from_qty
    rise = tiers["cost"] - np.where(is_first, measures["cost"][measure], np.roll(tiers["cost"], 1, axis=0))
    own = value.take(measure)
    plan.require("tiers_from_0", tiers.keys, own >= 0, is_first)

    keys = [(from_qty, name) for name, from_qty in tiers.keys]
    dearer = plan.variables("beyond", keys, rise > 0, follows=True)
    cheaper = plan.variables("discounted", keys, rise < 0, maximum=Parameter(measures, "max_qty"))
    reached = plan.indicator("tier_reached", keys, rise < 0, cheaper)
    beyond = dearer.otherwise(cheaper)
    plan.require("tier", keys, own <= beyond + start, beyond.exists)
    plan.require("discount", keys, own >= cheaper + reached * start, cheaper.exists)
    return (beyond * rise).into(measure, len(measures))


def _limit_blocks(plan: Plan, measures: Rows, value: Linear) -> None:
    """A block stands in its first period. One that a window cuts short has no minimum yet."""
    length = measures["block_length"]
    opens = plan.period % length == 0
    is_whole = (plan.period + length <= plan.periods) | plan.inputs.reaches_end
    block = value.moved(plan.period - plan.period % length)
    plan.limit(block >= Parameter(measures, "min_qty"), opens & is_whole)
    plan.limit(block <= Parameter(measures, "max_qty"), opens)


def _report(solution: Solution, plan: Plan, cost: Linear) -> None:
    def solved(source: Source) -> Linear:
        # A setup or shipment that nothing depends on has no variable, but counts all the same.
        amount = solution[source.amount]
        return constant(amount if source.counts is None else np.maximum(amount, solution[source.counts] > 0))

    measures = plan.inputs["measures"]
    reached = _sum_terms(plan, SOURCES, solved)
    opens = plan.period % measures["block_length"] == 0
    solution.quantities(
        measures,
        reached,
        "cost",
        min_qty=np.where(opens, measures["min_qty"], np.nan),
        max_qty=np.where(opens, measures["max_qty"], np.nan),
        amount=solution[cost],
        actual=measures["actual"],
        deviation=solution[reached] - measures["actual"],
    )
