"""Where the report goes, and what it refuses to overwrite."""

import json
import os
import shutil
from pathlib import Path

import pytest

import dss
from dss.report import write_report
from tests.report.support import NETWORK
from tests.support import fill, run_dss, solved


@pytest.fixture
def planned(sqlite_db):
    solved(fill(sqlite_db, NETWORK))
    return sqlite_db


def test_the_command_says_where_the_file_is(planned):
    done = run_dss("report", "--db", planned.name)
    assert done.returncode == 0 and str(Path("report.html").absolute()) in done.stdout
    done = run_dss("report", 1, "--against", 1, "--out", "report.html", "--json", "--db", planned.name)
    assert json.loads(done.stdout) == {"path": os.path.abspath("report.html"), "bytes": os.path.getsize("report.html")}
    assert "Both earn the same profit" in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"out": Path("plan.db")}, dss.UsageError, "ends in .html"),
        ({"out": Path("nowhere/report.html")}, dss.DataError, "no folder nowhere"),
        ({"run": 9}, dss.DataError, "no run 9"),
        ({"against": 9}, dss.DataError, "no run 9"),
        ({"sweep": 9}, dss.DataError, "no sweep 9"),
    ],
)
def test_a_wrong_request_writes_nothing(planned, options, error, cause):
    with pytest.raises(error, match=cause):
        write_report(planned._store, **options)
    assert os.listdir() == ["plan.db"]


def test_without_a_run_it_says_how_to_make_one(sqlite_db):
    with pytest.raises(dss.DataError, match=r"db\.optimize"):
        write_report(sqlite_db._store)


def test_only_an_html_file_is_overwritten(planned):
    copy = Path(shutil.copy(planned.name, "copy.html"))
    with pytest.raises(dss.DataError, match="is the database"):
        write_report(dss.open(copy)._store, copy)
    with pytest.raises(dss.DataError, match="not an HTML file"):
        write_report(planned._store, copy)
    assert copy.read_bytes() == Path(planned.name).read_bytes()


def test_a_failed_write_leaves_the_old_report(planned, monkeypatch):
    def fill_the_disk(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    Path("report.html").write_text("<html>old")
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(dss.DataError, match="No space left"):
        write_report(planned._store)
    assert (sorted(os.listdir()), Path("report.html").read_text()) == (["plan.db", "report.html"], "<html>old")
