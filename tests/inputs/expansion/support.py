"""The values in force after the expansion, and its faults."""

import pytest

import dss
from dss.inputs.checks import checked_inputs
from tests.support import snapshot_of


def expanded(tables, scenario="base"):
    return checked_inputs(snapshot_of(tables), scenario)[0]


def values(tables, cell, scenario="base"):
    """By key, without the default names: the values of "table.column" in each period."""
    table, column = cell.split(".")
    rows = expanded(tables, scenario)[table]
    keys = (tuple(name for name in key if name not in ("main", "market", "road")) for key in rows.keys)
    return {" | ".join(key): pytest.approx(own.tolist()) for key, own in zip(keys, rows[column])}


def refusal(tables, scenario="base"):
    """The one error, as "table.column" and its cause."""
    with pytest.raises(dss.DataError) as raised:
        expanded(tables, scenario)
    (problem,) = raised.value.problems
    return f"{problem.table}.{problem.column}", problem.cause
