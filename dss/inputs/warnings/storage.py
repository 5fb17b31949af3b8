"""Stock that has no room."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Values
from dss.errors import Problem, shown
from dss.inputs.values import Inputs
from dss.wording import units_of


def no_room(inputs: Inputs) -> Iterator[Problem]:
    stocks = inputs["stocks"]
    areas = inputs["storage_areas"]
    shelves = inputs["storage_materials"]
    stock = shelves.rows_in(stocks)
    cause = "this material cannot be stored, since stocks has no row for it at the area's site"
    yield from shelves.warnings("material", stock < 0, cause)
    is_empty = areas.names_other_than("storage_area", set(shelves.names["storage_area"]))
    yield from areas.warnings(
        "storage_area", is_empty, "this area holds no material: storage_materials has no row for it"
    )

    space = shelves["space"]
    fits = np.where(space > 0, areas["max_qty"][shelves.rows_in(areas)] / np.where(space > 0, space, 1), np.inf)
    in_areas = np.zeros(stocks["max_qty"].shape)
    np.add.at(in_areas, stock[stock >= 0], np.minimum(fits, shelves["max_qty"])[stock >= 0])
    is_split = np.isin(np.arange(len(stocks)), stock)
    cause = "this material cannot be stored, since its storage areas have no room"
    yield from stocks.warnings("material", is_split & ~in_areas.any(axis=1), cause)

    room = np.minimum(stocks["max_qty"], np.where(is_split[:, None], in_areas, np.inf))
    yield from _too_much(inputs, "initial_qty", room[:, :1])
    yield from _too_much(inputs, "min_qty", room)
    yield from _too_much(inputs, "safety_stock", room)
    yield from _too_much(inputs, "final_target", room[:, -1:])


def _too_much(inputs: Inputs, column: str, room: Values) -> list[Problem]:
    stocks = inputs["stocks"]
    materials = inputs["materials"]

    def cause(row: int, period: int) -> str:
        material = stocks.names["material"][row]
        wanted = units_of(stocks[column][row, period], materials.names["unit"][materials.position[material,]], material)
        return f"{wanted} cannot be stored, since there is room for only {shown(room[row, period])}"

    return stocks.warnings(column, stocks[column] > room * (1 + 1e-9), cause)
