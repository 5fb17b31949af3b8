import pytest
from pytest import approx

import dss
from tests.dated_plants import WORKSHOP
from tests.inputs.expansion.random_workshop import random_workshop
from tests.model.test_random import data
from tests.plants import MILL, by_period, change, changed
from tests.support import fill, run_dss, solved


def optimum_again(db, tables, scenario):
    """Before and after an export and an import. None where there is no plan."""
    before = solved(fill(db, tables), scenario=scenario).objective_value
    db.export("expanded", expanded=True, scenario=scenario)
    db.load("expanded")
    assert all(
        db.query_rows(f"SELECT * FROM {table}") == [] for table in ("boms", "routings", "forecasts", "calendars")
    )
    return before, solved(db).objective_value


@pytest.mark.parametrize("seed", range(10))
def test_the_expanded_tables_of_a_workshop_have_its_optimum(sqlite_db, seed):
    before, after = optimum_again(sqlite_db, random_workshop(seed), "s" if seed % 2 else "base")
    assert before is not None and after == approx(before)


@pytest.mark.parametrize("seed", range(3))
def test_so_have_those_of_data_with_nothing_to_expand(sqlite_db, seed):
    before, after = optimum_again(sqlite_db, data(seed), "base")
    assert after == approx(before)


def test_the_command_writes_them_and_changes_nothing(sqlite_db, tmp_path):
    fill(sqlite_db, changed(WORKSHOP, change("routings.run_hours", "scale", 4)))
    run_dss("export", "rates.csv", "--table", "activities", "--expanded", "--scenario", "s", "--db", sqlite_db.name)
    header, row = (each.split(",") for each in (tmp_path / "rates.csv").read_text().splitlines())
    assert {name: cell for name, cell in zip(header, row) if cell} == {
        "facility": "mill",
        "activity": "b/10",
        "rate": "0.25",
    }
    assert sqlite_db.query_rows("SELECT * FROM activities") == []


def test_what_the_tables_cannot_say_is_refused(sqlite_db, tmp_path):
    tables = changed(by_period(MILL, "activities.duration", {1: 2}), change("activity_outputs.delay", "scale", 0.5))
    with pytest.raises(dss.DataError, match="delay: the scenario makes this differ by period"):
        fill(sqlite_db, tables).export("expanded", expanded=True, scenario="s")
    with pytest.raises(dss.UsageError, match="needs"):
        sqlite_db.export("expanded", scenario="s")
    assert not (tmp_path / "expanded").exists()
