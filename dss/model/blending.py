"""Blends, whose mix the optimiser picks.

sum over ingredients i of mix[a, i, t] = run[a, t]
min_share x run[a, t] <= mix[a, i, t] <= max_share x run[a, t]
sum over i of low end[i, c]  x mix[a, i, t] >= the spec's low end[c]  x run[a, t]
sum over i of high end[i, c] x mix[a, i, t] <= the spec's high end[c] x run[a, t]
balance[site, ingredient, t] -= mix[a, i, t]
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER, UPPER
from dss.algebra.linear import Variables
from dss.inputs.blends import specifications
from dss.inputs.ordered import content_ends
from dss.inputs.values import Array, Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs, run: Variables) -> None:
    activities, ingredients = inputs["activities"], inputs["blend_inputs"]
    activity = ingredients.rows_in(activities)
    whole = run.take(activity)
    mix = plan.variables("mix", ingredients.keys, whole.exists)
    summed = mix.into(activity, len(activities))
    plan.require("mix", activities.keys, summed - run, 0, 0, summed.has_terms())
    plan.limit(mix, ingredients, "min_share", LOWER, times=whole)
    plan.limit(mix, ingredients, "max_share", UPPER, times=whole)
    plan.consume(ingredients, mix)
    plan.offer("inputs", ingredients, mix)
    plan.decisions["blend_inputs"] = (ingredients.keys, mix)
    _meet_specifications(plan, inputs, run, mix)

    def report(solution: Solution) -> None:
        blended, least, most = solution[whole], ingredients["min_share"], ingredients["max_share"]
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

    plan.reports.append(report)


def _meet_specifications(plan: Plan, inputs: Inputs, run: Variables, mix: Variables) -> None:
    compositions, specs = inputs["compositions"], specifications(inputs)
    keys = [(*inputs["activities"].keys[a], compositions.keys[s][1]) for a, s in zip(specs.activity, specs.spec)]
    whole, ends = run.take(specs.activity), content_ends(compositions)
    contents, rows = [], []
    for column, side, end in zip(("min_content", "max_content"), (LOWER, UPPER), ends):
        own = np.vstack([end, np.zeros(inputs.periods)])[specs.composition]  # no row: none of it
        content = (mix.take(specs.ingredient) * np.nan_to_num(own)).into(specs.rule, len(keys))
        unknown = mix.take(specs.ingredient).only(np.isnan(own)).into(specs.rule, len(keys))
        contents.append((content, unknown))
        is_exact = np.isnan(compositions[column][specs.spec])
        for cited, where in ((column, ~is_exact), ("content", is_exact)):
            rows.append(plan.limit(content, compositions, cited, side, where, times=whole, of=specs.spec, keys=keys))

    def report(solution: Solution) -> None:
        blended = solution[whole]
        low, high = (np.where(solution[u] > 0, np.nan, _per_unit(solution[c], blended)) for c, u in contents)
        solution.by_period(
            "result_compositions",
            keys,
            min_content=low,
            max_content=high,
            dual=sum(solution.row_dual(index) for index in rows) * blended + 0.0,
            spec_min=ends[0][specs.spec],
            spec_max=ends[1][specs.spec],
        )

    plan.reports.append(report)


def _per_unit(amount: Array, blended: Array) -> Array:
    return amount / np.where(blended > 0, blended, np.nan)
