"""Databases that earlier releases wrote."""

import subprocess
import sys
from pathlib import Path

import pytest

import dss
from tests.database.support import all_rows, execute, restored
from tests.support import DSS, run_dss

pytestmark = pytest.mark.slow

# Two periods of 10 bars, at 5 and 6, from ore at 2 (3 in run 2), with two setups of 4.
PROFITS = {1: None, 2: 42, 3: 62}
DIE = """
import os, sys, dss, sqlalchemy
@sqlalchemy.event.listens_for(sqlalchemy.Engine, "before_cursor_execute")
def die(connection, cursor, statement, *rest):
    if "CREATE TABLE result_scrap" in statement:
        os.kill(os.getpid(), 9)
dss.upgrade(sys.argv[1])
"""


@pytest.fixture
def old_file(tmp_path):
    return restored("first_format/mill", str(tmp_path / "plan.db"))


@pytest.fixture
def old(nowhere):
    return restored("first_format/mill", nowhere)


@pytest.fixture
def creamery(nowhere):
    return restored("second_format/creamery", nowhere)


def assert_upgrades_whole(target, old_format):
    before = all_rows(target)
    assert dss.upgrade(target).old_format == old_format
    after = all_rows(target)
    for table, rows in before.items():
        assert [list(new.items())[: len(row)] for row, new in zip(rows, after[table], strict=True)] == [
            list(row.items()) for row in rows
        ]


def test_the_second_format_is_whole_with_its_runs_sweep_and_undo_log(creamery):
    assert_upgrades_whole(creamery, "dss_0002")
    db = dss.open(creamery)
    runs = [db.run(run_id) for run_id in range(1, 6)]
    assert [run.is_stale() for run in runs] == [True, False, False, False, False]  # run 1 is from before the advance
    assert [run.verify() for run in runs if run.has_plan] == [[]] * 4
    assert all("quark" in str(run.explain()) for run in runs if run.has_plan)
    assert "plain" in str(runs[1].explain())
    assert db.report(against=3).exists() and db.report(sweep=1).exists()
    assert db.query_rows("SELECT * FROM run_items") == []
    assert db.rename_run(5, "agreed").name == "agreed"
    assert db.optimize(gap=0).profit == pytest.approx(runs[-1].profit)
    assert db.undo().kind == "advance"
    assert not db.run(1).is_stale()
    assert db.undo().kind == "import"
    assert db.query_rows("SELECT * FROM materials") == []


def test_the_first_format_is_whole_with_its_runs_and_sweep(old):
    assert_upgrades_whole(old, "dss_0001")
    db = dss.open(old)
    for run_id, profit in PROFITS.items():
        run = db.run(run_id)
        assert (run.profit, run.is_stale()) == (profit, False)
        assert profit is None or run.verify() == []
        assert "mill" in str(run.explain())
    assert db.report(against=2).exists() and db.report(sweep=1).exists()
    assert [run["run_id"] for run in db.compare("base", "dear").runs] == [3, 2]
    assert db.optimize().profit == 62
    db.query("UPDATE facilities SET starts_closed = true")
    assert db.run(3).is_stale()


def test_a_user_s_own_objects_survive(old):
    log = "INSERT INTO log VALUES (NEW.source);"
    trigger = "CREATE TRIGGER logged AFTER INSERT ON measure_terms FOR EACH ROW"
    logging = [f"{trigger} BEGIN {log} END"]
    if "://" in old:
        function = f"CREATE FUNCTION logs() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {log} RETURN NEW; END $$"
        logging = [function, f"{trigger} EXECUTE FUNCTION logs()", "GRANT SELECT ON activities, plan_sales TO PUBLIC"]
    execute(
        old,
        "CREATE TABLE log (source text)",
        'ALTER TABLE measure_terms ADD COLUMN "my note" text',
        "UPDATE measure_terms SET \"my note\" = 'mine'",
        "CREATE UNIQUE INDEX one_each ON measure_terms (source)",
        'CREATE VIEW mine AS SELECT DISTINCT "my note" AS note, direction FROM measure_terms, plan_bottlenecks',
        *logging,
    )
    dss.upgrade(old)
    db = dss.open(old)
    assert db.query_rows("SELECT * FROM mine") == [{"note": "mine", "direction": "raise"}]
    db.query("INSERT INTO measure_terms (measure, term, source) VALUES ('bars', 2, 'open_sites')")
    assert db.query_rows("SELECT * FROM log") == [{"source": "open_sites"}]
    for refused in ("open_sites", "fame"):
        with pytest.raises(dss.DataError):
            db.query(f"INSERT INTO measure_terms (measure, term, source) VALUES ('bars', 3, '{refused}')")
    for name in ("activities", "plan_sales", "changeovers", "result_scrap") if "://" in old else ():
        granted = db.query_rows(f"SELECT has_table_privilege('public', '{name}', 'SELECT') AS may")[0]["may"]
        assert granted == (name != "result_scrap")


def test_own_names_that_the_new_format_needs_are_named_and_nothing_changes(old):
    execute(old, "CREATE TABLE changeovers (mine text)", "ALTER TABLE purchases ADD COLUMN Lead_Time text")
    before = all_rows(old)
    with pytest.raises(dss.DataError, match=r"(?s)purchases lead_time: is your own.*changeovers: is your own"):
        dss.upgrade(old)
    assert all_rows(old) == before and not list(Path().glob("*.bak"))


def test_so_are_those_that_the_third_format_needs(creamery):
    execute(creamery, 'ALTER TABLE runs ADD COLUMN "name" text', "CREATE VIEW run_items AS SELECT 1 AS mine")
    before = all_rows(creamery)
    with pytest.raises(dss.DataError, match=r"(?s)runs name: This is your own.*run_items: This is your own"):
        dss.upgrade(creamery)
    assert all_rows(creamery) == before


def test_a_view_that_a_new_column_breaks_is_named(old_file, caplog):
    view = "CREATE VIEW slow AS SELECT lead_time FROM arcs JOIN purchases USING (material)"
    execute(old_file, view, "CREATE VIEW broken_before AS SELECT * FROM nowhere")
    dss.upgrade(old_file)
    assert "'slow' needs mending" in caplog.text and "broken_before" not in caplog.text


def test_init_leaves_an_older_database_as_it_is(old):
    before = all_rows(old)
    with pytest.raises(dss.DataError, match="already a database"):
        dss.create(old)
    assert all_rows(old) == before


def test_a_kill_leaves_the_old_database(old):
    before = all_rows(old)
    assert subprocess.run([sys.executable, "-c", DIE, old]).returncode == -9
    assert all_rows(old) == before
    assert dss.upgrade(old).old_format == "dss_0001"


def test_a_file_is_upgraded_on_first_use_and_a_server_waits(old):
    before = all_rows(old)
    done = run_dss("verify", "--db", old)
    if "://" in old:
        assert done.returncode == 1 and "run `dss upgrade`" in done.stderr
        assert all_rows(old) == before
    else:
        assert done.returncode == 0 and "A copy from before that is in" in done.stderr
        assert all_rows(f"{old}.dss_0001.bak") == before
        assert run_dss("verify", "--db", old).stderr == ""


def test_programs_that_start_together_upgrade_once(old_file):
    command = [*DSS, "sql", "SELECT profit FROM plan_run", "--format", "csv", "--db", old_file]
    programs = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) for _ in range(3)]
    said = [program.communicate() for program in programs]
    assert [float(out.split()[1]) for out, _ in said] == [62] * 3
    assert sum("was upgraded" in err for _, err in said) == len(list(Path().glob("*.bak"))) == 1
