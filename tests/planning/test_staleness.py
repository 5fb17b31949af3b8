"""A run is out of date only after a change that bears on it."""

import json

import pytest
from typer.testing import CliRunner

from dss.cli.main import app
from dss.desk.calls import Calls
from tests.plants import mill, step
from tests.report.support import data_of
from tests.support import fill

pytestmark = pytest.mark.slow

SCENARIOS = [{"scenario": "dear", "probability": 1}, {"scenario": "dearer", "parent": "dear", "probability": 1}]
STEPS = [step(1, "sales.price", "scale", 2, name) for name in ("dear", "dearer")]
ORDER = {"order_id": "rush", "material": "bar", "due_period": 2, "quantity": 3, "price": 9, "late_cost": 1}
UNRELATED = {
    "scenarios": [{"scenario": "a rush"}],
    "scenario_changes": [step(1, "purchases.price", "set", 1, "a rush")],
    "orders": [ORDER | {"scenario": "a rush"}],
    "order_times": [{"order_id": "rush", "period": 2, "late_cost": 2}],
}
OWN_ORDER = ORDER | {"order_id": "usual"}


def plant(db):
    sales = [{"material": "bar", "price": 5, "max_qty": 4}]
    return fill(db, mill(2, sales=sales, orders=[OWN_ORDER], scenarios=SCENARIOS, scenario_changes=STEPS))


def said(db, *arguments):
    return CliRunner().invoke(app, [*arguments, "--db", db.name], catch_exceptions=False).output


@pytest.mark.parametrize(
    ("change", "outdated"),
    [
        (UNRELATED, ""),
        ({"scenarios": [{"scenario": "dear", "description": "Prices double."}]}, ""),
        ({"scenarios": [{"scenario": "dear", "probability": 3}]}, "hedge"),
        ({"scenarios": [{"scenario": "new", "probability": 1}]}, "hedge"),
        ({"scenario_changes": [STEPS[1] | {"value": 3}]}, "dearer hedge"),
        ({"scenarios": [{"scenario": "dearer", "parent": "base"}]}, "dearer hedge"),
        ({"orders": [ORDER | {"scenario": "dear"}]}, "dearer relax hedge"),
        ({"orders": [OWN_ORDER | {"scenario": "dearer"}]}, "base dearer relax hedge"),
        ({"order_times": [{"order_id": "usual", "period": 2, "late_cost": 2}]}, "base dearer relax hedge"),
        ({"sales": [{"material": "bar", "price": 6}]}, "base dearer relax hedge"),
    ],
)
def test_which_runs_a_change_outdates(sqlite_db, change, outdated):
    db = plant(sqlite_db)
    last_round = db.relax(rounds=2, scenario="dear")[2]
    runs = {"base": db.optimize(), "dearer": db.optimize("dearer"), "relax": db.run(last_round.run_id)}
    runs["hedge"] = db.run(db.hedge(1).run_ids[0])
    db.load(change, merge=True)
    assert [name for name, run in runs.items() if run.is_outdated()] == outdated.split()
    assert all(run.is_stale() for run in runs.values())


def test_nobody_says_that_the_tables_have_changed_until_they_have(sqlite_db):
    def everywhere():
        commands = [["explain"], ["verify"], ["trace", "--sale", "bar"], ["runs"]]
        return {
            *("changed" in said(db, *command) for command in commands),
            json.loads(said(db, "runs", "--json"))[0]["tables_changed"],
            '"tables_changed": true' in said(db, "explain", "--json"),
            data_of(db)["answer"]["is_stale"],
            Calls(db, None, True).is_outdated(1),
        }

    db = plant(sqlite_db)
    db.optimize()
    db.load(UNRELATED, merge=True)
    assert everywhere() == {False}
    db.query("UPDATE sales SET price = 6")
    assert everywhere() == {True}


def test_a_comparison_and_an_advance_use_the_run_from_before_a_what_if(db):
    plant(db).optimize()
    db.load(UNRELATED, merge=True)
    found = db.compare("base", "a rush")
    # 8 bars are sold at 5 and 3 ordered at 9, from ore at 2. Then 3 more are ordered, and ore costs 1.
    assert [(run["run_id"], run["profit"]) for run in found.runs] == [(1, 67 - 22), (2, 94 - 14)]
    assert {cell["table"] for cell in found.input_changes} == {"purchases", "orders"}
    assert db.advance(1, run=1).run_id == 1
    assert db.query_rows("SELECT due_period FROM orders WHERE order_id = 'rush'") == [{"due_period": 1}]
    assert db.compare("base", "a rush").runs[0]["run_id"] == 3
