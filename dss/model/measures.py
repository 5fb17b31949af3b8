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

from dss.algebra.cells import LOWER, UPPER
from dss.algebra.linear import Linear, total
from dss.inputs.selectors import selectors_of
from dss.inputs.terms import MONEY_SOURCES, term_weights
from dss.inputs.values import Inputs
from dss.model import money
from dss.model.plan import Plan, Source
from dss.model.solution import Solution
from dss.schema import SOURCES


def generate(plan: Plan, inputs: Inputs) -> None:
    measures = inputs["measures"]
    physical = _sum_terms(plan, set(SOURCES) - set(MONEY_SOURCES), lambda source: source.amount)
    cost = physical * measures["cost"] + _tiers(plan, inputs, physical)
    plan.charge("measures", cost)
    # Only now are all costs known.
    plan.offer("revenue", inputs["settings"], money.revenue(plan))
    plan.offer("cost", inputs["settings"], money.cost(plan))
    value = plan.measures = physical + _sum_terms(plan, MONEY_SOURCES, lambda source: source.amount)

    length = measures["block_length"]
    opens = plan.period % length == 0
    block = value.moved(plan.period - plan.period % length)
    plan.limit(
        block, measures, "min_qty", LOWER, opens & ((plan.period + length <= inputs.periods) | inputs.reaches_end)
    )
    plan.limit(block, measures, "max_qty", UPPER, opens)
    plan.within_totals(value, measures)

    def report(solution: Solution) -> None:
        def solved(source: Source) -> Linear:
            # A setup or shipment that nothing depends on has no variable, but counts all the same.
            amount = solution[source.amount]
            return Linear(amount if source.counts is None else np.maximum(amount, solution[source.counts] > 0))

        reached = _sum_terms(plan, SOURCES, solved)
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

    plan.reports.append(report)


def _sum_terms(plan: Plan, names: Collection[str], amount_of: Callable[[Source], Linear]) -> Linear:
    terms, measures = plan.inputs["measure_terms"], plan.inputs["measures"]
    measure, weights = terms.rows_in(measures), term_weights(plan.inputs)
    parts = [Linear(np.zeros((len(measures), plan.inputs.periods)))]
    for name in sorted(set(terms.names["source"]) & set(names)):
        own = terms.select({"source": name})
        for source in plan.sources[name]:
            selected = [source.rows.select(selectors_of(terms, term, "measure")) for term in own.tolist()]
            term = np.repeat(own, [len(rows) for rows in selected])
            weighted = amount_of(source).take(np.concatenate(selected)) * weights[term]
            parts.append(weighted.into(measure[term], len(measures)))
    return total(parts)


def _tiers(plan: Plan, inputs: Inputs, value: Linear) -> Linear:
    """What the tiers add to the measures' costs."""
    tiers, measures = inputs["measure_tiers"], inputs["measures"]
    measure, start = tiers.rows_in(measures), tiers["from_qty"]
    is_first = np.diff(measure, prepend=-1)[:, None] != 0  # tiers are sorted by measure and from_qty
    rise = tiers["cost"] - np.where(is_first, measures["cost"][measure], np.roll(tiers["cost"], 1, axis=0))
    own = value.take(measure)
    plan.require("tiers_from_0", tiers.keys, own, 0, np.inf, is_first)

    keys = [(from_qty, name) for name, from_qty in tiers.keys]
    dearer = plan.variables("beyond", keys, rise > 0, follows=True)
    cheaper = plan.variables("discounted", keys, rise < 0, table=measures)
    reached = plan.switch("tier_reached", keys, rise < 0, cheaper)
    beyond = dearer.otherwise(cheaper)
    plan.require("tier", keys, own - beyond, -np.inf, start, beyond.exists)
    plan.require("discount", keys, own - cheaper - reached * start, 0, np.inf, cheaper.exists)
    return (beyond * rise).into(measure, len(measures))
