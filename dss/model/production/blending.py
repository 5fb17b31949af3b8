"""Blends, whose mix the optimiser picks.

sum over ingredients i of mix[a, i, t] = run[a, t]
min_share x run[a, t] <= mix[a, i, t] <= max_share x run[a, t]
sum over i of low end[i, c]  x mix[a, i, t] >= the spec's low end[c]  x run[a, t]
sum over i of high end[i, c] x mix[a, i, t] <= the spec's high end[c] x run[a, t]
balance[site, ingredient, t] -= mix[a, i, t]
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss.algebra.linear import Linear, Variables
from dss.algebra.parameter import Parameter
from dss.arrays import Index, Values
from dss.database.snapshot import Row
from dss.inputs.blends import content_ends, specifications
from dss.inputs.values import Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution


@dataclass(frozen=True, eq=False)
class _End:
    """The low or the high end of a constituent in a blend, for each specification."""

    content: Linear
    unknown: Linear  # how much of the mix does not state this end
    spec: Values


def generate(plan: Plan, inputs: Inputs, run: Variables) -> None:
    mix, whole = _mix(plan, inputs, run)
    _keep_shares(plan, inputs, mix, whole)
    _meet_specifications(plan, inputs, run, mix)
    plan.report(_report_mix, mix, whole)


def _mix(plan: Plan, inputs: Inputs, run: Variables) -> tuple[Variables, Variables]:
    """For each ingredient: how much of it goes in, and how much of its blend is run."""
    activities = inputs["activities"]
    ingredients = inputs["blend_inputs"]
    activity = ingredients.rows_in(activities)
    whole = run.take(activity)
    mix = plan.variables("mix", ingredients.keys, whole.exists)
    summed = mix.into(activity, len(activities))
    plan.require("mix", activities.keys, summed == run, summed.has_terms())
    plan.move(plan.flows.blended, mix)
    plan.offer("inputs", ingredients, mix)
    plan.hold("blend_inputs", ingredients.keys, mix)
    return mix, whole


def _keep_shares(plan: Plan, inputs: Inputs, mix: Variables, whole: Variables) -> None:
    plan.limit(mix >= Parameter(inputs["blend_inputs"], "min_share") * whole)
    plan.limit(mix <= Parameter(inputs["blend_inputs"], "max_share") * whole)


def _meet_specifications(plan: Plan, inputs: Inputs, run: Variables, mix: Variables) -> None:
    compositions = inputs["compositions"]
    specs = specifications(inputs)
    keys = [(*inputs["activities"].keys[a], compositions.keys[s][1]) for a, s in zip(specs.activity, specs.spec)]
    whole = run.take(specs.activity)
    parts = mix.take(specs.ingredient)

    def mixed(contents: Values) -> _End:
        own = np.vstack([contents, np.zeros(inputs.periods)])[specs.composition]  # no row: none of it
        known = parts * np.nan_to_num(own)
        unknown = parts.only(np.isnan(own))
        return _End(known.into(specs.rule, len(keys)), unknown.into(specs.rule, len(keys)), contents[specs.spec])

    low, high = map(mixed, content_ends(compositions))
    least, most, exact = (
        Parameter(compositions, column).take(specs.spec, keys) for column in ("min_content", "max_content", "content")
    )
    rules = [
        plan.limit(low.content >= least * whole),
        plan.limit(low.content >= exact * whole, np.isnan(least.values)),
        plan.limit(high.content <= most * whole),
        plan.limit(high.content <= exact * whole, np.isnan(most.values)),
    ]
    plan.report(_report_contents, keys, whole, low, high, rules)


def _report_mix(solution: Solution, mix: Variables, whole: Variables) -> None:
    ingredients = solution.inputs["blend_inputs"]
    blended = solution[whole]
    least = ingredients["min_share"]
    most = ingredients["max_share"]
    solution.quantities(
        ingredients,
        mix,
        dual=solution.bound_dual(mix) * (least == 0) + solution.dual(ingredients, "min_share", "max_share"),
        min_qty=least * blended,
        max_qty=np.where(np.isfinite(most), most, np.nan) * blended,
        share=_per_unit(solution[mix], blended),
        min_share=least,
        max_share=most,
    )


def _report_contents(
    solution: Solution, keys: list[Row], whole: Variables, low: _End, high: _End, rules: list[Index]
) -> None:
    blended = solution[whole]

    def reached(end: _End) -> Values:
        return np.where(solution[end.unknown] > 0, np.nan, _per_unit(solution[end.content], blended))

    solution.by_period(
        "result_compositions",
        keys,
        min_content=reached(low),
        max_content=reached(high),
        dual=sum(solution.row_dual(index) for index in rules) * blended + 0.0,
        spec_min=low.spec,
        spec_max=high.spec,
    )


def _per_unit(amount: Values, blended: Values) -> Values:
    return amount / np.where(blended > 0, blended, np.nan)
