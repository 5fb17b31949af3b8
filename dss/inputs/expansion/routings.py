"""Each row of routings becomes an activity, which takes what the operation before gave, and its components."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Values
from dss.database.snapshot import Row
from dss.errors import Problem, shown
from dss.inputs.expansion import boms
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.values import Inputs, places
from dss.limits import RESIDUE

# A column of activities, and the column of routings that gives it.
GIVEN_BY = {
    "cost": "cost",
    "rate": "run_hours",
    "setup_time": "setup_hours",
    "wait_time": "wait_days",
    "min_batch": "min_batch",
    "lot_size": "lot_size",
}


def faults(inputs: Inputs) -> Iterator[Problem]:
    operations = Operations(inputs["routings"])
    for rows in (inputs["boms"], inputs["routings"]) if operations.products else ():
        for row, material in enumerate(rows.names["material"]):
            if product := operations.products.get(material):
                cause = (
                    f"{shown(material)} is work in progress in the routing of {shown(product)}, "
                    "so it can have no bill of materials or routing of its own"
                )
                yield Problem(cause, rows.table.name, rows.key(row), "material")
    for table in ("activity_inputs", "activity_outputs", "blend_inputs") if operations.activities else ():
        is_made_up = places(inputs[table].tuples("facility", "activity"), operations.row_of) >= 0
        cause = "this activity is an operation of a routing, so only routings and boms say what it takes and gives"
        yield from inputs[table].problems("activity", is_made_up, cause)


def expand(inputs: Inputs, timeline: Timeline | None) -> None:
    if not len(inputs["routings"]):
        return
    operations = Operations(inputs["routings"])
    rows, components, per_unit = boms.components(inputs, operations, timeline)
    _add_materials(inputs, operations)
    _add_activities(inputs, operations, timeline)
    activities = operations.activities
    passed_on = [(*activity, taken) for activity, taken in zip(activities, operations.takes) if taken]
    takes = [*((*activities[row], component) for row, component in zip(rows, components)), *passed_on]
    _add_flows(inputs, "activity_inputs", takes, np.vstack([per_unit, np.ones((len(passed_on), per_unit.shape[1]))]))
    gives = [(*activity, given) for activity, given in zip(activities, operations.gives)]
    _add_flows(inputs, "activity_outputs", gives, operations.rows["yield_rate"])


def _add_materials(inputs: Inputs, operations: Operations) -> None:
    materials = inputs.add_rows("materials", ((name,) for name in operations.products))
    units = materials.names["unit"] = list(materials.names["unit"])
    for name, product in operations.products.items():
        row = materials.position[name,]
        units[row] = units[row] or units[materials.position[product,]]


def _add_activities(inputs: Inputs, operations: Operations, timeline: Timeline | None) -> None:
    routings = operations.rows
    activities = inputs.add_rows("activities", operations.activities)
    source = places(activities.keys, operations.row_of)
    hours = routings["run_hours"]
    lot_size = routings["lot_size"]
    values = {column: routings[own] for column, own in GIVEN_BY.items()} | {
        "rate": np.divide(1, hours, out=np.full(hours.shape, np.inf), where=hours > RESIDUE),
        "wait_time": timeline.periods_in(routings["wait_days"]) if timeline else routings["wait_days"],
        "lot_size": np.where(np.isnan(lot_size) & (inputs.of_material(routings, "whole_units") > 0), 1, lot_size),
    }
    for column, own in values.items():
        activities.derive(column, own[source], (source >= 0)[:, None])
    groups = [*routings.names["setup_group"], None]
    activities.names["setup_group"] = [
        own or groups[row] for own, row in zip(activities.names["setup_group"], source.tolist())
    ]


def _add_flows(inputs: Inputs, table: str, keys: list[Row], per_unit: Values) -> None:
    """Those with one key add up."""
    rows = inputs.add_rows(table, keys)
    row = places(keys, rows.position)
    summed = np.zeros((len(rows), per_unit.shape[1]))
    np.add.at(summed, row, per_unit)
    rows.derive("per_unit", summed, np.isin(np.arange(len(rows)), row)[:, None])
