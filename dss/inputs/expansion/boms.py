"""Bills of materials become what each operation takes, with every phantom replaced by its own lines."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from dss.arrays import Index, Mask, Values, spread
from dss.errors import DataError, Problem, shown
from dss.inputs.expansion.faults import ending_before_they_begin
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.values import Array, Inputs, Rows
from dss.limits import MAX_BOM_DEPTH, MAX_MODEL_SIZE
from dss.wording import counted, some_of

_FIRST = -np.inf  # in place of the number of a routing's first operation
_MOST_NAMED = 12
# What a phantom cannot have, by table.
_NOT_OF_PHANTOMS = {
    "routings": "has no routing",
    "stocks": "is not stocked",
    "purchases": "is not bought",
    "sales": "is not sold",
    "forecasts": "is not sold",
    "orders": "is not sold",
}


class _Lines(NamedTuple):
    """Lines of bills of materials. Materials are rows of their table."""

    material: Index
    operation: Values
    component: Index
    per_unit: Values  # by period, or one column for all


def faults(inputs: Inputs) -> Iterator[Problem]:
    boms = inputs["boms"]
    if inputs["materials"]["is_phantom"].any():
        for table, lacks in _NOT_OF_PHANTOMS.items():
            cause = f"this material is a phantom, which stands for its components and {lacks}"
            yield from inputs[table].problems("material", inputs.of_material(inputs[table], "is_phantom") > 0, cause)
    if len(boms):
        yield from ending_before_they_begin(boms, "from_date")
        yield from _without_operation(inputs)
        yield from _circle_or_depth(boms)


def components(
    inputs: Inputs, operations: Operations, timeline: Timeline | None
) -> tuple[list[int], list[str], Values]:
    """Rows of routings, a component that each takes, and how much for each unit started."""
    routings = operations.rows
    materials = inputs["materials"]
    lines = _without_phantoms(_lines(inputs, timeline), materials["is_phantom"][:, 0] > 0, inputs.periods)
    first = np.flatnonzero([taken is None for taken in operations.takes])
    row = np.r_[np.arange(len(routings)), first]
    material = np.r_[lines.material, routings.rows_in(materials)[row]]
    operation = np.r_[lines.operation, routings["operation_no"][:, 0], np.full(len(first), _FIRST)]
    of_lines, of_rows = np.split(_numbered(material, operation), [len(lines.material)])
    line, match = _pairs(of_lines, of_rows, inputs.periods)
    names = np.array(materials.names["material"], dtype=object)
    return row[match].tolist(), names[lines.component[line]].tolist(), lines.per_unit[line]


def in_force(boms: Rows, timeline: Timeline | None) -> Mask:
    """Where each line counts: in the periods whose first day lies within its dates."""
    if timeline is None or not any(boms.names["from_date"] + boms.names["to_date"]):
        return np.ones((len(boms), 1), dtype=bool)
    first, last = (timeline.whole_days(boms.names[column])[:, None] for column in ("from_date", "to_date"))
    day = np.floor(timeline.starts)
    return np.asarray(~(day < first) & ~(day > last))


def _lines(inputs: Inputs, timeline: Timeline | None) -> _Lines:
    boms = inputs["boms"]
    materials = inputs["materials"]
    _refuse_too_many(len(boms), inputs.periods)
    operation = np.where(np.isnan(boms["operation_no"]), _FIRST, boms["operation_no"])[:, 0]
    per_unit = boms["per_unit"] * (1 + boms["scrap_share"]) * in_force(boms, timeline)
    return _Lines(boms.rows_in(materials), operation, boms.rows_in(materials, "component"), per_unit)


def _without_phantoms(all_lines: _Lines, is_phantom: Mask, periods: int) -> _Lines:
    """One level at a time. Equal lines are added up at each, or the ways through phantoms could multiply."""
    of_phantoms = _only(all_lines, is_phantom[all_lines.material])
    lines = _only(all_lines, ~is_phantom[all_lines.material])
    while (names_phantom := is_phantom[lines.component]).any():
        line, own = _pairs(lines.component, of_phantoms.material, periods)
        per_unit = lines.per_unit[line] * of_phantoms.per_unit[own]
        below = _Lines(lines.material[line], lines.operation[line], of_phantoms.component[own], per_unit)
        joined: list[Array] = [np.concatenate(pair) for pair in zip(_only(lines, ~names_phantom), below)]
        lines = _added_up(_Lines(*joined))
        _refuse_too_many(len(lines.material), periods)
    return lines


def _only(lines: _Lines, which: Array) -> _Lines:
    return _Lines(lines.material[which], lines.operation[which], lines.component[which], lines.per_unit[which])


def _added_up(lines: _Lines) -> _Lines:
    same = _numbered(_numbered(lines.material, lines.operation), lines.component)
    distinct = _only(lines, np.unique(same, return_index=True)[1])
    distinct.per_unit[:] = 0
    np.add.at(distinct.per_unit, same, lines.per_unit)
    return distinct


def _numbered(one: Index, other: Array) -> Index:
    """A number from 0 for each distinct pair."""
    values, rank = np.unique(other, return_inverse=True)
    return np.unique(one * len(values) + rank, return_inverse=True)[1]


def _pairs(left: Index, right: Index, periods: int) -> tuple[Index, Index]:
    """All (i, j) with left[i] = right[j]."""
    order = np.argsort(right, kind="stable")
    first, end = (np.searchsorted(right[order], left, side=side) for side in ("left", "right"))
    _refuse_too_many(int((end - first).sum()), periods)
    own, later = spread(end - first)
    return own, order[first[own] + later]


def _refuse_too_many(lines: int, periods: int) -> None:
    if lines * periods > MAX_MODEL_SIZE:
        cause = (
            f"the model is too large: with phantoms and alternatives written out there are at least {lines:,} lines. "
            f"Over {counted(periods, 'period')}, the limit is {MAX_MODEL_SIZE // periods:,}"
        )
        raise DataError(Problem(cause, "boms"))


def _without_operation(inputs: Inputs) -> Iterator[Problem]:
    boms = inputs["boms"]
    routings = defaultdict(list)
    for (site, material), numbers in Operations(inputs["routings"]).of_routing.items():
        routings[material].append((site, numbers))
    is_phantom = inputs.of_material(boms, "is_phantom")[:, 0] > 0
    operation = boms["operation_no"][:, 0].tolist()
    told = set()
    for row in np.flatnonzero(~is_phantom).tolist():
        material = boms.names["material"][row]
        if material not in routings and material not in told:
            told.add(material)
            cause = f"{shown(material)} has a bill of materials, but no routing. Give it one, or make it a phantom"
            yield Problem(cause, "boms", boms.key(row), "material")
        for site, numbers in () if math.isnan(operation[row]) else routings.get(material, ()):
            if operation[row] not in numbers:
                cause = (
                    f"the routing of {shown(material)} at {shown(site)} has no operation {operation[row]:.0f}; "
                    f"it has {some_of(list(map(str, numbers)), _MOST_NAMED)}"
                )
                yield Problem(cause, "boms", boms.key(row), "operation_no")


def _circle_or_depth(boms: Rows) -> Iterator[Problem]:
    below = defaultdict(list)
    for material, component in boms.tuples("material", "component"):
        below[material].append(component)
    try:
        upwards = list(TopologicalSorter(below).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        named = [shown(material) for material in circle[1:]]
        way = ", which takes ".join(named[:_MOST_NAMED])
        way += f", and so on for {len(named):,} levels, back to {named[-1]}" if named[_MOST_NAMED:] else ""
        cause = f"a bill of materials cannot contain itself, but {shown(circle[0])} takes {way}"
        yield Problem(
            cause, "boms", boms.key(boms.select({"material": circle[0], "component": circle[1]})[0]), "component"
        )
        return
    depth: dict[str, int] = {}
    for material in upwards:
        depth[material] = 1 + max((depth[component] for component in below.get(material, ())), default=-1)
    deepest = max(depth, key=depth.__getitem__)
    if depth[deepest] > MAX_BOM_DEPTH:
        cause = (
            f"the bill of materials of {shown(deepest)} is {depth[deepest]:,} levels deep; the limit is {MAX_BOM_DEPTH}"
        )
        yield Problem(cause, "boms", boms.key(boms.select({"material": deepest})[0]), "material")
