"""Rows and cells that have no effect."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem
from dss.inputs.values import Inputs


def without_effect(inputs: Inputs) -> Iterator[Problem]:
    activities = inputs["activities"]
    measures = inputs["measures"]
    vehicles = inputs["vehicles"]
    blends = np.isin(np.arange(len(activities)), inputs["blend_inputs"].rows_in(activities))
    has_spec = activities.is_filled("blend_spec")
    yield from activities.warnings(
        "blend_spec", has_spec & ~blends, "this has no effect: the activity has no blend_inputs"
    )
    unspecified = activities.names_other_than("blend_spec", set(inputs["compositions"].names["material"]))
    yield from activities.warnings(
        "blend_spec", unspecified & blends, "this has no effect: compositions has no row for it"
    )
    is_empty = measures.names_other_than("measure", set(inputs["measure_terms"].names["measure"]))
    yield from measures.warnings("measure", is_empty, "this measure is always 0: measure_terms has no row for it")
    is_idle = vehicles.names_other_than("fleet", set(inputs["arcs"].names["fleet"]))
    yield from vehicles.warnings("fleet", is_idle, "no arc uses this fleet")
    breaks = inputs["price_breaks"]
    purchases = inputs["purchases"]
    is_dearer = (breaks["price"] > purchases["price"][breaks.rows_in(purchases)]).all(axis=1)
    yield from breaks.warnings("price", is_dearer, "this break is never used: the purchase's own price is lower")
