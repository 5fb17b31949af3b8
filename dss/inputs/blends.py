"""What each blend's specification asks of each of its ingredients."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.ordered import content_ends
from dss.inputs.values import Array, Inputs


@dataclass(frozen=True)
class Specifications:
    """A rule is a blending activity with one row of its spec. A part is one ingredient in one rule."""

    activity: Array  # per rule
    spec: Array  # per rule: its row of compositions
    rule: Array  # per part
    ingredient: Array  # per part: its row of blend_inputs
    composition: Array  # per part: the ingredient's row of compositions, or -1


def specifications(inputs: Inputs) -> Specifications:
    """Each constituent that a blend must meet, with the ingredients that bring it."""
    activities, ingredients, compositions = inputs["activities"], inputs["blend_inputs"], inputs["compositions"]
    rules: list[tuple[int, int]] = []
    parts: list[tuple[int, int, int]] = []
    for key in dict.fromkeys(ingredients.tuples("facility", "activity")):
        activity = activities.position[key]
        own = ingredients.select({"facility": key[0], "activity": key[1]}).tolist()
        for spec in compositions.select({"material": activities.names["blend_spec"][activity]}).tolist():
            constituent = compositions.names["constituent"][spec]
            for row in own:
                found = compositions.position.get((ingredients.names["material"][row], constituent), -1)
                parts.append((len(rules), row, found))
            rules.append((activity, spec))
    return Specifications(*np.array(rules, dtype=int).reshape(-1, 2).T, *np.array(parts, dtype=int).reshape(-1, 3).T)


def check_blends(inputs: Inputs) -> list[Problem]:
    activities, ingredients, compositions = inputs["activities"], inputs["blend_inputs"], inputs["compositions"]
    specs, ends = specifications(inputs), dict(zip(("min_content", "max_content"), content_ends(compositions)))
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
                cause = f"there is no such row, but {why}, a blend itself" if material in blends else None
            elif np.isnan(end[row][needed]).any():
                cause = f"is unknown, and so is content, but {why}"
            elif material in blends and not (end[row] == end[row, 0]).all():
                cause = f"must be the same in all periods: {why}, a blend itself that may be kept in stock"
            else:
                cause = None
            if cause:
                problems[material, constituent, column] = Problem(cause, "compositions", key, column)
    return list(problems.values())
