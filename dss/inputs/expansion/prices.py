"""A sale or an order with no price of its own has that of its material."""

from __future__ import annotations

from dss.inputs.values import Inputs


def expand(inputs: Inputs) -> None:
    if inputs["materials"]["price"].any():
        for rows in (inputs["sales"], inputs["orders"]):
            rows.derive("price", inputs.of_material(rows, "price"))
