"""The model, the verifier and the oracle each expand master data by themselves, and must come to the same values."""

import math

import numpy as np
import pytest

from dss.inputs.checks import checked_inputs
from dss.schema import INPUT_TABLES
from dss.verify.data import Data
from tests.oracle.random_data import SCENARIOS, random_tables
from tests.oracle.values import Values
from tests.support import snapshot_of

pytestmark = pytest.mark.slow

EXPANDED = ("suppliers", "sites", "purchases", "sales", "stocks", "storage_areas", "conversions", "facilities", "arcs")
EXPANDED += ("activities", "activity_inputs", "activity_outputs", "activity_resources", "facility_inputs", "vehicles")
COUNTED_IN_PERIODS = ("lead_time", "wait_time", "min_cover")


def comparable(column, values):
    """One value for each period. How far a count of periods reaches past the plan makes no difference."""
    values = [math.nan if value is None else value for value in values]
    if column in COUNTED_IN_PERIODS:
        return [min(value, len(values) - t) for t, value in enumerate(values)]
    return values


def by_cell(tables, keys, value_of):
    return {
        (table, key, column.name): comparable(column.name, value_of(table, place, column.name))
        for table in tables
        for place, key in enumerate(keys(table))
        for column in INPUT_TABLES[table].columns
        if column.by_period
    }


def disagreements(seed):
    tables = random_tables(seed, business=seed % 2 == 1, master_data=True, may_have_no_plan=True)
    scenario = SCENARIOS[seed % 3]
    inputs, _ = checked_inputs(snapshot_of(tables), scenario)
    data = Data(snapshot_of(tables), scenario)
    oracle = Values(tables, scenario)

    of_model = by_cell(
        EXPANDED,
        lambda table: inputs[table].keys,
        lambda table, place, column: np.broadcast_to(inputs[table][column][place], inputs.periods).tolist(),
    )
    of_verifier = by_cell(
        EXPANDED,
        lambda table: [row.key for row in data[table]],
        lambda table, place, column: getattr(data[table][place], column)[1:],
    )
    of_oracle = by_cell(
        EXPANDED,
        lambda table: [tuple(row[name] for name in INPUT_TABLES[table].key) for row in oracle[table]],
        lambda table, place, column: list(oracle[table][place][column].values()),
    )
    found = {}
    for cell in {*of_model, *of_verifier, *of_oracle}:
        three = [each.get(cell, []) for each in (of_model, of_verifier, of_oracle)]
        if any(other != pytest.approx(three[0], abs=1e-9, nan_ok=True) for other in three[1:]):
            found[cell] = three
    return found


@pytest.mark.parametrize("seed", range(24))
def test_the_three_expansions_agree(seed):
    assert disagreements(seed) == {}
