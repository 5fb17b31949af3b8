"""What a run is called, and which week it plans."""

import json

import pytest
from typer.testing import CliRunner

import dss
from dss.cli.main import app
from tests.plants import SEEDS, mill
from tests.support import fill

pytestmark = pytest.mark.slow

WEEKS = [{"period": 1, "start_date": "2027-01-04"}, {"period": 2, "start_date": "2027-01-11"}]


def said(db, *arguments, code=0):
    done = CliRunner().invoke(app, [*arguments, "--db", db.name], catch_exceptions=False)
    assert done.exit_code == code, done.output
    return done.output


def test_a_run_has_its_name_and_the_date_on_which_its_plan_starts(db):
    fill(db, mill(2))
    assert (db.optimize().name, db.run().plan_start) == (None, None)
    fill(db, mill(2) | {"times": WEEKS})
    assert db.optimize(name=" Zoë's 100% week ").name == "Zoë's 100% week"
    db.advance(1)
    db.roll(1, 1, name="rolled")
    db.query("UPDATE sales SET min_qty = 1000, max_qty = NULL")
    assert db.optimize(name="too much").status == "infeasible"
    assert db.rename_run(1, "first").name == "first"
    assert db.rename_run(2, "").name is None
    assert [tuple(row.values()) for row in db.query_rows("SELECT name, plan_start FROM runs ORDER BY run_id")] == [
        ("first", None),
        (None, "2027-01-04"),
        ("rolled", "2027-01-11"),
        ("too much", "2027-01-11"),
    ]


@pytest.mark.parametrize(
    "name", ["two\nlines", "nul\0", "\x1b[2J", "x" * 1000, 7, "\udcff"], ids=lambda name: ascii(name)[:12]
)
def test_a_bad_name_is_refused_before_any_solve(sqlite_db, name, monkeypatch):
    monkeypatch.delattr("dss.planning.job.Job.inputs")
    for call in (lambda: sqlite_db.optimize(name=name), lambda: sqlite_db.rename_run(1, name)):
        with pytest.raises((dss.UsageError, dss.DataError), match=r"run's name|not valid text"):
            call()


def test_the_commands_name_and_list_runs(sqlite_db):
    db = fill(sqlite_db, mill(2) | {"times": WEEKS})
    assert "Run 1 ('week 1'), scenario 'base'" in said(db, "optimize", "--name", "week 1")
    said(db, "roll", "--window", "1", "--step", "1", "--name", "rolled")
    assert "now called '2027'" in said(db, "runs", "--rename", "1", "2027")
    assert json.loads(said(db, "runs", "2", "--rename", "", "--json")) == {"run_id": 2, "name": None}
    assert said(db, "runs").splitlines()[2].split()[:3] == ["1", "2027", "2027-01-04"]
    assert "no run 3" in said(db, "runs", "--rename", "3", "x", code=1)
    for wrong in (
        ["--rename", "1"],
        ["--rename", "x", "y"],
        ["--rename", "--delete", "1", "2"],
        ["--delete", "x"],
        ["1"],
    ):
        said(db, "runs", *wrong, code=2)


def test_every_run_of_a_hedge_has_the_name(sqlite_db):
    sqlite_db.load(SEEDS / "farmer")
    said(sqlite_db, "optimize", "--hedge", "1", "--name", "sowing")
    assert sqlite_db.runs()["name"].tolist() == ["sowing"] * 3
