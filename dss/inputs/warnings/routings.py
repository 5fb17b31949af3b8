"""Bills of materials and routings that say less than was meant."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.routings import GIVEN_BY
from dss.inputs.values import Inputs, places


def made_from_nothing(inputs: Inputs) -> list[Problem]:
    """A routing with no bill of materials, or with none in force."""
    routings = inputs["routings"]
    takes = inputs["activity_inputs"]
    if not len(routings):
        return []
    operations = Operations(routings)
    number = {routing: number for number, routing in enumerate(operations.of_routing)}
    routing = places(routings.tuples("site", "material"), number)
    operation = places(takes.tuples("facility", "activity"), operations.row_of)
    is_component = (operation >= 0) & takes.names_other_than("material", operations.products)
    has_component = np.zeros((len(number), inputs.periods), dtype=bool)
    np.logical_or.at(has_component, routing[operation[is_component]], takes["per_unit"][is_component] > 0)
    is_first = np.isin(np.arange(len(routings)), np.unique(routing, return_index=True)[1])[:, None]
    cause = "this material is made from nothing, since no line of boms gives it a component"
    return routings.warnings("material", is_first & ~has_component[routing], cause)


def empty_phantoms(inputs: Inputs) -> list[Problem]:
    boms = inputs["boms"]
    is_empty = boms.names_other_than("component", set(boms.names["material"]))
    is_phantom = inputs["materials"]["is_phantom"][boms.rows_in(inputs["materials"], "component"), 0] > 0
    return boms.warnings(
        "component", is_empty & is_phantom, "this line takes nothing: it names a phantom with no lines of its own"
    )


def overridden(inputs: Inputs) -> Iterator[Problem]:
    """Cells of routings that a row of activities replaces."""
    activities = inputs["activities"]
    routings = inputs["routings"]
    row = places(Operations(routings).activities, activities.position)
    for column, own in GIVEN_BY.items():
        is_replaced = ~routings.blank[own] & ~activities.blank[column][row]
        yield from routings.warnings(
            own, is_replaced, f"this has no effect: the operation's row of activities has a {column} of its own"
        )
