"""Warnings about shelf lives and scrap, such as ways in which the optimiser can cheat them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.flows import Flows
from dss.inputs.values import Inputs
from dss.inputs.warnings.graphs import reachable, successors


def young_again(inputs: Inputs) -> Iterator[Problem]:
    conversions = inputs["conversions"]
    works = np.any((conversions["max_qty"] > 0) & (conversions["yield_rate"] > 0), axis=1)
    suspects = np.flatnonzero(works & np.isfinite(inputs.of_material(conversions, "shelf_life")[:, 0])).tolist()
    if not suspects:
        return
    flows = Flows(inputs)
    steps = list(zip(flows.converted_from.places, flows.converted_to.places))
    moves = zip(flows.shipped.places, flows.arrived.places)
    following = successors([*(steps[row] for row in np.flatnonzero(works)), *moves])
    for row in suspects:
        before, after = steps[row]
        if before in reachable(following, after):
            cause = (
                f"this is part of a loop of conversions that makes {shown(before[1])} young again, so it never expires"
            )
            yield Problem(cause, "conversions", conversions.key(row), "to_material", "warning")


def bought_for_scrap(inputs: Inputs) -> list[Problem]:
    purchases = inputs["purchases"]
    salvage = -inputs.of_material(purchases, "scrap_cost")
    return purchases.warnings(
        "price",
        (salvage > 0) & (salvage > purchases["price"]) & (purchases["max_qty"] > 0),
        lambda r, t: (
            f"a unit costs {shown(purchases['price'][r, t])}, but the material's scrap_cost gives a salvage value of "
            f"{shown(salvage[r, 0])}, so it pays to buy it for scrap"
        ),
    )
