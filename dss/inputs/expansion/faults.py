"""Faults that several kinds of master data can have."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem
from dss.inputs.values import Array, Rows


def filled_both_ways(rows: Rows, column: str, other: str, has_other: Array) -> list[Problem]:
    """`other` says in words what gives the column too."""
    cause = f"this is filled in, but {other} gives it too. Leave one of the two empty"
    return rows.problems(column, ~rows.blank[column][:, 0] & has_other, cause)


def is_given(rows: Rows, column: str) -> Array:
    """The rows that have a value in a column of master data, of their own or from a scenario."""
    return np.asarray((~rows.blank[column] | (rows[column] != rows.table[column].null))[:, 0])


def ending_before_they_begin(rows: Rows, first: str) -> Iterator[Problem]:
    for row, (begins, ends) in enumerate(rows.tuples(first, "to_date")):
        if begins and ends and ends[:10] < begins[:10]:  # ISO dates sort as text
            yield Problem(
                f"the last day, {ends}, is before the first, {begins}", rows.table.name, rows.key(row), "to_date"
            )
