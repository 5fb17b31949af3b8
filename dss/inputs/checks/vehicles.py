"""Errors in fleets and their vehicles."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, did_you_mean, shown
from dss.inputs.values import Inputs


def check_vehicles(inputs: Inputs) -> Iterator[Problem]:
    arcs = inputs["arcs"]
    vehicles = inputs["vehicles"]
    fleets = set(vehicles.names["fleet"])
    named = arcs.names["fleet"]
    yield from arcs.problems(
        "fleet",
        arcs.names_other_than("fleet", fleets),
        lambda r, _: f"no vehicle belongs to the fleet {shown(named[r])}{did_you_mean(named[r], fleets)}",
    )
    is_unlimited = np.isinf(vehicles["capacity"]) & (vehicles["min_load"] > 0)
    yield from vehicles.problems("min_load", is_unlimited, "this is a share of the capacity, but that has no limit")
