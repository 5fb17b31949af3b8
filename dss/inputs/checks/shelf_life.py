"""Errors in the ages of goods."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.shelf_life import listed_by_age
from dss.inputs.values import Inputs, Rows


def check_shelf_life(inputs: Inputs) -> Iterator[Problem]:
    for table, column, is_given in (
        ("sales", "max_age", np.isfinite(inputs["sales"]["max_age"])),
        ("orders", "max_age", np.isfinite(inputs["orders"]["max_age"]) & inputs.orders_in_scenario()[:, None]),
        ("receipts", "age", inputs["receipts"]["age"] > 0),
        ("initial_ages", "age", inputs["initial_ages"]["age"] >= 0),
        ("receipt_ages", "age", inputs["receipt_ages"]["age"] > 0),
    ):
        rows = inputs[table]
        if is_given.any():
            yield from rows.problems(
                column,
                is_given & np.isinf(inputs.of_material(rows, "shelf_life")),
                lambda r, _, named=rows.names["material"]: f"{shown(named[r])} has no shelf_life, so it has no age",
            )
    yield from _parts_above_the_whole(inputs["stocks"], "initial_qty", inputs["initial_ages"])
    yield from _parts_above_the_whole(inputs["receipts"], "quantity", inputs["receipt_ages"])


def _parts_above_the_whole(wholes: Rows, column: str, ages: Rows) -> list[Problem]:
    listed = listed_by_age(wholes, ages)

    def cause(row: int, _: int) -> str:
        whole = shown(wholes[column][row, 0])
        parts = shown(listed[row, 0])
        return f"the whole quantity is {whole}, but its parts in {ages.table.name} add up to {parts}"

    return wholes.problems(column, listed > wholes[column] * (1 + 1e-12), cause)
