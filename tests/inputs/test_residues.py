import copy
import math
from random import Random

import pytest

from dss.inputs.checks import check
from tests.model.test_random import cells, close_to, data, outcome
from tests.oracle.model import optimum
from tests.plants import mill, step
from tests.support import fill, snapshot_of, solved

ROLL = {"facility": "mill", "activity": "roll"}


@pytest.mark.parametrize(
    "changes",
    [
        {"stocks": [{"material": "bar", "initial_qty": 0.1 + 0.2 - 0.3}]},
        {"stocks": [{"material": "bar", "initial_qty": 1e6 + 0.1 + 0.2 - 1_000_000.3 + 3e-10}]},
        {"stocks": [{"material": "bar", "holding_cost": -1e-14}]},
        {"activities": [ROLL | {"min_batch": 1e-14, "rework_rate": 1e-16}]},
    ],
)
def test_a_residue_counts_as_0_with_a_notice(sqlite_db, changes):
    assert {(p.severity, "counts as 0" in p.cause) for p in check(snapshot_of(mill(**changes)))} == {("notice", True)}
    assert solved(fill(sqlite_db, mill(**changes))).profit == 30


def test_prices_that_are_all_tiny_are_no_residues():
    tables = mill(purchases=[{"material": "ore", "price": 2e-14}], sales=[{"material": "bar", "price": 5e-14}])
    assert [problem.severity for problem in check(snapshot_of(tables))] == ["error", "error"]


def test_the_smallest_number_is_allowed(sqlite_db):
    assert solved(fill(sqlite_db, mill(stocks=[{"material": "bar", "holding_cost": 1e-9}]))).profit == 30


@pytest.mark.parametrize("size", [1, 1e8])
@pytest.mark.parametrize("whole", [False, True])
def test_a_tenth_more_than_100_is_not_above_110(sqlite_db, size, whole):
    sale = {"material": "x", "price": 2, "min_qty": 100 * size, "max_qty": 110 * size}
    tables = {"materials": [{"material": "x", "whole_units": whole}], "purchases": [{"material": "x", "price": 1}]}
    fill(sqlite_db, tables | {"sales": [sale], "scenario_changes": [step(1, "sales.min_qty", "scale", 1.1)]})
    assert solved(sqlite_db, scenario="s").profit == 110 * size
    sqlite_db.load({"sales": [sale | {"min_qty": 100 * size * 1.1}]})
    assert solved(sqlite_db).profit == pytest.approx(110 * size, rel=1e-14)


def test_a_scenario_s_residue_below_0_is_0(sqlite_db):
    fill(sqlite_db, mill(scenario_changes=[step(1, "sales.max_qty", "set", -1e-14)]))
    assert solved(sqlite_db, scenario="s").profit == 0


def test_a_minimum_that_is_really_above_shows_the_digits_that_differ():
    (problem,) = check(snapshot_of(mill(sales=[{"material": "bar", "min_qty": 110.0000000002, "max_qty": 110}])))
    assert "110.0000000002 is above the maximum 110" in problem.cause


@pytest.mark.parametrize("seed", range(6))
def test_the_last_bit_of_any_number_does_not_change_the_optimum(sqlite_db, seed):
    tables, random = copy.deepcopy(data(seed)), Random(seed)
    for _, record, column in cells(tables):
        if column.kind == "number" and not column.key and record[column.name] < 1e20:
            value = record[column.name]
            near = math.nextafter(value, random.choice([-math.inf, math.inf])) if value else 2.8e-17
            record[column.name] = near if column.low < near < column.high else value
    assert outcome(sqlite_db, tables) == close_to(optimum(data(seed)))
