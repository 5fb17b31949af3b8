"""Any stored figure that is wrong, NULL, missing or too many is named, and none crashes the verifier."""

import ast
import math
import shutil
from pathlib import Path

import pytest

import dss
import dss.verify
from dss.schema import RESULT_TABLES
from tests.plants import BACKLOG, FILLER, FURNACE, LANE, MILL, PERISHING, SHOP, TRUCKED, YARD, having, measured
from tests.verify.plans import good_plan

pytestmark = pytest.mark.slow

DUALS = {"dual", "break_even_price"}
UNCHECKED = ("result_balances", "result_limits", "result_conflicts", "result_rules")
TABLES = [table for table in RESULT_TABLES if table not in UNCHECKED]
PLANTS = (
    measured(having(MILL, purchases__load_size=3, facilities__vendor_cost=1), "sales", cost=1, actual=7),
    having(YARD, stocks__final_target=1) | {"conversions": [{"material": "a", "to_material": "b"}]},
    BACKLOG,
    FURNACE,
    TRUCKED,
    FILLER,
    PERISHING,
    having(LANE, materials__shelf_life=1, purchases__min_qty=11),
)


@pytest.fixture(scope="module")
def plans(tmp_path_factory, blank_file):
    db = dss.open(shutil.copy(blank_file, tmp_path_factory.mktemp("plans") / "plan.db"))
    return [good_plan(db, tables) for tables in PLANTS]


@pytest.fixture(params=TABLES)
def table(request):
    return request.param


@pytest.fixture
def plan(plans, table):
    return next(plan for plan in plans if plan.results[table])


def figures(table):
    return [name for name in RESULT_TABLES[table].names if name not in (*RESULT_TABLES[table].key, *DUALS)]


def test_a_wrong_figure(plan, table):
    for column in figures(table):
        stored = plan.results[table][0][column]
        wrong = "wrong" if isinstance(stored, str) else (stored or 0) + 1
        named = plan.with_cells(table, **{column: wrong}).named()
        # A decision is not wrong in itself; what follows from it is.
        told = "margin" if table == "result_margins" and column.endswith("_cost") else column
        assert named if column == "quantity" else f"{table}.{told}" in named, column


@pytest.mark.parametrize("nonsense", [None, "text", math.nan, math.inf])
def test_a_figure_that_is_no_number(plan, table, nonsense):
    for column in figures(table):
        if plan.results[table][0][column] != nonsense:
            assert f"{table}.{column}" in plan.with_cells(table, **{column: nonsense}).named(), column


def test_a_missing_row(plan, table):
    named = plan.with_rows(table, plan.results[table][1:]).named()
    missed = {"result_trips": "arcs.fleet", "result_changeovers": "activities.setup_group"}
    missed |= dict.fromkeys(("result_deliveries", "result_scrap"), "result_balances")
    missed["result_unassigned"] = "result_unassigned.amount"
    assert missed.get(table, table) in named


def test_a_row_too_many(plan, table):
    rows = plan.results[table]
    assert plan.with_rows(table, [*rows, rows[0]]).named() == {table}
    for column in RESULT_TABLES[table].key[1:]:
        for stray in (99 if column == "period" else "stray", None):
            assert plan.with_rows(table, [*rows, rows[0] | {column: stray}]).named() == {table}, column


def test_no_results_at_all(plans):
    for plan in plans:
        assert "result_sites" in plan._replace(results={}).named()


@pytest.mark.parametrize(
    "options",
    [{"objective": name} for name in ("profit", "discounted_profit", "cost", "revenue")]
    + [{"maximize": "m"}, {"minimize": "m"}],
    ids=str,
)
def test_the_runs_own_figures(sqlite_db, options):
    tables = measured(having(SHOP, sales__min_qty=1, settings__interest_rate=0.1), "sales")
    plan = good_plan(sqlite_db, tables, **options)
    wrong = [(name, plan.run[name] + 0.01) for name in ("objective_value", "profit", "revenue", "cost")]
    wrong += [("bound", plan.run["bound"] - plan.run["sense"]), ("objective", "fame"), ("scenario", "gone")]
    for name, value in [*wrong, ("profit", None)]:
        assert plan._replace(run=plan.run | {name: value}).named() == {f"runs.{name}"}


def test_it_shares_no_code_with_the_model():
    nodes = [
        node
        for file in Path(dss.verify.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
    ]
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    rooms = {name.split(".")[1] for name in imported if name.startswith("dss.")}
    assert rooms == {"database", "dates", "errors", "limits", "schema", "verify"}
