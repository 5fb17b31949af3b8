"""What each blend's specification asks of each of its ingredients."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss.inputs.values import Array, Inputs, Rows


@dataclass(frozen=True)
class Specifications:
    """The rules that blends must meet, each an activity with one row of its spec. A part is an ingredient in a rule."""

    activity: Array  # per rule
    spec: Array  # per rule: its row of compositions
    rule: Array  # per part
    ingredient: Array  # per part: its row of blend_inputs
    composition: Array  # per part: the ingredient's row of compositions, or -1


def specifications(inputs: Inputs) -> Specifications:
    """Each constituent that a blend must meet, with the ingredients that bring it."""
    activities = inputs["activities"]
    ingredients = inputs["blend_inputs"]
    compositions = inputs["compositions"]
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


def content_ends(compositions: Rows) -> tuple[Array, Array]:
    """The low and high end of each composition; NaN where it has none."""
    content = compositions["content"]
    low, high = compositions["min_content"], compositions["max_content"]
    high = np.where(np.isnan(high), content, high)
    return np.where(np.isnan(low), content, low), np.where(np.isinf(high), np.nan, high)
