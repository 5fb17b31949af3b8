"""Seeded random mixtures of every feature: the oracle's optimum, and what must hold for any data."""

import copy
import functools
import math
from random import Random

import pytest

import dss
from dss.schema import INPUT_TABLES
from tests.oracle.model import optimum
from tests.oracle.random_data import COUNTED, SCENARIOS, random_tables
from tests.plants import key_of
from tests.support import fill, solved

pytestmark = pytest.mark.slow

GENEROUS = 1e6  # far more than any plan needs

data = functools.cache(random_tables)


def outcome(db, tables, **options):
    try:
        run = solved(fill(db, tables), **options)
    except dss.DataError as error:
        # No bound follows for some yes/no decision. Filling in the cells that are named must be enough.
        tables = copy.deepcopy(tables)
        for problem in error.problems:
            assert problem.column == "max_qty"
            (record,) = [each for each in tables[problem.table] if key_of(problem.table, each) == problem.key]
            record["max_qty"] = GENEROUS
        run = solved(fill(db, tables), **options)
    return run.objective_value if run.has_plan else run.status


def close_to(expected):
    return expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-6, abs=1e-5)


def cells(tables):
    """Each filled cell of a copy that may be edited."""
    for name, records in tables.items():
        for record in records:
            for column, value in list(record.items()):
                if value is not None:
                    yield name, record, INPUT_TABLES[name][column]


# In 186 and 406 a blend cannot meet its specification, which drives derived bounds down to the solver's tolerance.
@pytest.mark.parametrize("seed", [*range(24), 186, 406])
def test_the_optimum_is_the_oracles(sqlite_db, seed):
    tables, options = data(seed), {"scenario": SCENARIOS[seed % 3]}
    if seed % 4 == 3 and "measures" in tables:
        options["minimize"] = "measure 0"
    assert outcome(sqlite_db, tables, **options) == close_to(optimum(tables, **options))


@pytest.mark.parametrize("seed", range(30))
def test_the_optimum_with_business_rules_is_the_oracles(sqlite_db, seed):
    tables, options = random_tables(seed, business=True), {"scenario": SCENARIOS[seed % 3]}
    if seed % 4 == 3 and "measures" in tables:
        options["minimize"] = "measure 0"
    assert outcome(sqlite_db, tables, **options) == close_to(optimum(tables, **options))


@pytest.mark.parametrize("seed", range(16))
def test_the_optimum_with_master_data_is_the_oracles(sqlite_db, seed):
    tables = random_tables(seed, business=seed % 2 == 1, master_data=True)
    scenario = SCENARIOS[seed % 3]
    assert outcome(sqlite_db, tables, scenario=scenario) == close_to(optimum(tables, scenario))


@pytest.mark.parametrize("seed", range(8))
def test_easing_limits_never_worsens_the_optimum(sqlite_db, seed):
    def profit(tables):
        value = outcome(sqlite_db, tables, objective="profit")
        return {"infeasible": -math.inf, "unbounded": math.inf}.get(value, value)

    tables, random = copy.deepcopy(data(seed)), Random(seed)
    before = profit(tables)
    for table, record, column in cells(tables):
        if random.random() < 0.5 and not table.startswith("vehicle"):  # a larger vehicle has a larger min_load
            if column.is_maximum and not table.startswith("composition"):
                record[column.name] += 2
            elif "min" in column.name.split("_") and record[column.name] > 0 and not table.startswith("composition"):
                record[column.name] /= 2
    assert profit(tables) >= before - 1e-5


@pytest.mark.parametrize("seed", range(8, 14))
def test_renaming_and_reordering_change_nothing(sqlite_db, seed):
    tables, random = copy.deepcopy(data(seed)), Random(seed)
    kept = {"main", "market", "road", *SCENARIOS}  # some rows leave defaults out, and parents must be inserted first
    names = {}
    for _, record, column in cells(tables):
        name = record[column.name]
        if column.kind == "name" and not column.choices and not column.name.endswith("_name") and name not in kept:
            record[column.name] = names.setdefault(name, f"{random.random()} é'[{len(names)}]")
    for records in tables.values():
        random.shuffle(records)
    expected = outcome(sqlite_db, data(seed), scenario="recovery")
    assert outcome(sqlite_db, tables, scenario="recovery") == close_to(expected)


def without(tables, *names):
    return {name: records for name, records in copy.deepcopy(tables).items() if name not in names}


@pytest.mark.parametrize(("seed", "factor"), list(zip(range(14, 22), [1000, 0.01] * 4)))
def test_changing_the_unit_of_goods_scales_the_optimum(sqlite_db, seed, factor):
    """Prices per unit stay, so every fixed amount of money scales along with the quantities."""
    tables = without(data(seed), "scenario_changes")
    for record in tables["materials"]:
        record["whole_units"] = False
    expected = outcome(sqlite_db, tables)
    for _, record, column in cells(tables):
        if column.unit in ("units", "space", "capacity", "money"):
            record[column.name] *= factor
    for term in tables.get("measure_terms", []):
        term["weight"] = term.get("weight", 1) * (factor if term["source"] in COUNTED else 1)
    scaled = outcome(sqlite_db, tables)
    assert (scaled if isinstance(scaled, str) else scaled / factor) == close_to(expected)


@pytest.mark.parametrize("seed", range(16, 24))
def test_goods_never_appear_from_nowhere(sqlite_db, seed):
    """With nothing bought, received or in stock there is nothing to sell, whatever the loops and delays."""
    tables = without(data(seed), "purchases", "purchase_times", "receipts", "scenario_changes")
    tables = without(tables, "measures", "measure_times", "measure_terms", "measure_tiers", "orders", "order_times")
    for _, record, column in cells(tables):
        if "min" in column.name.split("_") or column.name in ("initial_qty", "safety_stock", "final_target"):
            record[column.name] = 0
    for record in tables["activity_outputs"] + tables.get("activity_output_times", []):
        record["per_unit"] = 0.4  # two outputs together weigh no more than the least input
    run = solved(fill(sqlite_db, tables), objective="revenue")
    assert run.table("sales")["quantity"].sum() == pytest.approx(0, abs=1e-6)
