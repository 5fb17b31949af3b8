import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import dss
from dss.cli.main import app
from tests.plants import hard_to_prove, mill, step
from tests.support import DSS, fill, run_dss


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_help_imports_no_heavy_library():
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "dss", "--help"], capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "optimize" in done.stdout and "typer" in imported
    assert not imported & {"pandas", "sqlalchemy", "pyomo", "highspy", "numpy"}


def test_the_summary_and_the_json_of_a_run(db, target, monkeypatch):
    fill(db, mill())
    monkeypatch.setenv("DSS_DB", target)
    done = command("optimize")
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert (done.exit_code, done.stderr, lines[0]) == (0, "", "Run 1, scenario 'base': optimal. Profit 30.")
    assert {"purchases -20", "mill 10 10 100 1", "raise the capacity of mill 0.30 10 3"} <= set(lines)
    assert json.loads(command("optimize", "--json").stdout) == db.query_rows("SELECT * FROM plan_run")[0]


CHANGES = [step(1, "sales.min_qty", "set", 12, "tight"), step(1, "sales.price", "set", 6)]
CHANGES += [
    step(n, cell, "set", None, "endless") for n, cell in enumerate(("sales.max_qty", "facilities.max_capacity"))
]


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("check", 0),
        ("runs", 0),
        ("runs --delete 1", 0),
        ("explain", 0),
        ("verify 1", 0),
        ("upgrade", 0),
        ("compare 1 s tight", 0),
        ("sweep s --vary 1.value=5,6 --workers 1", 0),
        ("relax", 0),
        ("roll --window 1 --step 1", 0),
        ("optimize --freeze 1:1", 0),
        ("optimize --hedge 1", 0),
        ("report", 0),
        ("init", 1),
        ("explain 7", 1),
        ("explain --order 7", 1),
        ("optimize --scenario nowhere", 1),
        ("optimize --maximize nothing", 1),
        ("sweep --resume 7", 1),
        ("sql nonsense", 1),
        ("optimize --gap 5", 2),
        ("optimize --gap much", 2),
        ("optimize --objective fame", 2),
        ("optimize --objective cost --minimize x", 2),
        ("optimize --freeze 1", 2),
        ("roll --window 1 --step 2", 2),
        ("runs 1", 2),
        ("compare 1", 2),
        ("optimize --scenario tight", 3),
        ("optimize --scenario endless", 3),
        ("relax --scenario tight", 3),
    ],
)
def test_exit_codes_with_and_without_json(sqlite_db, arguments, code):
    fill(sqlite_db, mill(2, scenario_changes=CHANGES, scenarios=[{"scenario": "s", "probability": 1}])).optimize()
    before = Path(sqlite_db.name).read_bytes()
    done = command(*arguments.split(), "--db", sqlite_db.name)
    assert done.exit_code == code and (done.stderr if code in (1, 2) else done.stdout)
    if code in (1, 2):
        assert done.stdout == "" and Path(sqlite_db.name).read_bytes() == before
    Path(sqlite_db.name).write_bytes(before)
    done = command(*arguments.split(), "--db", sqlite_db.name, "--json")
    assert done.exit_code == code and ("much" in arguments or json.loads(done.stdout))


def test_no_plan_in_time_and_a_violation_have_their_codes(sqlite_db):
    fill(sqlite_db, mill()).optimize()
    sqlite_db.query("UPDATE result_sales SET quantity = 11")
    done = command("verify", "--db", sqlite_db.name)
    assert done.exit_code == 1 and "bar" in done.stdout
    fill(sqlite_db, hard_to_prove()).query("UPDATE stocks SET deviation_cost = NULL")
    assert command("optimize", "--db", sqlite_db.name, "--time-limit", 0.1).exit_code == 4


def test_wrong_usage_gives_json_too_and_never_echoes_a_password():
    for wrong in ("--bogus", "postgresql://ann:s3cret@127.0.0.1/plan"):
        done = run_dss("check", wrong, "--json")
        assert (done.returncode, json.loads(done.stdout)["status"]) == (2, "error") and "s3cret" not in done.stderr


def test_a_missing_argument_is_wrong_usage():
    done = run_dss("sql")
    assert done.returncode == 2 and "Missing argument" in done.stderr


def test_results_damaged_by_hand_give_no_traceback(sqlite_db, monkeypatch):
    monkeypatch.delenv("DSS_DEBUG")
    fill(sqlite_db, mill()).optimize()
    sqlite_db.query("UPDATE result_sales SET quantity = 'x'")
    done = run_dss("compare", 1, 1, "--db", sqlite_db.name)
    assert done.returncode == 1 and "dss verify" in done.stderr


def test_sql_prints_text_as_text(sqlite_db):
    fill(sqlite_db, {"materials": [{"material": "=[red]\x1b[2J\n"}]})

    def printed(form):
        return command(
            "sql", "SELECT material, 0.1 + 0.2 AS x FROM materials", "--db", sqlite_db.name, "--format", form
        ).stdout

    assert printed("table").splitlines()[2] == r"=[red]\x1b[2J\n  0.3"
    assert json.loads(printed("json")) == [{"material": "=[red]\x1b[2J\n", "x": 0.1 + 0.2}]
    assert not printed("csv").splitlines()[1].lstrip('"').startswith("=")


@pytest.mark.slow
def test_the_demo_can_be_run_again_and_never_touches_other_data():
    assert "bakery" in command("demo", "--list").stdout
    assert [command("demo", "bakery").exit_code for _ in range(2)] == [0, 0]
    assert dss.open().run().run_id == 2 and Path("bakery-report.html").exists()
    dss.open().query("UPDATE sales SET price = 4")
    edited = Path("dss.db").read_bytes()
    assert command("demo", "bakery", "--db", "dss.db").exit_code == 1
    assert "--db bakery.db" in command("demo", "bakery").stdout
    assert Path("dss.db").read_bytes() == edited
    assert "did you mean 'bakery'" in command("demo", "bakry").stderr


def test_a_terminal_shows_the_best_plan_bound_and_gap_live(sqlite_db):
    fill(sqlite_db, hard_to_prove())
    screen, terminal = pty.openpty()
    arguments = [*DSS, "optimize", "--db", sqlite_db.name, "--time-limit", "2", "--json"]
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    seen = b""
    try:
        while more := os.read(screen, 4096):
            seen += more
    except OSError:  # how Linux says that the other end has closed
        os.close(screen)
    assert b"best plan" in seen and b"gap" in seen
    assert json.loads(process.communicate()[0])["status"] == "feasible"


def test_statements_that_take_no_transaction_run(db):
    for statement in ("/* tidy up */ VACUUM", "reindex materials" if "://" not in db.name else "vacuum analyze sales"):
        assert db.query_rows(statement) == []


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_csv_and_json_are_utf8_whatever_the_locale(sqlite_db, encoding):
    sqlite_db.load({"materials": [{"material": "Zoë 鋼"}]})
    query = "sql", "SELECT material FROM materials", "--db", sqlite_db.name, "--format"
    locale = {"env": os.environ | {"PYTHONIOENCODING": encoding}, "encoding": "utf-8"}
    assert run_dss(*query, "csv", **locale).stdout == "material\nZoë 鋼\n"
    assert json.loads(run_dss(*query, "json", **locale).stdout) == [{"material": "Zoë 鋼"}]


def test_half_a_character_is_refused_by_name(db):
    with pytest.raises(dss.DataError, match=r"material: .* is not valid text"):
        db.load({"materials": [{"material": "Zo\udceb"}]})
    with pytest.raises(dss.DataError, match="is not valid text"):
        db.query("SELECT 'Zo\udceb'")


def test_ctrl_c_while_a_connection_closes_shows_no_traceback(sqlite_db):
    script = """from sqlalchemy.engine.default import DefaultDialect
from dss.__main__ import main
def interrupted(*_): raise KeyboardInterrupt
DefaultDialect.do_close = interrupted
main()"""
    done = subprocess.run(
        [sys.executable, "-c", script, "runs", "--db", sqlite_db.name], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (130, "error: interrupted\n")
