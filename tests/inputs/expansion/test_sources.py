import pytest
from pytest import approx

from tests.dated_plants import (
    DATED_SHOP,
    TWO_OPERATIONS,
    UNLIMITED_SHOP,
    WORKSHOP,
    forecast,
    line,
    order,
)
from tests.inputs.problems import named, warnings
from tests.plants import by_period, edited, having
from tests.support import fill, run_dss, solved


def test_a_warning_names_the_line_of_the_bill_and_not_what_follows_from_it():
    tables = TWO_OPERATIONS | {
        "purchases": [],
        "materials": [{"material": "kit", "is_phantom": True}],
        "boms": [line("b", "kit"), line("kit", "a")],
    }
    told = warnings(tables)
    assert "boms [material='kit', component='a', line=1] component: nothing can supply 'a' at 'main'" in told
    assert not any("activit" in each.partition(":")[0] or "after 10" in each for each in told)


@pytest.mark.parametrize(
    ("tables", "cell"),
    [
        (having(WORKSHOP, routings__wait_days=30), "routings.wait_days"),
        (having(DATED_SHOP, purchases__lead_days=30), "purchases.lead_days"),
        (WORKSHOP | {"sales": []}, "routings.material"),
        (
            DATED_SHOP
            | {
                "sales": [],
                "purchases": [],
                "materials": [{"material": "a", "price": 1}],
                "forecasts": [forecast("2027-01-04", 1)],
            },
            "forecasts.material",
        ),
    ],
)
def test_a_warning_names_the_cell_that_was_filled_in(tables, cell):
    assert set(named(tables, "warning")) - {"sales.material"} == {cell}


def test_a_dual_names_the_calendar_s_day(sqlite_db):
    tables = having(WORKSHOP, facilities__machines=2) | {"calendar_days": [{"calendar": "days", "date": "2027-01-12"}]}
    run = solved(fill(sqlite_db, tables))
    sources = {row["period"]: (row["limit_value"], row["dual"], row["source"]) for row in run.records("limits")}
    assert sources[2] == (
        12,
        3,
        "6 hours of the calendar 'days' x machines 2, where calendar_days gives 0 hours on 2027-01-12",
    )
    assert "7 hours of the calendar 'days' x machines 2" in " ".join(run.explain().findings)


def test_a_dual_names_the_forecast_unless_the_period_has_a_value_of_its_own(sqlite_db):
    tables = having(UNLIMITED_SHOP, settings__consume_back_days=0) | {
        "forecasts": [forecast("2027-01-04", 30, to_date="2027-01-24")],
        "orders": [order("o", "2027-01-11", 4)],
    }
    limits = solved(fill(sqlite_db, by_period(tables, "sales.max_qty", {3: 1}))).records("limits")
    assert {row["period"]: row["source"] for row in limits} == {
        1: "the forecast from 2027-01-04",
        2: "the forecast from 2027-01-04, less 4 that orders have used up",
        3: None,
    }


def test_a_routing_s_cell_has_the_duals_of_all_periods(sqlite_db):
    """Each week 2 are wanted, and the rest of a batch of 5 is given away: a unit more of it costs 2 a week."""
    sales = [{"material": "b", "price": 9, "max_qty": 2}, {"material": "b", "customer": "tip"}]
    run = solved(fill(sqlite_db, having(WORKSHOP, routings__min_batch=5) | {"sales": sales}))
    (row,) = (row for row in run.records("limits") if row["column_name"] == "min_batch")
    named = [row[column] for column in ("table_name", "material", "operation_no", "facility", "period", "dual")]
    assert named == ["routings", "b", 10, "mill", None, approx(-6)]
    assert "minimum batch in the operation 10 of b on mill" in " ".join(run.explain().findings)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            having(WORKSHOP, routings__min_batch=6, sales__max_qty=1, sales__min_qty=1)
            | {"sales": [], "orders": [order("o", "2027-01-04", 1, material="b")]},
            "(routings.min_batch) is 6",
        ),
        (having(WORKSHOP, sales__min_qty=8), "which comes from 7 hours of the calendar 'days'"),
        (
            having(DATED_SHOP, settings__consume_back_days=0, purchases__min_qty=12, materials__price=5)
            | {
                "sales": [],
                "forecasts": [forecast("2027-01-04", 33, to_date="2027-01-24")],
                "orders": [order("o", "2027-01-04", 4)],
            },
            None,
        ),
    ],
)
def test_a_conflict_names_the_planner_s_cell_and_its_repair_gives_a_plan(sqlite_db, tables, words):
    run = solved(fill(sqlite_db, tables))
    assert (words or "which comes from the forecast") in " ".join(run.explain().findings)
    run.repair()
    assert solved(sqlite_db).has_plan


def test_a_trace_names_the_operations_and_margins_bear_the_use_of_facilities(sqlite_db):
    run = solved(fill(sqlite_db, having(TWO_OPERATIONS, facilities__usage_cost=0.5, routings__setup_hours=1)))
    margins = run.table("margins")
    assert (margins["material_cost"].sum(), margins["making_cost"].sum()) == approx((18 * 2, 21 * 0.5))
    assert run.records("unassigned") == []
    told = run_dss("trace", "--sale", "b", "--db", sqlite_db.name).stdout
    assert "operation 20 of b on bench" in told and "operation 10 of b on mill" in told


@pytest.mark.parametrize("cell", ["routings.wait_days", "purchases.lead_days"])
def test_days_that_stand_in_the_way_of_a_plan_are_named(sqlite_db, cell):
    tables = edited(having(WORKSHOP, sales__min_qty=1), cell, 7)
    assert solved(fill(sqlite_db, tables)).message.endswith(f"] {cell.partition('.')[2]}.")
