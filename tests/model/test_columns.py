"""Every input column changes an optimum, by as much as hand arithmetic says."""

import pytest

from dss.schema import INPUT_TABLES
from tests.model import column_cases, master_data_cases, selector_cases
from tests.model.inventory import cases as inventory_cases
from tests.model.network import cases as network_cases
from tests.model.production import cases as production_cases
from tests.model.trade import cases as trade_cases
from tests.oracle.model import optimum
from tests.plants import by_period, edited
from tests.support import fill, solved

CASES = (
    column_cases.CASES
    + selector_cases.CASES
    + trade_cases.CASES
    + inventory_cases.CASES
    + production_cases.CASES
    + network_cases.CASES
    + master_data_cases.CASES
)
DESCRIPTIVE = {"settings.title", "settings.currency", "times.label", "sites.kind", "materials.unit"}
DESCRIPTIVE |= {"scenarios.description", "measures.unit", "measures.actual", "measure_times.actual"}
DESCRIPTIVE |= {"sites.latitude", "sites.longitude", "facilities.unit"}
DESCRIPTIVE |= {"stocks.initial_cost", "receipts.unit_cost", "activity_outputs.cost_share"}  # for margins alone
DESCRIPTIVE |= {"times.start_date", "settings.end_date", "settings.time_limit", "settings.gap"}
DESCRIPTIVE |= {"materials.description", "settings.buckets"}
ONLY_FOR_ROLLING = {"scenario_changes.known_from"}
IN_TEST_CARRIED = {"sales.initial_waiting", "receipt_ages.quantity", "activities.under_way", "activity_times.under_way"}
ONLY_FOR_SAFETY_STOCK = {"sales.service_level", "sales.demand_sd", "sales.service_days", "stocks.review_days"}
ONLY_FOR_SAFETY_STOCK |= {"actuals.quantity"}
ONLY_FOR_HEDGING = {"scenarios.probability"}
# No source has these, so filling them in is a data error; test_contradictions shows that.
NEVER_LEGAL = {
    "measure_terms.storage_area",
    "measure_terms.constituent",
    "measure_terms.vehicle",
    "measure_terms.resource",
    "measure_terms.component",
    "measure_terms.operation_no",
}


def companion_cell(case):
    table, column = case.cell.split(".")
    return f"{INPUT_TABLES[table].companion}.{column}" if INPUT_TABLES[table][column].by_period else None


def test_every_column_has_a_case():
    # A key only names its row, except where it is a number with a meaning.
    columns = {f"{name}.{c.name}" for name, table in INPUT_TABLES.items() for c in table.columns if not c.key}
    columns |= {"receipts.period", "measure_tiers.from_qty", "price_breaks.from_qty", "scenario_changes.step"}
    columns -= ONLY_FOR_SAFETY_STOCK
    telling = [case for case in CASES if case.before != pytest.approx(case.after)]
    covered = {case.cell for case in telling} | {companion_cell(case) for case in telling} - {None}
    assert covered == columns - DESCRIPTIVE - ONLY_FOR_HEDGING - ONLY_FOR_ROLLING - IN_TEST_CARRIED - NEVER_LEGAL


@pytest.fixture(scope="module")
def confirmed():
    """The data sets whose optimum without any edit has been checked; many cases share one."""
    return set()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.cell)
def test_the_column_changes_the_optimum(sqlite_db, confirmed, case):
    variants = [(edited(case.tables, case.cell, case.value, case.row), case.after)]
    if companion_cell(case):
        values = dict.fromkeys(range(1, case.tables["times"] + 1), case.value)
        variants.append((by_period(case.tables, case.cell, values, case.row), case.after))
    if id(case.tables) not in confirmed:
        variants.append((case.tables, case.before))
    for tables, expected in variants:
        assert optimum(tables, case.scenario) == pytest.approx(expected)
        assert solved(fill(sqlite_db, tables), scenario=case.scenario).objective_value == pytest.approx(expected)
    confirmed.add(id(case.tables))
