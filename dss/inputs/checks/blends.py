"""Errors in what the ingredients of blends are said to contain."""

from __future__ import annotations

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.blends import content_ends, specifications
from dss.inputs.values import Inputs


def check_blends(inputs: Inputs) -> list[Problem]:
    activities = inputs["activities"]
    ingredients = inputs["blend_inputs"]
    compositions = inputs["compositions"]
    specs = specifications(inputs)
    ends = dict(zip(("min_content", "max_content"), content_ends(compositions)))
    blends = {activities.names["blend_spec"][row] for row in ingredients.rows_in(activities).tolist()}
    problems = {}
    for rule, ingredient, row in zip(specs.rule.tolist(), specs.ingredient.tolist(), specs.composition.tolist()):
        blend, constituent = compositions.keys[specs.spec[rule]]
        material = ingredients.names["material"][ingredient]
        for column, end in ends.items():
            needed = ~np.isnan(end[specs.spec[rule]])
            if not needed.any():
                continue
            why = f"the blend {shown(blend)} limits {shown(constituent)} and takes {shown(material)}"
            key = {"material": material, "constituent": constituent}
            if row < 0:
                cause = f"this row is missing, but {why}, which is a blend itself" if material in blends else None
            elif np.isnan(end[row][needed]).any():
                cause = f"this cell and content are both empty, but {why}"
            elif material in blends and not (end[row] == end[row, 0]).all():
                cause = f"this must be the same in all periods, since {why}, a blend itself that may be kept in stock"
            else:
                cause = None
            if cause:
                problems[material, constituent, column] = Problem(cause, "compositions", key, column)
    return list(problems.values())
